"""The digits, which pick from the list that shows numbers."""

from __future__ import annotations

from treewright_gui.features.declaration import Action, EditorFeature, MenuGroup


def _taking(digit: int, title: str) -> Action:
    return Action(
        f"take.{digit}", title, lambda context: context.take_digit(digit, adding=False), str(digit)
    )


def _adding(digit: int) -> Action:
    title = f"Add sense {digit}, or take it out"
    return Action(
        f"add.{digit}",
        title,
        lambda context: context.take_digit(digit, adding=True),
        f"Alt+{digit}",
    )


_ACTIONS = [
    *(_taking(digit, f"Take sense, precedent or annotator {digit}") for digit in range(1, 10)),
    _taking(0, "No sense fits"),
    *map(_adding, range(1, 10)),
]

FEATURE = EditorFeature(menus=[MenuGroup("Digits", 100, _ACTIONS)])
