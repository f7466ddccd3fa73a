"""Keeping users' text plain text in files that other programs interpret."""

import re

_LATEX = str.maketrans(
    {letter: f"\\{letter}" for letter in "%$#_{}"}
    | {
        "&": r"\char38{}",  # tikz-dependency takes \& for its column separator
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\char34{}",
        "[": "{[}",
        "]": "{]}",
        "\n": " ",
    }
)


def for_latex(text: str) -> str:
    return text.translate(_LATEX).replace("--", "-{}-")


def for_spreadsheet(text: str) -> str:
    """An apostrophe keeps a cell that looks like a formula from being run as one."""
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if is_formula and not re.fullmatch(r"-\d+\.\d+", text) else text
