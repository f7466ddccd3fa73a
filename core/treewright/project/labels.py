"""How often each label is used, and on what, so that completion can put the likeliest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from treewright.project.database import Database
from treewright.treebank.progress import without_proposals
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import Node, Sentence
from treewright.treebank.view import TreeView

_COUNTED = (Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY, Role.RELATION, Role.CATEGORY, Role.SENSE)


def label_context(view: TreeView, node: Node, role: Role | None) -> str:
    """What best predicts the label: a sense depends on the lemma, the rest on the tag."""
    if role is Role.SENSE:
        return (view.value(node, Role.LEMMA) or view.form(node)).lower()
    if role in (Role.TAG, Role.CATEGORY, None):
        return ""
    return (view.value(node, Role.TAG) or view.value(node, Role.CATEGORY))[:5]


def count_labels(
    database: Database,
    schemes: tuple[Scheme, ...],
    added: Iterable[Sentence],
    removed: Iterable[Sentence] = (),
) -> None:
    counts = _counts(schemes, added)
    counts.subtract(_counts(schemes, removed))
    database.run_many(
        "INSERT INTO labels VALUES (?, ?, ?, ?) "
        "ON CONFLICT DO UPDATE SET count = count + excluded.count",
        [(*key, count) for key, count in counts.items() if count],
    )


def used_labels(
    database: Database, attribute: str, context: str, *, anywhere: bool = True
) -> list[str]:
    """The attribute's values: those seen in this context first, then by frequency."""
    rows = database.rows(
        "SELECT value FROM labels WHERE attribute = ? AND count > 0 "
        "AND (? OR context = ?) GROUP BY value "
        "ORDER BY sum(count * (context = ?)) DESC, sum(count) DESC, value LIMIT 2000",
        attribute, anywhere, context, context,
    )  # fmt: skip
    return [value for (value,) in rows]


def _counts(
    schemes: tuple[Scheme, ...], sentences: Iterable[Sentence]
) -> Counter[tuple[str, str, str]]:
    counts: Counter[tuple[str, str, str]] = Counter()
    for sentence in map(without_proposals, sentences):
        for scheme in schemes:
            view = TreeView(sentence, scheme)
            for role, name in ((r, scheme.roles[r]) for r in _COUNTED if r in scheme.roles):
                counts.update(
                    (name, label_context(view, node, role), value)
                    for node in view.tree.nodes
                    if (value := view.get(node, name))
                )
    return counts
