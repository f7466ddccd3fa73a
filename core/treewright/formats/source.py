"""The files behind a document, from the disk or from a project's copy of them."""

from __future__ import annotations

import os
from pathlib import Path

from treewright.errors import FileError
from treewright.formats import limits
from treewright.formats.decoding import DecodedText, decode
from treewright.formats.document import DecodedFiles, Document, Problem, ReadOptions, Severity


class Source:
    """Gives out files by name, relative to the main file, and remembers those it gave."""

    def __init__(
        self, path: str, options: ReadOptions, stored: dict[str, bytes] | None = None
    ) -> None:
        self.path = path
        self.name = os.path.basename(path)
        self.options = options
        self.files: dict[str, bytes] = {}
        self.problems: list[Problem] = []
        self.decoded: DecodedFiles = {}
        self._stored = stored
        self._texts: dict[str, DecodedText] = {}

    @classmethod
    def of(cls, document: Document) -> Source:
        source = cls(document.path, document.options, document.files)
        source.decoded = document.decoded
        return source

    def locate(self, name: str) -> str:
        """The path by which messages call a file."""
        if name == self.name:
            return self.path
        return os.path.normpath(os.path.join(os.path.dirname(self.path), name))

    def has(self, name: str) -> bool:
        if self._stored is not None:
            return name in self._stored
        return os.path.isfile(self.locate(name))

    def text(self, name: str = "") -> DecodedText:
        name = name or self.name
        if name not in self._texts:
            file = self.locate(name)
            data = read_bytes(file) if self._stored is None else self._stored[name]
            key = data, self.options.encoding
            if key not in self.decoded:
                self.decoded[key] = decode(data, file, self.options.encoding)
            text = self._texts[name] = self.decoded[key]
            self.files[name] = data
            if text.guessed:
                advice = "if it is wrong, give --encoding or change the import settings"
                guess = f"the encoding is a guess: {text.encoding}; {advice}"
                self.report(name, 1, guess, Severity.NOTE)
        return self._texts[name]

    def report(self, name: str, line: int, message: str, severity: Severity) -> None:
        self.problems.append(Problem(self.locate(name), line, message, severity))


def read_bytes(file: str) -> bytes:
    try:
        if os.path.exists(file) and not os.path.isfile(file):
            raise FileError(file, "not a regular file")
        if os.path.getsize(file) > limits.MAX_BYTES:
            raise FileError(file, f"larger than the limit of {limits.MAX_BYTES >> 20} MB")
        return Path(file).read_bytes()
    except OSError as error:
        raise FileError(file, f"cannot be read: {error.strerror}") from None


def stem_of(path: Path) -> str:
    """A file's name without its suffix, and without `.gz`."""
    return path.name.removesuffix(".gz").rpartition(".")[0] or path.name
