"""Exporting and copying the tree as a picture."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

from treewright.drawing.geometry import Shape
from treewright.drawing.latex import as_latex
from treewright.drawing.layout import lay_out
from treewright.formats.atomic import write_files
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.painter import measure
from treewright_gui.canvas.pictures import as_image, picture

_PICTURES = {
    "svg": "SVG (*.svg)",
    "png": "PNG (*.png)",
    "pdf": "PDF (*.pdf)",
    "tex": "LaTeX (*.tex)",
}


def _picture(context: EditorContext, kind: str) -> bytes:
    look = replace(context.canvas.look, placeholders=False)
    if kind == "tex":
        return as_latex(context.session.view, arcs=look.shape is Shape.ARCS).encode()
    return picture(context.session.view, look, kind)


def export_picture(context: EditorContext) -> None:
    start = str(context.session.project.folder / f"sentence-{context.session.row + 1}.svg")
    name, chosen = QFileDialog.getSaveFileName(
        context.widget, "Export the tree", start, ";;".join(_PICTURES.values())
    )
    if name:
        path = Path(name)
        if path.suffix[1:].lower() not in _PICTURES:
            kinds = (kind for kind, title in _PICTURES.items() if title == chosen)
            path = Path(f"{name}.{next(kinds, 'svg')}")
        write_files({path: _picture(context, path.suffix[1:].lower())}, path)
        context.say(f"Exported {path.name}")


def copy_picture(context: EditorContext, kind: str) -> None:
    data = QMimeData()
    if kind == "png":
        data.setImageData(
            as_image(
                lay_out(
                    context.session.view, replace(context.canvas.look, placeholders=False), measure
                )
            )
        )
    else:
        content = _picture(context, kind)
        data.setData(
            {"svg": "image/svg+xml", "pdf": "application/pdf", "tex": "text/x-tex"}[kind], content
        )
        if kind != "pdf":
            data.setText(content.decode())
    QGuiApplication.clipboard().setMimeData(data)
    context.say(f"Copied the tree as {_PICTURES[kind].split()[0]}")
