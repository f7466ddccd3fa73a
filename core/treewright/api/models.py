"""Training a model, and measuring what it saves an annotator."""

from __future__ import annotations

import os
import pathlib
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from typing import Unpack

from tqdm import tqdm

from treewright import results
from treewright.api.encoders import fetch, notes
from treewright.api.inputs import (
    PathLike,
    Reading,
    TreebankLike,
    as_input,
    as_inputs,
    is_among,
    read_files,
    read_options,
)
from treewright.api.outputs import described
from treewright.errors import FileError, TreewrightError
from treewright.formats.atomic import write_files
from treewright.formats.document import Problem
from treewright.project.addresses import address_of
from treewright.project.annotation_sets import load_annotations
from treewright.proposals.encoder.source import DEFAULT
from treewright.proposals.registry import ENCODER, in_tier
from treewright.treebank.sentence import Layer

_STRETCHES = 8


def train(
    *files: TreebankLike,
    model: PathLike,
    sentences: int | None = None,
    method: str | Iterable[str] = (),
    seed: int = 0,
    tree: str = "",
    inventory: PathLike = "",
    encoder: bool | PathLike = False,
    **reading: Unpack[Reading],
) -> results.TrainingResult:
    """Learn every finished layer of the files, or of so many evenly spread `sentences`.

    `encoder` is a Hugging Face name, a folder, or true for the default; it may be downloaded.
    """
    from treewright.project.models import resources_for
    from treewright.proposals.model import Model, is_trainable, sample_evenly
    from treewright.proposals.model_file import model_bytes

    paths = as_inputs(files)
    problems: list[Problem] = []
    views = [
        i.view
        for path in paths
        for i in load_annotations(path, read_options(reading), tree, problems).items
    ]
    views = [view for view in views if any(is_trainable(view, layer) for layer in Layer)]
    if sentences is not None and sentences < 1:
        raise TreewrightError("the number of sentences to learn from must be at least 1")
    if not views:
        raise FileError(
            ", ".join(map(address_of, paths)),
            "no sentence has finished tags, trees or senses to learn from",
        )
    if is_among(model, paths):
        raise FileError(
            os.fspath(model), "is a treebank to learn from; give the model another name"
        )
    kinds = list(
        dict.fromkeys(view.scheme.kind for view in views if is_trainable(view, Layer.SYNTAX))
    )
    if len(kinds) > 1:
        raise TreewrightError("the files mix dependency and phrase trees; train a model for each")
    trained = Model.untrained(
        (kinds or [views[0].scheme.kind])[0],
        (method,) if isinstance(method, str) else tuple(method),
    )
    name = "" if isinstance(encoder, bool) else os.fspath(encoder)
    needs_encoder = any(each.startswith(ENCODER) for each in trained.methods.values())
    if not name and (encoder or needs_encoder):
        name = DEFAULT
    trouble = name and fetch(name)
    trained.resources = resources_for(os.fspath(inventory), "" if trouble else name)
    if trained.resources.encoder:
        trained.encoder = os.path.abspath(name) if os.path.isdir(name) else name
    trained.methods = in_tier(trained.methods, bool(trained.encoder))
    chosen = sample_evenly(views, sentences)
    with tqdm(total=len(Layer), disable=None, leave=False, bar_format="{desc} {elapsed}") as bar:
        trained.learn(chosen, seed, lambda layer: bar.set_description_str(f"Learning {layer}"))
    path = pathlib.Path(model)
    write_files({path: model_bytes(trained)}, path)
    verdicts = [
        line
        for layer, p in trained.proposers.items()
        if trained.methods[layer].startswith(ENCODER)
        for line in p.explanation()
    ]
    layers = {
        str(layer): results.TrainedLayer(method=trained.methods[layer], sentences=n)
        for layer, n in trained.learned.items()
    }
    return {
        "sentences": len(chosen),
        "layers": layers,
        "notes": notes(trouble or trained.resources.trouble) + verdicts,
        "problems": described(problems),
    }


def simulate(
    gold: TreebankLike, *, words: int = 4000, order: str = "both", **reading: Unpack[Reading]
) -> results.SimulationResult:
    """Count corrections per 100 words: with `none`, with `fixed` proposals and `reproposing`."""
    from treewright.training.simulation import Simulation

    if order not in ("corpus", "doubt", "both"):
        raise TreewrightError(f"the order is corpus, doubt or both, not “{order}”")
    treebank = read_files(as_input(gold), read_options(reading))
    runs: dict[str, results.SimulationRun] = {}

    def rates(counts: Counter[str], words: int) -> results.CorrectionRates:
        none, fixed, reproposing = (
            100 * counts[mode] / counts["words"] for mode in ("none", "fixed", "reproposing")
        )
        return {"words": words, "none": none, "fixed": fixed, "reproposing": reproposing}

    orders = ("corpus", "doubt") if order == "both" else (order,)
    for name in orders:
        total = Counter[str]()
        stretches = dict[int, Counter[str]]()
        with (
            Simulation(treebank) as simulation,
            tqdm(total=words, disable=None, leave=False, unit=" words") as bar,
        ):
            for counts in simulation.work(by_doubt=name == "doubt"):
                stretches.setdefault(total["words"] * _STRETCHES // words, Counter()).update(counts)
                total.update(counts)
                bar.update(counts["words"])
                if total["words"] >= words:
                    break
            ends = accumulate(stretch["words"] for stretch in stretches.values())
            runs[name] = {
                **rates(total, total["words"]),
                "saved": 1 - total["reproposing"] / total["fixed"] if total["fixed"] else None,
                "held_out": simulation.held_out_mistakes(),
                "stretches": [
                    rates(s, end) for end, s in zip(ends, stretches.values(), strict=True)
                ],
            }
    return {"orders": runs, "problems": described(treebank.problems)}
