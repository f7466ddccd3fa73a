"""The process that trains a model anew, at low priority."""

from __future__ import annotations

import os
import threading

from treewright.errors import TreewrightError
from treewright.project.learning.messages import Failure, own_channels, received, send
from treewright.project.learning.pupil import Pupil


def main() -> None:
    source, sink = own_channels()
    messages = received(source)
    subject = next(messages, None)

    def end_with_parent() -> None:
        next(messages, None)
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        for _ in Pupil(subject).train() if subject else ():
            send(sink, "trained")
    except TreewrightError as error:
        send(sink, Failure(str(error)))
    os._exit(0)  # the watching thread is still reading


if __name__ == "__main__":
    main()
