"""Bringing the layers of a PML document in line with edited sentences."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.formats.document import Losses, no_place
from treewright.formats.pml.knitting import Knitter
from treewright.formats.pml.reading import STATED_TEXT, LayerReader
from treewright.formats.pml.restructuring import Restructuring, set_role
from treewright.formats.pml.roles import UNDECIDED, Profile
from treewright.formats.pml.sites import Site
from treewright.formats.pml.values import declared_values, erase, locate, store
from treewright.treebank.gaps import misplaced_children
from treewright.treebank.scheme import Kind, without_indices
from treewright.treebank.sentence import ELEMENT, Node, Sentence
from treewright.treebank.view import TreeView


def update_layers(
    reading: LayerReader, originals: Sequence[Sentence], sentences: Sequence[Sentence],
    losses: Losses, *, verbatim: bool,
) -> None:  # fmt: skip
    """Bring the XML of the layers in line with the edited sentences.

    `originals` are the reading's sentences under the keys that `sentences` use.
    """
    old = {sentence.key: sentence for sentence in originals}
    changed = [s for s in sentences if not (verbatim and s == old.get(s.key))]
    untouched = {s.key for s in sentences} - {s.key for s in changed}
    replaced = [sentence for sentence in originals if sentence.key not in untouched]
    structure = Restructuring(reading, [s.key for s in originals], losses)
    values = _Values(reading, structure, losses, verbatim)
    before = values.of_sentences(replaced)
    knitter = Knitter(reading, structure, sentences, replaced, losses)
    structure.apply(sentences, changed, replaced)
    for sentence in changed:
        for tree in sentence.trees:
            profile = reading.profiles[tree.name]
            view = TreeView(sentence, profile.scheme)
            for node in tree.nodes:
                knitter.work_on(view, node)
                values.update(view, node, before.get(node.id, {}), knitter)
            if misplaced_children(view):
                losses.add("a node has kinds of children that the schema does not allow together")
            original = old[sentence.key].tree(tree.name).nodes if sentence.key in old else ()
            if [node.id for node in original] != [node.id for node in tree.nodes]:
                _renumber(view, profile, structure, losses)
    knitter.finish(changed)
    homes = dict(zip(old, reading.sites, strict=True))
    stated = next((p for p in STATED_TEXT if any(p in site.values for site in reading.sites)), "")
    if not stated:
        return
    for sentence in changed:
        if sentence.key not in old or sentence.text != old[sentence.key].text:
            top = structure.trees[sentence.key, sentence.trees[0].name].top
            home = (
                homes[sentence.key].slot if top.type is not reading.sites[0].slot.type else top.slot
            )
            if slot := locate(home, stated, knitter.make):
                store(slot, sentence.text)


def _renumber(view: TreeView, profile: Profile, structure: Restructuring, losses: Losses) -> None:
    if not profile.ordered and profile.scheme.kind is Kind.DEPENDENCY:
        losses.add("the schema has no order of nodes, so their order follows the tree")
    number = 0
    for node in view.tree.nodes:
        site = structure.sites[node.id]
        member = site.type.with_role("#ORDER")
        if member and (member.required or node.token or site.role_text("#ORDER")):
            number += 1
            set_role(site, "#ORDER", str(number))


class _Values:
    """Writes the values of sentences and nodes into their elements."""

    def __init__(
        self, reading: LayerReader, structure: Restructuring, losses: Losses, verbatim: bool
    ) -> None:
        self.reading = reading
        self.sites = structure.sites
        self.losses = losses
        self.verbatim = verbatim

    def of_sentences(self, sentences: Sequence[Sentence]) -> dict[str, dict[str, str]]:
        views = (
            TreeView(s, self.reading.profiles[t.name].scheme) for s in sentences for t in s.trees
        )
        return {node.id: self._paths(view, node) for view in views for node in view.tree.nodes}

    def update(self, view: TreeView, node: Node, old: dict[str, str], knitter: Knitter) -> None:
        site = self.sites[node.id]
        new = self._paths(view, node)
        declared = {value.path: value for value in declared_values(site.type)} if old != new else {}
        for path, value in new.items():
            if old.get(path) == value:
                if not self.verbatim and (slot := locate(site.slot, path)):
                    store(slot, value)
                continue
            known = without_indices(path) in declared
            if known and (slot := locate(site.slot, path, knitter.make)):
                store(slot, value)
            else:
                self.losses.add(
                    "the layer that owns a value is missing" if known else no_place(path)
                )
        gone = [path for path in old if path not in new]
        for path, slot in [(path, locate(site.slot, path)) for path in gone]:
            if slot and not (
                path in declared and declared[path].required and UNDECIDED in slot.type.values
            ):
                erase(slot, site.element)
        for path in (p for p, value in declared.items() if value.required and p not in new):
            if path in old or not old:
                self._stand_in(site, path, UNDECIDED in declared[path].type.values, knitter, node)

    def _stand_in(
        self, site: Site, path: str, can_say_so: bool, knitter: Knitter, node: Node
    ) -> None:
        if can_say_so and (slot := locate(site.slot, path, knitter.make)):
            store(slot, UNDECIDED)
        elif node.token or "/" not in path:
            self.losses.add(f"“{path}” is still blank, though the schema requires it")

    def _paths(self, view: TreeView, node: Node) -> dict[str, str]:
        """All that the node and its word and links say, as the paths that the file has."""
        profile = self.reading.profiles[view.scheme.tree]
        paths: dict[str, str] = {}
        if token := view.token(node):
            paths = {profile.form: token.form} if token.form else {}
            paths.update(token.attributes)
            if profile.space and not token.space:
                paths[profile.space] = "1"
        paths.update(node.attributes)
        paths.pop(ELEMENT, None)
        counts: dict[str, int] = {}
        for link in view.sentence.links:
            if link.source != node.id:
                continue
            target = self.sites.get(link.target)
            if link.kind not in profile.links or target is None:
                self.losses.add(f"{link.kind} links have no place in this file")
                continue
            reference, label = profile.links[link.kind]
            counts[link.kind] = counts.get(link.kind, 0) + 1
            member = link.kind + (f"[{counts[link.kind]}]" if counts[link.kind] > 1 else "")
            name = self.sites[node.id].layer.reference_to(target.layer, target.role_text("#ID"))
            paths[member + reference[len(link.kind) :]] = name
            if label and link.label:
                paths[member + label[len(link.kind) :]] = link.label
        return paths


def changed_layers(reading: LayerReader) -> dict[str, str]:
    """The text of each layer whose XML was changed, by its file's name."""
    return {
        n: layer.xml.serialise() for n, layer in reading.layers.items() if layer.xml.root.changed
    }
