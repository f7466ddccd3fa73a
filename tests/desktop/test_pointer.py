"""What only a real pointer shows: where the focus goes, and what a click falls through to."""

import time

import pytest

from support.data import copy_of, read
from support.desktop import MIDDLE, RIGHT, WHEEL_DOWN


@pytest.fixture
def german(start, tmp_path):
    """At “Der Gärtner pflückt die reifen Äpfel .”, which is finished."""
    user = start(copy_of("demo/german/garten.export", tmp_path))
    user.await_proposal()
    return user


@pytest.fixture
def english(start, tmp_path):
    user = start(copy_of("demo/english/river.conllu", tmp_path))
    user.await_proposal()
    return user


def word(user, number):
    return user.label(user.ask(f"session.view.terminals[{number}].id"))


def value(user, number, name):
    return user.ask(f"session.view.get(session.view.terminals[{number}], {name!r})")


def has_no_step(user):
    return user.ask("session.working.titles()") == ["", ""]


def test_a_label_is_clicked_in_the_tree_the_inspector_and_the_word_table(english):
    english.click(english.find("label", attribute="deprel"), times=2)
    english.pick_label("vocative")
    assert value(english, 0, "deprel") == "vocative"
    row = english.find("cell", "tag", panel="inspector").row
    english.click(english.find("cell", panel="inspector", row=row, column=1))
    english.pick_label("SYM")
    assert value(english, 0, "upos") == "SYM"
    english.push("Word table")
    english.click(english.find("cell", "SYM", panel="words"), times=2)
    english.pick_label("INTJ")
    assert value(english, 0, "upos") == "INTJ"
    english.click(english.find("label", "INTJ"), times=2)
    english.push("No value")
    assert value(english, 0, "upos") == "" and english.ask("session.statuses[0]") == "in progress"


def test_typing_after_a_double_click_replaces_the_label(english):
    english.click(english.find("label", attribute="deprel"), times=2)
    english.enter("", "amod")
    assert value(english, 0, "deprel") == "amod"


def test_a_right_click_only_opens_a_menu(english):
    paper = english.find("paper", name="Tree")
    targets = [word(english, 0), word(english, 3), english.find("label", "root")]
    for target in (
        *targets,
        (paper.box[0] + 5, paper.box[1] + 5),
        (paper.box[0] + 40, paper.box[1] - 50),
    ):
        english.click(target, RIGHT)
        english.find("entry", "Set the tag")
        english.back_out()
    english.press("a")
    english.click(word(english, 2), RIGHT)
    english.find("entry", "Set the tag")
    english.back_out()
    assert has_no_step(english)


def test_the_menu_says_why_it_cannot_attach(english):
    top = english.ask("session.view.children['0'][0].id")
    english.click(english.label(top))
    english.click(word(english, 0), RIGHT)
    first = min(english.wait(lambda: english.see("entry")), key=lambda entry: entry.box[1])
    assert first.text.startswith("Attach") and not first.enabled
    english.point_at(first)
    assert "cycle" in english.wait("tooltip()", 20)


def test_a_greyed_entry_and_a_greyed_button_say_why(english):
    english.click(english.find("menu", "Edit"))
    english.point_at(english.find("entry", "Group into a phrase"))
    english.wait("'for phrase trees' in tooltip()", 20)
    english.back_out()
    english.point_at(english.find("button", "Undo"))
    english.wait("'nothing to undo' in tooltip()", 20)


def test_esc_or_the_other_button_calls_a_drag_off(english):
    for call_off in (lambda: english.press("Escape"), lambda: english.mouse("click", RIGHT)):
        english.drag(word(english, 0), word(english, 4), release=False)
        assert english.ask("window.canvas.drag.is_legal")
        call_off()
        english.point_at(word(english, 4))
        english.release()
        english.back_out()
        assert has_no_step(english)
    english.drag(word(english, 0), word(english, 4))
    assert english.ask("session.view.terminals[0].parent") == word(english, 4).node


def test_a_rubber_band_groups(german):
    first, second = word(german, 4), word(german, 5)
    german.drag((second.box[0] + second.box[2] - 4, second.box[1] + 70), first)
    german.push("Group")
    german.click(german.find("text", number=0, panel="inspector"))
    german.click(word(german, 0))
    assert has_no_step(german)
    german.drag((second.box[0] + second.box[2] - 4, second.box[1] + 70), first)
    german.push("Group")
    german.pick_label("AP")
    inside = german.ask("[node.id for node in session.view.children[session.cursor]]")
    assert (
        inside == [first.node, second.node]
        and german.ask("session.view.form(session.node)") == "AP"
    )


def test_the_middle_button_pans(german):
    german.press("plus plus plus plus")
    before = german.ask("window.canvas.visible_box().left")
    left, top, width, _ = german.find("paper", name="Tree").box
    german.drag((left + width - 30, top + 30), (left + 30, top + 30), button=MIDDLE)
    assert german.ask("window.canvas.visible_box().left") > before and has_no_step(german)


def test_a_secondary_edge_is_added_and_removed_by_mouse(start, tmp_path):
    user = start(path := copy_of("demo/german/garten.export", tmp_path), hands="mouse")
    user.await_proposal()
    original = path.read_bytes()
    for by_its_label in (True, False):
        user.click(source := word(user, 0))
        user.click(user.find("label", "S"), RIGHT)
        user.choose(f"Draw the secondary edge from “{source.text}” to “S”")
        user.pick_label("OA")
        user.push("Save")
        assert [link.label for link in read(path).sentences[0].links] == ["OA"]
        if by_its_label:
            user.click(user.find("label", is_link=True), RIGHT)
            user.choose("Remove this secondary edge")
        else:
            user.click(word(user, 0), RIGHT)
            user.choose("Remove a secondary edge or coreference link", "secondary OA → S")
        user.push("Save")
        assert path.read_bytes() == original


def test_the_wheel_and_stray_keys_change_no_setting(english):
    english.menu("Proposals", "Models")
    english.wait(lambda: all(box.text for box in english.see("choice")))
    before, worker = english.see("choice"), english.ask("window.proposals.client.process.pid")
    for box in before:
        english.point_at(box)
        english.mouse("click", WHEEL_DOWN, "click", WHEEL_DOWN)
    english.click(box := english.find("choice", name="Method for tags"))
    english.click(english.find("cell", box.text))
    english.press("End Next")
    assert [box.text for box in english.see("choice")] == [box.text for box in before]
    assert english.ask("window.proposals.client.process.pid") == worker


def test_undo_belongs_to_the_cascade_while_that_has_the_focus(german):
    german.enter("l", "changed")
    german.menu("Proposals", "Cascade of automata")
    count = "len(window.docks['cascade'].panel.canvas.automaton.states)"
    before = german.ask(count)
    left, top, *_ = german.find("paper", name="States and arcs").box
    german.click((left + 12, top + 12), times=2)
    assert german.ask(count) == before + 1
    for keys, states in (("ctrl+z", before), ("ctrl+z", before), ("ctrl+shift+z", before + 1)):
        german.press(keys)
        assert german.ask(count) == states and value(german, 0, "lemma") == "changed"
    german.click(word(german, 0))
    german.press("ctrl+z")
    assert german.ask(count) == before + 1 and value(german, 0, "lemma") != "changed"


@pytest.mark.parametrize("name", ["pml/pdt20-sample/sample1.t.gz", "demo/german/garten.export"])
def test_enter_through_finished_sentences_changes_no_byte(start, tmp_path, name):
    user = start(path := copy_of(name, tmp_path))
    original = read(path).files
    user.await_proposal()
    for row in range(12):
        assert user.ask("session.row") == row
        user.await_proposal()
        user.press("Return")
    user.press("ctrl+s")
    user.settle()
    assert read(path).files == original and has_no_step(user)


def test_holding_enter_accepts_nothing_that_could_not_be_read(german):
    german.press("ctrl+u")
    german.await_proposal()
    german.mouse("keydown", "Return")
    time.sleep(2.5)
    german.mouse("keyup", "Return")
    assert german.ask("session.statuses[24:26]") == ["done", "new"]
