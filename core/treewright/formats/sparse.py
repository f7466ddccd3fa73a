"""Reading only the sentences that are about to be rewritten."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from treewright.formats import stand_off
from treewright.formats.base import BlockFormat
from treewright.formats.decoding import nfc
from treewright.formats.document import Document, EditedDocument, Span
from treewright.formats.registry import format_named
from treewright.formats.source import Source
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence


def sparse_part(
    source: Source,
    schemes: tuple[Scheme, ...],
    old_keys: Sequence[str],
    new_keys: Sequence[str],
    changed: Mapping[str, Sentence],
) -> EditedDocument | None:
    """What `rewritten` needs, with an empty stand-in on both sides for each unchanged sentence.

    `None` where the writer needs them all: for layers, and for senses in a file of their own.
    """
    file_format = format_named(source.options.format)
    if (
        not (isinstance(file_format, BlockFormat) and file_format.blocks_stand_alone)
        or source.has(source.name + stand_off.SUFFIX)
        or stand_off.detached(list(changed.values()), schemes)[1]
    ):
        return None
    text = source.text().content
    file_format.begin(source)
    spans = [Span(start, end, 0) for start, end in file_format.blocks(text)]
    if len(spans) != len(old_keys):  # some are unreadable
        return None
    old = {
        key: replace(file_format.parse(nfc(text[span.start : span.end])), key=key)
        if key in changed
        else Sentence(key, "", "", (), ())
        for key, span in zip(old_keys, spans, strict=True)
    }
    document = Document(
        source.path, source.name, file_format.name, source.options, source.files,
        schemes, list(old.values()), spans,
    )  # fmt: skip
    return document, [changed.get(key) or old[key] for key in new_keys]
