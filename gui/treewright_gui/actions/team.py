"""Exchanging work with the team, and returning sentences."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from treewright.errors import TreewrightError
from treewright.project.database import BUNDLE
from treewright.project.session import Changed
from treewright.project.state import Annotator
from treewright.project.team.plan import return_sentence

if TYPE_CHECKING:
    from treewright.project.team.receiving import Received
    from treewright_gui.window import Window

_FILTER = f"Work from Treewright (*{BUNDLE})"


def _taken_in(window: Window, received: Received) -> None:
    window.session.reload()
    window.notice.tell(received.describe(), warning=bool(received.kept or received.unknown))


def ask_remote(window: Window) -> None:
    question = (
        "The address or path of a git repository. "
        "The treebank and your work go to its branch “treewright”:"
    )
    old = window.session.project.settings.remote
    window.notice.ask(question, old, lambda remote: sync(window, remote.strip()), "Sync")


def sync(window: Window, remote: str = "") -> None:
    from treewright.project.team import exchange

    remote = remote or exchange.trusted_remote(window.session.project)
    if not remote:
        ask_remote(window)
        return

    def failed(error: Exception) -> None:
        window.session.reload()  # the others' work may have come in before the push failed
        window.fail(error)

    window.with_project(
        "Syncing",
        lambda project, progress: exchange.sync(project, remote, progress),
        partial(_taken_in, window),
        exclusive=True,
        failed=failed,
    )


def send(window: Window) -> None:
    from treewright.project.team import exchange

    project = window.session.project
    start = (
        project.source.parent
        / f"{project.source.stem}-{''.join(filter(str.isalnum, project.annotator.name))}{BUNDLE}"
    )
    name, _ = QFileDialog.getSaveFileName(window, "Write my work to a file", str(start), _FILTER)
    if name:
        path = Path(name.removesuffix(BUNDLE) + BUNDLE)
        window.with_project(
            "Writing the file",
            lambda own, _: exchange.write_bundle(own, path),
            lambda _: window.say(f"Wrote {path.name}"),
            exclusive=True,
        )


def receive(window: Window, paths: list[str] | None = None) -> None:
    from treewright.project.team import exchange

    given = (
        paths
        or QFileDialog.getOpenFileNames(
            window, "Take in work", str(window.session.project.folder), _FILTER
        )[0]
    )

    if given:
        window.with_project(
            "Importing annotations",
            lambda own, _: exchange.receive_bundles(own, given),
            partial(_taken_in, window),
            exclusive=True,
        )


def open_bundle(window: Window, path: str) -> None:

    if window.has_session:
        receive(window, [path])
    else:
        _join(window, path)


def join(window: Window) -> None:

    def go_on(remote: str) -> None:
        _join(window, remote.strip())

    window.notice.ask("The address or path of the team's git repository:", "", go_on, "Next")


def _join(window: Window, address: str) -> None:
    from treewright.project.team import exchange
    from treewright_gui.actions.opening import open_path

    def go_on(name: str) -> None:
        if not name.strip():
            raise TreewrightError("An annotator needs a name:")
        if folder := QFileDialog.getExistingDirectory(window, "A folder for the team's treebank"):
            window.tasks.run(
                "Joining",
                lambda _: exchange.join_team(address, Path(folder), name),
                lambda path: open_path(window, str(path)),
                exclusive=True,
            )

    window.notice.ask("Your name, as the team knows it:", "", go_on, "Choose a folder…")


def ask_return(window: Window) -> None:
    session = window.session
    place = window.session.place
    others = [
        a for a in session.project.annotators() if session.is_gold or a != session.project.annotator
    ]
    if not others:
        raise TreewrightError("There is no other annotator to return it to.")

    def send_back(to: Annotator) -> None:
        return_sentence(session.project, place, to, window.notice.field.text().strip())
        session.read_plan()
        session.announce(Changed.PROJECT)
        window.say(f"Returned to {to.name}.")

    given = session.plan.assigned.get(session.documents[place.document], {}).get(place.key, [])
    others.sort(key=lambda annotator: annotator.id not in given)
    window.notice.ask_which(
        "Return this sentence with the comment:",
        {f"To {a.name}": partial(send_back, a) for a in others[:6]},
    )


def show_return(window: Window) -> None:
    if returned := window.session.returned.get(window.session.place):
        names = dict(window.session.project.annotators())
        comments = " ".join(
            f"Returned by {names.get(r.by, 'a colleague')}: {r.text}" for r in returned
        )
        window.notice.tell(f"{comments} (Accepting the sentence settles this.)", warning=True)
