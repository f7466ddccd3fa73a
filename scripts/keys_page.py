"""Prints docs/keys.md from the table of actions."""

from treewright_gui.app.features import ACTIONS, GROUPS, MENU_OF

print("# Keys\n")
print("`?` shows these in the editor, where each can be changed. Ctrl+P finds any action by name.")
print("Plain keys are letters, and signs count as what they type, so they work on German and Czech")
print("layouts too. On macOS, Ctrl is Command, except in Ctrl+H and Ctrl+M.")
print("This page is made by `scripts/keys_page.py`.")
for menu in GROUPS:
    print(f"\n## {menu}\n\n| Action | Keys |\n|---|---|")
    for action in (action for name, action in ACTIONS.items() if MENU_OF[name] == menu):
        keys = ", ".join(f"`{key.replace('Return', 'Enter')}`" for key in action.keys.split())
        print(f"| {action.title.rstrip('…')} | {keys} |")
