"""The project's own rules, written as queries."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from treewright.counting import counted
from treewright.formats.atomic import write_files
from treewright.project.reviewing import rules_text
from treewright.queries.request import QueryError
from treewright.queries.syntax import read_rules
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.basics import button, column, label, row, shrinkable
from treewright_gui.widgets.source_editor import SourceEditor

_EXAMPLE = """A rule describes an error, and may say how to mend it:

rule "not is an adverb" { pattern { X [lemma=not, tag<>ADV] } commands { X.tag = ADV } }"""


class OwnRules(QWidget):
    """The editor of the project's own rules, which are written as queries."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self._project = context.session.project
        self.editor = SourceEditor("Rules", _EXAMPLE)
        self.message = shrinkable(label(faint=True))
        self.editor.setPlainText(self._project.settings.rules)
        self.editor.textChanged.connect(self.read)
        self.export_button = button(
            "Export for treewright check…", lambda: context.guarded(self._export)
        )
        self.setLayout(
            column(
                self.editor, bottom := row(self.message, self.export_button, margin=4), spacing=0
            )
        )
        bottom.setStretch(0, 1)

    def read(self) -> bool:
        """Store the text of the rules, and say whether it is free of mistakes."""
        text = self._project.settings.rules = self.editor.toPlainText()
        try:
            self.message.setText(counted(len(read_rules(text).requests), "rule"))
            self.editor.mark_lines({})
        except QueryError as error:
            self.message.setText(f"Line {error.line}, column {error.column}: {error.cause}")
            self.editor.mark_lines({error.line: error.cause})
        return not self.editor.mistakes

    def _export(self) -> None:
        start = f"{self._context.preferences.start_folder}/rules.grs"
        if path := QFileDialog.getSaveFileName(self, "Export the rules", start, "Rules (*.grs)")[0]:
            write_files({Path(path): rules_text(self._project).encode()}, Path(path))
            self._context.say("Exported the rules, with what you said is right.")
