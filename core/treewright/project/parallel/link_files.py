"""A project's links from and to Pharaoh and TreeAligner files."""

from __future__ import annotations

import os
from collections import Counter
from pathlib import Path

from msgspec.structs import replace

from treewright.errors import FileError
from treewright.formats.alignments.pharaoh import numbered, pharaoh_text, read_pharaoh
from treewright.formats.alignments.treealigner import Ends, TreeAlignment, empty_file
from treewright.formats.atomic import write_files
from treewright.formats.decoding import decode
from treewright.formats.source import read_bytes
from treewright.project.parallel.bitext import Bitext
from treewright.project.project import Project
from treewright.store.state import Place
from treewright.store.working import Step
from treewright.treebank.alignment import Alignment, AlignmentLink
from treewright.treebank.view import TreeView


def import_links(project: Project, bitext: Bitext, path: str) -> tuple[Step, int]:
    """Import links as finished work, in one step, and count those that fit no pair."""
    data = read_bytes(path)
    with project.transaction():
        if (text := decode(data, path).content).lstrip().startswith("<"):
            found, strays = _from_treealigner(_tree_alignment(project, bitext, data, path), bitext)
            project.settings.tree_aligner_file = project.database.put(data)
        else:
            found, strays = _from_pharaoh(text, path, bitext)
        state = project.working_state(bitext.state)
        edits = {
            place: [replace(state.sentence(place), alignment=each)] for place, each in found.items()
        }
        return state.commit("Import the links", edits), strays


def _from_pharaoh(text: str, path: str, bitext: Bitext) -> tuple[dict[Place, Alignment], int]:
    lines = read_pharaoh(text, path)
    found = {}
    strays = 0
    while len(lines) > len(bitext.views) and not lines[-1]:
        lines.pop()
    if len(lines) != len(bitext.views):
        raise FileError(
            path, f"has {len(lines):,} lines for {len(bitext.views):,} sentences", len(lines)
        )
    for (place, view), links in zip(bitext.views.items(), lines, strict=True):
        ours = view.terminals
        theirs = other.terminals if (other := bitext.other(place)) else []
        ties = [
            AlignmentLink(ours[i].id, theirs[j].id, sure)
            for i, j, sure in links
            if i < len(ours) and j < len(theirs)
        ]
        strays += len(links) - len(ties)
        if ties:
            found[place] = replace(bitext.alignment(place), ties=tuple(ties), is_done=True)
    return found, strays


def _names(view: TreeView) -> dict[str, str]:
    """Each node's id in the whole treebank. Formats that number within a
    sentence get its id too.
    """
    name = view.sentence.id or view.sentence.key
    return {
        n: f"{name}_{n.lstrip('#')}" if n.lstrip("#").replace(".", "").isdigit() else n
        for n in view.nodes
    }


def _tree_alignment(project: Project, bitext: Bitext, data: bytes, path: str) -> TreeAlignment:
    nodes = {name for view in bitext.views.values() for name in _names(view).values()}
    return TreeAlignment(data, path, project.source.name, nodes)


def _from_treealigner(file: TreeAlignment, bitext: Bitext) -> tuple[dict[Place, Alignment], int]:
    """A sentence is paired with the one that most of its links lead to."""
    ours = {
        name: (place, node)
        for place, view in bitext.views.items()
        for node, name in _names(view).items()
    }
    theirs = {
        name: (n, node)
        for n, view in enumerate(bitext.theirs)
        for node, name in _names(view).items()
    }
    links = file.links()
    ties = dict[Place, list[tuple[int, AlignmentLink]]]()
    for (one, other), is_sure in links.items():
        if one in ours and other in theirs:
            ties.setdefault(ours[one][0], []).append(
                (theirs[other][0], AlignmentLink(ours[one][1], theirs[other][1], is_sure))
            )
    found = {}
    for place, own in ties.items():
        partner = Counter(number for number, _ in own).most_common(1)[0][0]
        found[place] = Alignment(
            bitext.keys[partner], tuple(t for n, t in own if n == partner), is_done=True
        )
    return found, len(links) - sum(len(each.ties) for each in found.values())


def _named(bitext: Bitext, alignments: dict[Place, Alignment]) -> dict[Ends, bool]:
    numbers = {key: number for number, key in enumerate(bitext.keys)}
    links = dict[Ends, bool]()
    for place, each in alignments.items():
        if each.partner in numbers and not each.translation:
            ours = _names(bitext.views[place])
            theirs = _names(bitext.theirs[numbers[each.partner]])
            links |= {
                (ours[t.source], theirs[t.target]): t.is_sure
                for t in each.ties
                if t.source in ours and t.target in theirs
            }
    return links


def export_links(project: Project, bitext: Bitext, path: str) -> None:
    """The annotated links: as TreeAligner XML for `.xml`, and else as Pharaoh's lines."""
    alignments = {place: bitext.alignment(place) for place in bitext.views}
    if path.lower().endswith(".xml"):
        stored = project.settings.tree_aligner_file
        data = (
            project.database.get(stored)
            if stored
            else empty_file(project.source.name, os.path.basename(bitext.path))
        )
        file = _tree_alignment(project, bitext, data, path)
        known = _named(bitext, _from_treealigner(file, bitext)[0])
        data = file.patched(_named(bitext, alignments), known, project.annotator.name)
    else:
        pairs = (
            numbered(each.ties, bitext.views[p], bitext.other(p)) for p, each in alignments.items()
        )
        data = pharaoh_text(pairs).encode()
    write_files({Path(path): data}, Path(path))
