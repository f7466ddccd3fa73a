"""The menu that a right click opens in the tree."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from treewright.drawing.geometry import Label
from treewright.treebank.links import WITHIN_A_SENTENCE, link_noun, why_not_link
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT, Link
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.editing import edges, structure
from treewright_gui.widgets.basics import add_entry, popup_menu

_STRUCTURE = "tree.group phrase.build tree.dissolve tree.attach tree.root tree.detach tree.add"
_LABELS = {
    "label.relation": Role.RELATION,
    "label.category": Role.CATEGORY,
    "label.tag": Role.TAG,
    "label.fine_tag": Role.FINE_TAG,
    "label.morphology": Role.MORPHOLOGY,
    "label.lemma": Role.LEMMA,
    "label.sense": Role.SENSE,
}


def tree_menu(context: EditorContext, clicked: Label | None, before: list[str]) -> QMenu:
    """The context menu for the selection.

    `before` was selected until the click, and can be attached there.
    """
    session = context.session
    menu = popup_menu(context.widget)
    if clicked and before and clicked.node not in before:
        _add_entries_for_both(context, menu, clicked.node, before)
    elif clicked and len(before) > 1:
        others = [node for node in before if node != clicked.node]
        add_entry(
            menu, "Take this out of the selection", partial(session.select, others[0], others)
        )
    if clicked and clicked.link:
        noun = link_noun(clicked.link.kind)
        menu.addSeparator()
        if session.scheme.link_labels.get(clicked.link.kind) != "":
            _add(
                context,
                menu,
                f"Relabel this {noun}",
                partial(edges.type_label, context, clicked.link),
            )
        _add(
            context, menu, f"Remove this {noun}", partial(edges.delete_link, session, clicked.link)
        )
    add_actions = partial(context.add_applicable, menu)
    add_actions(["propose.confirm", "sentence.accept"])
    add_actions(_STRUCTURE.split())
    is_phrase = bool(session.node and session.view.is_phrase(session.node))
    unfit = set(Role) - {Role.RELATION, Role.CATEGORY} if is_phrase else {Role.CATEGORY}
    add_actions([*(name for name, role in _LABELS.items() if role not in unfit), "label.member"])
    add_actions(["link.add"])
    _add_removals(context, menu)
    add_actions(
        ["note.node", "view.fold"] if is_phrase else ["word.respell", "note.node", "view.fold"]
    )
    return menu


def _add_entries_for_both(
    context: EditorContext, menu: QMenu, clicked: str, before: list[str]
) -> None:
    session = context.session
    view = context.session.view
    who = view.name(before[0]) if len(before) == 1 else f"the {len(before)} selected nodes"

    def with_selection(work: Callable[[], object]) -> None:
        session.select(before[0], before if len(before) > 1 else ())
        work()

    attach = partial(with_selection, partial(structure.attach_to, context, clicked))
    refusal = structure.why_not_attach(view, before, clicked)
    _add(context, menu, f"Attach {who} to {view.name(clicked)}", attach, refusal)
    for kind in session.scheme.link_kinds:
        link = Link(kind, before[0], clicked)
        if kind in WITHIN_A_SENTENCE and len(before) == 1 and not why_not_link(view, link):
            title = f"Draw the {link_noun(kind)} from {who} to {view.name(clicked)}"
            _add(
                context,
                menu,
                title,
                partial(with_selection, partial(edges.begin_link, context, link)),
            )
    if clicked != ROOT:
        add_entry(
            menu, "Add this to the selection", partial(session.select, clicked, [*before, clicked])
        )


def _add_removals(context: EditorContext, menu: QMenu) -> None:
    session = context.session
    if own := edges.own_links(session):
        removals = menu.addMenu("Remove a secondary edge or coreference link")
        for link in own:
            title = f"{link.kind} {edges.link_title(session, link)}"
            _add(context, removals, title, partial(edges.delete_link, session, link))


def _add(
    context: EditorContext, menu: QMenu, title: str, work: Callable[[], object], refusal: str = ""
) -> None:
    add_entry(menu, title, lambda: context.guarded(work), refusal)
