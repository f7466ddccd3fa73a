"""What models draw on when there is no project to choose it."""

from __future__ import annotations

from treewright.formats.inventories import load_inventory
from treewright.formats.source import read_bytes
from treewright.project.folders import data_folder
from treewright.proposals.encoder.source import NoEncoder
from treewright.proposals.encoder.vectors import Vectors
from treewright.proposals.model import Model
from treewright.proposals.model_file import model_from
from treewright.proposals.protocol import Resources


def open_encoder(name: str) -> Vectors:
    return Vectors(name, data_folder() / "cache" / "encoder.sqlite")


def add_encoder(resources: Resources, name: str) -> Resources:
    """Never downloads. Without the encoder, the resources say why."""
    try:
        resources.encoder = open_encoder(name) if name else None
    except NoEncoder as error:
        resources.trouble = str(error)
    return resources


def resources_for(inventory: str = "", encoder: str = "") -> Resources:
    return add_encoder(Resources(lambda: load_inventory(inventory)), encoder)


def load_model(path: str, inventory: str = "") -> Model:
    model = model_from(read_bytes(path), path, resources_for(inventory))
    add_encoder(model.resources, model.encoder)
    return model
