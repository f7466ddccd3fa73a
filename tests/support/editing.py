"""Seeded random edits, and what of a sentence a file must give back."""

from contextlib import suppress

from treewright.errors import RefusedEdit
from treewright.treebank import boundaries, edits, links, tokens
from treewright.treebank.scheme import Kind, Role, word_scheme
from treewright.treebank.sentence import ROOT, Link
from treewright.treebank.view import TreeView

PLAIN = ("Ab", "x1", "Qq", "ü")
HOSTILE = (
    "a\tb",
    "a\nb",
    "(x)",
    "%%",
    "a %% b",
    "<b>&amp;",
    "#500",
    "#EOS",
    "a|b=c",
    '"',
    "]]>",
    "\\",
)


def edit_tree(random, sentence, scheme, values=PLAIN):
    """One edit to values or structure; it may be refused."""
    view = TreeView(sentence, scheme)
    ids = list(view.nodes)
    node, action = random.choice(ids), random.random()
    if action < 0.35:
        role = random.choice([role for role in scheme.roles if role is not Role.FORM] or [None])
        attribute = scheme.attribute_for(role)
        if attribute is None:
            return sentence
        value = random.choice(list(attribute.values) if attribute.closed else values)
        return edits.set_value(sentence, scheme, node, attribute.name, value)
    if action < 0.45 and scheme.link_kinds:
        kind = random.choice(scheme.link_kinds)
        declared = scheme.attribute(scheme.link_labels.get(kind, ""))
        label = random.choice(list(declared.values if declared else ()) or PLAIN)
        label = "" if scheme.link_labels.get(kind) == "" else label
        return links.add_link(sentence, scheme, Link(kind, node, random.choice(ids), label))
    if action < 0.5 and sentence.links:
        return links.remove_link(sentence, random.choice(sentence.links))
    if action < 0.65 and scheme.kind is Kind.PHRASE:
        members = random.sample(ids, min(len(ids), random.randint(1, 3)))
        category = scheme.attribute_for(Role.CATEGORY)
        label = (
            random.choice(list(category.values) if category.closed else values) if category else ""
        )
        return edits.group(sentence, scheme, members, label)
    if action < 0.75:
        return edits.dissolve(sentence, scheme, node)
    if action < 0.8 and not scheme.has_words:
        return edits.shift_node(sentence, scheme, node, random.choice((-1, 1)))
    return edits.attach(
        sentence, scheme, node, random.choice(ids if scheme.single_root else [ROOT, *ids])
    )


def edit_words(random, sentence, scheme, values=PLAIN):
    view = TreeView(sentence, scheme)
    node, form = random.choice(view.terminals).id, random.choice(values)
    following = [n.id for n in view.terminals[view.terminals.index(view.nodes[node]) :][:2]]
    return random.choice(
        [
            lambda: tokens.respell(sentence, scheme, node, form),
            lambda: tokens.split_word(
                sentence, scheme, node, [form, "y"], multiword=random.random() < 0.3
            ),
            lambda: tokens.merge_with_next(sentence, scheme, node),
            lambda: tokens.insert_word(sentence, scheme, node, form, before=random.random() < 0.5),
            lambda: tokens.insert_empty_node(sentence, scheme, node, "*T*"),
            lambda: tokens.delete_word(sentence, scheme, node),
            lambda: tokens.make_multiword(sentence, scheme, following, form),
            lambda: tokens.remove_multiword(sentence, scheme, node),
        ]
    )()


def edited(random, sentences, schemes, count, *, words=False, values=PLAIN):
    """The sentences after `count` tries at an edit."""
    sentences = list(sentences)
    for number in range(count):
        place = random.randrange(min(len(sentences), 4))
        sentence, action = sentences[place], random.random() if words else 1
        targeted = any(k.sentence == sentence.key for other in sentences for k in other.links)
        with suppress(RefusedEdit):
            if targeted and action < 1:
                continue  # only the store makes links from other sentences follow
            if action < 0.07 and sentence.tokens:
                cut = random.choice(sentence.tokens).id
                name = sentence.id and f"{sentence.id}{9000 + number}"
                sentences[place : place + 1] = boundaries.split_sentence(
                    sentence, schemes, cut, name
                )
            elif action < 0.14 and place:
                joined = boundaries.join_sentences(*sentences[place - 1 : place + 1], schemes)
                sentences[place - 1 : place + 1] = [joined]
            elif action < 0.6 and sentence.tokens:
                sentences[place] = edit_words(random, sentence, word_scheme(schemes), values)
            else:
                scheme = random.choice([s for s in schemes if sentence.tree(s.tree).nodes])
                after = edit_tree(random, sentence, scheme, values)
                if not targeted or len(after.tree(scheme.tree).nodes) == len(
                    sentence.tree(scheme.tree).nodes
                ):
                    sentences[place] = after
    return sentences


def content(sentence, schemes, ignored=()):
    """The annotation without its ids. Undecided counts as under the root."""
    names, found = {ROOT: ROOT, None: ROOT}, []
    views = [TreeView(sentence, scheme) for scheme in schemes]
    for view in views:
        for place, node in enumerate(view.tree.nodes):
            name = place
            if view.is_phrase(node):
                name = view.spans[node.id], len(view.subtree(node.id))
            elif view.scheme.has_words:
                token = view.token(node)
                name = (
                    sentence.tokens.index(token)
                    if token
                    else (view.spans[node.id], len(view.ancestors(node.id)))
                )
            names[node.id] = f"{view.scheme.tree} {name}"
    for view in views:
        for node in view.tree.nodes:
            token = view.token(node)
            values = {**(token.attributes if token else {}), **node.attributes}
            kept = sorted((k, v) for k, v in values.items() if k[0] != "#" and k not in ignored)
            found.append((names[node.id], names.get(node.parent), token and token.form, kept))
    edges = sorted(
        (k.kind, names[k.source], names.get(k.target, "") if not k.sentence else k.target, k.label)
        for k in sentence.links
    )
    ranges = [(names.get(m.first), names.get(m.last), m.form) for m in sentence.multiwords]
    return sorted(found), edges, ranges
