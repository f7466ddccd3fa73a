"""The scheme of a PML tree: its declared attributes, and a guess at what each is for."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from treewright.formats.pml.declarations import CONTENT, PATTERNS, Type
from treewright.formats.pml.sites import TreeSite, types_below
from treewright.formats.pml.values import UNRESOLVED, Declared, declared_values
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import ROOT

UNDECIDED = "???"  # PDT's value for a relation that nobody has chosen yet
NO_SPACE = "no_space_after"
_NAMES = {
    Role.FORM: ("form", "word", "token", "orth", "lex", "wordform", "w", CONTENT),
    Role.LEMMA: ("lemma", "t_lemma", "base"),
    Role.TAG: ("upos", "tag", "pos", "postag", "cpos", "morph", "ana", "msd", "sempos"),
    Role.FINE_TAG: ("xpos", "fine_tag"),
    Role.MORPHOLOGY: ("feats", "morph", "morphology", "msd"),
    Role.CATEGORY: ("cat", "category", "phrase", "label"),
    Role.RELATION: (
        "afun", "functor", "deprel", "synt", "func", "role", "relation", "rel", "edge",
        "function", "functions", "edgelabel", "label",
    ),
    Role.SENSE: ("sense", "val_frame.rf"),
}  # fmt: skip
_WORD_ROLES = (Role.LEMMA, Role.TAG, Role.FINE_TAG, Role.MORPHOLOGY, Role.SENSE)


@dataclass
class Profile:
    """A scheme, with what the reader and writer need to know beyond it."""

    scheme: Scheme
    form: str
    space: str
    word_types: set[Type]
    links: dict[str, tuple[str, str]]  # kind → the paths of its reference and its label
    ordered: bool


def content_regex(pattern: str) -> str:
    """A `content_pattern` as a regular expression over "name,name,"."""
    pieces = re.findall(r"[()|*+?]|[^\s,()|*+?]+", pattern)
    expression = "".join(p if p in "()|*+?" else f"(?:{re.escape(p)},)" for p in pieces)
    try:
        return re.compile(expression).pattern
    except re.error:
        return ".*"


def profile_of(
    trees: list[TreeSite], corrections: dict[Role, str], *, may_have_words: bool
) -> Profile:
    first = trees[0]
    technical = first.has_technical_root
    types = _named_types(trees, technical)
    declared = {node_type: list(declared_values(node_type)) for _, node_type in types}
    values = {value.path: value for found in declared.values() for value in found}
    used = Counter(path for tree in trees for site in tree.nodes for path in site.values)
    unresolved = {site.values.get(UNRESOLVED) for tree in trees for site in tree.nodes}
    roles: dict[Role, str] = {}
    corrected = {role: path for role, path in corrections.items() if path in values or not path}
    form = corrected.get(Role.FORM, _guess(Role.FORM, values, used, roles))
    prefix = form.rpartition("/")[0]
    has_words = may_have_words and bool(used[form] or unresolved - {None} or (form and not used))
    word_types = {t for t, found in declared.items() if any(v.path == form for v in found)}
    if not form:
        word_types = {
            site.type for tree in trees for site in tree.nodes if UNRESOLVED in site.values
        }
    leaves_only = all(node_type.children is None for node_type in word_types)
    kind = (
        Kind.PHRASE
        if has_words and leaves_only and len(word_types) < len(declared)
        else Kind.DEPENDENCY
    )
    roles[Role.FORM] = form
    for role in list(_NAMES)[1:]:
        if role is not Role.CATEGORY or kind is Kind.PHRASE:
            on_words = (
                {v.path for t in word_types for v in declared[t]} if role is Role.CATEGORY else ()
            )
            offered = {
                p: v for p, v in values.items() if p not in on_words and v.repeated in ("", p)
            }
            roles[role] = corrected.get(role, _guess(role, offered, used, roles | corrected))
    roles = {
        role: path for role, path in roles.items() if path and (has_words or role is not Role.FORM)
    }
    space = next((path for path in values if path.rpartition("/")[2] == NO_SPACE), "")
    attributes = []
    for path, value in values.items():
        if has_words and path in (form, space):
            continue
        owners = [name for name, t in types if any(v.path == path for v in declared[t])]
        required = [
            name for name, t in types if any(v.path == path and v.required for v in declared[t])
        ]
        shared = (
            path.startswith(f"{prefix}/")
            if prefix
            else any(roles.get(r) == path for r in _WORD_ROLES)
        )
        choices = {n: tuple(v.type.values) for n, t in types for v in declared[t] if v.path == path}
        only_words = all(t in word_types for name, t in types if name in owners)
        attributes.append(
            Attribute(
                path,
                on_word=has_words and shared and only_words,
                values={
                    v: ""
                    for choice in choices.values()
                    for v in choice
                    if v != UNDECIDED or path != roles.get(Role.RELATION)
                },
                closed=all(choices.values()),
                closed_on={n: c for n, c in choices.items() if c and len({*choices.values()}) > 1},
                pattern=PATTERNS.get(value.type.format, ""),
                required=tuple(required) if used[path] or not unresolved - {None} else (),
                elements=tuple(owners) if len(owners) < len(types) else (),
            )
        )
    if Role.SENSE not in roles:
        roles[Role.SENSE] = "sense"
        attributes.append(Attribute("sense", on_word=has_words, stand_off=True))
    links = _link_kinds(values, {*roles.values(), *(a.name for a in attributes if a.on_word)})
    ordered = any(node_type.with_role("#ORDER") for node_type in declared)
    nesting, patterns = _nesting(first, types, technical)
    marks = [v.path for v in values.values() if v.type.kind == "choice" and v.required]
    captions = [roles.get(Role.LEMMA), form, "label", "phrase", "cat", "ne_type", *marks]
    relation = roles.get(Role.RELATION)
    scheme = Scheme(
        first.name, kind, tuple(attributes), roles,
        relation_flags=tuple(path for path in ("is_member",) if path in values and relation),
        captions=tuple(dict.fromkeys(c for c in captions if c in values and c != relation)),
        has_words=has_words,
        single_root=not technical,
        link_kinds=tuple(links),
        single_links=tuple(kind for kind, (path, _) in links.items() if not values[path].repeated),
        link_labels={kind: label for kind, (_, label) in links.items()},
        keeps_spacing=bool(space),
        fixed_boundaries=first.container is None,
        nesting=nesting,
        patterns=patterns,
        continuous=kind is Kind.PHRASE and not ordered,
        head_relations=("HD", "hd") if kind is Kind.PHRASE else (),
    )  # fmt: skip
    return Profile(scheme, form, space, word_types if has_words else set(), links, ordered)


def _named_types(trees: list[TreeSite], technical: bool) -> list[tuple[str, Type]]:
    top = trees[0].top
    found = {} if technical else {(tree.top.name, tree.top.type): None for tree in trees}
    for parent in (top.type, *types_below(top.type)):
        found.update(dict.fromkeys(parent.children[1].node_types() if parent.children else ()))
    return list(found)


def _guess(
    role: Role, values: dict[str, Declared], used: Counter[str], taken: dict[Role, str]
) -> str:
    """Guess by its name which attribute plays a role.

    An attribute that the data uses beats a better name that it leaves empty.
    """
    names = _NAMES[role]
    free = [p for p in values if p.rpartition("/")[2] in names and p not in taken.values()]
    if role is Role.MORPHOLOGY:
        free = [path for path in free if "/" not in path or used[path]]
    most = max((used[path] for path in free), default=0)

    def rank(path: str) -> tuple[bool, int, int]:
        return 2 * used[path] < most, names.index(path.rpartition("/")[2]), -used[path]

    return min(free, key=rank, default="")


def _link_kinds(values: dict[str, Declared], taken: set[str]) -> dict[str, tuple[str, str]]:
    """References that can be edges: plain ones, and list members of a reference and a label."""
    kinds = {}
    for path, value in values.items():
        if value.type.format != "PMLREF" or path in taken:
            continue
        beside = [
            v.path for v in values.values() if v.repeated == value.repeated and v is not value
        ]
        if value.repeated in ("", path) and not (value.repeated and beside):
            kinds[path] = (path, "")
        elif len(beside) == 1:
            kinds[value.repeated] = (path, beside[0])
    return kinds


def _nesting(
    tree: TreeSite, types: list[tuple[str, Type]], technical: bool
) -> tuple[dict[str, tuple[str, ...]], dict[str, str]]:
    holders = {name: t.children[1] if t.children else None for name, t in types}
    top = tree.top.type.children
    holders[ROOT] = top[1] if technical and top else tree.container
    nesting = {n: tuple(dict(h.node_types())) if h else () for n, h in holders.items()}
    if not technical and tree.container is None:
        nesting[ROOT] = tuple(name for name, t in types if t is tree.top.type)
    patterns = {
        name: content_regex(holder.pattern)
        for name, holder in holders.items()
        if holder
        and holder.pattern
        and (technical or name != ROOT)
        and len(nesting[name]) == len(holder.members)
    }
    is_free = all(children == ("",) for children in nesting.values())
    return {} if is_free else nesting, patterns
