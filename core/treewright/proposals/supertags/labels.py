"""A noun's properties, read off its morphology and off a TIGER-style tree."""

from __future__ import annotations

from treewright.proposals.protocol import Tags
from treewright.proposals.supertags.composing import MAIN
from treewright.proposals.words import TagReader
from treewright.treebank.heads import node_label
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import Node
from treewright.treebank.view import TreeView

_DETERMINERS = {"ART", "APPRART", "PDAT", "PIDAT", "PPOSAT", "PRELAT", "PWAT"}
_GENITIVES = {"AG", "GL", "GR"}
_CATEGORIES = {"case": "kas", "number": "num", "gender": "gen"}
_SPELLINGS = {
    "kas": {
        "1": "nom",
        "2": "gen",
        "3": "dat",
        "4": "akk",
        "acc": "akk",
        "5": "voc",
        "6": "loc",
        "7": "ins",
    },
    "num": {"sing": "s", "sg": "s", "plur": "p", "pl": "p"},
    "gen": {"masc": "m", "i": "m", "fem": "f", "neut": "n"},
}
_BARE = {
    "nom": "kas",
    "gen": "kas",
    "dat": "kas",
    "acc": "kas",
    "akk": "kas",
    "sg": "num",
    "pl": "num",
    "masc": "gen",
    "fem": "gen",
    "neut": "gen",
}


def morphology_of(tags: Tags, reader: TagReader) -> dict[str, str]:
    found = {}
    for category, value in (pair for tag in tags for pair in reader.categories(tag).items()):
        name = _CATEGORIES.get(category.lower()) if value else _BARE.get(category.lower())
        if name:
            text = (value or category).lower()
            found[name] = _SPELLINGS[name].get(text, text)
    return found


def tree_properties(view: TreeView, noun: Node) -> dict[str, str]:
    """A noun's type, determiner and clausal complement, as a TIGER tree shows them.

    Temporal nouns were chosen by hand in the source, so no tree yields them.
    """
    parent = view.nodes.get(noun.parent or "")
    if "tiger" not in view.scheme.tagsets or not view.phrases:
        return {}
    is_inside = parent is not None and node_label(view, parent) in ("NP", "PP", "PN", "MPN")
    siblings = view.ordered_children(noun.parent) if is_inside else [noun]
    before = siblings[: siblings.index(noun)]
    after = siblings[siblings.index(noun) + 1 :]
    tag = node_label(view, noun)
    function = view.relation(noun)
    earlier_tags = {node_label(view, n) for n in before}
    has_genitive = any(view.relation(n) in _GENITIVES for n in before)
    # The head of a noun phrase is taken to be its first noun.
    is_head = not any(
        node_label(view, node) in ("NN", "NE") and view.relation(node) == "NK" for node in before
    )
    has_determiner = is_head and bool(earlier_tags & _DETERMINERS)
    following = view.terminals[view.terminals.index(noun) + 1 :][:1]
    is_name_next = any(node_label(view, n) == "NE" and not _is_genitive(view, n) for n in following)
    is_plural = "pl" in view.value(noun, Role.MORPHOLOGY).lower()
    main = "common"
    if (
        tag == "NN"
        and is_name_next
        and not (is_plural or has_genitive or earlier_tags & {*_DETERMINERS, "ADJA", "PIAT"})
    ):
        main = "title"
    elif tag == "NE" and not has_determiner:
        main = "proper"
    elif tag == "NN" and is_head and function == "NK" and before and after and not has_genitive:
        are_kernels = view.relation(before[-1]) == view.relation(after[0]) == "NK"
        if are_kernels and node_label(view, after[0]) in ("NN", "NP", "CNP"):
            main = "measure"
    clause = next(
        (n for n in after if view.relation(n) == "OC" and (tag, function) == ("NN", "NK")), None
    )
    return {
        MAIN: main,
        "det": "yes" if has_determiner else "no",
        "scmp": _complement(view, clause) if clause else "none",
    }


def _is_genitive(view: TreeView, word: Node) -> bool:
    above = [word, *(view.nodes[node] for node in view.ancestors(word.id))]
    return any(
        view.relation(node) in _GENITIVES and view.start(node) == view.start(word) for node in above
    )


def _complement(view: TreeView, clause: Node) -> str:
    first = min((node for node in view.subtree(clause.id) if node.token), key=view.start)
    if view.form(first).lower() in ("dass", "daß"):
        return "cmp"
    if view.form(first).lower() == "ob" or node_label(view, first).startswith("PW"):
        return "int"
    return "inf" if node_label(view, clause) in ("VP", "VZ", "CVP", "CVZ") else "main"
