"""The features of the editor, and the menus, actions and panels that they add up to."""

from __future__ import annotations

from importlib import import_module

from treewright_gui.features.declaration import Action, EditorFeature, Submenu

# One line for each folder of `features`. Their panels' tabs stand in this order.
_NAMES = (
    "files",
    "documents",
    "schemes",
    "editing",
    "navigation",
    "proposals",
    "view",
    "sentences",
    "inspector",
    "word_table",
    "problems",
    "set_aside",
    "gold",
    "grammar",
    "conversion",
    "precedents",
    "senses",
    "search",
    "review",
    "translation",
    "cascade",
    "team",
    "versions",
    "models",
    "agreement",
    "help",
    "digits",
)
FEATURES: list[EditorFeature] = [
    import_module(f"treewright_gui.features.{name}").FEATURE for name in _NAMES
]

MENU_BAR = (
    "File",
    "Edit",
    "Label",
    "Word",
    "Sentence",
    "Go",
    "Search",
    "Proposals",
    "Senses",
    "Team",
    "Gold",
    "View",
    "Help",
)
_WITHOUT_MENU = ("Digits",)  # too many and too alike


def _entries_of(menu: str) -> list[Action | Submenu | None]:
    """A menu's entries in order, with `None` for a separating line."""
    groups = [group for feature in FEATURES for group in feature.menus if group.menu == menu]
    entries: list[Action | Submenu | None] = []
    section = 0
    for group in sorted(groups, key=lambda group: group.position):
        if entries and group.position // 100 != section:
            entries.append(None)
        section = group.position // 100
        entries += group.entries
    return entries


GROUPS = {menu: _entries_of(menu) for menu in (*MENU_BAR, *_WITHOUT_MENU)}
MENUS = {menu: GROUPS[menu] for menu in MENU_BAR}
ACTIONS = {a.id: a for entries in GROUPS.values() for a in entries if isinstance(a, Action)}
MENU_OF = {a.id: menu for menu, entries in GROUPS.items() for a in entries if isinstance(a, Action)}
PANELS = [panel for feature in FEATURES for panel in feature.panels]
