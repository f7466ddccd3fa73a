"""Which layers and attributes a project annotates."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from msgspec.structs import replace

from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.senses import INSTANCE
from treewright.treebank.sentence import PARENT, Layer, Sentence

_OPTIONAL_ROLES = {
    Layer.TAGS: (Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY, Role.LEMMA),
    Layer.SYNTAX: (Role.RELATION,),
    Layer.SENSES: (Role.SENSE,),
}


def choosable_names(scheme: Scheme, layer: Layer) -> list[str]:
    """What a project may annotate of this layer, or leave alone. `PARENT` stands for the trees."""
    names = [scheme.roles[role] for role in _OPTIONAL_ROLES[layer] if role in scheme.roles]
    return [PARENT, *names] if layer is Layer.SYNTAX else names


def annotating(scheme: Scheme, names: Collection[str], expected: Collection[str] = ()) -> Scheme:
    """The scheme of a project that annotates just these, and expects some in every sentence."""
    every = [name for layer in Layer for name in choosable_names(scheme, layer)]
    unannotated = [name for name in every if name not in names]
    if PARENT in unannotated or scheme.roles.get(Role.RELATION) in unannotated:
        unannotated += scheme.relation_names
    return replace(
        scheme,
        unannotated=tuple(dict.fromkeys(unannotated)),
        expected=tuple(n for n in every if n in expected and n not in (PARENT, *unannotated)),
    )


def annotated_names(scheme: Scheme) -> list[str]:
    every = (name for layer in Layer for name in choosable_names(scheme, layer))
    return [name for name in every if name not in scheme.unannotated]


def with_layers_of(scheme: Scheme, others: Sequence[Scheme]) -> Scheme:
    """Take over what is annotated from the scheme of the same tree that this one replaces."""
    old = next((other for other in others if other.tree == scheme.tree), None)
    if old is None:
        return scheme
    names = [name for name in scheme.roles.values() if name not in old.unannotated]
    if old.annotates(Layer.SYNTAX):
        names.append(PARENT)
    return annotating(scheme, names, old.expected)


def same_layers(one: Sequence[Scheme], other: Sequence[Scheme]) -> bool:
    """Whether a sentence has the same status under both."""
    return [(s.unannotated, s.expected) for s in one] == [
        (s.unannotated, s.expected) for s in other
    ]


def used_roles(scheme: Scheme, sentences: Iterable[Sentence]) -> set[str]:
    """The roles that have a value in these sentences, and `PARENT` if any node is attached."""
    names: set[str] = set()
    has_trees = False
    for sentence in sentences:
        nodes = sentence.tree(scheme.tree).nodes
        names.update(*[node.attributes for node in nodes])
        if scheme.has_words:
            names.update(*[token.attributes for token in sentence.tokens])
        has_trees = has_trees or any(node.parent for node in nodes)
    used: set[str] = {role for role, name in scheme.roles.items() if name in names}
    if INSTANCE in names:  # the file names words that are to get a sense
        used.add(Role.SENSE)
    if has_trees:
        used.add(PARENT)
    return used


def as_used(scheme: Scheme, used: Collection[str]) -> Scheme:
    """Annotate what the treebank has. Bare words get all but senses, until the user chooses."""
    roles = scheme.roles
    if not set(used) - {Role.FORM}:
        return annotating(scheme, [PARENT, *(n for r, n in roles.items() if r is not Role.SENSE)])
    names = [name for role, name in roles.items() if role in used]
    expected = [Role.TAG] if scheme.has_words else []
    if PARENT not in used:
        expected.append(Role.SENSE)
    else:
        names.append(PARENT)
        if scheme.kind is Kind.DEPENDENCY:
            expected.append(Role.RELATION)
    return annotating(scheme, names, [roles[role] for role in expected if role in roles])
