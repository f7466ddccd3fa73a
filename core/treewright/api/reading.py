"""Reading a treebank for a script. The example runs in a copy of the demo treebanks."""

from __future__ import annotations

import logging
import os
from dataclasses import replace
from typing import Unpack

from treewright.api.file_contents import FileContents
from treewright.api.inputs import PathLike, Reading, read_options
from treewright.api.treebank import Treebank
from treewright.formats.document import Severity
from treewright.project.addresses import load_corpus, scheme_named

_log = logging.getLogger(__name__)


def read(path: PathLike, *, tree: str = "", **reading: Unpack[Reading]) -> Treebank:
    """Read a file of any format, or a folder, to loop over it and edit it.

    `tree` says which tree the handles show, where a sentence has several; by default the file's
    own. `PATH@NAME` and `PATH@git:REVISION` read a version, which can be saved only elsewhere.

    >>> bank = treewright.read("english/river.conllu")
    >>> for node in bank.nodes:
    ...     if node.relation == "obj":
    ...         node.relation = "iobj"
    >>> result = bank.save()
    """
    address = os.fspath(path)
    corpus = load_corpus(address, read_options(reading))
    for document in corpus.documents:
        scheme_named(document.schemes, tree, document.path)  # to refuse an unknown one
    for problem in corpus.problems:
        if problem.severity in (Severity.MISSING, Severity.UNREADABLE):
            _log.warning("%s", problem)
    is_own_files = corpus.path == address and corpus.edited is None
    return Treebank(FileContents(replace(corpus, address=address), is_own_files=is_own_files), tree)
