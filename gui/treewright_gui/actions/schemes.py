"""Choosing which layers a project annotates, and a set of labels for text that brings none."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING

from treewright.formats.label_sets import scheme_for_text
from treewright.project.schemes import has_begun_trees, is_plain_text, need_same_kind
from treewright.project.state import Step
from treewright.project.team.plan import change_schemes
from treewright.treebank.annotated import annotated_names, annotating, choosable_names
from treewright.treebank.gaps import has_imported
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import PARENT, Layer, Origin, Status, origin_of
from treewright_gui.shell.notice import Answers

if TYPE_CHECKING:
    from treewright_gui.window import Window

_OFFERED = {"ud": "UD", "pdt": "PDT", "tiger": "TIGER", "penn": "Penn"}
_LAYERS = "Layers to annotate…"


def plural_of(scheme: Scheme, name: str) -> str:
    """What the values of an attribute are called."""
    role = scheme.role_of(name)
    if name == PARENT:
        return "trees"
    return "morphology" if role is Role.MORPHOLOGY else f"{role or name}s"


def change(
    window: Window, title: str, new: Callable[[Scheme], Scheme], then: Callable[[], object] = bool
) -> None:
    """Change the scheme of the tree at hand in every document, and the statuses with it."""
    session = window.session
    tree = session.scheme.tree
    state = session.working.id
    schemes = {
        document: tuple(new(s) if s.tree == tree else s for s in session.working.schemes(document))
        for document in session.documents
    }

    def done(step: Step) -> None:
        session.read_plan()
        session.follow(step)
        then()

    window.with_project(
        "Changing the scheme",
        lambda own, _: change_schemes(own, own.working_state(state), schemes, title),
        done,
        exclusive=True,
    )


def annotate(window: Window, names: Collection[str], expected: Collection[str]) -> None:
    """Annotate just these attributes of the scheme at hand; in other documents, their peers."""
    shown = window.session.scheme

    def new(scheme: Scheme) -> Scheme:
        own = {name: scheme.roles.get(role, "") for role, name in shown.roles.items()}
        chosen, needed = ([own.get(name, name) for name in some] for some in (names, expected))
        return annotating(scheme, chosen, needed)

    change(window, "Choose the layers", new, lambda: window.say(_annotating(window.session.scheme)))


def _annotating(scheme: Scheme) -> str:
    *first, last = (plural_of(scheme, name) for name in annotated_names(scheme))
    listed = f"{', '.join(first)} and {last}" if first else last
    return f"This project annotates {listed}."


def _also(window: Window, *names: str) -> Callable[[], object]:
    scheme = window.session.scheme
    return partial(annotate, window, [*annotated_names(scheme), *names], [*scheme.expected, *names])


def offer_at_start(window: Window) -> None:
    """Where the files do not say what is to be annotated, ask until the work has begun."""
    session = window.session
    if any(session.working.titles()):
        return
    if is_plain_text(session.project):
        offer_label_sets(window)
    else:
        offer_trees(window)


def offer_trees(window: Window) -> None:
    scheme = window.session.scheme
    if not scheme.annotates(Layer.SYNTAX):
        answers: Answers = {
            "Annotate trees too": _also(window, *choosable_names(scheme, Layer.SYNTAX)),
            _LAYERS: partial(window.run, "file.layers"),
        }
        window.notice.tell(f"{_annotating(scheme)} No trees are proposed.", answers)


def offer_label_sets(window: Window, preface: str = "") -> None:
    answers = {title: partial(_take, window, name) for name, title in _OFFERED.items()}
    window.notice.tell(
        f"{preface}Which labels? UD and PDT have dependencies, TIGER and Penn phrases.",
        answers | {"My own…": partial(window.run, "file.scheme")},
    )


def tell_training_warning(window: Window, message: str) -> None:
    """Plain text can still become the kind of tree that is learned from."""
    if is_plain_text(window.session.project) and not has_begun_trees(window.session):
        offer_label_sets(window, f"{message} ")
    else:
        window.notice.tell(message, warning=True)


def _take(window: Window, tagset: str) -> None:
    session = window.session
    need_same_kind(session, scheme_for_text(tagset, session.scheme))

    def tell() -> None:
        window.notice.tell(
            _annotating(session.scheme), {_LAYERS: partial(window.run, "file.layers")}
        )

    change(window, f"Take the {_OFFERED[tagset]} labels", partial(scheme_for_text, tagset), tell)


def offer_entered_layer(window: Window, offered: set[str]) -> None:
    """When a person enters a kind of value that is not being proposed, offer that, once."""
    session = window.session
    view = session.view
    scheme = session.scheme
    names = [name for name in scheme.unannotated if name not in scheme.relation_flags]
    sense = scheme.roles.get(Role.SENSE, "")
    if session.status == Status.DONE and sense not in scheme.expected:
        names += [] if has_imported(view, sense) else [sense]
    holders = (*view.sentence.tokens, *view.tree.nodes)
    for name in (name for name in names if name not in offered):
        if any(origin_of(holder, name) is Origin.ENTERED for holder in holders):
            wanted = choosable_names(scheme, Layer.SYNTAX) if name == PARENT else [name]
            offered.update(wanted)
            what = plural_of(scheme, name)
            where = "this project" if name in scheme.unannotated else "finished sentences"
            answers = {f"Annotate {what} in every sentence": _also(window, *wanted)}
            return window.notice.tell(f"Proposals leave out {what} in {where}.", answers)
