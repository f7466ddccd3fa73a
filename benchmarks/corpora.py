"""Where the benchmarks find their data, and how they print."""

import os
import sys
import time
from pathlib import Path

from treewright.formats.document import ReadOptions
from treewright.formats.reading import read_corpus
from treewright.treebank.view import TreeView

DATA = Path(os.environ.get("TREEWRIGHT_CORPORA") or Path(__file__).parents[2] / "shared" / "data")
if not DATA.is_dir():
    sys.exit(f"The corpora are not in {DATA}. Set TREEWRIGHT_CORPORA.")


def treebank(name):
    return read_corpus(str(DATA / name), ReadOptions())


def views(name):
    read = treebank(name)
    return [TreeView(sentence, read.scheme) for sentence in read.sentences]


def timed(work, clock=time.perf_counter):
    """The result, and the seconds that it took."""
    start = clock()
    return work(), clock() - start


def peak_memory():
    """Of this process, in MB."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) // 1024


def percentile(values, share=0.95):
    return sorted(values)[min(int(len(values) * share), len(values) - 1)]


def heading(*titles):
    print("\n| " + " | ".join(titles) + " |\n|" + "---|" * len(titles), flush=True)


def line(*cells):
    print(
        "| " + " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells) + " |",
        flush=True,
    )


def english_times(times, folder, share=1):
    """The English training file so many times over, each sentence with an id of its own."""
    blocks = (DATA / "conllu/en/train.conllu").read_text("utf-8").split("\n\n")[:-1]
    text = "".join(f"{block}\n\n" for block in blocks[: int(len(blocks) * share)])
    path = folder / f"english-{times}-{share}.conllu"
    path.write_text(
        "".join(text.replace("sent_id = ", f"sent_id = {n}-") for n in range(times)), "utf-8"
    )
    return path
