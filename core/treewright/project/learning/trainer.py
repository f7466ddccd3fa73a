"""The process that trains a model anew, compares methods or looks for errors, at low priority."""

from __future__ import annotations

import os
import threading
from collections import deque
from typing import IO

from treewright.errors import TreewrightError
from treewright.project.indexing import stretches
from treewright.project.learning import trials
from treewright.project.learning.messages import (
    Failure,
    Index,
    Queue,
    Review,
    TrainingWarning,
    Trial,
    TrialEnded,
    own_channels,
    received,
    send,
)
from treewright.project.learning.pupil import Pupil
from treewright.project.learning.resources import add_encoder
from treewright.project.project import Project
from treewright.project.state import State


def _review(job: Review, sink: IO[bytes]) -> None:
    from treewright.project.reviewing import reviewed

    def progress(done: int, total: int) -> None:
        if done % 50 == 0:
            send(sink, done / total)

    with Project(job.subject.project) as project:
        state = State(project.database, job.subject.state)
        for number, entries in enumerate(
            reviewed(project, state, job.subject.tree, job.sources, progress)
        ):
            send(sink, Queue(entries, number == ("model" in job.sources)))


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
        if isinstance(subject, Trial):
            pupil = Pupil(subject.subject)
            add_encoder(pupil.resources, pupil.encoder)
            views = pupil.finished(4 * trials.MOST_SENTENCES)
            for outcome in trials.outcomes(views, subject.methods, pupil.resources):
                send(sink, outcome)
            send(sink, TrialEnded())
        elif isinstance(subject, Review):
            _review(subject, sink)
        elif isinstance(subject, Index):
            with Project(subject.subject.project) as project:
                deque(
                    stretches(State(project.database, subject.subject.state), subject.subject.tree),
                    0,
                )
        elif subject:
            for _ in (pupil := Pupil(subject)).train():
                send(sink, "trained")
            if pupil.warning:
                send(sink, TrainingWarning(pupil.warning))
            if pupil.resources.trouble:
                send(sink, Failure(f"{pupil.resources.trouble} The instant tier goes on."))
    except TreewrightError as error:
        send(sink, Failure(str(error)))
    os._exit(0)  # the watching thread is still reading


if __name__ == "__main__":
    main()
