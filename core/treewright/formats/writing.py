"""Saving a document in place, copying it elsewhere, and converting it."""

from __future__ import annotations

import gzip
import os
import posixpath
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from treewright.errors import FileError, OutsideFolder, TreewrightError
from treewright.formats import pml, stand_off
from treewright.formats.atomic import write_files
from treewright.formats.conversion import convert_sentences
from treewright.formats.decoding import DecodedText, redeclare, unpack
from treewright.formats.document import Document, Losses, Severity
from treewright.formats.registry import FORMATS, by_suffix, format_named
from treewright.formats.source import Source, read_bytes
from treewright.treebank.origins import without_origins, without_proposals
from treewright.treebank.scheme import word_scheme
from treewright.treebank.sentence import Sentence

EditedDocument = tuple[Document, Sequence[Sentence]]
"""A document as it was read, and the sentences that now stand in its place."""


@dataclass(frozen=True)
class Written:
    files: dict[str, bytes]
    losses: Losses


def rewritten(
    document: Document, sentences: Sequence[Sentence], *, encoding: str = "", verbatim: bool = True
) -> Written:
    """The bytes of all the document's files, with `sentences` in place of its own."""
    file_format = format_named(document.format)
    source = Source.of(document)
    sentences, senses = stand_off.detached(_as_annotated(sentences), document.schemes)
    files = dict(document.files)
    beside = document.name + stand_off.SUFFIX
    if senses or beside in files:
        files[beside] = stand_off.table(senses, document)
        bare = stand_off.detached(document.sentences, document.schemes)[0]
        document = replace(document, sentences=bare)
    try:
        texts = file_format.rewrite(document, sentences, verbatim)
    except FileError:
        raise
    except TreewrightError as error:
        raise FileError(document.path, str(error)) from None
    if encoding:
        texts.setdefault(document.name, source.text().content)
    return Written(files | _encoded(source, texts, encoding), file_format.losses)


def save_in_place(
    document: Document, files: dict[str, bytes], *, folder: str = "", allow_outside: bool = False
) -> None:
    """Replace those of the document's files whose content differs, all or none.

    The file names in a PML head come from whoever made it, so without consent nothing
    outside the treebank's `folder` is written.
    """
    source = Source.of(document)
    if (beside := document.name + stand_off.SUFFIX) in document.files:
        files = {beside: stand_off.table([])} | files  # its senses may all have been undone
    changed = {
        Path(source.locate(name)): data
        for name, data in files.items()
        if not (os.path.isfile(source.locate(name)) and read_bytes(source.locate(name)) == data)
        and (
            name == document.name
            or data != document.files.get(name)
            or os.path.isfile(source.locate(name))
        )
    }
    home = Path(os.path.realpath(folder or os.path.dirname(document.path) or "."))
    for path in changed:
        inside = Path(os.path.realpath(path)).is_relative_to(home)
        if not (inside or allow_outside or path == Path(document.path)):
            raise OutsideFolder(
                str(path),
                "this layer lies outside the treebank's folder, so saving needs your consent",
            )
    write_files(changed, Path(document.path))
    if changed.get(table := Path(source.locate(beside))) == stand_off.table([]):
        with suppress(OSError):
            table.unlink()


def write_to(
    parts: Sequence[EditedDocument], path: str, *, to: str = "", encoding: str = "", tree: str = ""
) -> Losses:
    """Write one file, keeping the bytes of what is unchanged if the format stays the same."""
    first = parts[0][0]
    name = to or by_suffix(path)
    same_suffix = os.path.splitext(path)[1].lower() == os.path.splitext(first.path)[1].lower()
    if not to and (
        same_suffix
        or (name == "tiger" and first.format == "pml" and path.lower().endswith(".xml.gz"))
    ):
        name = first.format
    if not name:
        raise FileError(
            path, f"the suffix names no format; give --to with one of {', '.join(FORMATS)}"
        )
    if len(parts) > 1 or name != first.format or tree:
        written = converted(parts, path, name, encoding=encoding, tree=tree)
        files = written.files
    else:
        written = rewritten(first, parts[0][1], encoding=encoding)
        if (
            os.path.exists(path)
            and os.path.exists(first.path)
            and os.path.samefile(path, first.path)
        ):
            save_in_place(first, written.files)
            return written.losses
        files = dict(written.files)
        senses = files.pop(first.name + stand_off.SUFFIX, None)
        files = _relocated(first, files, Path(path))
        files |= {os.path.basename(path) + stand_off.SUFFIX: senses} if senses else {}
    if os.path.isfile(path + stand_off.SUFFIX):  # it belongs to the file that is replaced
        files.setdefault(os.path.basename(path) + stand_off.SUFFIX, stand_off.table([]))
    write_files({Path(path).parent / name: data for name, data in files.items()}, Path(path))
    return written.losses


def converted(
    parts: Sequence[EditedDocument], path: str, to: str, *, encoding: str = "", tree: str = ""
) -> Written:
    file_format = format_named(to)
    losses = file_format.losses
    sentences: list[Sentence] = []
    target = None
    for document, own in parts:
        named = [scheme for scheme in document.schemes if scheme.tree == tree]
        if tree and not named:
            trees = ", ".join(scheme.tree for scheme in document.schemes)
            raise FileError(document.path, f"has no tree “{tree}”, only {trees}")
        scheme = named[0] if named else word_scheme(document.schemes)
        target = target or file_format.target_scheme(scheme)
        sentences += convert_sentences(_as_annotated(own), scheme, target, losses, format_name=to)
        for problem in document.problems:
            if problem.severity is Severity.UNREADABLE:
                losses.add("unreadable sentences are left out")
    assert target
    name = os.path.basename(path)
    sentences, senses = stand_off.detached(sentences, [target])
    try:
        texts = file_format.create(name, sentences, target)
    except TreewrightError as error:
        raise FileError(path, str(error)) from None
    files = {name + stand_off.SUFFIX: stand_off.table(senses)} if senses else {}
    for file, content in texts.items():
        form = DecodedText("", gzipped=file.lower().endswith(".gz")).in_encoding(
            encoding or "utf-8", path
        )
        content = redeclare(content, encoding) if encoding and file_format.is_xml else content
        files[file] = form.encode(content, path, xml=file_format.is_xml)
    return Written(files, losses)


def _as_annotated(sentences: Sequence[Sentence]) -> list[Sentence]:
    return [without_origins(without_proposals(sentence)) for sentence in sentences]


def _encoded(source: Source, texts: dict[str, str], encoding: str = "") -> dict[str, bytes]:
    is_xml = FORMATS[source.options.format].is_xml
    files = {}
    for name, content in texts.items():
        text = source.text(name) if source.has(name) else DecodedText("")
        file = source.locate(name)
        if encoding:
            new = text.in_encoding(encoding, file)
            files[name] = new.encode(
                redeclare(content, encoding) if is_xml else content, file, xml=is_xml
            )
        elif content != text.content or not source.has(name):
            files[name] = text.encode(content, file, xml=is_xml)
    return files


def _relocated(document: Document, files: dict[str, bytes], out: Path) -> dict[str, bytes]:
    """The files under names beside `out`. A companion keeps its name unless that is taken."""
    source = Source(document.path, document.options, files)
    inputs = {os.path.realpath(source.locate(name)) for name in files}
    stem = out.name.removesuffix(".gz").rpartition(".")[0] or out.name
    names = {document.name: out.name}
    for name in (name for name in files if name != document.name):
        base = posixpath.basename(name)
        if document.format != "pml":  # a key file, which is found by its name
            names[name] = f"{stem}.key"
            continue
        own = stem + "".join(Path(base).suffixes[-2 if base.endswith(".gz") else -1 :])
        is_layer = b"pml_schema" not in unpack(files[name], name)[:2000]
        for choice in (base, own if is_layer else f"{stem}-{base}", f"{out.name}-{base}"):
            there = out.parent / choice
            same = there.is_file() and read_bytes(str(there)) == files[name]
            ours = (choice != base or choice == own) and os.path.realpath(there) not in inputs
            if choice not in names.values() and (same or ours or not there.exists()):
                break
        names[name] = choice
    is_renamed = any(new != old for old, new in names.items() if old != document.name)
    if is_renamed and document.format == "pml":
        files = files | _encoded(source, pml.relink(source, names))
    main = files[document.name]
    if (packed := out.name.lower().endswith(".gz")) != source.text().gzipped:
        main = gzip.compress(main, 6, mtime=0) if packed else unpack(main, document.path)
    return {names[name]: data for name, data in (files | {document.name: main}).items()}
