"""Choosing what proposals are learned from."""

from __future__ import annotations

from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog

from treewright.project.schemes import has_begun_trees, is_plain_text
from treewright.project.state import TrainingConfig
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.schemes import choosing


def toggle_proposals(context: EditorContext) -> None:
    context.preferences.change(proposals=not context.preferences.proposals)
    context.restart_proposals()


def configure_training(context: EditorContext, config: TrainingConfig) -> None:
    old = context.session.project.settings.training
    context.session.project.settings.training = config
    context.restart_proposals()
    if len(config.extra_treebanks) > len(old.extra_treebanks) or config.model not in (
        "",
        old.model,
    ):
        _offer_what_it_needs(context)


def _offer_what_it_needs(context: EditorContext) -> None:
    """Another treebank's trees can be proposed only where trees of their kind are annotated."""
    session = context.session
    if is_plain_text(session.project) and not (session.scheme.tagsets or has_begun_trees(session)):
        choosing.offer_label_sets(context)
    else:
        choosing.offer_trees(context)


def learn_from_treebank(context: EditorContext) -> None:
    paths, _ = QFileDialog.getOpenFileNames(
        context.widget, "Also learn from", context.preferences.start_folder
    )
    if paths:
        old = context.session.project.settings.training
        configure_training(
            context,
            replace(
                old, extra_treebanks=tuple(dict.fromkeys((*old.extra_treebanks, *paths))), model=""
            ),
        )


def start_from_model(context: EditorContext) -> None:
    path, _ = QFileDialog.getOpenFileName(
        context.widget, "Start from a saved model", context.preferences.start_folder
    )
    if path:
        configure_training(context, replace(context.session.project.settings.training, model=path))


def take_parser_output(context: EditorContext) -> None:
    path, _ = QFileDialog.getOpenFileName(
        context.widget, "Another parser's output", context.preferences.start_folder
    )
    if path:
        configure_training(context, replace(context.session.project.settings.training, parsed=path))


def learn_from_own_work(context: EditorContext) -> None:
    configure_training(
        context,
        replace(context.session.project.settings.training, extra_treebanks=(), model="", parsed=""),
    )
