"""The boundaries that import-linter cannot see, since no import crosses them."""

import ast
import re
from pathlib import Path

from treewright.formats.registry import BUILT_IN

ROOT = Path(__file__).parents[1]
CORE, GUI = ROOT / "core" / "treewright", ROOT / "gui" / "treewright_gui"
SQL = re.compile(r"\b(SELECT .* FROM|INSERT .*INTO|UPDATE .* SET|DELETE FROM|PRAGMA)\b")


def places(folders, is_wanted):
    return [
        f"{path.relative_to(ROOT).as_posix()}:{node.lineno}"
        for folder in folders
        for path in sorted(folder.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if is_wanted(node)
    ]


def test_all_sql_is_in_the_store():
    found = places([CORE, GUI], lambda n: isinstance(n, ast.Constant) and SQL.search(str(n.value)))
    assert found and [place for place in found if "/store/" not in place] == []


def test_no_client_reaches_the_database_through_a_project():
    def is_database(node):
        return getattr(node, "attr", "") in ("database", "document_table", "annotator_table")

    assert places([CORE / "project"], is_database)
    assert places([GUI, CORE / "api", CORE / "cli"], is_database) == []


def test_nothing_tests_a_formats_name():
    names = {kind.name for kind in BUILT_IN}

    def compares_a_format(node):
        if not isinstance(node, ast.Compare):
            return False
        constants = {part.value for part in ast.walk(node) if isinstance(part, ast.Constant)}
        return constants & names and re.search(r"format|\bto\b|kind|hint", ast.unparse(node))

    assert compares_a_format(ast.parse("document.format == 'pml'").body[0].value)
    assert places([CORE, GUI], compares_a_format) == []
