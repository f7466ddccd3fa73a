"""A draft translation of the sentence, and which example gave each of its words."""

from __future__ import annotations

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog, QLineEdit, QSplitter, QWidget

from treewright.errors import FileError
from treewright.parallel.aligning import analysed
from treewright.parallel.transfer import Option
from treewright.parallel.translating import DraftTranslation, TranslatedPart, Translator
from treewright.parallel.weights import TranslationWeights, default_weights
from treewright.project.state import Place
from treewright.treebank.edits import clean
from treewright_gui.features.translation.pairing import SentencePairing
from treewright_gui.widgets.basics import button, column, label, row, shrinkable
from treewright_gui.widgets.rows import Rows
from treewright_gui.widgets.source_editor import SourceEditor

_WHAT = "A draft from your other pairs, not general machine translation."
_KINDS = {
    "full": "same",
    "stem": "same lemma",
    "pos": "same tag",
    "missingS": "only there",
    "missingP": "only here",
}


class Drafting(QWidget):
    """A draft translation of the sentence, with the examples that gave its words."""

    def __init__(self, panel: SentencePairing) -> None:
        super().__init__()
        self._panel = panel
        self._context = panel.context
        self._session = panel.session
        self.translator: Translator | None = None
        self._place: Place | None = None
        self.text = QLineEdit()
        self.note = shrinkable(label(_WHAT, faint=True))
        self.parts: Rows[TranslatedPart] = Rows(
            ("Words", "Became", "Placed"), lambda part: part[:3]
        )
        self.options: Rows[Option] = Rows(("Use", "Score", "Gives", "Example"), self._words)
        self.terms: Rows[tuple[str, ...]] = Rows(
            ("Score", "Token", "In the example"), lambda term: term
        )
        self.weights = SourceEditor("Weights", "")
        self.weights.setPlainText(
            self._session.project.settings.translation_weights or default_weights()
        )
        self.text.setAccessibleName("Translation")
        self.text.returnPressed.connect(self._accept)
        self.parts.chosen.connect(self._list_options)
        self.options.chosen.connect(self._list_terms)
        self.options.ticked.connect(self._switch)
        self.options.entered.connect(
            lambda option: self._session.go_to(option.template.example.key)
        )
        self.weights.textChanged.connect(self._read_weights)
        self.accept_button = button("Accept as an example", self._accept, primary=True)
        self.restore_button = button("Use all examples again", self._restore)
        self.real_button = button("Back to the real translation", lambda: self._take(""))
        self.real_button.hide()
        splitter = QSplitter()
        for part in (self.parts, self.options, self.terms):
            splitter.addWidget(part)
        splitter.setSizes([380, 620, 300])
        top = row(
            self.text,
            self.accept_button,
            self.real_button,
            self.restore_button,
            button("Dictionary…", self._choose_dictionary),
        )
        self.setLayout(layout := column(column(top, self.note, margin=4), splitter, spacing=0))
        layout.setStretch(1, 1)

    def refresh(self) -> None:
        context = self._context
        bitext = self._panel.bitext
        translator = self.translator
        if self._place != self._session.place:  # the text is another sentence's
            self._place = self._session.place
            self.text.setText("")
        if not (bitext and self.isVisible()):
            return
        if translator is None:
            if not context.tasks.is_running(self, "Collecting the examples"):
                context.with_project(
                    "Collecting the examples", bitext.translator, self._adopt, owner=self
                )
            return
        off = bitext.switched_off()
        view = self._session.view
        place = self._session.place
        self.restore_button.setVisible(bool(off))
        self.real_button.setVisible(
            bool(self._panel.alignment().translation and bitext.key_for(place))
        )
        tree = analysed(view, bitext.chunker)
        context.tasks.run(
            "Drafting", lambda _: translator.draft(tree, off | {place}), self._show, owner=self
        )

    def _adopt(self, translator: Translator) -> None:
        self.translator = translator
        self.refresh()

    def _show(self, draft: DraftTranslation) -> None:
        current = self.parts.currentIndex().row()
        if not self.text.isModified():  # what the user typed stays
            self.text.setText(self._panel.alignment().translation or draft.text)
            self.text.setCursorPosition(0)
        self.note.setText(f"{_WHAT}   {draft.tree}")
        self._list_options(TranslatedPart("", "", "", []))
        self.parts.show_entries(draft.parts, widest=130)
        self.parts.go(current)

    def _words(self, option: Option) -> tuple[str, ...]:
        sides = (" ".join(word.form for word in side) for side in option.template.example.words)
        return (
            "",
            f"{option.score:.1f}",
            " ".join(option.template.translation) or "nothing",
            "  →  ".join(sides),
        )

    def _list_options(self, part: TranslatedPart) -> None:
        self.terms.show_entries([])
        self.options.show_entries(part.options, widest=130)
        self.options.ticks = dict.fromkeys(range(len(part.options)), True)
        self.options.go(0)

    def _list_terms(self, option: Option) -> None:
        terms = [
            (f"{score:+.1f}", str(term.token), _KINDS[term.kind]) for term, score in option.terms
        ]
        self.terms.show_entries(
            [*terms, (f"{option.extra:+.1f}", "", "frequency, neighbours, fluency")], widest=120
        )

    def _set_off(self, places: list[Place], is_off: bool, title: str) -> None:
        bitext = self._panel.bitext
        session = self._session
        if bitext and places:
            here = session.place
            changed = {
                p: [
                    replace(
                        session.working.sentence(p),
                        alignment=replace(bitext.alignment(p), is_off=is_off),
                    )
                ]
                for p in places
            }
            session.replace_sentences(title, changed)
            session.go_to(here)

    def _switch(self) -> None:
        off = [
            self.options.entries[n].template.example.key
            for n, tick in self.options.ticks.items()
            if not tick
        ]
        self._set_off(off, True, "Switch an example off")

    def _restore(self) -> None:
        self._set_off(
            list(self._panel.bitext.switched_off()) if self._panel.bitext else [],
            False,
            "Use all examples",
        )

    def _accept(self) -> None:
        bitext = self._panel.bitext
        text = clean(self.text.text())
        if not (bitext and text):
            return
        real = bitext.other(self._session.place)
        if real is None or self._panel.alignment().translation:
            self._take(text)
            return
        self._context.notice.warn(
            f"This sentence has a translation already: “{real.sentence.text}”",
            {"Keep it": lambda: None, "Use the draft instead": partial(self._take, text)},
        )

    def _take(self, text: str) -> None:
        """Make this text the translation; with none, the paired sentence again."""
        self.text.setModified(False)
        title = "Accept the translation" if text else "Go back to the real translation"
        self._panel.pair_with(title, self._panel.alignment().partner, text)
        if text:
            self._context.say("The pair is an example now. The Links tab shows how it is aligned.")

    def _read_weights(self) -> None:
        try:
            weights = TranslationWeights(text := self.weights.toPlainText())
        except FileError as error:
            self.weights.mark_lines({error.line: error.cause})
            return
        self.weights.mark_lines({})
        self._session.project.settings.translation_weights = text
        if self.translator:
            self.translator.weights = weights

    def _choose_dictionary(self) -> None:
        title = "A dictionary, with lines of: word -- translation"
        if path := QFileDialog.getOpenFileName(self, title, self._context.preferences.start_folder)[
            0
        ]:
            self._session.project.settings.dictionary = self._session.project.relative_path(path)
            self.translator = None
            self.refresh()
