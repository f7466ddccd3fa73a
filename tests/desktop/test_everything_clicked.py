"""Every entry of every menu, and every tab, button and list of every panel, is clicked once."""

import re
from pathlib import Path

import pytest

from support.data import copy_of
from support.desktop import RIGHT
from support.samples import GERMAN, written
from treewright_gui.app.features import MENUS
from treewright_gui.features.declaration import Action, Submenu

# One starts a browser, and the other is pressed in the whole job.
UNCLICKED = {"help.guidelines", "file.quit"}
OPENING = {
    "sentences": ("View", "Sentences"),
    "inspector": ("View", "Inspector"),
    "words": ("View", "Word table"),
    "problems": ("View", "Problems"),
    "search": ("Search", "Search and rewrite"),
    "precedents": ("Search", "Precedents"),
    "review": ("Search", "Review likely errors"),
    "models": ("Proposals", "Models"),
    "grammar": ("Proposals", "Grammar bench"),
    "cascade": ("Proposals", "Cascade of automata"),
    "translation": ("Proposals", "Translation: links, projection and drafts"),
    "conversion": ("Proposals", "Convert into a new scheme"),
    "senses": ("Senses", "Senses of the word"),
    "concordance": ("Senses", "Concordance"),
    "history": ("Team", "History"),
    "agreement": ("Team", "Agreement"),
    "team": ("Team", "Progress and assignments"),
    "adjudication": ("Gold", "Annotators' versions"),
    "documents": ("File", "Documents"),
    "set_aside": ("Team", "Conflicts and work set aside"),
}


def click_menus(user, left):
    """Click each of these actions that applies here, and take it out of `left`."""
    for menu, entries in MENUS.items():
        for action in (e for e in entries if isinstance(e, Action) and e.id in left):
            if user.ask(f"ACTIONS[{action.id!r}].why_not(window)"):
                continue
            user.click(user.find("menu", menu))
            entries = user.wait(lambda: user.see("entry"))
            user.click(
                next(
                    e
                    for e in entries
                    if e.text.partition(": ")[0] == action.title.partition(": ")[0]
                )
            )
            user.back_out()
            left.remove(action.id)


def click_submenus(user):
    for menu, entries in MENUS.items():
        for title in (entry.title for entry in entries if isinstance(entry, Submenu)):
            user.click(user.find("menu", menu))
            user.choose(title)
            user.wait(f"surface().title() == {title!r}", 20)
            user.click(user.see("entry")[0])
            user.back_out()


def add_annotator(user):
    """A second annotator, who differs in the first sentence."""
    user.enter("ctrl+shift+n", "second")
    user.press("ctrl+Home")
    user.enter("r", "MO")


def test_every_entry_of_the_menus(start, tmp_path):
    left = {e.id for entries in MENUS.values() for e in entries if isinstance(e, Action)}
    left -= {*UNCLICKED, "file.close"}

    def visit(path, *preparations):
        user = start(path)
        user.wait("session and is_calm()")
        for prepare in (lambda _: None, *preparations):
            prepare(user)
            user.settle()
            click_menus(user, left)
        return user

    def undo_at_a_phrase(user):
        user.press("ctrl+Home")
        user.enter("l", "x")
        user.press("ctrl+z")
        user.click(user.find("label", "NP"))

    def adjudicate(user):
        add_annotator(user)
        user.press("ctrl+j")

    user = visit(copy_of("demo/german/garten.export", tmp_path / "1"), undo_at_a_phrase, adjudicate)
    click_submenus(user)
    user.menu("File", "Close")
    user.wait("session is None")
    user.end()
    for number, name in enumerate(("demo/english/river.conllu", "pml/pdt20-sample/sample9.t.gz")):
        visit(copy_of(name, tmp_path / f"{number + 2}")).end()
    visit(written(tmp_path, "a.txt", "Rain falls."))
    assert not left


def show_panel(user, name):
    if not user.ask(f"window.docks[{name!r}].is_in_front"):
        user.menu(*OPENING[name])
    user.wait(f"window.docks[{name!r}].is_in_front and is_calm()", 20)


def click_parts(user, name, done):
    """Whatever the panel shows now and has not been clicked, until there is nothing new."""

    def identity(thing):
        if thing.kind == "cell":
            return "list", thing.owner
        return thing.kind, thing.owner, thing.text if thing.kind == "tab" else ""

    while True:
        show_panel(user, name)
        kinds = ("cell", "label", "button", "choice", "field", "tab")
        things = [t for t in user.see(panel=name) if t.kind in kinds and t.enabled]
        # The encoder's switch would ask a server. Its tests stand with the other window tests.
        things = [t for t in things if t.text not in ("Close the panel", "Use an encoder")]
        things.sort(key=lambda thing: kinds.index(thing.kind))
        thing = next((thing for thing in things if identity(thing) not in done), None)
        if thing is None:
            return
        done.add(identity(thing))
        user.click(thing)
        if thing.kind == "choice":
            user.click(user.wait(lambda: user.see("cell"))[-1])
        elif thing.kind in ("cell", "label"):
            user.back_out()
            user.click(thing, times=2)
            user.back_out()
            user.click(thing, RIGHT)
        elif thing.kind == "button":
            click_entries(user, thing)
        user.back_out()


def click_entries(user, button):
    for number in range(len(user.see("entry"))):
        if number:
            user.click(button)
        user.click(user.wait(lambda: user.see("entry"))[number])
        user.back_out()


def change_on_both_sides(user, path):
    user.click(user.find("label", attribute="pos"))
    for _ in range(3):
        user.enter("t", "NE")
        user.press("Next")
    text = re.sub(r"(#BOS .*\n\S+\t\S+\t)\S+", r"\1XY", path.read_text("utf-8"))
    path.write_text(text, "utf-8", newline="\n")
    user.ask("window.monitor.look_at_files()")  # as on coming back to the window
    user.push("Take it in")
    user.wait("session.set_aside")


def fill(user, name, folder):
    """Give the panel something to list."""
    if name == "search":
        user.enter("", "X [tag=NN]")
        user.enter("Tab Tab Tab Tab", "X.lemma")
        user.enter("Tab Tab", "X.lemma = y")
        user.settle()
        user.click(user.find("tab", "Hits"))
    elif name == "review":
        user.push("Find errors")
        user.wait("not window.docks['review'].panel.clients")
    elif name == "grammar":
        user.push("Extract")
        user.choose("Whole rules")
    elif name == "translation":
        lines = "The gardener picks the ripe apples .\n" * GERMAN.read_text("utf-8").count("#BOS")
        user.click(user.find("button", "Choose the translation…"))
        user.wait("surface() is not window and has_the_keys()")
        user.enter("", str(written(folder, "english.txt", lines)))
        user.wait("window.docks['translation'].panel.bitext is not None")
    elif name == "problems":
        user.click(user.find("label", attribute="pos"), times=2)
        user.enter("", "nonsense")
    elif name == "documents":
        user.push("Paste text…")
        user.wait("surface() is not window and has_the_keys()")
        user.press("Tab")
        user.type("Der Hund bellt.")
        user.push("Add")
        user.wait("len(session.documents) == 2")
    elif name == "set_aside":
        change_on_both_sides(user, Path(user.ask("str(session.project.source)")))
    user.settle()


@pytest.mark.parametrize("half", [0, 1])
def test_every_part_of_the_panels(start, tmp_path, half):
    user = start(copy_of("demo/german/garten.export", tmp_path))
    user.await_proposal()
    assert set(user.ask("list(window.docks)")) == set(OPENING)
    user.enter("s", "a.sense")
    add_annotator(user)
    user.enter("s", "another.sense")
    for name in list(OPENING)[half::2]:
        user.back_out()
        user.press("Escape ctrl+Home")
        show_panel(user, name)
        fill(user, name, tmp_path)
        click_parts(user, name, done := set())
        assert any(kind == "list" for kind, *_ in done), name
        user.push("Close the panel", panel=name)
