"""Loading saved models, with the encoder and the sense inventory that they draw on."""

from __future__ import annotations

from treewright.folders import data_folder
from treewright.formats.inventories import load_inventory
from treewright.formats.source import read_bytes
from treewright.proposals.encoder.source import NoEncoder
from treewright.proposals.encoder.vectors import Vectors
from treewright.proposals.model import Model
from treewright.proposals.model_file import model_from
from treewright.proposals.protocol import Resources
from treewright.store.cache import Cache

_CACHE_BYTES = 2_000_000_000


def open_encoder(name: str) -> Vectors:
    return Vectors(name, lambda: Cache(data_folder() / "cache" / "encoder.sqlite", _CACHE_BYTES))


def add_encoder(resources: Resources, name: str) -> Resources:
    """Give the resources an encoder that is downloaded already, or else the reason why not."""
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
