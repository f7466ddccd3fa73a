"""Reading sense inventories."""

from __future__ import annotations

import os
import re
from functools import lru_cache

from treewright.errors import FileError, TreewrightError
from treewright.formats.decoding import unpack
from treewright.formats.inventories.lexicons import read_lexicon
from treewright.formats.inventories.tables import read_table
from treewright.formats.inventories.wordnet import WordNet, installed_wordnet
from treewright.formats.source import read_bytes
from treewright.resources import resource
from treewright.treebank.senses import Inventory

BUILT_IN = {"wordnet": "WordNet", "supersenses": "Supersenses", "none": "No inventory"}


def load_inventory(address: str) -> Inventory:
    """A built-in name, a WNDB folder or a file. With no address, WordNet if it is installed."""
    if address in ("", "wordnet"):
        if not (folder := installed_wordnet()) and address:
            raise TreewrightError(
                "WordNet is not installed. Install the package wordnet-base, or choose its folder."
            )
        address = folder or "none"
    if address == "none":
        return Inventory(BUILT_IN[address])
    if address == "supersenses":
        address = str(resource("supersenses.tsv"))
    return _read(address, os.path.exists(address) and os.path.getmtime(address))


@lru_cache(maxsize=2)
def _read(path: str, _: float) -> Inventory:
    if re.fullmatch(r"(index|data)\.(noun|verb|adj|adv|sense)", os.path.basename(path)):
        path = os.path.dirname(path) or "."
    if os.path.isdir(path):
        return WordNet(path)
    data = unpack(read_bytes(path), path)
    is_xml = data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] == b"<"
    entries = read_lexicon(data, path) if is_xml else read_table(data, path)
    if not entries:
        raise FileError(path, "lists no senses", 1)
    return Inventory(os.path.basename(path), entries)
