"""Files that were read into memory. Edits stay there until they are saved."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from treewright.api.contents import Contents, Edits, SentenceSlot
from treewright.api.outputs import reported_losses
from treewright.errors import ChangedOnDisk, FileError, RefusedEdit
from treewright.formats.document import Document, Losses, Problem, with_used_layers
from treewright.formats.reading import Corpus
from treewright.formats.registry import format_class
from treewright.formats.source import Source, read_bytes
from treewright.formats.writing import name_in, rewritten, save_in_place, write_corpus
from treewright.results import SaveResult
from treewright.treebank.boundaries import SENTENCE_IS_GONE
from treewright.treebank.links import links_between_sentences, node_homes, redirect_links
from treewright.treebank.progress import sentence_status
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence, Status


class FileContents(Contents):
    """Unless `is_own_files`, it is a version or a commit, and can only be written elsewhere."""

    def __init__(self, corpus: Corpus, *, is_own_files: bool) -> None:
        self._corpus = corpus
        self._is_own_files = is_own_files
        self._edited: set[int] = set()  # documents
        self._on_disk = [document.files for document in corpus.documents]
        self.path = corpus.path
        self.slots = [
            SentenceSlot(number, sentence.key, sentence)
            for number, (_, sentences) in enumerate(corpus.parts)
            for sentence in sentences
        ]

    def schemes(self, document: int) -> tuple[Scheme, ...]:
        return self._corpus.documents[document].schemes

    def document_name(self, document: int) -> str:
        return name_in(self._corpus, self._corpus.documents[document]).replace(os.sep, "/")

    def sentence(self, slot: SentenceSlot) -> Sentence:
        if slot.sentence is None:
            raise RefusedEdit(SENTENCE_IS_GONE)
        return slot.sentence

    @cached_property
    def _with_layers(self) -> list[Document]:
        return with_used_layers(self._corpus.documents)

    def status(self, slot: SentenceSlot) -> Status:
        return sentence_status(self.sentence(slot), self._with_layers[slot.document].schemes)

    def edit(self, title: str, change: Callable[[], Edits], *, moves_nodes: bool = True) -> None:
        edits = change()
        for slot, sentences in edits.items():
            self._edited.add(slot.document)
            slot.put(sentences[0] if sentences else None)
            if len(sentences) != 1:
                self._recut(slot, [SentenceSlot(slot.document, s.key, s) for s in sentences[1:]])
        if moves_nodes:
            self.reshapings += 1
            self._follow_links(edits)

    def _recut(self, slot: SentenceSlot, halves: list[SentenceSlot]) -> None:
        index = self.slots.index(slot)
        slot.is_gone = slot.sentence is None
        slot.add_halves(halves)
        kept = [] if slot.is_gone else [slot]
        self.slots = [*self.slots[:index], *kept, *halves, *self.slots[index + 1 :]]

    def _follow_links(self, edits: Edits) -> None:
        homes = node_homes(sentence for sentences in edits.values() for sentence in sentences)
        for target in edits:
            if not links_between_sentences(self.schemes(target.document)):
                continue
            for slot in self.slots:
                sentence = self.sentence(slot)
                leads_there = any(link.sentence == target.key for link in sentence.links)
                if leads_there and slot.document == target.document:
                    slot.put(redirect_links(sentence, target.key, homes))

    def problems(self) -> list[Problem]:
        return self._corpus.problems

    def corpus(self) -> Corpus:
        edited: list[list[Sentence]] = [[] for _ in self._corpus.documents]
        for slot in self.slots:
            edited[slot.document].append(self.sentence(slot))
        return self._corpus.with_sentences(edited)

    def save(self, encoding: str) -> SaveResult:
        if not self._is_own_files:
            cause = "this is a saved state, not the files; give a path, or use open_project"
            raise FileError(self._corpus.address or self.path, cause)
        parts = self.corpus().parts
        numbers = range(len(parts)) if encoding else sorted(self._edited)
        for number in numbers:
            self._need_writable(number)
        # All are rendered before any is written, so that a refusal leaves every file as it is.
        written = {number: rewritten(*parts[number], encoding=encoding) for number in numbers}
        folder = self.path if os.path.isdir(self.path) else ""
        losses = self._lost_notes()
        for number, result in written.items():
            on_disk = replace(parts[number][0], files=self._on_disk[number])
            save_in_place(on_disk, result.files, folder=folder)
            self._on_disk[number] = result.files
            losses.update(result.losses)
        return {"losses": reported_losses(self.path, losses), "version": None}

    def _need_writable(self, number: int) -> None:
        document = self._corpus.documents[number]
        if not format_class(document.format).holds_annotation:
            cause = "raw text has no room for annotation; save it under a name such as .conllu"
            raise FileError(document.path, cause)
        source = Source.of(document)
        for name, data in self._on_disk[number].items():
            path = source.locate(name)
            if os.path.isfile(path) and read_bytes(path) != data:
                cause = "was changed by another program; read it again, or save under another name"
                raise ChangedOnDisk(path, cause)

    def export(self, path: str, to: str, encoding: str) -> SaveResult:
        if not to and os.path.realpath(path) == os.path.realpath(self.path):
            return self.save(encoding)
        losses = self._lost_notes()
        losses.update(write_corpus(self.corpus(), path, to=to, encoding=encoding))
        return {"losses": reported_losses(path, losses), "version": None}

    def _lost_notes(self) -> Losses:
        losses = Losses()
        for slot in self.slots:
            if self.sentence(slot).notes:
                losses.add("notes are kept in projects only; use open_project")
        return losses
