import pytest

import treewright
from support.data import read
from support.samples import written
from treewright.segmentation import Segmenter


def cut(text):
    return [
        " ".join(text[start:end] for start, end in spans) for spans in Segmenter(text).sentences()
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Das ist z.B. um 2:15 für 3,14159 oder 82.459.178 da.",
            ["Das ist z.B. um 2:15 für 3,14159 oder 82.459.178 da ."],
        ),
        ("Er kam am 3. März. Dann ging er.", ["Er kam am 3. März .", "Dann ging er ."]),
        (
            "Es gibt Obst, Brot usw. Das ist das Beste.",
            ["Es gibt Obst , Brot usw.", "Das ist das Beste ."],
        ),
        ("„Kommst du?“ fragte sie. Er nickte.", ["„ Kommst du ? “ fragte sie .", "Er nickte ."]),
        ("It isn't Dr. Lee's. The end.", ["It is n't Dr. Lee 's .", "The end ."]),
        (
            "schau auf http://a.de/b?c=1, @anna #gut :-)",
            ["schau auf http://a.de/b?c=1 , @anna #gut :-)"],
        ),
        ("ich hab' das und dasHaus ist gut", ["ich hab' das und das Haus ist gut"]),
        ("我来了。你好！", ["我 来 了 。", "你 好 ！"]),
    ],
)
def test_examples(text, expected):
    assert cut(text) == expected


def test_an_abbreviation_is_learned_from_the_text():
    last = "Wir sehen die Quorp. Anlage heute."
    assert len(cut(last)) == 2
    assert (
        cut(
            f"Die Quorp. ist alt. Eine Quorp. steht da. Das ist die Quorp., die wir kennen. {last}"
        )[-1]
        == "Wir sehen die Quorp. Anlage heute ."
    )


def test_the_original_spacing_is_kept(tmp_path):
    text = "Das  ist\tgut, oder?\n\nJa (sehr)."
    treewright.convert(written(tmp_path, "a.txt", text), tmp_path / "a.conllu")
    words = [word for sentence in read(tmp_path / "a.conllu").sentences for word in sentence.words]
    assert "".join(word.form + word.space for word in words).rstrip() == text
