"""Moving, adding and removing the elements of nodes and sentences."""

from __future__ import annotations

from collections.abc import Sequence

from treewright.errors import TreewrightError
from treewright.formats.document import UNDECIDED_AT_ROOT, Losses
from treewright.formats.pml.declarations import MARKERS, Type
from treewright.formats.pml.reading import LayerReader
from treewright.formats.pml.sites import Site, TreeSite, types_below
from treewright.formats.pml.values import Slot, add_member, store
from treewright.formats.xml import Element, xml_name
from treewright.treebank.reshaping import without_crossings
from treewright.treebank.sentence import ELEMENT, ROOT, Node, Sentence
from treewright.treebank.view import TreeView


def set_role(site: Site, role: str, text: str) -> None:
    member = site.type.with_role(role)
    if member is None or site.role_text(role) == text:
        return
    element = site.element
    if not member.as_attribute:
        element = element.find(member.name) or add_member(
            element, site.type, member.name, site.layer
        )
    attribute = member.name if member.as_attribute else ""
    store(Slot(element, site.layer, member.type, attribute), text)


class Restructuring:
    """Brings the XML elements in line with the edited sentences and their trees.

    Nodes are found by id in the whole document, so they can move between sentences.
    """

    def __init__(self, reading: LayerReader, keys: Sequence[str], losses: Losses) -> None:
        self.reading = reading
        self.losses = losses
        self.trees = {
            (key, tree.name): tree
            for key, sentence in zip(keys, reading.sites, strict=True)
            for tree in sentence.trees
        }
        self.sites = {site.id: site for tree in self.trees.values() for site in tree.nodes}
        # The file's habit: is an only child written without LM?
        self._compact = any(
            site.parent and not site.name and site.element.name != "LM"
            for site in self.sites.values()
        )
        self._loosened: dict[Site, None] = {}

    def apply(
        self,
        sentences: Sequence[Sentence],
        changed: Sequence[Sentence],
        replaced: Sequence[Sentence],
    ) -> None:
        self._add_sentences(sentences)
        plans = [self._plan(sentence, tree.name) for sentence in changed for tree in sentence.trees]
        parents = {site: parent for _, _, plan in plans for site, parent in plan.items()}
        old = [self.sites[node.id] for s in replaced for tree in s.trees for node in tree.nodes]
        kept = {sentence.key for sentence in sentences}
        markers = {tree: self._mark_place(tree) for tree, top, _ in plans if top is not tree.top}
        for site in old:
            if site.parent and (site not in parents or parents[site] is not site.parent):
                self._take_out(site)
        for sentence in replaced:
            for name in (tree.name for tree in sentence.trees if sentence.key not in kept):
                self._top_in_list(self.trees[sentence.key, name]).detach()
        for tree, top, _ in plans:
            if tree in markers:
                top.element.rename(markers[tree].name)
                markers[tree].replace_with(top.element, top.layer.xml.step)
        for _, _, plan in plans:
            rank = {site: place for place, site in enumerate(plan)}
            for site in sorted(plan, key=lambda site: _depth(site, plan)):
                if (parent := plan[site]) and site.parent is not parent:
                    self._put_in(site, parent, rank)
        for site in self._loosened:
            self._tidy(site)

    def _plan(
        self, sentence: Sentence, name: str
    ) -> tuple[TreeSite, Site, dict[Site, Site | None]]:
        """The tree's place, its top, and each node's parent, in the order of the words."""
        tree = self.trees[sentence.key, name]
        scheme = self.reading.profiles[name].scheme
        if scheme.continuous:
            sentence, lifted = without_crossings(sentence, scheme)
            if lifted:
                self.losses.add(
                    "the schema has no order of nodes, so crossing branches are moved up"
                )
        view = TreeView(sentence, scheme)
        for node in view.tree.nodes:
            if node.id not in self.sites:
                self.sites[node.id] = self._new_site(node, tree)
        tops = view.children[ROOT] + view.children[None]
        top = tree.top
        if not tree.has_technical_root:
            holders = [node for node in tops if self.sites[node.id].type.children] or tops
            top = self.sites[holders[0].id]
            if len(tops) > 1:
                self.losses.add(
                    "the file holds one root a sentence; further ones hang from the first"
                )
        elif view.children[None]:
            self.losses.add(UNDECIDED_AT_ROOT)
        nodes = sorted(view.tree.nodes, key=view.start) if view.phrases else view.tree.nodes
        plan = {self.sites[n.id]: self.sites.get(n.parent or "", top) for n in nodes}
        return tree, top, {site: None if site is top else parent for site, parent in plan.items()}

    def _new_site(self, node: Node, tree: TreeSite) -> Site:
        name = node.attributes.get(ELEMENT, "")
        parents = (tree.top.type, *types_below(tree.top.type))
        types = dict(pair for t in parents if t.children for pair in t.children[1].node_types())
        site = Site(
            tree.top.element.make(name or "LM"),
            types.get(name, tree.top.type),
            name,
            tree.top.layer,
            node.id,
        )
        set_role(site, "#ID", node.id)
        return site

    def _add_sentences(self, sentences: Sequence[Sentence]) -> None:
        last: dict[str, TreeSite] = {}
        for sentence in sentences:
            for name in (tree.name for tree in sentence.trees):
                if (sentence.key, name) not in self.trees:
                    self.trees[sentence.key, name] = self._new_tree(name, last.get(name), sentence)
                last[name] = self.trees[sentence.key, name]

    def _new_tree(self, name: str, previous: TreeSite | None, sentence: Sentence) -> TreeSite:
        """An empty tree behind the previous one, or before all others."""
        beside = previous or next((tree for tree in self.trees.values() if tree.name == name), None)
        if beside is None:
            raise TreewrightError(f"this file has no place for the tree “{name}”")
        element = self._top_in_list(beside)
        model = beside.top
        assert element.parent
        top = Site(element.make(element.name), model.type, model.name, model.layer)
        place = element.parent.children.index(element)
        element.parent.insert(place + 1 if previous else place, top.element, top.layer.xml.step)
        if beside.has_technical_root:
            own = sentence.trees[0].name == name
            set_role(
                top, "#ID", xml_name((sentence.id or sentence.key) + ("" if own else f"-{name}"))
            )
            set_role(top, "#ORDER", "0")
        return TreeSite(name, top, [top], beside.container)

    def _top_in_list(self, tree: TreeSite) -> Element:
        if tree.container is None:
            raise TreewrightError("sentences cannot be added to or removed from a file of bundles")
        if tree.container.kind in MARKERS and tree.top.element.name != "LM":
            tree.top.element = tree.top.element.push_down("LM", (), tree.top.layer.xml.step)
        return tree.top.element

    def _mark_place(self, tree: TreeSite) -> Element:
        """Leave an empty element where the top stood, for the new top to replace."""
        marker = tree.top.element.make(tree.top.element.name)
        tree.top.element.replace_with(marker, tree.top.layer.xml.step)
        return marker

    def _loosen(self, parent: Site) -> Element:
        """The element that holds the children, with an only child put into an LM."""
        assert parent.type.children
        name = parent.type.children[0]
        holder = parent.holder() or add_member(parent.element, parent.type, name, parent.layer)
        self._loosened[parent] = None
        for child in parent.children:
            if child.element is holder:
                own = () if name else tuple(parent.type.members)
                child.element = holder.push_down("LM", own, parent.layer.xml.step)
        return holder

    def _take_out(self, site: Site) -> None:
        assert site.parent
        self._loosen(site.parent)
        site.element.detach()
        site.parent.children.remove(site)
        site.parent = None

    def _put_in(self, site: Site, parent: Site, rank: dict[Site, int]) -> None:
        if parent.type.children is None:
            raise TreewrightError(
                "a sentence needs a phrase above its words before this file can hold it"
            )
        holder = self._loosen(parent)
        site.element.rename(_element_name(site, parent.type.children[1]))
        later = [child.element for child in parent.children if rank.get(child, -1) > rank[site]]
        place = min(map(holder.children.index, later), default=len(holder.children))
        holder.insert(place, site.element, site.layer.xml.step)
        parent.children.append(site)
        site.parent = parent

    def _tidy(self, parent: Site) -> None:
        holder = parent.holder()
        if holder is None or holder is parent.element:
            return
        if not holder.children:
            holder.detach()
        elif self._compact and [child.name for child in holder.children] == ["LM"]:
            only = holder.children[0]
            only.rename(holder.name)
            holder.replace_with(only, parent.layer.xml.step)


def _element_name(site: Site, holder: Type) -> str:
    if holder.kind in MARKERS:
        return "LM"
    return site.name or next(
        (n for n, t in holder.node_types() if t is site.type), site.element.name
    )


def _depth(site: Site, plan: dict[Site, Site | None]) -> int:
    depth = 0
    above = plan[site]
    while above in plan and depth <= len(plan):
        depth = depth + 1
        above = plan[above]
    return depth
