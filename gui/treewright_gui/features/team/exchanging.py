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
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.files.opening import open_path
from treewright_gui.features.files.rereading import show_documents_anew

if TYPE_CHECKING:
    from treewright.project.team.receiving import Received

_FILTER = f"Treewright annotations (*{BUNDLE})"


def _taken_in(context: EditorContext, received: Received) -> None:
    if received.added or received.changed or received.removed:
        show_documents_anew(context)
    else:
        context.session.reload()
    if received.set_aside:
        context.show_panel("set_aside")
    context.notice.tell(received.describe(), warning=bool(received.set_aside or received.unknown))


def ask_remote(context: EditorContext) -> None:
    question = (
        "The address or path of a git repository. "
        "The treebank and your work go to its branch “treewright”:"
    )
    old = context.session.project.settings.remote
    context.notice.ask(question, old, lambda remote: sync(context, remote.strip()), "Sync")


def sync(context: EditorContext, remote: str = "") -> None:
    from treewright.project.team import exchange

    remote = remote or exchange.trusted_remote(context.session.project)
    if not remote:
        ask_remote(context)
        return

    def failed(error: Exception) -> None:
        context.session.reload()  # the others' work may have come in before the push failed
        context.fail(error)

    context.with_project(
        "Syncing",
        lambda project, progress: exchange.sync(project, remote, progress),
        partial(_taken_in, context),
        exclusive=True,
        failed=failed,
    )


def send(context: EditorContext) -> None:
    from treewright.project.team import exchange

    project = context.session.project
    start = (
        project.source.parent
        / f"{project.source.stem}-{''.join(filter(str.isalnum, project.annotator.name))}{BUNDLE}"
    )
    name, _ = QFileDialog.getSaveFileName(context.widget, "Export annotations", str(start), _FILTER)
    if name:
        path = Path(name.removesuffix(BUNDLE) + BUNDLE)
        context.with_project(
            "Writing the file",
            lambda own, _: exchange.write_bundle(own, path),
            lambda _: context.say(f"Wrote {path.name}"),
            exclusive=True,
        )


def receive(context: EditorContext, paths: list[str] | None = None) -> None:
    from treewright.project.team import exchange

    given = (
        paths
        or QFileDialog.getOpenFileNames(
            context.widget, "Import annotations", str(context.session.project.folder), _FILTER
        )[0]
    )

    if given:
        context.with_project(
            "Importing annotations",
            lambda own, _: exchange.receive_bundles(own, given),
            partial(_taken_in, context),
            exclusive=True,
        )


def open_bundle(context: EditorContext, path: str) -> None:

    if context.has_session:
        receive(context, [path])
    else:
        _join(context, path)


def join(context: EditorContext) -> None:

    def go_on(remote: str) -> None:
        _join(context, remote.strip())

    context.notice.ask("The address or path of the team's git repository:", "", go_on, "Next")


def _join(context: EditorContext, address: str) -> None:
    from treewright.project.team.joining import join_team

    def go_on(name: str) -> None:
        if not name.strip():
            raise TreewrightError("An annotator needs a name:")
        if folder := QFileDialog.getExistingDirectory(
            context.widget, "A folder for the team's treebank"
        ):
            context.tasks.run(
                "Joining",
                lambda _: join_team(address, Path(folder), name),
                lambda path: open_path(context, str(path)),
                exclusive=True,
            )

    context.notice.ask("Your name, as the team knows it:", "", go_on, "Choose a folder…")


def ask_return(context: EditorContext) -> None:
    session = context.session
    place = context.session.place
    others = [
        a for a in session.project.annotators() if session.is_gold or a != session.project.annotator
    ]
    if not others:
        raise TreewrightError("There is no other annotator to return it to.")

    def send_back(to: Annotator) -> None:
        return_sentence(session.project, place, to, context.notice.field.text().strip())
        session.read_plan()
        session.announce(Changed.PROJECT)
        context.say(f"Returned to {to.name}.")

    given = session.plan.assigned.get(session.documents[place.document], {}).get(place.key, [])
    others.sort(key=lambda annotator: annotator.id not in given)
    context.notice.ask_which(
        "Return this sentence with the comment:",
        {f"To {a.name}": partial(send_back, a) for a in others[:6]},
    )


def watch_returns(context: EditorContext) -> None:
    def on_change(changed: Changed) -> None:
        if Changed.PLACE in changed:
            _show_return(context)

    context.session.listeners.append(on_change)


def _show_return(context: EditorContext) -> None:
    if returned := context.session.returned.get(context.session.place):
        names = dict(context.session.project.annotators())
        comments = " ".join(
            f"Returned by {names.get(r.by, 'a colleague')}: {r.text}" for r in returned
        )
        context.notice.tell(f"{comments} (Accepting the sentence settles this.)", warning=True)
