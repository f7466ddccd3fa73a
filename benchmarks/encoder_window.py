"""The encoder's switch in a real window: time to its first proposal, and the keys meanwhile.

Run it under a display, like editor.py. Each run starts from an empty cache of encodings, on 500
evenly spread English sentences and a bare one. The download comes first and is not timed.
"""

import os
import tempfile
import time
from pathlib import Path

from corpora import DATA, heading, line
from editor import measure, opened, wait
from treewright.api.encoders import fetch
from treewright.proposals.encoder.source import DEFAULT
from treewright.proposals.model import sample_evenly

BARE = "".join(f"{n}\t{form}" + "\t_" * 8 + "\n" for n, form in enumerate(["Dogs", "bark"], 1))


def switched_on(folder):
    os.environ["TREEWRIGHT_DATA"] = folder
    blocks = (DATA / "conllu/en/train.conllu").read_text("utf-8").split("\n\n")[:-1]
    (path := Path(folder, "500.conllu")).write_text(
        "\n\n".join([*sample_evenly(blocks, 500), BARE, ""])
    )
    application, window = opened(path)
    window.run("panel.models")
    window.docks["models"].panel.training.encoder.switch.click()
    window.run("panel.models")
    window.canvas.setFocus()
    return application, window, time.perf_counter()


def main():
    assert not (trouble := fetch(DEFAULT)), trouble
    with tempfile.TemporaryDirectory() as folder:
        application, window, start = switched_on(folder)
        proposing = window.proposals
        wait(application, lambda: proposing.status and proposing.status.encodes)
        window.session.go(500)
        wait(application, lambda: proposing.answered == window.session.request_id)
        print(f"From the switch to the encoder's proposal: {time.perf_counter() - start:.0f} s")
        window.close()
    heading("While it trains", "Edit, median", "Edit", "Next sentence", "Memory", "Noise")
    with tempfile.TemporaryDirectory() as folder:
        application, window, _ = switched_on(folder)
        wait(application, lambda: window.proposals.status and window.proposals.status.training)
        *times, memory, noise = measure(application, window, 40)
        assert window.proposals.status.training, "the training ended before the keys did"
        line("500 sentences", *(f"{ms:.1f} ms" for ms in times), f"{memory} MB", noise)
        window.close()


if __name__ == "__main__":
    main()
