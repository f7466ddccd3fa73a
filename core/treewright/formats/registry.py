"""The formats by name, with those of other packages, and finding the one that a file is in."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from treewright import plugins
from treewright.errors import FileError, TreewrightError
from treewright.formats import stand_off
from treewright.formats.base import Format
from treewright.formats.conll import ConllU, ConllX
from treewright.formats.detection import Evidence, NotATreebank, Sample
from treewright.formats.export import Export
from treewright.formats.penn import DiscoBrackets, Penn
from treewright.formats.pml import Pml
from treewright.formats.senseval import AllWords, LexicalSample, SemCor
from treewright.formats.senseval.keys import KeyFile
from treewright.formats.tagged import TaggedText
from treewright.formats.text import RawText
from treewright.formats.tiger import TigerXml

BUILT_IN: tuple[type[Format], ...] = (
    ConllU,
    ConllX,
    Pml,
    Export,
    TigerXml,
    Penn,
    DiscoBrackets,
    TaggedText,
    RawText,
    LexicalSample,
    AllWords,
    SemCor,
    KeyFile,
)
"""In the order in which they are offered, which also settles a tie in detection."""

_BUILT_IN_BY_NAME = {kind.name: kind for kind in BUILT_IN}
_SAMPLE = 1 << 18  # characters


def _plugged_in() -> list[type[Format]]:
    loaded = plugins.load_plugins(plugins.FORMATS, Format, ("name", "title", "suffixes"))
    return [kind for kind in loaded.values() if kind.name not in _BUILT_IN_BY_NAME]


def formats() -> dict[str, type[Format]]:
    """All formats, by name."""
    return _BUILT_IN_BY_NAME | {kind.name: kind for kind in _plugged_in()}


def format_class(name: str) -> type[Format]:
    kind = _BUILT_IN_BY_NAME.get(name) or formats().get(name)
    if kind is None:
        raise TreewrightError(f"unknown format “{name}”; choose from {', '.join(formats())}")
    return kind


def format_named(name: str) -> Format:
    """A reader and writer for one file."""
    return format_class(name)()


def by_suffix(file: str) -> str:
    """The format that a file's name speaks for, if any. The longest suffix decides."""
    name = file.lower().removesuffix(".gz")
    fitting = [
        (len(suffix), kind.name)
        for kind in formats().values()
        for suffix in kind.suffixes
        if name.endswith(suffix)
    ]
    return max(fitting, key=lambda pair: pair[0], default=(0, ""))[1]


def detect(text: str, file: str) -> str:
    """The name of a file's format. The suffix decides only what the content leaves open."""
    named_as = formats().get(by_suffix(file))
    if (named_as and not named_as.holds_text) or file.endswith(stand_off.SUFFIX):
        raise NotATreebank(file, "this file has only senses; open the corpus beside it", 1)
    sample = Sample(text[:_SAMPLE], file, named_as)
    if not sample.text.strip():
        if named_as and named_as.is_xml:
            raise NotATreebank(file, "the file is empty", 1)
        return (named_as or RawText).name
    if found := _likeliest(sample):
        return found.name
    if sample.is_xml or named_as is None:
        cause = f"XML with the root <{sample.xml_root}> is not PML, TIGER-XML or Senseval"
    else:
        cause = f"not {named_as.title} or another known format; for raw text give --from text"
    raise NotATreebank(file, cause, 1)


def _likeliest(sample: Sample) -> type[Format] | None:
    best = None
    strongest = Evidence.NONE
    for kind in (*_plugged_in(), *BUILT_IN):
        evidence = _evidence_for(kind, sample)
        if evidence > strongest:
            best = kind
            strongest = evidence
        if strongest is Evidence.SIGNATURE:
            break
    return best


def _evidence_for(kind: type[Format], sample: Sample) -> Evidence:
    if kind in BUILT_IN:
        return Evidence.NONE if sample.is_xml and not kind.is_xml else kind.detect(sample)
    try:
        return Evidence(kind.detect(sample))
    except Exception as error:  # it is somebody else's code
        plugins.report_broken(kind.name, error)
        return Evidence.NONE


@contextmanager
def errors_of(name: str, file: str) -> Iterator[None]:
    """Turn whatever a plug-in's format raises into an error that names it and the file."""
    try:
        yield
    except Exception as error:
        if name in _BUILT_IN_BY_NAME or isinstance(error, TreewrightError):
            raise
        raise FileError(file, f"the plug-in format “{name}” failed: {error!r}") from error
