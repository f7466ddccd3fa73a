"""The parses of the sentence at hand, and how the parser came to them."""

from __future__ import annotations

from math import floor, log

from PySide6.QtWidgets import QSplitter, QWidget

from treewright.comparison.changes import changed_nodes
from treewright.proposals.grammars.bench import ALGORITHMS
from treewright.proposals.grammars.grammar import Parse, Parsing
from treewright.treebank.heads import node_label
from treewright.treebank.view import TreeView
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.thumbnail import Thumbnail
from treewright_gui.context.errors import explained
from treewright_gui.features.grammar.rules import GrammarEditor
from treewright_gui.widgets.basics import (
    DropDown,
    NumberBox,
    button,
    column,
    grey_out,
    label,
    row,
    shrinkable,
)
from treewright_gui.widgets.rows import Rows

_MOST = 50


def _probability(logarithm: float) -> str:
    """A probability as text, from its logarithm; also one that is too small for a float."""
    power = floor(logarithm / log(10) + 1e-9)
    digits = 10 ** (logarithm / log(10) - power)
    return f"{digits * 10**power:.3g}" if power > -4 else f"{digits:.2f}e{power}"


class Parses(QWidget):
    """The grammar's parses of the sentence at hand, with the parser's trace."""

    def __init__(self, context: EditorContext, rules: GrammarEditor) -> None:
        super().__init__()
        self._context = context
        self._rules = rules
        self._parsed: object = None
        self.algorithm = DropDown()
        self.steps = NumberBox(10, 2_000_000, "Up to ", " steps")
        self.algorithm.addItems(ALGORITHMS)
        self.algorithm.setAccessibleName("Algorithm")
        self.steps.setAccessibleName("Step limit")
        self.steps.setValue(100_000)
        self.steps.setKeyboardTracking(False)
        self.summary = shrinkable(label(faint=True, wrap=True))
        self.picture = Thumbnail()
        self.picture.readable = 0.5
        self.rows: Rows[Parse] = Rows(
            ("Probability", "Parse"), lambda p: (_probability(p.log_probability), str(p.derivation))
        )
        self.trace: Rows[tuple[str, ...]] = Rows(("Span", "Words", "Symbols"), tuple)
        for signal in (rules.changed, self.algorithm.currentIndexChanged, self.steps.valueChanged):
            signal.connect(lambda *_: self._parse())
        self.adopt_button = button("Adopt", lambda: self._adopt(self.rows.current))
        self.rows.chosen.connect(self._draw)
        self.rows.entered.connect(self._adopt)
        splitter = QSplitter()
        top = row(self.algorithm, self.steps, self.summary, self.adopt_button, margin=4)
        top.setStretch(2, 1)
        for part in (self.rows, self.picture):
            splitter.addWidget(part)
        splitter.setSizes([250, 420])
        self.setLayout(layout := column(top, splitter, spacing=0))
        layout.setStretch(1, 1)

    def follow_sentence(self) -> None:
        view = self._context.session.view
        words = [(node.id, view.form(node), node_label(view, node)) for node in view.terminals]
        if words != self._parsed:
            self._parsed = words
            self._parse()

    def _parse(self) -> None:
        bench = self._rules.bench
        view = self._context.session.view
        algorithm = self.algorithm.currentText()
        steps = self.steps.value()
        self.steps.setVisible("CYK" not in algorithm)
        self._show(Parsing([]))
        self.summary.setText("" if bench else "Write or extract a grammar first.")
        self._context.tasks.run(
            "Parsing",
            lambda _: bench.parse(view, algorithm, _MOST, steps) if bench else None,
            lambda parsing: self._show(parsing) if parsing else None,
            failed=lambda error: self.summary.setText(explained(error)),
            owner=self,
        )

    def _show(self, parsing: Parsing) -> None:
        count = len(parsing.parses)
        or_more = " or more" if count == _MOST else ""
        lines = [f"Parses: {count}{or_more}." if count else "No parse."]
        if parsing.log_probability is not None:
            lines.append(f"The sentence's probability is {_probability(parsing.log_probability)}.")
        if parsing.stopped:
            lines.append("Stopped at the step limit.")
        if count:
            lines.append("Enter adopts one.")
        self.summary.setText(" ".join(lines))
        self.trace.show_entries(parsing.trace, parsing.headings, widest=300)
        self.rows.show_entries(parsing.parses)
        grey_out(self.adopt_button, "" if count else "There is no parse to adopt.")
        self.picture.show_tree(None, self._context.canvas.look)
        self.rows.go(0)

    def _draw(self, parse: Parse) -> None:
        if bench := self._rules.bench:
            view = self._context.session.view
            adopted = TreeView(bench.adopted(view, parse), view.scheme)
            self.picture.differing = changed_nodes(view, adopted) if view.phrases else ()
            self.picture.show_tree(adopted, self._context.canvas.look)
            self.picture.reveal(self.picture.drawing.nodes[view.terminals[0].id])

    def _adopt(self, parse: Parse | None) -> None:
        if parse and (bench := self._rules.bench):
            self.rows.setFocus()  # so that undo takes this back, and not the grammar's text
            self._context.guarded(
                lambda: self._context.session.edit(
                    "Adopt a parse", lambda s, scheme: bench.adopted(TreeView(s, scheme), parse)
                )
            )
