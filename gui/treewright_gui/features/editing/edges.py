"""Secondary and enhanced edges, and references."""

from __future__ import annotations

from collections.abc import Callable

from msgspec.structs import replace

from treewright.errors import RefusedEdit
from treewright.project.session import Session
from treewright.treebank import edits, links
from treewright.treebank.label_context import label_context
from treewright.treebank.removals import Removes
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import ROOT, Link, Sentence
from treewright.treebank.view import TreeView
from treewright_gui.canvas.completion import Completion, describe
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.label_editor import LabelRequest
from treewright_gui.canvas.picking import Pick


def link_title(session: Session, link: Link) -> str:
    """A link's label and target, such as `nsubj → dog`, wherever the target is."""
    row = session.row_of(session.place._replace(key=link.sentence)) if link.sentence else None
    sentence = session.view.sentence if row is None else session.view_at(row).sentence
    views = (TreeView(sentence, scheme) for scheme in session.schemes)
    names = (view.form(view.nodes[link.target]) for view in views if link.target in view.nodes)
    target = "root" if link.target == ROOT else next(names, link.target)
    return f"{link.label} → {target}".strip() + (
        f" (sentence {row + 1})" if row is not None else ""
    )


def add_link(context: EditorContext) -> None:
    kinds = context.session.scheme.link_kinds
    if len(kinds) == 1:
        _pick_target(context, kinds[0])
        return
    _choose(context, "kind of edge", list(kinds), lambda n: _pick_target(context, kinds[n]))


def own_links(session: Session) -> list[Link]:
    return [link for link in session.view.sentence.links if link.source == session.cursor]


def remove_link(context: EditorContext) -> None:
    """Ask which of the selected node's links to remove.

    Even a single link is listed first, since not every link is drawn.
    """
    session = context.session
    own = own_links(session)
    if not own:
        raise RefusedEdit(
            f"No secondary edge or link starts at {session.view.name(session.selected_node().id)}."
        )
    titles = [f"{link.kind} {link_title(session, link)}" for link in own]
    _choose(context, "edge to remove", titles, lambda n: delete_link(session, own[n]))


def delete_link(session: Session, link: Link) -> None:
    session.edit(
        f"Remove the {links.link_noun(link.kind)}",
        lambda sentence, _: links.remove_link(sentence, link),
        removes=Removes.LINKS,
    )


def _choose(
    context: EditorContext, title: str, titles: list[str], chosen: Callable[[int], object]
) -> None:
    # Two links can read alike, as when they lead to two occurrences of one word.
    values = [
        f"{text} ({number + 1})" if titles.count(text) > 1 else text
        for number, text in enumerate(titles)
    ]

    def commit(value: str) -> None:
        if value not in values:
            raise RefusedEdit(f"Choose the {title} from the list.")
        chosen(values.index(value))

    options = [Completion(value) for value in values]
    context.canvas.edit_label(
        LabelRequest(
            context.session.cursor, "#link", title, "", commit, lambda: options, closed=True
        )
    )


def _pick_target(context: EditorContext, kind: str) -> None:
    session = context.session
    source = context.session.selected_node().id
    roams = kind not in links.WITHIN_A_SENTENCE

    def link_to(view: TreeView, target: str) -> Link:
        key = view.sentence.key
        return Link(kind, source, target, sentence="" if key == session.stored.key else key)

    def refusal(view: TreeView, target: str) -> str:
        is_far_root = target == ROOT and view is not session.view
        return (
            "A reference leads to a node."
            if is_far_root
            else links.why_not_link(session.view, link_to(view, target))
        )

    def chosen(view: TreeView, target: str) -> None:
        if reason := refusal(view, target):
            raise RefusedEdit(reason)
        begin_link(context, link_to(view, target))

    prompt = f"{kind}: type the letters at its other end, or click it"
    roaming = " · Page Up and Page Down: other sentences · Tab: other layer" if roams else ""
    context.canvas.start_pick(Pick(prompt + roaming, refusal, chosen, roams))


def begin_link(context: EditorContext, link: Link) -> None:
    """Ask for the link's label, or store it at once where its kind has none."""
    if context.session.scheme.link_labels.get(link.kind) == "":
        _store(context.session, link)
    else:
        type_label(context, link)


def type_label(context: EditorContext, link: Link) -> None:
    session = context.session
    scheme = session.scheme
    attribute = scheme.attribute(
        scheme.link_labels.get(link.kind, scheme.roles.get(Role.RELATION, ""))
    )
    label_class = label_context(session.view, session.view.nodes[link.source], Role.RELATION)
    used = session.project.used_labels(attribute.name, label_class) if attribute else []
    options = [
        Completion(v, describe(attribute, v))
        for v in dict.fromkeys([*used, *(attribute.values if attribute else ())])
    ]

    def commit(label: str) -> None:
        _store(session, replace(link, label=edits.clean(label), stale=False))

    context.canvas.edit_label(
        LabelRequest(
            link.source, "#link", f"{link.kind} label", link.label, commit, lambda: options
        )
    )


def _store(session: Session, link: Link) -> None:
    def change(sentence: Sentence, scheme: Scheme) -> Sentence:
        if scheme.kind is Kind.PHRASE:
            for end in (link.source, link.target):
                if end in session.view.nodes and session.view.is_phrase(session.view.nodes[end]):
                    sentence = edits.confirm(sentence, scheme, end)
        return links.add_link(sentence, scheme, link)

    session.edit(f"Set the {links.link_noun(link.kind)}", change)
