"""A new PML file in one layer, with a schema made for it."""

from __future__ import annotations

from collections.abc import Sequence
from urllib.parse import quote

from treewright.formats.document import UNDECIDED_AT_ROOT, Losses, unique_ids
from treewright.formats.phrases import is_partly_attached
from treewright.formats.pml.roles import NO_SPACE
from treewright.formats.xml import escape, xml_name
from treewright.treebank.draft import Draft
from treewright.treebank.scheme import Attribute, Kind, Role, Scheme
from treewright.treebank.sentence import ENHANCED, ROOT, SECONDARY, Node, Sentence
from treewright.treebank.view import TreeView

_ROLES = {
    Role.LEMMA: "lemma", Role.TAG: "tag", Role.FINE_TAG: "fine_tag", Role.MORPHOLOGY: "morphology",
    Role.SENSE: "sense", Role.RELATION: "relation", Role.CATEGORY: "category",
}  # fmt: skip
_RESERVED = ("id", "ord", "form", "children", NO_SPACE, SECONDARY, ENHANCED, *_ROLES.values())
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def scheme_for(source: Scheme) -> Scheme:
    """The scheme of a new PML file that is made from `source`.

    Every attribute of the source has a place, the ones with a role under plain names.
    """
    roles = {
        r: n for r, n in _ROLES.items() if r is not Role.CATEGORY or source.kind is Kind.PHRASE
    }
    attributes = [Attribute(n, r not in (Role.RELATION, Role.CATEGORY)) for r, n in roles.items()]
    attributes += [
        Attribute(a.name, a.on_word)
        for a in source.attributes
        if not source.role_of(a.name) and a.name not in _RESERVED and xml_name(a.name) == a.name
    ]
    return Scheme(
        "annotation", source.kind, tuple(attributes), roles,
        relation_flags=source.relation_flags, link_kinds=(SECONDARY, ENHANCED),
    )  # fmt: skip


def create_files(
    name: str, sentences: Sequence[Sentence], scheme: Scheme, losses: Losses
) -> dict[str, str]:
    schema = f"{name.removesuffix('.gz').rpartition('.')[0] or name}_schema.xml"
    lines = [
        _DECLARATION,
        '<annotation xmlns="http://ufal.mff.cuni.cz/pdt/pml/">',
        " <head>",
        f'  <schema href="{quote(schema)}"/>',
        " </head>",
        " <trees>",
    ]
    ids = unique_ids(sentences, [xml_name(sentence.id) for sentence in sentences], "s")
    for sentence, sentence_id in zip(sentences, ids, strict=True):
        lines += _tree(sentence, sentence_id, scheme, losses)
    return {name: "\n".join([*lines, " </trees>", "</annotation>", ""]), schema: _schema(scheme)}


def _tree(sentence: Sentence, sentence_id: str, scheme: Scheme, losses: Losses) -> list[str]:
    draft = Draft(sentence, scheme)
    if is_partly_attached(draft.view):
        losses.add(UNDECIDED_AT_ROOT)
    if sentence.multiwords or sentence.comments:
        losses.add("multiword tokens and comment lines have no place in this format")
    for cycle in draft.view.cycles:
        draft.attach(cycle[0], ROOT, None)
        losses.add("cycles are broken")
    view = TreeView(draft.freeze(), scheme)
    order = {node.id: number for number, node in enumerate(view.tree.nodes, 1)}
    lines: list[str] = []
    waiting: list[str | tuple[Node, str]] = ["  </LM>"]

    def add_children(children: list[Node], indent: str) -> None:
        if children:
            lines.append(f"{indent}<children>")
            waiting.extend(
                [f"{indent}</children>", *((c, indent + " ") for c in reversed(children))]
            )

    lines += [f'  <LM id="{sentence_id}">', f"   <sentence>{escape(sentence.text)}</sentence>"]
    add_children(sorted(view.children[ROOT] + view.children[None], key=view.start), "   ")
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            lines.append(item)
            continue
        node, indent = item
        token = view.token(node)
        if scheme.kind is Kind.DEPENDENCY:
            tag = "LM"
        elif token:
            tag = "word"
        else:
            tag = "phrase"
        values = {"form": token.form, **token.attributes} if token else {}
        values |= node.attributes | ({NO_SPACE: "1"} if token and not token.space else {})
        values |= {"ord": str(order[node.id])} if tag != "phrase" else {}
        lines.append(f'{indent}<{tag} id="{sentence_id}-n{order[node.id]}">')
        lines += [f"{indent} <{key}>{escape(value)}</{key}>" for key, value in values.items()]
        for kind in scheme.link_kinds:
            edges = [
                f'<LM target.rf="{sentence_id}-n{order[k.target]}"><label>'
                f"{escape(k.label)}</label></LM>"
                for k in sentence.links
                if (k.source, k.kind) == (node.id, kind) and k.target in order
            ]
            if edges:
                lines.append(f"{indent} <{kind}>{''.join(edges)}</{kind}>")
        waiting.append(f"{indent}</{tag}>")
        add_children(view.ordered_children(node.id), indent + " ")
    if any(link.target not in order for link in sentence.links):
        losses.add("enhanced edges from the root have no place in this format")
    return lines


def _schema(scheme: Scheme) -> str:
    def members(names: list[str]) -> list[str]:
        return [f'<member name="{name}"><cdata format="any"/></member>' for name in names]

    def structure(name: str, body: list[str]) -> list[str]:
        identifier = (
            '<member name="id" role="#ID" as_attribute="1" required="1"><cdata format="ID"/>'
            "</member>"
        )
        inside = [f"   {line}" for line in (identifier, *body)]
        return [
            f' <type name="{name}">',
            '  <structure role="#NODE">',
            *inside,
            "  </structure>",
            " </type>",
        ]

    phrases = scheme.kind is Kind.PHRASE
    holder = '<list type="word.type" ordered="1"/>'
    if phrases:
        holder = (
            '<sequence><element name="phrase" type="phrase.type"/>'
            '<element name="word" type="word.type"/></sequence>'
        )
    children = [f'<member name="children" role="#CHILDNODES">{holder}</member>']
    links = [
        f'<member name="{k}"><list ordered="0" type="edge.type"/></member>'
        for k in scheme.link_kinds
    ]
    order = [
        '<member name="ord" role="#ORDER" required="1"><cdata format="nonNegativeInteger"/>'
        "</member>"
    ]
    names = [attribute.name for attribute in scheme.attributes]
    word = members(["form", *(n for n in names if n != "category"), NO_SPACE]) + order + links
    phrase = members([a.name for a in scheme.attributes if not a.on_word]) + links + children
    lines = [
        _DECLARATION,
        '<pml_schema xmlns="http://ufal.mff.cuni.cz/pdt/pml/schema/" version="1.1">',
        f" <description>Treewright {scheme.kind} trees</description>",
        ' <root name="annotation">',
        '  <structure><member name="trees"><list role="#TREES" type="root.type" ordered="1"/>'
        "</member></structure>",
        " </root>",
        *structure("root.type", members(["sentence"]) + children),
        *structure("word.type", word if phrases else word + children),
        *(structure("phrase.type", phrase) if phrases else ()),
        ' <type name="edge.type">',
        "  <structure>",
        '   <member name="target.rf" as_attribute="1" required="1"><cdata format="PMLREF"/>'
        "</member>",
        *(f"   {line}" for line in members(["label"])),
        "  </structure>",
        " </type>",
        "</pml_schema>",
    ]
    return "\n".join(lines) + "\n"
