"""What breaks the scheme, its built-in rules, or the project's own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

from treewright.errors import RefusedEdit
from treewright.queries.hits import Hits
from treewright.queries.matching import Matcher
from treewright.queries.request import Query, Rules
from treewright.queries.rewriting import rewritten
from treewright.queries.shard import shards_of
from treewright.queries.syntax import read_rules
from treewright.resources import resource
from treewright.treebank.faults import scheme_faults, structural_faults
from treewright.treebank.findings import Finding
from treewright.treebank.scheme import Kind, Role, Scheme
from treewright.treebank.sentence import ROOT
from treewright.treebank.tagsets import tagsets
from treewright.treebank.view import TreeView

_UNSOUND = 30.0
_OWN_RULE = 10.0
_RULE = 6.0
_KINDS = {"ud": Kind.DEPENDENCY, "pdt": Kind.DEPENDENCY, "tiger": Kind.PHRASE}


@cache
def _built_in(tagset: str) -> Rules:
    return read_rules(resource(f"rules/{tagset}.grs").read_text("utf-8"))


def rules_for(scheme: Scheme) -> dict[str, Query]:
    """The built-in rules for a scheme, by message.

    The rules of a tagset apply where the relations are that tagset's.
    """
    attribute = scheme.attribute_for(Role.RELATION)
    found = dict[str, Query]()
    for name in (name for name in scheme.tagsets if _KINDS.get(name) is scheme.kind):
        if attribute and 2 * len(
            attribute.values.keys() & tagsets()[name]["relation"]["values"]
        ) > len(attribute.values):
            found |= _built_in(name).requests
    return found


def broken_rules(views: Sequence[TreeView], own: Rules) -> Iterator[Finding]:
    """Find structural faults, values outside the scheme, and matches of rules.

    A finding is put on the first node of the rule's pattern.
    """
    for number, view in enumerate(views):
        for faults, weight in ((structural_faults(view), _UNSOUND), (scheme_faults(view), _RULE)):
            yield from (Finding(number, f.node, f.message, f.message, weight) for f in faults)
    for shard, numbers in shards_of(views):
        for message, request in (rules_for(views[numbers[0]].scheme) | own.requests).items():
            weight = _OWN_RULE if message in own.requests else _RULE
            for rows in Matcher(request).matches(shard):
                hits = Hits(shard, numbers, rows, {})
                for each in range(len(rows)):
                    number = hits.place(each)
                    nodes = hits.nodes(each)
                    better = None
                    if request.commands:
                        with suppress(RefusedEdit):
                            better = rewritten(views[number], request, [nodes])
                    node = next((node for node in nodes if node != ROOT), "")
                    yield Finding(number, node, message, message, weight, better)
