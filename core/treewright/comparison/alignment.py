"""Which words of a passage are the same word, where people cut it differently."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import accumulate, pairwise

from rapidfuzz.distance import LCSseq

from treewright.comparison.matching import AnnotatedSentence, Passage, mapped_offsets
from treewright.treebank.sentence import Multiword, Node, surface_tokens

PassageWords = list[tuple[AnnotatedSentence, Node]]


def aligned_words(passage: Passage) -> list[dict[Hashable, tuple[AnnotatedSentence, Node]]]:
    """Each work's terminals in order, under keys that are equal for the same word."""
    present = [items for items in passage if items]
    words = [[(item, node) for item in items for node in item.view.terminals] for items in passage]
    first = words[passage.index(present[0])]
    first_forms = _forms(first)
    aligned = []
    for items, own in zip(passage, words, strict=True):
        keys: list[Hashable]
        if not items or _forms(own) == first_forms:
            keys = list(range(len(own)))
        else:
            keys = _keys(present[0], first, items, own)
        aligned.append(dict(zip(keys, own, strict=True)))
    return aligned


def _forms(words: PassageWords) -> list[str]:
    """The words' forms. A node without a word is known by its id."""
    return [item.view.form(node) if node.token else f"\0{node.id}" for item, node in words]


def _written(
    items: list[AnnotatedSentence], words: PassageWords
) -> tuple[list[int], list[list[int]], list[bool]]:
    """For each written token: its end, the `words` that it holds, and if it is a multiword."""
    numbers = {(item, node.token): number for number, (item, node) in enumerate(words)}
    lengths = []
    held = []
    several = []
    for item in items:
        sentence = item.view.sentence
        ids = [word.id for word in sentence.words]
        for token in surface_tokens(sentence.tokens, sentence.multiwords):
            inside = (
                ids[ids.index(token.first) : ids.index(token.last) + 1]
                if isinstance(token, Multiword)
                else [token.id]
            )
            lengths.append(len("".join(token.form.split())))
            held.append([numbers[item, word] for word in inside if (item, word) in numbers])
            several.append(isinstance(token, Multiword))
    return list(accumulate(lengths)), held, several


def _keys(
    first_items: list[AnnotatedSentence],
    first: PassageWords,
    items: list[AnnotatedSentence],
    own: PassageWords,
) -> list[Hashable]:
    """A key for each of `own`: its number in `first` if it is there, and else one of its own."""
    our_ends, our_held, our_several = _written(first_items, first)
    ends, held, several = _written(items, own)
    our_text, text = ("".join(item.letters for item in side) for side in (first_items, items))
    ends = mapped_offsets(text, our_text, ends)
    our_forms, forms = ([form.lower() for form in _forms(side)] for side in (first, own))
    wordless = {form: number for number, form in enumerate(our_forms) if form[:1] == "\0"}
    keys: list[Hashable] = [wordless.get(form, (form, number)) for number, form in enumerate(forms)]
    for end, numbers in zip(ends, held, strict=True):
        for order, number in enumerate(numbers):
            keys[number] = (end, order, forms[number], keys.count((end, order, forms[number], 0)))
    our_cuts = {end: count for count, end in enumerate(our_ends, 1)}
    cuts = {our_cuts[end]: count for count, end in enumerate(ends, 1) if end in our_cuts}
    for (our_start, start), (our_end, end) in pairwise([(0, 0), *cuts.items()]):
        ours = [number for numbers in our_held[our_start:our_end] for number in numbers]
        theirs = [number for numbers in held[start:end] for number in numbers]
        if any(our_several[our_start:our_end] + several[start:end]):
            # As in the UD scorer, the words inside multiword tokens pair up by their forms.
            blocks = LCSseq.editops(
                [our_forms[n] for n in ours], [forms[n] for n in theirs]
            ).as_matching_blocks()
            for block in blocks:
                for step in range(block.size):
                    keys[theirs[block.b + step]] = ours[block.a + step]
        elif len(ours) == len(theirs) == 1:
            keys[theirs[0]] = ours[0]
    return keys
