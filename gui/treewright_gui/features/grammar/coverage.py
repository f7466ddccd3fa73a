"""The sentences that a grammar misses, and those with a rule that the treebank hardly uses."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from treewright.progress import Progress
from treewright.project.bulk import finished_trees, views_of
from treewright.project.project import Project
from treewright.project.state import Place
from treewright.proposals.grammars.extracting import rare_rules
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.grammar.rules import GrammarEditor
from treewright_gui.widgets.basics import button, column, label, row, shrinkable
from treewright_gui.widgets.rows import Rows

CoverageRow = tuple[Place, str, str]


class Coverage(QWidget):
    """Lists the sentences that a grammar misses, or that use a rare rule."""

    def __init__(self, context: EditorContext, rules: GrammarEditor) -> None:
        super().__init__()
        self._context = context
        self._rules = rules
        self.summary = shrinkable(label("Choose what to look for.", faint=True))
        self.rows: Rows[CoverageRow] = Rows(
            ("Sentence", "What", "Text"),
            lambda found: (f"{(context.session.row_of(found[0]) or 0) + 1:,}", *found[1:]),
        )
        self.rows.chosen.connect(lambda found: context.session.go_to(Place(*found[0])))
        self.uncovered = button("Sentences without a parse", self._find_uncovered)
        self.rare = button("The treebank's rare rules", self._find_rare)
        top = row(self.uncovered, self.rare, self.summary, margin=4)
        top.setStretch(2, 1)
        self.setLayout(column(top, self.rows, spacing=0))

    def _find_uncovered(self) -> None:
        bench = self._rules.bench
        session = self._context.session
        state = session.working.id
        tree = session.tree
        if bench is None:
            self.summary.setText("Write or extract a grammar first.")
            return

        def work(project: Project, progress: Progress) -> tuple[str, list[CoverageRow]]:
            views = views_of(project.state(state), tree, progress)
            judged = [(p, bench.why_not_covered(view), view.sentence.text) for p, view in views]
            found = [finding for finding in judged if finding[1]]
            return f"{len(judged) - len(found):,} of {len(judged):,} are covered.", found

        self._context.with_project("Parsing all sentences", work, self._show, owner=self)

    def _find_rare(self) -> None:
        state = self._context.session.working.id
        tree = self._context.session.tree

        def work(project: Project, progress: Progress) -> tuple[str, list[CoverageRow]]:
            trees = finished_trees(project, state, tree, progress)
            places = list(trees)
            rules = rare_rules(list(trees.values()))
            found = [
                (places[number], f"{rule} ({len(numbers)}×)", trees[places[number]].sentence.text)
                for rule, numbers in rules
                for number in numbers
            ]
            return f"{len(rules):,} rules occur once or twice.", found

        self._context.with_project("Counting the rules", work, self._show, owner=self)

    def _show(self, result: tuple[str, list[CoverageRow]]) -> None:
        self.summary.setText(result[0])
        self.rows.show_entries(result[1], widest=280)
