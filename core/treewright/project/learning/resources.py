"""What models draw on when there is no project to choose it."""

from __future__ import annotations

from treewright.formats.inventories import load_inventory
from treewright.formats.source import read_bytes
from treewright.proposals.model import Model
from treewright.proposals.model_file import model_from
from treewright.proposals.protocol import Resources


def resources_for(inventory: str = "") -> Resources:
    return Resources(lambda: load_inventory(inventory))


def load_model(path: str, inventory: str = "") -> Model:
    return model_from(read_bytes(path), path, resources_for(inventory))
