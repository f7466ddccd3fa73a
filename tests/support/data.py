"""The real corpora beside the checkout, and the samples inside it."""

import os
import shutil
from functools import cache
from pathlib import Path

import pytest

from treewright.api.encoders import fetch
from treewright.formats.document import ReadOptions
from treewright.formats.inventories.wordnet import installed_wordnet
from treewright.formats.reading import read_corpus, read_document
from treewright.proposals.encoder import source
from treewright.resources import resource

SHARED = Path(os.environ.get("TREEWRIGHT_CORPORA") or Path(__file__).parents[3] / "shared" / "data")
DEMO = resource("demo")


def corpus(name):
    """The path of a real corpus; skips the test where the corpora are absent."""
    if not SHARED.is_dir():
        pytest.skip(f"the corpora are not in {SHARED}")
    return SHARED / name


def find(name):
    """`demo/…` is ours; the rest are corpora. A pattern takes its first file."""
    first, _, rest = name.partition("/")
    folder, pattern = {"demo": (DEMO, rest)}.get(first) or (
        corpus(""),
        name,
    )
    return min(folder.glob(pattern))


def read(path, **options):
    return read_document(str(path), ReadOptions(**options))


@cache
def treebank(path):
    return read_corpus(str(path), ReadOptions())


def reread(document, files):
    return read_document(document.path, document.options, files)


def copy_of(name, folder):
    """A writable copy of a file with its companions; returns the file's new path."""
    document = read(find(name))
    home = folder / "treebank" / "data"
    for file in document.files:
        (home / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(Path(document.path).parent / file, home / file)
    return home / document.name


def wordnet():
    """The installed WordNet's folder; skips the test where there is none."""
    return Path(installed_wordnet() or pytest.skip("WordNet is not installed"))


SMALL_ENCODER = "sentence-transformers/all-MiniLM-L6-v2"


def small_encoder():
    """Its name, once it is downloaded; skips the test where it cannot be had."""
    if not source.is_installed():
        pytest.skip("the extra “encoder” is not installed")
    if trouble := fetch(SMALL_ENCODER):
        pytest.skip(trouble)
    return SMALL_ENCODER
