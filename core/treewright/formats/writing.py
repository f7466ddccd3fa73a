"""Saving a document in place, copying it elsewhere, and converting it."""

from __future__ import annotations

import gzip
import logging
import os
import posixpath
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from treewright.errors import FileError, OutsideFolder, TreewrightError
from treewright.formats import stand_off
from treewright.formats.atomic import write_files
from treewright.formats.conversion import convert_sentences
from treewright.formats.decoding import DecodedText, is_gzipped, redeclare, unpack
from treewright.formats.document import Document, EditedDocument, Losses, Severity
from treewright.formats.reading import Corpus, read_document
from treewright.formats.registry import by_suffix, errors_of, format_class, format_named, formats
from treewright.formats.source import Source, read_bytes
from treewright.treebank.origins import without_origins, without_proposals
from treewright.treebank.scheme import word_scheme
from treewright.treebank.sentence import Sentence

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Written:
    """The bytes of files by name, and what they could not hold."""

    files: dict[str, bytes]
    losses: Losses


def rewritten(
    document: Document, sentences: Sequence[Sentence], *, encoding: str = "", verbatim: bool = True
) -> Written:
    """The bytes of all the document's files, with `sentences` in place of its own."""
    file_format = format_named(document.format)
    source = Source.of(document)
    sentences, senses = stand_off.detached(_as_annotated(sentences, document), document.schemes)
    files = dict(document.files)
    beside = document.name + stand_off.SUFFIX
    if senses or beside in files:
        files[beside] = stand_off.table(senses, document)
        bare = stand_off.detached(document.sentences, document.schemes)[0]
        document = replace(document, sentences=bare)
    try:
        with errors_of(document.format, document.path):
            texts = file_format.rewrite(document, sentences, verbatim)
    except FileError:
        raise
    except TreewrightError as error:
        raise FileError(document.path, str(error)) from None
    if encoding:
        texts.setdefault(document.name, source.text().content)
    return Written(files | _encoded(source, texts, encoding), file_format.losses)


def as_saved(document: Document, sentences: Sequence[Sentence]) -> Document:
    """The document as it would be read after saving these sentences."""
    if list(sentences) == document.sentences:
        return document
    return read_document(document.path, document.options, rewritten(document, sentences).files)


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
    _log.info("Saved %s; files changed: %d", document.path, len(changed))
    if changed.get(table := Path(source.locate(beside))) == stand_off.table([]):
        with suppress(OSError):
            table.unlink()


def write_to(
    parts: Sequence[EditedDocument], path: str, *, to: str = "", encoding: str = "", tree: str = ""
) -> Losses:
    """Write one file, keeping the bytes of what is unchanged if the format stays the same."""
    first = parts[0][0]
    name = to or _format_for(path, first)
    if not name:
        raise FileError(
            path, f"the suffix names no format; give --to with one of {', '.join(formats())}"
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


def _format_for(path: str, document: Document) -> str:
    """The format of a copy: the document's own under the same suffix, else the suffix's."""
    named = by_suffix(path)
    if os.path.splitext(path)[1].lower() == os.path.splitext(document.path)[1].lower():
        return document.format
    # Packed XML is the same kind of XML, whichever format `.xml` stands for.
    if path.lower().endswith(".xml.gz") and format_class(document.format).has_schemas:
        return document.format
    return named


def name_in(corpus: Corpus, document: Document) -> str:
    """A document's path from the treebank's folder."""
    if document.path == corpus.path:
        return document.name
    return os.path.relpath(document.path, corpus.path)


def write_corpus(
    corpus: Corpus, target: str, *, to: str = "", encoding: str = "", tree: str = ""
) -> Losses:
    """Write a treebank to one file, or document by document into a folder."""
    is_folder = os.path.isdir(target) or target.endswith(("/", os.sep))
    names_format = by_suffix(target) or (to and os.path.splitext(target)[1])
    if not is_folder and (names_format or not os.path.isdir(corpus.path)):
        return write_to(corpus.parts, target, to=to, encoding=encoding, tree=tree)
    losses = Losses()
    names: set[str] = set()
    for document, sentences in corpus.parts:
        name = name_in(corpus, document)
        if to and to != document.format:
            suffix = next(iter(format_class(to).suffixes), "")
            short = os.path.splitext(name.removesuffix(".gz"))[0] + suffix
            name = name + suffix if short in names else short
        names.add(name)
        path = os.path.join(target, name)
        losses.update(write_to([(document, sentences)], path, to=to, encoding=encoding, tree=tree))
    return losses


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
        sentences += convert_sentences(
            _as_annotated(own, document), scheme, target, losses, type(file_format)
        )
        for problem in document.problems:
            if problem.severity is Severity.UNREADABLE:
                losses.add("unreadable sentences are left out")
    assert target
    name = os.path.basename(path)
    sentences, senses = stand_off.detached(sentences, [target])
    try:
        with errors_of(to, path):
            texts = file_format.create(name, sentences, target)
    except FileError:
        raise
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


def _as_annotated(sentences: Sequence[Sentence], document: Document) -> list[Sentence]:
    """The sentences as a file holds them, which those that were just read are already."""
    as_read = set(map(id, document.sentences))
    return [
        sentence if id(sentence) in as_read else without_origins(without_proposals(sentence))
        for sentence in sentences
    ]


def _encoded(source: Source, texts: dict[str, str], encoding: str = "") -> dict[str, bytes]:
    is_xml = format_class(source.options.format).is_xml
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
    """The document's files under the names that they have beside `out`."""
    source = Source(document.path, document.options, files)
    names, texts = format_named(document.format).relocate(source, files, out)
    files = files | _encoded(source, texts)
    main = files.pop(document.name)
    if (packed := out.name.lower().endswith(".gz")) != is_gzipped(main):
        main = gzip.compress(main, 6, mtime=0) if packed else unpack(main, document.path)
    companions = {names.get(name, posixpath.basename(name)): data for name, data in files.items()}
    return {out.name: main} | companions
