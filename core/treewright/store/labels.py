"""How often each label is used, and on what, so that completion can put the likeliest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from treewright.store.database import Database
from treewright.treebank.label_context import label_context
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView

_COUNTED = (Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY, Role.RELATION, Role.CATEGORY, Role.SENSE)


def count_labels(
    database: Database,
    schemes: tuple[Scheme, ...],
    added: Sequence[Sentence],
    removed: Sequence[Sentence] = (),
) -> None:
    unchanged = _unchanged(added[0], removed[0]) if len(added) == len(removed) == 1 else set()
    counts = _counts(schemes, added, unchanged)
    counts.subtract(_counts(schemes, removed, unchanged))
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


def _unchanged(new: Sentence, old: Sentence) -> set[str]:
    """The nodes that an edit left alone, with their words."""
    same_words = {a.id for a, b in zip(new.tokens, old.tokens, strict=False) if a == b} | {None}
    pairs = (
        pair
        for a, b in zip(new.trees, old.trees, strict=False)
        for pair in zip(a.nodes, b.nodes, strict=False)
    )
    return {a.id for a, b in pairs if a == b and a.token in same_words}


def _counts(
    schemes: tuple[Scheme, ...], sentences: Sequence[Sentence], skipped: set[str]
) -> Counter[tuple[str, str, str]]:
    counts: Counter[tuple[str, str, str]] = Counter()
    for scheme in schemes:
        counted = [(role, scheme.roles[role]) for role in _COUNTED if role in scheme.roles]
        for sentence in sentences:
            view = TreeView(sentence, scheme)
            counts.update(
                (name, label_context(view, node, role), value)
                for node in view.tree.nodes
                if node.id not in skipped
                for role, name in counted
                if (value := view.get(node, name))
            )
    return counts
