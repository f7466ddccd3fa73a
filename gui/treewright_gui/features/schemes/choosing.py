"""Choosing which layers a project annotates, and a set of labels for text that brings none."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from treewright.errors import TreewrightError
from treewright.formats.label_sets import scheme_for_text
from treewright.project.schemes import has_begun_trees, is_plain_text, need_same_kind
from treewright.project.session import Changed
from treewright.project.state import Step
from treewright.project.team.plan import change_schemes
from treewright.treebank.annotated import annotated_names, annotating, choosable_names
from treewright.treebank.gaps import has_imported
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import PARENT, Layer, Origin, Status, origin_of
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.notice import Answers

_OFFERED = {"ud": "UD", "pdt": "PDT", "tiger": "TIGER", "penn": "Penn"}
_LAYERS = "Layers to annotate…"


def plural_of(scheme: Scheme, name: str) -> str:
    """What the values of an attribute are called."""
    role = scheme.role_of(name)
    if name == PARENT:
        return "trees"
    return "morphology" if role is Role.MORPHOLOGY else f"{role or name}s"


def change(
    context: EditorContext,
    title: str,
    new: Callable[[Scheme], Scheme],
    then: Callable[[], object] = bool,
) -> None:
    """Change the scheme of the tree at hand in every document, and the statuses with it."""
    session = context.session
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

    context.with_project(
        "Changing the scheme",
        lambda own, _: change_schemes(own, own.working_state(state), schemes, title),
        done,
        exclusive=True,
    )


def annotate(context: EditorContext, names: Collection[str], expected: Collection[str]) -> None:
    """Annotate just these attributes of the scheme at hand; in other documents, their peers."""
    shown = context.session.scheme

    def new(scheme: Scheme) -> Scheme:
        own = {name: scheme.roles.get(role, "") for role, name in shown.roles.items()}
        chosen, needed = ([own.get(name, name) for name in some] for some in (names, expected))
        return annotating(scheme, chosen, needed)

    change(
        context, "Choose the layers", new, lambda: context.say(_annotating(context.session.scheme))
    )


def _annotating(scheme: Scheme) -> str:
    *first, last = (plural_of(scheme, name) for name in annotated_names(scheme))
    listed = f"{', '.join(first)} and {last}" if first else last
    return f"This project annotates {listed}."


def _also(context: EditorContext, *names: str) -> Callable[[], object]:
    scheme = context.session.scheme
    return partial(
        annotate, context, [*annotated_names(scheme), *names], [*scheme.expected, *names]
    )


def offer_at_start(context: EditorContext) -> None:
    """Where the files do not say what is to be annotated, ask until the work has begun."""
    session = context.session
    if any(session.working.titles()):
        return
    if is_plain_text(session.project):
        offer_label_sets(context)
    else:
        offer_trees(context)


def offer_trees(context: EditorContext) -> None:
    scheme = context.session.scheme
    if not scheme.annotates(Layer.SYNTAX):
        answers: Answers = {
            "Annotate trees too": _also(context, *choosable_names(scheme, Layer.SYNTAX)),
            _LAYERS: partial(context.run, "file.layers"),
        }
        context.notice.tell(f"{_annotating(scheme)} No trees are proposed.", answers)


def offer_label_sets(context: EditorContext, preface: str = "") -> None:
    # The first answer stands out, so that is the present set, if one was chosen.
    names = sorted(_OFFERED, key=lambda name: name not in context.session.scheme.tagsets)
    answers = {_OFFERED[name]: partial(_take, context, name) for name in names}
    context.notice.tell(
        f"{preface}Which labels? UD and PDT have dependencies, TIGER and Penn phrases.",
        answers | {"My own…": partial(context.run, "file.scheme")},
    )


def ask_for_label_set(context: EditorContext) -> None:
    offer_label_sets(context)
    context.notice.focus_answers()


def tell_training_warning(context: EditorContext, message: str) -> None:
    """Plain text can still become the kind of tree that is learned from."""
    if is_plain_text(context.session.project) and not has_begun_trees(context.session):
        offer_label_sets(context, f"{message} ")
    else:
        context.notice.tell(message, warning=True)


def _take(context: EditorContext, tagset: str) -> None:
    session = context.session
    need_same_kind(session, scheme_for_text(tagset, session.scheme))

    def tell() -> None:
        context.notice.tell(
            _annotating(session.scheme), {_LAYERS: partial(context.run, "file.layers")}
        )

    change(context, f"Take the {_OFFERED[tagset]} labels", partial(scheme_for_text, tagset), tell)


def offer_entered_layer(context: EditorContext, offered: set[str]) -> None:
    """When a person enters a kind of value that is not being proposed, offer that, once."""
    session = context.session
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
            answers = {f"Annotate {what} in every sentence": _also(context, *wanted)}
            context.notice.tell(f"Proposals leave out {what} in {where}.", answers)
            return


def open_guidelines(context: EditorContext) -> None:
    guidelines = context.session.scheme.guidelines
    address = QUrl(guidelines)
    # A project from elsewhere must not start programs.
    if address.scheme() not in ("http", "https"):
        raise TreewrightError(f"The guidelines are at {guidelines}")
    QDesktopServices.openUrl(address)


def watch_session(context: EditorContext) -> None:
    """Offer layers when the project is first shown, and when a value of another is entered."""
    offered: set[str] = set()
    is_shown = False

    def on_change(changed: Changed) -> None:
        nonlocal is_shown
        if not is_shown:
            is_shown = True
            offer_at_start(context)
        elif Changed.SENTENCE in changed:
            offer_entered_layer(context, offered)

    context.session.listeners.append(on_change)
