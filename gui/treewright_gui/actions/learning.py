"""Choosing what proposals are learned from."""

from __future__ import annotations

from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog

from treewright.project.schemes import has_begun_trees, is_plain_text
from treewright.project.state import TrainingConfig
from treewright_gui.actions import schemes
from treewright_gui.actions.opening import start_folder

if TYPE_CHECKING:
    from treewright_gui.window import Window


def toggle_proposals(window: Window) -> None:
    window.preferences.change(proposals=not window.preferences.proposals)
    window.restart_proposals()


def configure_training(window: Window, config: TrainingConfig) -> None:
    old = window.session.project.settings.training
    window.session.project.settings.training = config
    window.restart_proposals()
    if len(config.extra_treebanks) > len(old.extra_treebanks) or config.model not in (
        "",
        old.model,
    ):
        _offer_what_it_needs(window)


def _offer_what_it_needs(window: Window) -> None:
    """Another treebank's trees can be proposed only where trees of their kind are annotated."""
    session = window.session
    if is_plain_text(session.project) and not (session.scheme.tagsets or has_begun_trees(session)):
        schemes.offer_label_sets(window)
    else:
        schemes.offer_trees(window)


def learn_from_treebank(window: Window) -> None:
    paths, _ = QFileDialog.getOpenFileNames(window, "Also learn from", start_folder(window))
    if paths:
        old = window.session.project.settings.training
        configure_training(
            window,
            replace(
                old, extra_treebanks=tuple(dict.fromkeys((*old.extra_treebanks, *paths))), model=""
            ),
        )


def start_from_model(window: Window) -> None:
    path, _ = QFileDialog.getOpenFileName(window, "Start from a saved model", start_folder(window))
    if path:
        configure_training(window, replace(window.session.project.settings.training, model=path))


def take_parser_output(window: Window) -> None:
    path, _ = QFileDialog.getOpenFileName(window, "Another parser's output", start_folder(window))
    if path:
        configure_training(window, replace(window.session.project.settings.training, parsed=path))


def learn_from_own_work(window: Window) -> None:
    configure_training(
        window,
        replace(window.session.project.settings.training, extra_treebanks=(), model="", parsed=""),
    )
