"""How far a sentence has come: which of its layers are finished, and which are still open."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from treewright.treebank.gaps import has_imported, layers_with_new_gaps, tag_names, what_is_lacking
from treewright.treebank.origins import without_proposals
from treewright.treebank.scheme import Role, Scheme
from treewright.treebank.sentence import (
    Layer,
    Sentence,
    Status,
)
from treewright.treebank.view import TreeView

_IDLE = (None, Status.NEW, Status.DONE)  # nobody is at work on such a layer


def is_complete(view: TreeView, layer: Layer) -> bool:
    """Whether the layer has a value on every node. Senses need only a start."""
    if layer is Layer.SYNTAX:
        # Only an empty node may stay loose.
        loose = [node for node in view.tree.nodes if node.parent is None]
        has_words = not all(view.is_empty(n) or view.is_phrase(n) for n in view.tree.nodes)
        return has_words and all(map(view.is_empty, loose))
    nodes = view.terminals
    if not nodes:
        return False
    if layer is Layer.SENSES:
        return any(view.value(node, Role.SENSE) for node in nodes)
    words = [node for node in nodes if node.token] or nodes
    return any(all(view.get(node, name) for node in words) for name in tag_names(view.scheme))


def has_tags(view: TreeView) -> bool:
    return any(any(view.column(view.terminals, name)) for name in tag_names(view.scheme))


def layer_status(view: TreeView, layer: Layer) -> Status:
    """The recorded status. A layer that nobody has touched is done if it came complete.

    Some tags may be blank where a person accepted that, or where they came with a whole tree.
    """
    recorded = view.sentence.status.get(layer)
    if recorded and recorded is not Status.DONE:
        return recorded
    if is_complete(view, layer):
        return Status.DONE
    if layer is Layer.TAGS and (has_tags(view) if recorded else _came_with_a_tree(view)):
        return Status.DONE
    if recorded is None:
        return Status.NEW
    return Status.DONE if layer is Layer.SENSES else Status.IN_PROGRESS


def _came_with_a_tree(view: TreeView) -> bool:
    return (
        Layer.SYNTAX not in view.sentence.status
        and is_complete(view, Layer.SYNTAX)
        and any(has_imported(view, name) for name in tag_names(view.scheme))
    )


def is_finished(view: TreeView, layer: Layer) -> bool:
    return layer_status(view, layer) is Status.DONE


def open_layers(view: TreeView) -> list[Layer]:
    """The annotated layers that still await work. Nothing is proposed into the others."""
    if Status.EXCLUDED in view.sentence.status.values():
        return []
    layers = view.scheme.layers
    main = next((layer for layer in (Layer.SYNTAX, Layer.SENSES) if layer in layers), None)
    is_main_finished = main is not None and is_finished(view, main)
    return [layer for layer in layers if _is_open(view, layer, is_main_finished)]


def _is_open(view: TreeView, layer: Layer, is_main_finished: bool) -> bool:
    """The main layer is the syntax, or without that the senses. The others finish with it."""
    recorded = view.sentence.status.get(layer)
    if recorded and recorded is not Status.DONE:
        return True
    if _lacks_expected(view, layer):
        return True
    if is_main_finished:  # then a blank is a value
        return False
    if not is_finished(view, layer):
        return True
    if recorded or not view.scheme.annotates(Layer.SYNTAX):
        return False
    # Words that came tagged but unparsed may still lack their lemmas.
    return not all(has_imported(view, name) for name in view.scheme.annotated_in(layer))


def _lacks_expected(view: TreeView, layer: Layer) -> bool:
    """Whether nobody has finished the layer, and it has no value for an expected attribute."""
    if layer in view.sentence.status or not view.scheme.expected:
        return False
    names = [name for name in view.scheme.names_in(layer) if name in view.scheme.expected]
    if layer is Layer.SENSES:  # one that was entered here is only a start
        return not all(has_imported(view, name) for name in names)
    return not all(any(view.get(node, name) for node in view.tree.nodes) for name in names)


def sentence_status(sentence: Sentence, schemes: Sequence[Scheme]) -> Status:
    """A sentence is done when none of its trees has an open layer."""
    recorded = sentence.status
    for status in (Status.EXCLUDED, Status.IN_DOUBT):
        if status in recorded.values():
            return status
    present = [scheme for scheme in schemes if sentence.tree(scheme.tree).nodes] or schemes[:1]
    if not any(open_layers(TreeView(sentence, scheme)) for scheme in present):
        return Status.DONE
    return Status.IN_PROGRESS if set(recorded.values()) - {Status.NEW} else Status.NEW


def mark_touched(
    before: Sentence, after: Sentence, scheme: Scheme, layer: Layer | None
) -> Sentence:
    """An edit starts work on its layer. A finished layer stays so as long as it is whole."""
    idle = [each for each in Layer if before.status.get(each) in _IDLE]
    new = TreeView(after, scheme)
    gaps = layers_with_new_gaps(TreeView(before, scheme), new).intersection(idle)
    if not gaps and layer not in idle:
        return after
    old = TreeView(without_proposals(before), scheme)
    started = [each for each in Layer if each in gaps and is_finished(old, each)]
    if layer in idle and layer and not _stays_finished(old, new, layer):
        started.append(layer)
    return reopen(old, after, started)


def mark_relabelled(before: TreeView, after: Sentence, layer: Layer | None) -> Sentence:
    """Like `mark_touched`, for an edit that leaves no gap in a sentence without proposals."""
    if layer is None or before.sentence.status.get(layer) not in _IDLE:
        return after
    return after if _was_finished(before, layer) else reopen(before, after, [layer])


def _stays_finished(old: TreeView, new: TreeView, layer: Layer) -> bool:
    if layer is Layer.SYNTAX and what_is_lacking(new) and not what_is_lacking(old):
        return False
    return _was_finished(old, layer)


def _was_finished(old: TreeView, layer: Layer) -> bool:
    if layer is Layer.SENSES:  # no sense is needed, so one more or less changes nothing
        return layer not in open_layers(old)
    return is_finished(old, layer) and not _lacks_expected(old, layer)


def reopen(old: TreeView, edited: Sentence, layers: Collection[Layer]) -> Sentence:
    """Mark these layers as in progress. The others that were done stay done, blanks and all."""
    if not layers:
        return edited
    still_open = open_layers(old)
    done = {layer: Status.DONE for layer in old.scheme.layers if layer not in still_open}
    return replace(edited, status=done | edited.status | dict.fromkeys(layers, Status.IN_PROGRESS))


def set_status(sentence: Sentence, status: Status) -> Sentence:
    return replace(sentence, status=dict.fromkeys(Layer, status))


def set_note(sentence: Sentence, node: str, text: str) -> Sentence:
    """A remark on a node, or with an empty `node` on the sentence. It stays in the project."""
    notes = {**sentence.notes, node: text.strip()}
    return replace(sentence, notes={node: note for node, note in notes.items() if note})
