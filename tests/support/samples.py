"""A small treebank of our own in each format, made from the demo."""

import treewright
from support.data import DEMO

GERMAN = DEMO / "german" / "garten.export"
CZECH = DEMO / "czech" / "vesnice.a"
ENGLISH = DEMO / "english" / "river.conllu"
_MADE = {
    "conllu": (ENGLISH, "conllu"),
    "conllx": (ENGLISH, "conll"),
    "pml": (CZECH, "a"),
    "pml phrases": (GERMAN, "pml"),
    "export": (GERMAN, "export"),
    "tiger": (GERMAN, "xml"),
    "penn": (GERMAN, "mrg"),
    "discbrackets": (GERMAN, "discbracket"),
    "tagged": (GERMAN, "tt"),
    "text": (GERMAN, "txt"),
}
ALL_FORMATS = list(_MADE)
TREE_FORMATS = ALL_FORMATS[:-2]


def sample(name, folder):
    source, suffix = _MADE[name]
    path = folder / name.replace(" ", "-") / f"sample.{suffix}"
    treewright.convert(source, path, to=name.split()[0])
    return path


def conllu(*sentences):
    """From sentences such as `Dogs/2/nsubj bark/0/root`; a fourth part is the tag."""
    blocks = []
    for number, sentence in enumerate(sentences, 1):
        words = [[*word.split("/"), "_", "_", "_"] for word in sentence.split()]
        lines = [f"# sent_id = {number}", f"# text = {' '.join(word[0] for word in words)}"]
        lines += [
            f"{n}\t{w[0]}\t_\t{w[3]}\t_\t_\t{w[1]}\t{w[2]}\t_\t_" for n, w in enumerate(words, 1)
        ]
        blocks.append("\n".join(lines) + "\n\n")
    return "".join(blocks)


def written(folder, name, text):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path
