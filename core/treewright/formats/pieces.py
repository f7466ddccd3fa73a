"""Rewriting a CoNLL file a piece at a time, so that its size does not matter."""

from __future__ import annotations

import codecs
import dataclasses
import os
import re
from collections.abc import Iterator

from treewright.errors import FileError
from treewright.formats.document import Document, Problem, ReadOptions, Severity
from treewright.formats.reading import read_document
from treewright.formats.registry import by_suffix, detect, format_class
from treewright.treebank.scheme import Scheme

PIECE = 1 << 17  # bytes
_BOUNDARY = re.compile(rb"\n\r?\n(?=#|1[\t-])")


def streaming_format(source: str, target: str, to: str, options: ReadOptions) -> str:
    """The format, if both files are plain CoNLL in UTF-8 and the source is worth cutting up."""
    is_plain = os.path.isfile(source) and not os.path.isdir(target) and not options.encoding
    if not is_plain or target.endswith((".gz", "/", os.sep)) or os.path.getsize(source) <= PIECE:
        return ""
    decoder = codecs.getincrementaldecoder("utf-8-sig")()
    try:
        with open(source, "rb") as stream:
            start = decoder.decode(stream.read(PIECE))
            while block := stream.read(PIECE):
                decoder.decode(block)
        name = options.format or detect(start, source)
    except (OSError, UnicodeDecodeError, FileError):
        return ""  # the ordinary reader explains, or guesses the encoding
    is_same = format_class(name).is_streamable and name == (to or by_suffix(target))
    return name if is_same and "global.columns" not in start and "\0" not in start else ""


def pieces(path: str, options: ReadOptions, problems: list[Problem]) -> Iterator[Document]:
    """Documents of whole sentences, whose bytes add up to the file. All share one scheme."""
    name = os.path.basename(path)
    lines = 0
    schemes: tuple[Scheme, ...] = ()
    for data in _cut(path):
        try:
            piece = read_document(path, options, {name: data})
            schemes = schemes or piece.schemes
        except FileError as error:  # nothing in it is readable; it is passed on as it stands
            problem = Problem(path, error.line or 1, error.cause, Severity.UNREADABLE)
            bare = read_document(path, options, {name: b""})
            piece = dataclasses.replace(bare, files={name: data}, problems=[problem])
        problems += [problem._replace(line=problem.line + lines) for problem in piece.problems]
        lines += data.count(b"\n")
        yield dataclasses.replace(piece, schemes=schemes or piece.schemes)


def _cut(path: str) -> Iterator[bytes]:
    rest = b""
    with open(path, "rb") as stream:
        while block := stream.read(PIECE):
            rest += block
            if ends := [m.end() for m in _BOUNDARY.finditer(rest, max(0, len(rest) - PIECE - 8))]:
                yield rest[: ends[-1]]
                rest = rest[ends[-1] :]
    yield rest
