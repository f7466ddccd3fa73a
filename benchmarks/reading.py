"""Reading files into sentences, beside udapi and treetools. Each run is a fresh process."""

import gzip
import subprocess
import sys
import tempfile
from pathlib import Path

from corpora import DATA, heading, line

OURS = (
    "from treewright.formats.reading import ReadOptions, read_document",
    "len(read_document(path, ReadOptions()).sentences)",
)
UDAPI = "import udapi", "len(udapi.Document(path).bundles)"
TREETOOLS = "from treetools import treeinput", "len(list(treeinput.export(path, 'utf-8')))"
SCRIPT = (
    "import sys, time\n{}\npath, start = sys.argv[1], time.process_time()\nprint({}, "
    "time.process_time() - start)"
)


def run(reader, path):
    command = [sys.executable, "-c", SCRIPT.format(*reader), str(path)]
    count, seconds = subprocess.run(command, capture_output=True, check=True).stdout.split()[-2:]
    return int(count), float(seconds)


def compare(title, path, peer_name, peer):
    ours, theirs = map(
        min, zip(*((run(OURS, path), run(peer, path)) for _ in range(5)), strict=True)
    )
    assert ours[0] == theirs[0], "the readers count different sentences"
    line(title, f"{ours[1]:.2f} s", f"{peer_name} {theirs[1]:.2f} s", f"{theirs[1] / ours[1]:.2f}")


if __name__ == "__main__":
    heading("File", "Treewright", "Peer", "Times as fast")
    compare("English EWT, train", DATA / "conllu/en/train.conllu", "udapi", UDAPI)
    with tempfile.TemporaryDirectory() as folder:
        unpacked = Path(folder, "alpino.export")
        unpacked.write_bytes(
            gzip.decompress((DATA / "export/alpino-cdb/alpino-cdb.export.gz").read_bytes())
        )
        compare("Alpino export", unpacked, "treetools", TREETOOLS)
