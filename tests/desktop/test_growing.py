"""A treebank gets a new text, with a real pointer and through a restart."""

import treewright
from support.data import copy_of
from support.samples import written

TEXT = "Die Regierung plant ein neues Gesetz. Der Minister lehnt den Vorschlag ab."


def test_a_german_text_is_added_to_the_tiger_sample_annotated_and_saved(start, tmp_path):
    path = copy_of("export/tiger-sample/*.export", tmp_path)
    before = path.read_bytes()
    written(path.parent, "gesetz.txt", TEXT)
    user = start(str(path))
    user.menu("File", "Add documents…")
    user.click(user.find("cell", "gesetz.txt"), times=2)
    user.wait(lambda: "Added gesetz.export" in user.notice)
    user.await_proposal()
    user.push("Accept and go on")
    user.end()
    user = start(str(path))
    user.wait(lambda: user.see("button", "Save"))
    user.wait(lambda: user.ask("len(session.documents)") == 2)
    user.menu("Go", "Next unfinished sentence")
    user.await_proposal()
    user.push("Accept and go on")
    user.push("Save")
    user.settle()
    saved = treewright.read(path.with_name("gesetz.export"))
    assert [sentence.words[0].tag for sentence in saved.sentences] == ["ART", "ART"]
    assert all(any(node.category == "S" for node in s.nodes) for s in saved.sentences)
    assert treewright.validate(path.with_name("gesetz.export"))["valid"]
    assert path.read_bytes() == before
