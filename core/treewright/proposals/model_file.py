"""A model as bytes: a zip of JSON and numpy arrays, never code."""

from __future__ import annotations

import io
import zipfile
from typing import Any

import msgspec
import numpy as np

from treewright.errors import FileError, TreewrightError
from treewright.proposals.model import Model
from treewright.proposals.protocol import Resources
from treewright.proposals.registry import proposer_named
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import Layer

FORMAT_VERSION = 1
_MOST_BYTES = 2 << 30  # unpacked
_INDEX = "treewright-model.json"


class _Index(msgspec.Struct):
    version: int
    kind: Kind
    methods: dict[Layer, str]
    learned: dict[Layer, int]
    tagsets: tuple[str, ...]
    encoder: str = ""


def model_bytes(model: Model) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:

        def add(name: str, data: bytes) -> str:
            # A bare ZipInfo has a fixed date, so the same model gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 1)
            return name

        def add_array(array: Any) -> str:
            stream = io.BytesIO()
            # Half precision halves the file, and changes hardly any proposal.
            is_weights = array.dtype == np.float32
            np.save(
                stream,
                array.clip(-6e4, 6e4).astype(np.float16) if is_weights else array,
                allow_pickle=False,
            )
            return add(f"{len(archive.filelist)}.npy", stream.getvalue())

        add(
            _INDEX,
            msgspec.json.encode(
                _Index(
                    FORMAT_VERSION,
                    model.kind,
                    model.methods,
                    model.learned,
                    model.tagsets,
                    model.encoder,
                )
            ),
        )
        for layer, proposer in model.proposers.items():
            add(f"{layer}.json", msgspec.json.encode(proposer, enc_hook=add_array))
    return buffer.getvalue()


def model_from(data: bytes, file: str, resources: Resources | None = None) -> Model:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_BYTES:
                raise TreewrightError("this is too large to be a Treewright model")

            def array(_: type, name: Any) -> Any:
                stored = np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
                if stored.dtype == np.float16:
                    stored = stored.astype(np.float32)
                if not np.isfinite(stored).all():
                    raise ValueError("a weight is no number")
                return stored

            if msgspec.json.decode(archive.read(_INDEX))["version"] > FORMAT_VERSION:
                raise TreewrightError("this model needs a newer Treewright")
            index = msgspec.json.decode(archive.read(_INDEX), type=_Index)
            proposers = {
                layer: msgspec.json.decode(
                    archive.read(f"{layer}.json"),
                    type=proposer_named(index.methods[layer]),
                    dec_hook=array,
                )
                for layer in index.learned
            }
    except TreewrightError as error:
        raise FileError(file, str(error)) from None
    except Exception as error:  # zip, JSON and numpy each have several of their own
        raise FileError(file, f"not a Treewright model, or a damaged one ({error})") from None
    return Model(
        index.kind,
        index.methods,
        proposers,
        index.learned,
        index.tagsets,
        resources or Resources(),
        index.encoder,
    )
