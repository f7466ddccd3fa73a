"""Keeping the lower layers whole when words and sentences come and go."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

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
        sentences: Sequence[Sentence],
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
        with_words = [sentence for sentence in sentences if sentence.tokens]
        self._word_before = {b.key: a.tokens[-1].id for a, b in pairwise(with_words)}
        self._word_after = {a.key: b.tokens[0].id for a, b in pairwise(with_words)}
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
        key = self._view.sentence.key
        neighbours += [(self._word_before.get(key, ""), 1), (self._word_after.get(key, ""), 0)]
        near = ((slot, after) for i, after in neighbours if (slot := self._target(i, path)))
        nearest = next(chain(near, self._old_targets(path)), None)
        if nearest is None or nearest[0].element.parent is None:
            return None
        (model, home, _, _), after = nearest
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

    def _old_targets(self, path: str) -> Iterator[tuple[Slot, int]]:
        for slots in self.old.values() if path in self.paths else ():
            for slot in slots[self.paths.index(path) :][:1]:
                yield slot, 1

    def finish(self, changed: Sequence[Sentence]) -> None:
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
        if home in claimed or not any(token.id in self.old for token in sentence.tokens):
            siblings = home.parent.children
            place = siblings.index(home)
            if sentence.key in self._word_before:
                later = (n for n in range(place, len(siblings)) if siblings[n] in claimed)
                place = max(later, default=place) + 1
            name = xml_name(f"{home.name}-{sentence.id or sentence.key}")
            new = layer.ids[name] = home.make(home.name, {"id": name})
            home.parent.insert(place, new, step)
            home = new
        claimed.add(home)
        for slot in slots:
            if slot.element.parent is not home:
                slot.element.detach()
                home.append(slot.element, step)
        root = self.structure.trees[sentence.key, self.scheme.tree].top
        if "s.rf" in root.values or sentence.key not in self.old_keys:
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
