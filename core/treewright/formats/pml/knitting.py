"""Keeping the lower layers whole when words and sentences come and go."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.formats.document import Losses
from treewright.formats.pml.layers import LayerFile
from treewright.formats.pml.reading import LayerReader
from treewright.formats.pml.restructuring import Restructuring
from treewright.formats.pml.values import Slot, declared_values, locate, store
from treewright.formats.xml import Element, xml_name
from treewright.treebank.scheme import word_scheme
from treewright.treebank.sentence import Node, Sentence
from treewright.treebank.view import TreeView


class Knitter:
    """Keeps the lower layers whole when words and sentences come and go.

    A new word gets its own elements in each knitted layer, beside its neighbour's.
    """

    def __init__(
        self,
        reading: LayerReader,
        structure: Restructuring,
        replaced: Sequence[Sentence],
        losses: Losses,
    ) -> None:
        self.reading = reading
        self.structure = structure
        self.losses = losses
        self.scheme = word_scheme(reading.schemes)
        profile = reading.profiles.get(self.scheme.tree)
        self.word = profile.form.rpartition("/")[0] if profile else ""  # `m` in PDT
        owners = {a.name.rpartition("/")[0] for a in self.scheme.attributes if a.on_word}
        self.paths = sorted(path for path in {*owners, self.word} if path)
        self.old = {
            token.id: [slot for path in self.paths if (slot := self._target(token.id, path))]
            for sentence in replaced
            for token in sentence.tokens
        }
        self.old_keys = {sentence.key: [t.id for t in sentence.tokens] for sentence in replaced}
        self._view: TreeView | None = None
        self._node = ""

    def work_on(self, view: TreeView, node: Node) -> None:
        self._view = view
        self._node = node.id

    def make(
        self, reference: Element, layer: LayerFile, path: str
    ) -> tuple[Element, LayerFile] | None:
        assert self._view
        ids = [token.id for token in self._view.sentence.tokens]
        place = ids.index(self._node) if self._node in ids else 0
        neighbours = [(i, 1) for i in ids[:place][::-1]] + [(i, 0) for i in ids[place + 1 :]]
        near = [(slot, after) for i, after in neighbours if (slot := self._target(i, path))]
        near += (
            [(s, 1) for slots in self.old.values() for s in slots[self.paths.index(path) :][:1]]
            if path in self.paths
            else []
        )
        if not near or near[0][0].element.parent is None:
            return None
        (model, home, _, _), after = near[0]
        while model.name == "AM" and model.parent:
            model = model.parent
        assert model.parent
        name = xml_name(f"{model.name}-{self._node}")
        target = home.ids[name] = model.make(
            model.name, {"xml:id" if "xml:id" in model.attributes else "id": name}
        )
        model.parent.insert(model.parent.children.index(model) + after, target, home.xml.step)
        reference.set_text(layer.reference_to(home, name))
        return target, home

    def finish(self, sentences: Sequence[Sentence], changed: Sequence[Sentence]) -> None:
        alive = {token.id for sentence in changed for token in sentence.tokens}
        shared = {slot.element for word in alive for slot in self.old.get(word, ())}
        emptied = {slots[0].element.parent for slots in self.old.values() if slots}
        for slot in (s for word, slots in self.old.items() if word not in alive for s in slots):
            if slot.element not in shared:
                slot.element.detach()
        claimed: set[Element] = set()
        for sentence in changed:
            if self.old_keys.get(sentence.key) != [token.id for token in sentence.tokens]:
                self._gather(sentence, claimed)
        for element in emptied:
            if element and not element.children:
                element.detach()

    def _target(self, word: str, path: str) -> Slot | None:
        """The element of another layer that a word is knitted to."""
        site = self.structure.sites.get(word)
        slot = locate(site.slot, path) if site and path else None
        return slot if site and slot and slot.layer is not site.layer else None

    def _gather(self, sentence: Sentence, claimed: set[Element]) -> None:
        """Put the sentence's words into one element of their layer, and point its root there."""
        slots = [slot for token in sentence.tokens if (slot := self._target(token.id, self.word))]
        home = slots[0].element.parent if slots else None
        if home is None or home.parent is None or "id" not in home.attributes:
            self._point_at_lower_tree(sentence)
            return
        layer = slots[0].layer
        step = slots[0].layer.xml.step
        if home in claimed:
            previous = home
            name = xml_name(f"{home.name}-{sentence.id or sentence.key}")
            while any(
                previous is not e and e in claimed
                for e in home.parent.children[home.parent.children.index(previous) :]
            ):
                previous = home.parent.children[home.parent.children.index(previous) + 1]
            new = layer.ids[name] = home.make(home.name, {"id": name})
            home.parent.insert(home.parent.children.index(previous) + 1, new, step)
            home = new
        claimed.add(home)
        for slot in slots:
            if slot.element.parent is not home:
                slot.element.detach()
                home.append(slot.element, step)
        if sentence.key not in self.old_keys:
            self._set_root_reference(
                sentence, self.scheme.tree, "s.rf", layer, home.attributes["id"]
            )
        self._point_at_lower_tree(sentence)

    def _point_at_lower_tree(self, sentence: Sentence) -> None:
        if sentence.key not in self.old_keys and sentence.trees[0].name != self.scheme.tree:
            lower = self.structure.trees[sentence.key, self.scheme.tree].top
            path = f"{self.scheme.tree}tree.rf"
            self._set_root_reference(
                sentence, sentence.trees[0].name, path, lower.layer, lower.role_text("#ID")
            )

    def _set_root_reference(
        self, sentence: Sentence, tree: str, path: str, layer: LayerFile, name: str
    ) -> None:
        top = self.structure.trees[sentence.key, tree].top
        is_declared = any(value.path == path for value in declared_values(top.type))
        if is_declared and (slot := locate(top.slot, path, self.make)):
            store(slot, top.layer.reference_to(layer, name))
