"""The matcher against one that tries every assignment of nodes."""

import random
from itertools import permutations

import pytest

from treewright.queries.hits import Hits
from treewright.queries.matching import Matcher
from treewright.queries.shard import shard_of
from treewright.queries.syntax import read_query
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import ROOT, Link, Node, Sentence, Tree, Word
from treewright.treebank.view import TreeView

ROLES = {Role.TAG: "pos", Role.RELATION: "edge", Role.CATEGORY: "cat"}


def random_tree(chance, kind):
    words = [
        Word(f"w{n}", chance.choice("ab"), {"pos": chance.choice("NV")})
        for n in range(chance.randint(1, 5))
    ]
    parents, above = {}, [ROOT]
    for word in chance.sample(words, len(words)):
        parent = chance.choice(above)
        if kind is Kind.PHRASE and chance.random() < 0.5:
            parents[f"p{word.id}"], parent = parent, f"p{word.id}"
        parents[word.id] = parent
        above.append(word.id if kind is Kind.DEPENDENCY else parent)
    nodes = [
        Node(n, parents[n], n if n[0] == "w" else None, {"edge": chance.choice(["x", "y", ""])})
        for n in sorted(parents, key=lambda n: (n[0] == "p", n))
    ]
    links = [Link("secondary", *chance.sample(list(parents), 2), "x") for _ in nodes[1:3]]
    sentence = Sentence("k", "", "", tuple(words), (Tree("t", tuple(nodes)),), links=tuple(links))
    return TreeView(sentence, Scheme("t", kind, roles=ROLES))


def places(view, node, *, below=False):
    inside = view.subtree(node) if below or view.scheme.kind is Kind.PHRASE else [view.nodes[node]]
    return sorted(int(each.id[1:]) for each in inside if each.token)


def get(view, node, name):
    return "" if node == ROOT else view.get(view.nodes[node], name)


def parent(view, node):
    return None if node == ROOT else view.nodes[node].parent


def has_gap(view, node):
    own = places(view, node, below=True)
    return own[-1] - own[0] >= len(own)


# Each kind of clause, and what it means. X is never the root where the meaning asks for its words.
CLAUSES = {
    "X [pos=N]": lambda v, x, y: get(v, x, "pos") == "N",
    "X [pos<>N, edge]|[!pos]": lambda v, x, y: (
        x != ROOT and (not get(v, x, "pos") or (get(v, x, "pos") == "V" and get(v, x, "edge")))
    ),
    "X [discontinuous]": lambda v, x, y: x != ROOT and has_gap(v, x),
    "X -> Y": lambda v, x, y: parent(v, y) == x,
    "X -[x]-> Y": lambda v, x, y: parent(v, y) == x and get(v, y, "edge") == "x",
    "X -[^x]-> Y": lambda v, x, y: parent(v, y) == x and get(v, y, "edge") == "y",
    "* -[y]-> X": lambda v, x, y: get(v, x, "edge") == "y",
    "X -> *": lambda v, x, y: bool(v.children[x]),
    "X ~[x]~> Y": lambda v, x, y: any((k.target, k.source) == (x, y) for k in v.sentence.links),
    "X []; X ->> Y": lambda v, x, y: x in v.ancestors(y),
    "X []; Y []; X < Y": lambda v, x, y: (
        ROOT not in (x, y) and places(v, x)[-1] + 1 == places(v, y)[0]
    ),
    "X []; Y []; X >> Y": lambda v, x, y: ROOT not in (x, y) and places(v, y)[-1] < places(v, x)[0],
    "X []; Y []; delta(X,Y) >= 2": lambda v, x, y: (
        ROOT not in (x, y) and places(v, y)[0] - places(v, x)[0] >= 2
    ),
    "X []; Y []; X.edge = Y.edge": lambda v, x, y: get(v, x, "edge") == get(v, y, "edge") != "",
}


def random_clauses(chance, names, count):
    return [(chance.choice(list(CLAUSES)), *chance.sample(names, 2)) for _ in range(count)]


def spelled(clauses):
    return "{ " + "; ".join(c.replace("X", x).replace("Y", y) for c, x, y in clauses) + " }"


def assignments(view, clauses, given):
    names = {name for c, x, y in clauses for name in ((x, y) if "Y" in c else (x,))}
    governors = {x for c, x, _ in clauses if c.startswith(("X -", "X ~"))}
    new = sorted(names - given.keys())
    for nodes in permutations({ROOT, *view.nodes} - {*given.values()}, len(new)):
        bound = given | dict(zip(new, nodes, strict=True))
        if all(bound[name] != ROOT or name in governors for name in new) and all(
            CLAUSES[c](view, bound[x], bound.get(y)) for c, x, y in clauses
        ):
            yield bound


@pytest.mark.parametrize("kind", Kind)
def test_it_equals_brute_force(kind, monkeypatch):
    monkeypatch.setattr("treewright.queries.matching._BLOCK", 7)
    chance, total = random.Random(1), 0
    views = [random_tree(chance, kind) for _ in range(12)]
    shard = shard_of(views)
    for _ in range(250):
        pattern = random_clauses(chance, "ABC", chance.randint(1, 3))
        filters = [
            (chance.choice(["with", "without"]), random_clauses(chance, "ABD", 1))
            for _ in range(chance.randint(0, 2))
        ]
        text = f"pattern {spelled(pattern)} " + " ".join(
            f"{word} {spelled(c)}" for word, c in filters
        )
        request = read_query(text)
        expected = [
            (number, [bound[name] for name in request.nodes])
            for number, view in enumerate(views)
            for bound in assignments(view, pattern, {})
            if all(
                (next(assignments(view, c, bound), None) is None) == (word == "without")
                for word, c in filters
            )
        ]
        blocks = (
            Hits(shard, range(len(views)), rows, {}) for rows in Matcher(request).matches(shard)
        )
        found = [(hits.place(n), hits.nodes(n)) for hits in blocks for n in range(len(hits.rows))]
        assert sorted(found) == sorted(expected), text
        total += len(found)
    assert total > 1000
