"""How the tree is shown, and pictures of it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

from treewright.drawing.cards import default_attributes, hideable_attributes
from treewright.drawing.geometry import Look, Shape
from treewright.drawing.latex import as_latex
from treewright.drawing.layout import lay_out
from treewright.errors import RefusedEdit
from treewright.formats.atomic import write_files
from treewright_gui.tree.painter import measure
from treewright_gui.tree.pictures import as_image, picture

if TYPE_CHECKING:
    from treewright_gui.window import Window

_PICTURES = {
    "svg": "SVG (*.svg)",
    "png": "PNG (*.png)",
    "pdf": "PDF (*.pdf)",
    "tex": "LaTeX (*.tex)",
}


def set_shape(window: Window, shape: Shape | None = None) -> None:
    look = window.canvas.look
    shape = shape or (Shape.ARCS if look.shape is Shape.TREE else Shape.TREE)
    window.preferences.change(shape=str(shape))
    window.canvas.set_look(replace(look, shape=shape))


def set_direction(window: Window, right_to_left: bool | None) -> None:
    window.session.project.settings.right_to_left = right_to_left
    restore_look(window)


def shown_attributes(window: Window) -> tuple[str, ...]:
    shown = window.canvas.look.shown
    return default_attributes(window.session.scheme) if shown is None else shown


def toggle_attribute(window: Window, name: str) -> None:
    """Show an attribute, or hide it together with its proposals."""
    shown = set(shown_attributes(window))
    hidden = window.canvas.look.hidden
    _store_attributes(window, shown ^ {name}, hidden | {name} if name in shown else hidden - {name})


def toggle_proposed(window: Window, name: str) -> None:
    """Hide an attribute's proposals, or show them."""
    shown = set(shown_attributes(window))
    hidden = window.canvas.look.hidden
    _store_attributes(window, shown - {name}, hidden ^ {name})


def show_all_proposals(window: Window) -> None:
    _store_attributes(window, shown_attributes(window), ())


def _store_attributes(window: Window, shown: Collection[str], hidden: Collection[str]) -> None:
    session = window.session
    settings = session.project.settings
    names = [attribute.name for attribute in session.scheme.attributes]
    settings.shown_attributes[session.tree] = [name for name in names if name in shown]
    settings.hidden_attributes[session.tree] = [name for name in names if name in hidden]
    restore_look(window)


def restore_look(window: Window) -> None:
    """Show the tree with the project's direction and attributes, and in the user's shape."""
    session = window.session
    settings = session.project.settings
    shown = settings.shown_attributes[session.tree]
    hidden = settings.hidden_attributes[session.tree] or ()
    look = Look(
        Shape.ARCS if window.preferences.shape == Shape.ARCS else Shape.TREE,
        None if shown is None else tuple(shown),
        settings.right_to_left,
        hidden=frozenset(hideable_attributes(session.scheme)).intersection(hidden),
    )
    window.canvas.set_look(look)


def next_layer(window: Window) -> None:
    session = window.session
    if window.canvas.pick and window.canvas.pick.roams:
        return window.canvas.roam(0)
    trees = [tree.name for tree in session.stored.trees]
    session.show_tree(trees[(trees.index(session.scheme.tree) + 1) % len(trees)])


def fold(window: Window) -> None:
    session = window.session
    look = window.canvas.look
    if not session.view.children.get(session.cursor):
        raise RefusedEdit("Only a node with something below it can be collapsed.")
    window.canvas.set_look(replace(look, folded=look.folded ^ {session.cursor}))


def unfold_all(window: Window) -> None:
    window.canvas.set_look(replace(window.canvas.look, folded=frozenset()))


def zoom(window: Window, factor: float) -> None:
    window.canvas.zoom_by(factor)
    window.canvas.reveal_selection()


def fit(window: Window) -> None:
    """Switches between the whole tree and a size that can be read."""
    window.canvas.fit(not window.canvas.fits_all)
    window.canvas.reveal_selection()


def _picture(window: Window, kind: str) -> bytes:
    look = replace(window.canvas.look, placeholders=False)
    if kind == "tex":
        return as_latex(window.session.view, arcs=look.shape is Shape.ARCS).encode()
    return picture(window.session.view, look, kind)


def export_picture(window: Window) -> None:
    start = str(window.session.project.folder / f"sentence-{window.session.row + 1}.svg")
    name, chosen = QFileDialog.getSaveFileName(
        window, "Export the tree", start, ";;".join(_PICTURES.values())
    )
    if name:
        path = Path(name)
        if path.suffix[1:].lower() not in _PICTURES:
            kinds = (kind for kind, title in _PICTURES.items() if title == chosen)
            path = Path(f"{name}.{next(kinds, 'svg')}")
        write_files({path: _picture(window, path.suffix[1:].lower())}, path)
        window.say(f"Exported {path.name}")


def copy_picture(window: Window, kind: str) -> None:
    data = QMimeData()
    if kind == "png":
        data.setImageData(
            as_image(
                lay_out(
                    window.session.view, replace(window.canvas.look, placeholders=False), measure
                )
            )
        )
    else:
        content = _picture(window, kind)
        data.setData(
            {"svg": "image/svg+xml", "pdf": "application/pdf", "tex": "text/x-tex"}[kind], content
        )
        if kind != "pdf":
            data.setText(content.decode())
    QGuiApplication.clipboard().setMimeData(data)
    window.say(f"Copied the tree as {_PICTURES[kind].split()[0]}")
