"""The process that trains a model anew, compares methods or looks for errors, at low priority."""

from __future__ import annotations

import os
import threading
from collections import deque
from typing import IO

from treewright.errors import TreewrightError
from treewright.project.indexing import stretches
from treewright.project.models import add_encoder
from treewright.project.project import Project
from treewright.training import cross_validation
from treewright.training.annotator_model import AnnotatorModel
from treewright.training.messages import (
    CrossValidationEnded,
    CrossValidationRequest,
    Failure,
    IndexRequest,
    ReviewQueue,
    ReviewRequest,
    TrainingWarning,
    own_channels,
    received,
    send,
)


def _review(job: ReviewRequest, sink: IO[bytes]) -> None:
    from treewright.project.reviewing import reviewed

    def progress(done: int, total: int) -> None:
        if done % 50 == 0:
            send(sink, done / total)

    with Project(job.target.project) as project:
        state = project.state(job.target.state)
        for number, entries in enumerate(
            reviewed(project, state, job.target.tree, job.sources, progress)
        ):
            send(sink, ReviewQueue(entries, number == ("model" in job.sources)))


def main() -> None:
    source, sink = own_channels()
    messages = received(source)
    target = next(messages, None)

    def end_with_parent() -> None:
        next(messages, None)
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        if isinstance(target, CrossValidationRequest):
            learner = AnnotatorModel(target.target)
            add_encoder(learner.resources, learner.encoder)
            views = learner.finished(4 * cross_validation.MOST_SENTENCES)
            for outcome in cross_validation.cross_validate(
                views, target.methods, learner.resources
            ):
                send(sink, outcome)
            send(sink, CrossValidationEnded())
        elif isinstance(target, ReviewRequest):
            _review(target, sink)
        elif isinstance(target, IndexRequest):
            with Project(target.target.project) as project:
                deque(
                    stretches(project.state(target.target.state), target.target.tree),
                    0,
                )
        elif target:
            for _ in (learner := AnnotatorModel(target)).train():
                send(sink, "trained")
            if learner.warning:
                send(sink, TrainingWarning(learner.warning))
            if learner.resources.trouble:
                send(sink, Failure(f"{learner.resources.trouble} The instant tier goes on."))
    except TreewrightError as error:
        send(sink, Failure(str(error)))
    os._exit(0)  # the watching thread is still reading


if __name__ == "__main__":
    main()
