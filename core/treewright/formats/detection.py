"""What a format is shown of a file, and how it says that the file is its own."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from treewright.errors import FileError

_XML_ROOT = re.compile(
    r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>\s*)*+<(?:[\w.-]+:)?([\w.-]+)",
    re.DOTALL,
)


class NotATreebank(FileError):
    """A file that is passed over in a folder, and is an error when asked for by name."""


class Evidence(IntEnum):
    """How strongly a file's start speaks for a format. The strongest decides."""

    NONE = 0
    WEAK = 1  # nothing speaks against it
    LAYOUT = 2  # such as one word to a line
    SYNTAX = 3  # such as brackets, or the right columns
    SIGNATURE = 4  # a header or keyword that only this format has


@dataclass
class Sample:
    """The start of a file. `named_as` is the format that its suffix names, if any."""

    text: str
    path: str
    named_as: type | None = None

    @cached_property
    def xml_root(self) -> str:
        """The name of the first element, if the text opens with one."""
        match = _XML_ROOT.match(self.text)
        return match[1] if match else ""

    @property
    def is_xml(self) -> bool:
        """Whether it is an XML document, and not only vertical text that opens with a tag."""
        is_declared = self.text.lstrip().startswith(("<?xml", "<!DOCTYPE"))
        return bool(self.xml_root) and (is_declared or getattr(self.named_as, "is_xml", False))
