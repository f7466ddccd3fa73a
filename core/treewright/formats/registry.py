"""The formats by name, and telling them apart by content."""

from __future__ import annotations

import re
from collections import Counter

from treewright.errors import FileError, TreewrightError
from treewright.formats import stand_off
from treewright.formats.base import Format
from treewright.formats.conll import ConllU, ConllX
from treewright.formats.export import Export
from treewright.formats.penn import COMMENT, DiscoBrackets, Penn
from treewright.formats.pml import Pml
from treewright.formats.senseval import AllWords, LexicalSample, SemCor
from treewright.formats.senseval.keys import SUFFIXES, KeyFile
from treewright.formats.tagged import MARKUP, TaggedText
from treewright.formats.text import RawText
from treewright.formats.tiger import TigerXml
from treewright.treebank.tagsets import tagsets

FORMATS: dict[str, type[Format]] = {
    kind.name: kind
    for kind in (
        ConllU,
        ConllX,
        Pml,
        Export,
        TigerXml,
        Penn,
        DiscoBrackets,
        TaggedText,
        RawText,
        LexicalSample,
        AllWords,
        SemCor,
        KeyFile,
    )
}
WITHOUT_TREES = (TaggedText.name, RawText.name)
_PREFIX = 1 << 18
_XML_ROOT = re.compile(
    r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>\s*)*+<(?:[\w.-]+:)?([\w.-]+)",
    re.DOTALL,
)
_TREE_START = re.compile(
    rf"(?:\s|{COMMENT})*+\(\s*(?:[^\s()]+\s*)?(?:\(|[^\s()]+\s*\(|[^\s()]+\s*\)\s*(?:\(|\Z))",
    re.DOTALL,
)


class NotATreebank(FileError):
    """Passed over in a folder; an error when asked for by name."""


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise TreewrightError(f"unknown format “{name}”; choose from {', '.join(FORMATS)}")
    return FORMATS[name]()


def by_suffix(file: str) -> str:
    name = file.lower().removesuffix(".gz")
    if name.endswith(SUFFIXES):
        return KeyFile.name
    return next((kind.name for kind in FORMATS.values() if name.endswith(kind.suffixes)), "")


def detect(text: str, file: str) -> str:
    """The suffix decides only what the content leaves open."""
    start = text[:_PREFIX]
    hint = by_suffix(file)
    if hint == KeyFile.name or file.endswith(stand_off.SUFFIX):
        raise NotATreebank(file, "this file has only senses; open the corpus beside it", 1)
    if not start.strip():
        if hint in ("pml", "tiger"):
            raise NotATreebank(file, "the file is empty", 1)
        return hint or RawText.name
    if (root := _XML_ROOT.match(start)) and (found := _xml_format(root[1], start, file, hint)):
        return found
    if re.search(r"^[ \t]*#(BOS|BOT|FORMAT)[ \t]+\S", start, re.MULTILINE):
        return Export.name
    if conll := _conll_format(start, hint):
        return conll
    if _TREE_START.match(start):
        leaves = re.findall(r"[^\s()]+(?=\s*\))", start)[:200]
        listed = "\t" in start and all(leaf.isdigit() for leaf in leaves[:3])
        indexed = leaves and all(re.match(r"\d+=.", leaf) for leaf in leaves)
        return DiscoBrackets.name if indexed or listed else Penn.name
    lines = [line.strip() for line in start.split("\n")[:2000] if not MARKUP.fullmatch(line)]
    if _is_word_per_line(lines, hint):
        return TaggedText.name
    if hint in ("", RawText.name, TaggedText.name):
        return RawText.name
    if hint in (ConllU.name, ConllX.name):
        return hint  # its reader names the line that is wrong
    title = FORMATS[hint].title
    raise NotATreebank(
        file, f"not {title} or another known format; for raw text give --from text", 1
    )


def _xml_format(root: str, start: str, file: str, hint: str) -> str:
    if root == "pml_schema":
        raise NotATreebank(file, "this is a PML schema; open a file that uses it", 1)
    if re.search(r"<(\w+:)?head[\s>].*?<(\w+:)?schema[\s>]", start[:8000], re.DOTALL):
        return Pml.name
    if root == "contextfile":
        return SemCor.name
    if root in ("corpus", "lexelt") and re.search(r"<lexelt\s", start):
        return LexicalSample.name
    if root == "corpus" and re.search(r"<sentence[\s>][^<]*<(wf|instance)[\s>]", start):
        return AllWords.name
    if root in ("corpus", "subcorpus", "s") and re.search(r"<(graph|body|head)[\s>/]", start):
        return TigerXml.name
    if re.search(r"""xmlns=["']http://ufal.mff.cuni.cz/pdt/pml/["']""", start[:2000]):
        return Pml.name
    if start.lstrip().startswith(("<?xml", "<!DOCTYPE")) or hint in (Pml.name, TigerXml.name):
        raise NotATreebank(file, f"XML with the root <{root}> is not PML, TIGER-XML or Senseval", 1)
    return ""  # vertical text often opens with a tag


def _conll_format(start: str, hint: str) -> str:
    if re.match(r"\s*#\s*global\.columns\s*=", start):
        return ConllU.name
    lines = [line.strip() for line in start.split("\n")[:3000]]
    body = [line for line in lines if line and line[0] != "#"]
    rows = [line.split("\t") if line.count("\t") >= 7 else line.split() for line in body]
    rows = [
        [field.strip() for field in row] + ["_", "_"]
        for row in rows
        if len(row) >= 8
        and re.fullmatch(r"[\d.-]+", row[0].strip())
        and re.fullmatch(r"\d+|_", row[6].strip())
    ]
    if any(re.match(r"#\s*(sent_id|text)\s*=|#\s*new(doc|par)\b", line) for line in lines):
        return ConllU.name
    if 2 * len(rows) <= len(body):
        return ""
    if any(not row[0].isdigit() or ":" in row[8] or "=" in row[9] for row in rows):
        return ConllU.name
    if any(row[8].isdigit() or len(row) == 10 for row in rows):
        return ConllX.name
    universal = sum(row[3] in ("_", *tagsets()["ud"]["tag"]["values"]) for row in rows)
    if hint in (ConllU.name, ConllX.name) and (hint == ConllU.name or universal < len(rows)):
        return hint
    return ConllU.name if 2 * universal > len(rows) and hint != ConllX.name else ConllX.name


def _is_word_per_line(lines: list[str], hint: str) -> bool:
    if not lines:
        return False
    # Words that have no tag yet stand alone among the others.
    tagged = [line for line in lines if len(line.split()) > 1] or lines
    if sum("	" in line and line.split("	")[0].count(" ") < 3 for line in tagged) > 0.8 * len(
        tagged
    ):
        return True
    rows = [line.split() for line in tagged]
    width, count = Counter(map(len, rows)).most_common(1)[0]
    count = max(count, sum(len(row) in (2, 3) and row[1] == row[1].upper() for row in rows))
    enough = len(lines) > 3 or hint == TaggedText.name
    return (
        enough and width <= 3 and count > (0.5 if hint == TaggedText.name else 0.95) * len(tagged)
    )
