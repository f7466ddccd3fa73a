"""One tree as a picture."""

from __future__ import annotations

import pathlib
import subprocess
import sys
from typing import Unpack

import msgspec

from treewright import results
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_input,
    read_files,
    read_options,
)
from treewright.api.outputs import described
from treewright.drawing.geometry import DrawingOptions, Shape
from treewright.drawing.latex import as_latex
from treewright.drawing.layout import lay_out
from treewright.drawing.svg import as_svg
from treewright.errors import FileError
from treewright.formats.atomic import write_files
from treewright.project.addresses import scheme_named
from treewright.treebank.view import TreeView

KINDS = ("svg", "png", "pdf", "tex")


def draw(
    file: TreebankLike,
    target: PathLike,
    *,
    sentence: int = 1,
    arcs: bool | None = None,
    to: str = "",
    tree: str = "",
    **reading: Unpack[Reading],
) -> results.DrawingResult:
    """Draw one sentence's tree as SVG, PNG, PDF or LaTeX.

    Sentences count from 1. Dependencies are drawn as `arcs` by default only in LaTeX.
    """
    out = pathlib.Path(target)
    kind = to or out.suffix[1:].lower()
    if kind not in KINDS:
        raise FileError(str(out), f"a picture's name must end in one of .{', .'.join(KINDS)}")
    treebank = read_files(as_input(file), read_options(reading))
    found = [(document, s) for document, sentences in treebank.parts for s in sentences]
    if not 0 < sentence <= len(found):
        raise FileError(treebank.path, f"has no sentence {sentence}; it has {len(found):,}")
    document, chosen = found[sentence - 1]
    view = TreeView(
        chosen, scheme_named(document.schemes, tree or document.schemes[0].tree, document.path)
    )
    look = DrawingOptions(Shape.ARCS if arcs else Shape.TREE, placeholders=False)
    if kind == "tex":
        content = as_latex(view, arcs=arcs is not False).encode()
    else:
        content = (
            as_svg(lay_out(view, look)).encode()
            if kind == "svg"
            else _painted(view, look, kind, out)
        )
    write_files({out: content}, out)
    return {"sentence": sentence, "text": chosen.text, "problems": described(treebank.problems)}


def _painted(view: TreeView, look: DrawingOptions, kind: str, out: pathlib.Path) -> bytes:
    """A PNG or PDF from Qt, in a process of its own, since Qt aborts where it cannot start."""
    done = subprocess.run(
        [sys.executable, "-P", "-m", "treewright_gui.canvas.pictures", kind],
        input=msgspec.json.encode((view.sentence, view.scheme, look)),
        capture_output=True,
        check=False,
    )
    if done.returncode or not done.stdout:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise FileError(
            str(out), f"{kind.upper()} needs Qt, which failed ({cause}); SVG and LaTeX do not"
        )
    return done.stdout
