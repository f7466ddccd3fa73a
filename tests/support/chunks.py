"""Tagged words and chunks, from short notations."""

import re

from treewright.cascades.automata import read_automata
from treewright.cascades.engine import Cascade
from treewright.cascades.tokens import TOP, Constituent


def tree(text):
    """From `[NP ich/PPER] habe/VAFIN/haben`; the lemma may be left out."""
    stack = [Constituent(TOP, children=[])]
    for number, item in enumerate(re.findall(r"\[\S+|\]|[^\s\]]+", text)):
        if item[0] == "[":
            stack[-1].children.append(chunk := Constituent(item[1:], children=[]))
            stack.append(chunk)
        elif item == "]":
            stack.pop()
        else:
            form, tag, *lemma = item.split("/")
            stack[-1].children.append(
                Constituent(tag, form, "".join(lemma) or form.lower(), str(number))
            )
    return stack[0]


def cascade(*automata):
    """Each is its name, its final states, and arcs, between commas with a blank."""
    blocks = []
    for name, finals, *arcs in (each.split(", ") for each in automata):
        blocks += [f"#! begin automaton {name}", ".r 0", f".f {finals}", *arcs, "#! end automaton"]
    return Cascade(read_automata("\n".join(blocks)))
