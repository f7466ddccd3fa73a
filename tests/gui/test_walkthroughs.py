import re
from pathlib import Path

import pytest

from support.walkthroughs import WALKTHROUGHS

TUTORIALS = Path(__file__).parents[2] / "docs" / "tutorials.md"


@pytest.mark.parametrize("walk", WALKTHROUGHS)
def test_a_tutorial_from_end_to_end(walk, make_editor, choose, tmp_path):
    pictures = {name for _, name in walk(make_editor, choose, tmp_path)}
    assert pictures and pictures <= set(
        re.findall(r"images/([\w-]+)\.png", TUTORIALS.read_text("utf-8"))
    )
