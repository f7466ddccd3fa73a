"""A tree as LaTeX, for the packages tikz-dependency and forest."""

from __future__ import annotations

from treewright.escaping import for_latex
from treewright.treebank.enhanced import is_mirror
from treewright.treebank.reshaping import without_crossings
from treewright.treebank.scheme import Kind, Role
from treewright.treebank.sentence import ROOT, Node
from treewright.treebank.view import TreeView


def as_latex(view: TreeView, *, arcs: bool = True) -> str:
    """A tree as LaTeX: for tikz-dependency with `arcs`, and else for forest.

    Phrase trees always come out for forest.
    """
    return _arcs(view) if arcs and view.scheme.kind is Kind.DEPENDENCY else _forest(view)


def _arcs(view: TreeView) -> str:
    nodes = view.tree.nodes
    numbers: dict[str | None, int] = {node.id: number for number, node in enumerate(nodes, 1)}
    rows = [[view.form(node) for node in nodes], [view.value(node, Role.TAG) for node in nodes]]
    lines = [
        r"% \usepackage{tikz-dependency}",
        r"\begin{dependency}",
        r"  \begin{deptext}[column sep=0.6em]",
    ]
    lines += [
        "    " + r" \& ".join(f"{{{for_latex(cell)}}}" for cell in row) + r" \\"
        for row in rows
        if any(row)
    ]
    lines.append(r"  \end{deptext}")
    for node in nodes:
        ends = f"{{{numbers[node.id]}}}{{{for_latex(view.relation(node))}}}"
        if node.parent == ROOT:
            lines.append(rf"  \deproot{ends}")
        elif node.parent in numbers and node.parent != node.id:
            lines.append(rf"  \depedge{{{numbers[node.parent]}}}{ends}")
    for link in view.sentence.links:
        inside = link.source in numbers and link.target in numbers and not link.sentence
        if inside and not is_mirror(link, view.nodes[link.source], view.scheme):
            ends = f"{{{numbers[link.target]}}}{{{numbers[link.source]}}}"
            lines.append(rf"  \depedge[edge below]{ends}{{{for_latex(link.label or link.kind)}}}")
    return "\n".join([*lines, r"\end{dependency}", ""])


def _forest(view: TreeView) -> str:
    """A tree for the package forest.

    Forest knows no crossing branches: those nodes hang higher, with the true edge drawn on.
    """
    is_phrasal = view.scheme.kind is Kind.PHRASE
    shown = view
    if is_phrasal and not view.cycles:
        shown = TreeView(without_crossings(view.sentence, view.scheme)[0], view.scheme)
    names: dict[str | None, str] = {
        node.id: f"n{number}" for number, node in enumerate(view.tree.nodes, 1)
    }
    cut = {cycle[0] for cycle in view.cycles}
    tops = shown.children[ROOT] + shown.children[None] + [view.nodes[node] for node in cut]
    lines = [
        r"% \usepackage{forest}",
        r"\begin{forest}",
        "  for tree={align=center, parent anchor=south, child anchor=north}",
        "  [, phantom",
    ]
    extra = []
    waiting: list[tuple[Node | None, int]] = [
        (None, 1),
        *((n, 2) for n in sorted(tops, key=shown.start)[::-1]),
    ]
    while waiting:
        node, depth = waiting.pop()
        if node is None:
            lines[-1] += "]"
            continue
        rows = [view.form(node), view.value(node, Role.TAG)]
        options = [f"name={names[node.id]}"]
        if is_phrasal and node.token:
            options.append("tier=word")
        true_parent = view.nodes[node.id].parent
        label = for_latex(view.relation(node))
        label = label and rf"node[midway, fill=white, inner sep=1pt, font=\scriptsize]{{{label}}}"
        if true_parent != node.parent or node.id in cut:
            options.append("no edge")
            if true_parent in names:
                extra.append(
                    rf"  \draw ({names[true_parent]}.south) -- {label} ({names[node.id]}.north);"
                )
        elif label:
            options.append(f"edge label={{{label}}}")
        content = r"\\".join(f"{{{for_latex(row)}}}" for row in rows if row)
        lines.append(f"{'  ' * depth}[{{{content}}}, {', '.join(options)}")
        below = [child for child in shown.ordered_children(node.id) if child.id not in cut]
        waiting += [(None, depth), *((child, depth + 1) for child in below[::-1])]
    for link in view.sentence.links:
        if (
            link.source in names
            and link.target in names
            and not link.sentence
            and not is_mirror(link, view.nodes[link.source], view.scheme)
        ):
            label = rf"node[midway, above, font=\scriptsize]{{{for_latex(link.label)}}}"
            extra.append(
                rf"  \draw[->, dashed] ({names[link.source]}) "
                f"to[bend left] {label} ({names[link.target]});"
            )
    return "\n".join([*lines, *extra, r"\end{forest}", ""])
