"""From the layers of a PML document to sentences."""

from __future__ import annotations

from msgspec.structs import replace

from treewright.formats.document import Severity, with_keys
from treewright.formats.pml.layers import LayerFile
from treewright.formats.pml.roles import UNDECIDED, Profile, profile_of
from treewright.formats.pml.sites import Site, TreeSite, find_sentences
from treewright.formats.pml.values import UNRESOLVED
from treewright.formats.source import Source
from treewright.treebank.scheme import Kind, Role, Scheme, without_indices
from treewright.treebank.sentence import ELEMENT, ROOT, Link, Node, Sentence, Tree, Word, spell
from treewright.treebank.view import TreeView

STATED_TEXT = ("sentence", "text")


class LayerReader:
    """The sentences of a document, with the element behind each node for writing them back."""

    def __init__(self, source: Source) -> None:
        self.layers: dict[str, LayerFile] = {}
        self.main = LayerFile(source, source.name, self.layers)
        self.sites = find_sentences(self.main)
        self._add_lower_trees()
        waiting = [self.main]
        for layer in waiting:  # so that every companion and schema is known, and can be copied
            waiting += {*layer.declared_companions(), *layer.opened_companions().values()} - {
                *waiting
            }
        if not self.sites:
            source.report(source.name, 1, "this PML file holds no trees", Severity.NOTE)
        self.profiles = self._profiles(source.options.roles)
        self._targets: dict[tuple[str, str], tuple[int, str]] = {}
        self._name_nodes()
        self._links: list[list[tuple[Link, int]]] = []
        sentences = with_keys(self._sentence(index) for index in range(len(self.sites)))
        self.sentences = [
            replace(
                sentence,
                links=tuple(
                    link if place == index else replace(link, sentence=sentences[place].key)
                    for link, place in self._links[index]
                ),
            )
            for index, sentence in enumerate(sentences)
        ]

    @property
    def schemes(self) -> tuple[Scheme, ...]:
        return tuple(p.scheme for p in self.profiles.values()) or (Scheme("tree", Kind.DEPENDENCY),)

    def _add_lower_trees(self) -> None:
        """Add to each sentence the trees of lower layers that its root refers to.

        A tectogrammatical root names its analytical tree in this way.
        """
        for layer in self.main.declared_companions("trees"):
            by_element = {s.trees[0].top.element: s.trees[0] for s in find_sentences(layer)}
            for sentence in self.sites:
                for path, value in sentence.values.items():
                    target = self.main.resolve(value) if path.endswith(".rf") else None
                    tree = by_element.pop(target[0], None) if target else None
                    if tree and all(tree.name != other.name for other in sentence.trees):
                        sentence.trees.append(tree)
            for element in list(by_element)[:1]:
                message = f"{self.main.name} has no tree for {len(by_element):,} of its sentences"
                self.main.source.report(
                    layer.name, element.line, f"{message}, so they are not shown", Severity.NOTE
                )
            lacking = [s for s in self.sites if all(t.top.layer is not layer for t in s.trees)]
            for site in lacking[:1]:
                message = f"{layer.name} has no tree for {len(lacking):,} of its sentences"
                self.main.source.report(
                    self.main.name, site.trees[0].top.element.line, message, Severity.NOTE
                )

    def _profiles(self, corrections: dict[Role, str]) -> dict[str, Profile]:
        by_name: dict[str, list[TreeSite]] = {}
        for sentence in self.sites:
            for tree in sentence.trees:
                by_name.setdefault(tree.name, []).append(tree)
        profiles: dict[str, Profile] = {}
        for name, trees in by_name.items():
            taken = any(profile.scheme.has_words for profile in profiles.values())
            profiles[name] = profile_of(trees, corrections, may_have_words=not taken)
        return profiles

    def _name_nodes(self) -> None:
        seen = {"", ROOT}
        for index, sentence in enumerate(self.sites):
            for tree in sentence.trees:
                for place, site in enumerate(tree.nodes):
                    own = site.role_text("#ID")
                    site.id = own if own not in seen else f"{tree.name}-{index + 1}-{place + 1}"
                    seen.add(site.id)
                    self._targets.setdefault((site.layer.name, own), (index, site.id))

    def _sentence(self, index: int) -> Sentence:
        site = self.sites[index]
        words: list[Word] = []
        self._links.append([])
        trees = tuple(self._tree(tree, words) for tree in site.trees)
        sentence = Sentence("", site.id, "", tuple(words), trees)
        text = next((site.values[p] for p in STATED_TEXT if p in site.values), "") or spell(words)
        if not text:
            view = TreeView(sentence, self.profiles[trees[0].name].scheme)
            text = " ".join(view.form(node) for node in view.terminals)
        return replace(sentence, text=" ".join(text.split()))

    def _tree(self, tree: TreeSite, words: list[Word]) -> Tree:
        profile = self.profiles[tree.name]
        scheme = profile.scheme
        on_word = {attribute.name for attribute in scheme.attributes if attribute.on_word}
        relation = scheme.roles.get(Role.RELATION, "")
        sites = _in_order(tree)
        flat = (
            len(sites) > 1
            and relation
            and all(not s.children and relation not in s.values for s in sites)
        )
        nodes = []
        for site in sites:
            values = dict(site.values)
            parent: str | None = site.parent.id or ROOT if site.parent else ROOT
            if values.get(relation) == UNDECIDED:
                del values[relation]
                parent = None if parent == ROOT and site.parent else parent
            self._take_links(site, values, profile)
            if site.name:
                values[ELEMENT] = site.name
            missing = values.pop(UNRESOLVED, None)
            present = profile.form in values or missing or site.type.children is None
            is_word = bool(present) and site.type in profile.word_types
            if is_word:
                form = values.pop(profile.form, "")
                spaces = [p for p in values if without_indices(p) == profile.space]
                glued = [values.pop(path) for path in spaces][-1:] == ["1"]
                shared = {p: values.pop(p) for p in list(values) if without_indices(p) in on_word}
                words.append(Word(site.id, form, shared, "" if glued else " "))
            nodes.append(
                Node(site.id, None if flat else parent, site.id if is_word else None, values)
            )
        if scheme.kind is Kind.PHRASE:
            nodes.sort(key=lambda node: node.token is None)
        return Tree(tree.name, tuple(nodes), tree.top.values if tree.has_technical_root else {})

    def _take_links(self, site: Site, values: dict[str, str], profile: Profile) -> None:
        """References become links where all of a kind point at nodes; others stay plain values."""
        for kind, (reference, label) in profile.links.items():
            if reference not in values:
                continue
            paths = [path for path in values if without_indices(path) == reference]
            targets = [self._target(site.layer, values[path]) for path in paths]
            if not all(targets):
                continue
            for path, (place, node) in zip(paths, filter(None, targets), strict=True):
                del values[path]
                member = path[: len(path) - len(reference) + len(kind)]
                text = values.pop(member + label[len(kind) :], "") if label else ""
                self._links[-1].append((Link(kind, site.id, node, text), place))

    def _target(self, layer: LayerFile, reference: str) -> tuple[int, str] | None:
        reffile, _, name = reference.rpartition("#")
        other = layer.opened_companions().get(reffile) if reffile else layer
        return self._targets.get((other.name, name)) if other else None


def _in_order(tree: TreeSite) -> list[Site]:
    """The tree's nodes, sorted by #ORDER.

    A node that has none stands just before the first node below it.
    """
    order: dict[Site, float] = {}
    for site in reversed(tree.sites):
        text = site.role_text("#ORDER").strip()
        if text.replace(".", "", 1).isdecimal():
            order[site] = float(text)
        elif below := [order[child] for child in site.children if child in order]:
            order[site] = min(below)
    previous = 0.0
    for site in tree.sites:
        previous = order.setdefault(site, previous)
    return sorted(tree.nodes, key=order.__getitem__)
