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
from treewright.formats.atomic import journal_of_folder, write_files
from treewright.formats.conversion import convert_sentences
from treewright.formats.decoding import DecodedText, is_gzipped, redeclare, unpack
from treewright.formats.document import Document, EditedDocument, Losses, Severity
from treewright.formats.reading import Corpus, read_document
from treewright.formats.reading_back import need_faithful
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
    document: Document,
    sentences: Sequence[Sentence],
    *,
    encoding: str = "",
    verbatim: bool = True,
    checks: bool = False,
) -> Written:
    """The bytes of all the document's files, with `sentences` in place of its own."""
    file_format = format_named(document.format)
    source = Source.of(document)
    meant = document, _as_annotated(sentences, document)
    sentences, senses = stand_off.detached(meant[1], document.schemes)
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
    files |= _encoded(source, texts, encoding)
    if checks and file_format.holds_annotation:
        need_faithful(meant, files, file_format.losses, encoding)
    return Written(files, file_format.losses)


def as_saved(document: Document, sentences: Sequence[Sentence]) -> Document:
    """The document as it would be read after saving these sentences."""
    if list(sentences) == document.sentences:
        return document
    return read_document(document.path, document.options, rewritten(document, sentences).files)


def save_in_place(
    document: Document, files: dict[str, bytes], *, folder: str = "", allow_outside: bool = False
) -> None:
    """Replace those of the document's files whose content differs, all or none."""
    home = folder or os.path.dirname(document.path) or "."
    save_together([(document, files)], home, allow_outside=allow_outside)


def save_together(
    parts: Sequence[tuple[Document, dict[str, bytes]]], folder: str, *, allow_outside: bool = False
) -> None:
    """Give each document these files: all of them, or none.

    The file names in a PML head come from whoever made it, so without consent nothing
    outside the treebank's `folder` is written.
    """
    home = Path(os.path.realpath(folder))
    changed: dict[Path, bytes] = {}
    for document, files in parts:
        for path, data in _differing_files(document, files).items():
            inside = Path(os.path.realpath(path)).is_relative_to(home)
            if not (inside or allow_outside or path == Path(document.path)):
                raise OutsideFolder(
                    str(path),
                    "this layer lies outside the treebank's folder, so saving needs your consent",
                )
            if changed.setdefault(path, data) != data:
                cause = "is a layer of two documents, and was edited in both; export them instead"
                raise FileError(str(path), cause)
    main = Path(parts[0][0].path) if len(parts) == 1 else journal_of_folder(home)
    write_files(changed, main)
    _log.info("Saved in %s; files changed: %d", folder, len(changed))
    for path, data in changed.items():
        if path.name.endswith(stand_off.SUFFIX) and data == stand_off.table([]):
            with suppress(OSError):
                path.unlink()


def _differing_files(document: Document, files: dict[str, bytes]) -> dict[Path, bytes]:
    source = Source.of(document)
    if (beside := document.name + stand_off.SUFFIX) in document.files:
        files = {beside: stand_off.table([])} | files  # its senses may all have been undone
    differing = {}
    for name, data in files.items():
        path = source.locate(name)
        if os.path.isfile(path):
            differs = read_bytes(path) != data
        else:
            differs = name == document.name or data != document.files.get(name)
        if differs:
            differing[Path(path)] = data
    return differing


def write_to(
    parts: Sequence[EditedDocument],
    path: str,
    *,
    to: str = "",
    encoding: str = "",
    tree: str = "",
    checks: bool = False,
) -> Losses:
    """Write one file, keeping the bytes of what is unchanged if the format stays the same.

    With `checks`, such a file is read back first, and refused if it is not what was meant.
    """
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
        written = rewritten(first, parts[0][1], encoding=encoding, checks=checks)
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
    name = os.path.relpath(document.path, corpus.path)
    return name.removeprefix(os.pardir + os.sep)  # a project of one file grows beside that file


def write_corpus(
    corpus: Corpus,
    target: str,
    *,
    to: str = "",
    encoding: str = "",
    tree: str = "",
    checks: bool = False,
) -> Losses:
    """Write a treebank to one file, or document by document into a folder."""
    losses = Losses()
    for path, parts in places_for(corpus, target, to).items():
        losses.update(write_to(parts, path, to=to, encoding=encoding, tree=tree, checks=checks))
    return losses


def places_for(corpus: Corpus, target: str, to: str = "") -> dict[str, list[EditedDocument]]:
    """The files that `write_corpus` makes, each with the documents that go into it."""
    is_folder = os.path.isdir(target) or target.endswith(("/", os.sep))
    names_format = by_suffix(target) or (to and os.path.splitext(target)[1])
    is_one = len(corpus.documents) == 1 and not os.path.isdir(corpus.path)
    if not is_folder and (names_format or is_one):
        return {target: corpus.parts}
    places = {}
    for document, sentences in corpus.parts:
        path = os.path.join(target, name_in(corpus, document))
        if to and to != document.format:
            suffix = next(iter(format_class(to).suffixes), "")
            short = os.path.splitext(path.removesuffix(".gz"))[0] + suffix
            path = path + suffix if short in places else short
        places[path] = [(document, sentences)]
    return places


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
