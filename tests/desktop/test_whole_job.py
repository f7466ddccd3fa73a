"""Open, correct the proposals, save, make versions and compare them: with one device only."""

import msgspec
import pytest

import treewright
from support.data import copy_of, read
from support.desktop import RIGHT
from support.editing import content
from treewright.formats.writing import rewritten, save_in_place
from treewright.training.corrections import mistakes
from treewright.treebank import edits
from treewright.treebank.clearing import cleared
from treewright.treebank.scheme import Role
from treewright.treebank.sentence import ROOT, Layer, Sentence
from treewright.treebank.view import TreeView

TREEBANKS = {"pml": "pml/pdt20-sample/sample3.a.gz", "export": "export/tiger-sample/*.export"}


class Mouse:
    hands = "mouse"

    def __init__(self, user):
        self.user = user

    def open(self, path):
        self.user.push("Open a treebank or text…")
        self.user.click(self.user.find("cell", path.name), times=2)

    def next_unfinished(self):
        self.user.menu("Go", "Next unfinished sentence")

    def attach(self, node, parent):
        self.user.click(self.user.label(node))
        self.user.click(self.user.label(parent), RIGHT)
        first = min(self.user.wait(lambda: self.user.see("entry")), key=lambda entry: entry.box[1])
        assert first.text.startswith("Attach “")
        self.user.click(first)

    def relabel(self, node, name, value):
        self.user.click(self.user.label(node), RIGHT)
        self.user.choose(f"Set the {self.user.ask(f'session.scheme.role_of({name!r})')}")
        self.user.pick_label(value) if value else self.user.click(self.clear_button())

    def clear_button(self):
        return self.user.find("button", "No value")

    def toggle_member(self, node):
        self.user.click(self.user.label(node), RIGHT)
        self.user.choose("Member of a coordination, or not")

    def group(self, nodes, category):
        self.user.click(self.user.label(nodes[0]))
        for node in nodes[1:]:
            self.user.click(self.user.label(node), RIGHT)
            self.user.choose("Add this to the selection")
        self.user.click(self.user.label(nodes[-1]), RIGHT)
        self.user.choose("Group into a phrase")
        self.user.pick_label(category)

    def dissolve(self, phrase):
        self.user.click(self.user.label(phrase), RIGHT)
        self.user.choose("Dissolve, or reject a proposed phrase")

    def accept(self):
        self.user.push("Accept and go on")

    def save(self):
        self.user.push("Save")

    def save_version(self, name):
        self.user.push("Save a version…")
        self.user.push("Save", name="", tip="")

    def first_sentence(self):
        self.user.menu("Go", "First sentence")

    def last_sentence(self):
        self.user.menu("Go", "Last sentence")

    def open_first_disagreement(self):
        self.user.push("Agreement")
        self.user.click(self.user.find("tab", "Disagreements"))
        self.user.click(self.user.find("cell", "relation", panel="agreement"))

    def quit(self):
        self.user.click(self.user.find("menu", "File"))
        self.user.point_at(self.user.find("entry", "Quit"))
        self.user.mouse("click", 1)


class Keys:
    hands = "keys"

    def __init__(self, user):
        self.user = user

    def open(self, path):
        self.user.press("ctrl+o")
        self.user.wait("surface() is not window and has_the_keys()")
        self.user.enter("", path.name)

    def select(self, node):
        self.user.press("j")
        self.user.type_hint(node)

    def next_unfinished(self):
        self.user.press("ctrl+u")

    def attach(self, node, parent):
        self.select(node)
        self.user.press("a")
        self.user.type_hint(parent)

    def relabel(self, node, name, value):
        self.select(node)
        self.user.press(
            "c" if self.user.ask(f"session.scheme.role_of({name!r})") == "category" else "r"
        )
        self.user.type(value) if value else self.user.press("BackSpace")
        self.user.press("shift+Return")

    def toggle_member(self, node):
        self.user.press("k")

    def group(self, nodes, category):
        for node in nodes:
            self.select(node)
            self.user.press("space")
        self.user.enter("g", category)

    def dissolve(self, phrase):
        self.select(phrase)
        self.user.press("d")

    def accept(self):
        self.user.press("Return")

    def save(self):
        self.user.press("ctrl+s")

    def save_version(self, name):
        self.user.enter("ctrl+shift+s", name)

    def first_sentence(self):
        self.user.press("ctrl+Home")

    def last_sentence(self):
        self.user.press("ctrl+End")

    def open_first_disagreement(self):
        self.user.press("ctrl+k")
        self.user.settle()
        for _ in range(20):
            if self.user.ask("isinstance(window.focusWidget(), QTabBar)"):
                break
            self.user.press("Tab")
        self.user.press("Right Right Right Right Tab Down Return")

    def quit(self):
        self.user.press("ctrl+q")


def without_two_trees(name, folder):
    """A copy in which two short sentences have no tree, and the trees that they had, by row."""
    document = read(path := copy_of(name, folder))
    scheme, sentences = document.schemes[0], list(document.sentences)
    short = [row for row, s in enumerate(sentences) if 6 <= len(s.words) <= 14 and not s.links][1:3]
    truths = {row: TreeView(sentences[row], scheme) for row in short}
    for row in short:
        sentences[row] = cleared(sentences[row], scheme, [Layer.SYNTAX])
    save_in_place(document, rewritten(document, sentences).files)
    return path, document, truths


def correct(hand, truth):
    """Mend what is proposed, one mistake after the other. Returns how many there were."""
    for count in range(80):
        hand.user.await_proposal()
        shown = TreeView(msgspec.json.decode(hand.user.ask("shown()"), type=Sentence), truth.scheme)
        mend = next((each.mend for each in mistakes(shown, truth) if each.mend), None)
        if mend is None:
            return count
        given = mend.keywords
        if mend.func is edits.attach:
            hand.attach(given["node"], given["parent"] or ROOT)
        elif mend.func is edits.dissolve:
            hand.dissolve(given["phrase"])
        elif mend.func is edits.group:
            span = sum(shown.spans[node] for node in given["nodes"])
            phrase = next(
                p for p in truth.top_down[::-1] if truth.spans[p.id] == span and not p.token
            )
            hand.group(given["nodes"], truth.value(phrase, Role.CATEGORY))
        else:
            label, _, flag = given["value"].partition("+")
            hand.relabel(given["node"], given["name"], label)
            if bool(flag) != ("+" in shown.relation(shown.nodes[given["node"]])):
                hand.toggle_member(given["node"])
    raise AssertionError("the corrections never end")


@pytest.mark.parametrize("device", [Mouse, Keys])
@pytest.mark.parametrize("kind", TREEBANKS)
def test_the_whole_job(kind, device, start, tmp_path):
    path, original, truths = without_two_trees(TREEBANKS[kind], tmp_path)
    hand = device(user := start(folder=path.parent, hands=device.hands))
    hand.open(path)
    user.wait("session and is_calm()")
    corrections = 0
    for row, truth in truths.items():
        if user.ask("session.row") != row:
            hand.next_unfinished()
        assert user.ask("session.row") == row and len(truths) == 2
        corrections += correct(hand, truth)
        for _ in range(4):  # a tree that is larger than the window is shown part by part
            if user.ask(f"session.statuses[{row}]") != "done":
                hand.accept()
                user.settle()
    assert corrections and set(user.ask("session.statuses")) == {"done"}
    hand.save()
    user.wait("is_calm() and not session.is_unsaved")
    for saved, right in zip(read(path).sentences, original.sentences, strict=True):
        assert content(saved, original.schemes) == content(right, original.schemes)
    assert treewright.validate(path)["valid"]

    hand.save_version("first")
    user.wait("is_calm() and len(session.project.versions()) == 1")
    hand.first_sentence()
    first = TreeView(original.sentences[0], original.schemes[0])
    word = next(node for node in first.terminals if first.relation(node))
    wrong = "Adv" if kind == "pml" else "MO"
    hand.relabel(word.id, first.scheme.roles[Role.RELATION], wrong)
    hand.save_version("second")
    user.wait("is_calm() and len(session.project.versions()) == 2")
    hand.last_sentence()
    hand.open_first_disagreement()
    user.wait(f"(session.row, session.cursor) == (0, {word.id!r})", 20)
    relations = user.ask("window.docks['agreement'].panel.report['layers']['relation']")
    assert round(relations["items"] * (1 - relations["observed"])) == 1

    hand.save()
    user.wait("is_calm() and not session.is_unsaved")
    hand.quit()
    assert user.process.wait(60) == 0
    again = start(path)
    again.wait("session and is_calm()")
    assert again.ask(f"session.view.relation(session.view.nodes[{word.id!r}])") == wrong
    assert set(again.ask("session.statuses")) == {"done"}
