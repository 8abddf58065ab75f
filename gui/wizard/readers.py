"""The part of the Design page for a study in which several people read the images."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets.basics import Label, button, restyle
from gui.widgets.fields import LABEL_WIDTH, Entry, Share, Source, Switch
from gui.widgets.layouts import column, row, stack
from gui.widgets.wrapping import WrappingFold
from gui.wizard.unknown import UnknownCards
from planner.editing import giving_way, readers, shape, sources
from planner.editing.readers import CONSISTENCY, CORRELATION, COUNT, SPREAD, SUCCEED
from planner.sentences import reader_pages as words

if TYPE_CHECKING:
    from planner.editing.preview import Preview

_ABOUT = (
    "Every reader reads every subject, with each test: unaided and with AI are two tests. On the Tests page, give the "
    "readers' average accuracy."
)
_ABOUT_COUNT = "Five to twenty is usual. More readers need fewer subjects."
_ABOUT_COUNT_UNDER_THE_RULE = "Three is usual where a number of them must each succeed."
_ABOUT_RULE = (
    "Such as two of three, as regulators ask of imaging agents. Each reader is then tested alone, and all are taken "
    "to be equally good. Otherwise their average is tested."
)
_SPREAD_OF_AUCS = "The standard deviation of the readers' own AUCs, such as 0.03."
_SPREAD_OF_SHARES = "The standard deviation of the readers' own sensitivities, and of their specificities, such as 5%."
_ABOUT_CORRELATION = "A correlation: 0 if each reader errs on different images, and near 1 if all err on the same."
_ABOUT_CONSISTENCY = (
    "A correlation: 1 if the best reader with one test is also the best with the other, and 0 if that tells nothing. "
    "A lower value needs more readers. Left blank it is 0.8."
)
_ABOUT_PRESETS = (
    "The cards are guesses, and their answers are rough, by formula. While one of the two questions is unanswered, the "
    "other's cards take it as moderate. A pilot with several readers gives both, on the Data page."
)
_ABOUT_ONE_ROW_OF_PRESETS = "The cards are guesses, and their answers are rough, by formula."
_ASK_FOR_CONSISTENCY = "Are the same readers best with both tests?"
_CONSISTENCY_IS_SET = "The readers' consistency between the tests is {consistency}"


class _Count(Entry):
    """Too few readers is an answer, and is not marked as a mistake."""

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, COUNT, "Number of readers", _ABOUT_COUNT)
        # That will do, while there are too few.
        self.fewest: int | None = None

    def show_problem(self, message: str) -> None:
        super().show_problem(message)
        if message and self.fewest is not None:
            restyle(self.error, "role", "warning")
            restyle(self.editor, "invalid", False)


class _Question(QWidget):
    """One value, what it comes to, and the cards for someone who does not know it."""

    def __init__(self, draft: Draft, heading: str, field: Share, usually_safest: str) -> None:
        super().__init__()
        self.field = field
        self.echo = Label(role="box")
        self.presets = UnknownCards(
            draft,
            readers.presets(draft.document, field.key),
            partial(readers.with_preset, key=field.key),
            usually_safest,
            tried=partial(readers.tried_with_preset, key=field.key),
            heading_role="soft",
        )
        column(Label(heading, "heading"), field, self.echo, self.presets, spacing=6, parent=self)

    def arrange(self) -> None:
        document = self.field.draft.document
        for name, value in readers.presets(document, self.field.key).items():
            self.presets.cards[name].retitle(f"{name}: {self.field.as_shown(value)}")
        self.presets.arrange(readers.preset_in(document, self.field.key))


class ReaderChoices(QWidget):
    # The user has just asked for readers, so their fields have appeared.
    begun = Signal()

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        switch = Switch(
            draft,
            "This is a reader study",
            _ABOUT,
            lambda: shape.has_readers(draft.document),
            lambda on: readers.with_readers(draft.document, on),
        )
        switch.key = "readers"
        switch.box.clicked.connect(self.begun)
        self._set_aside = Label(role="note")
        count = self._count = _Count(draft)
        self.use_fewest = button("", lambda: draft.set(COUNT, count.fewest), "primary")
        self._offer = row(self.use_fewest, None)
        self._offer.setContentsMargins(LABEL_WIDTH + count.grid.horizontalSpacing(), 0, 0, 0)
        self._offer.hide()
        rule = Switch(
            draft,
            "A number of readers must each succeed",
            _ABOUT_RULE,
            lambda: shape.readers_must_succeed(draft.document),
            lambda on: readers.with_rule(draft.document, on),
        )
        self._succeed = Entry(draft, SUCCEED, "Readers who must succeed", "Such as 2 of 3, on every endpoint.")
        spread = Share(draft, SPREAD, "Spread of the readers", _SPREAD_OF_AUCS)
        self.spread = _Question(draft, "How much do readers differ in skill?", spread, "Large")
        correlation = Share(draft, CORRELATION, "Agreement of readers", _ABOUT_CORRELATION)
        self.agreement = _Question(draft, "How often do two readers agree?", correlation, "High")
        self._consistency = Share(draft, CONSISTENCY, "Consistency", _ABOUT_CONSISTENCY, empty="0.8")
        self._more = WrappingFold("", self._consistency)
        self._source = WrappingFold("", Source(draft, "readers", "Source of the readers' values"))
        numbers = (count, self._offer, rule, self._succeed)
        self._settings = stack(self._set_aside, *numbers, self.spread, self.agreement, self._more, self._source)
        self.fold = WrappingFold(readers.summary(draft.document), switch, self._settings)
        column(self.fold, parent=self)
        draft.replaced.connect(lambda: self.fold.unfold(shape.has_readers(draft.document)))

    def arrange(self) -> None:
        document = self._draft.document
        self.fold.retitle(readers.summary(document))
        self._settings.setVisible(shape.has_readers(document))
        if not shape.has_readers(document):
            return
        self._set_aside.say(giving_way.notice(document))
        by_their_mean = not shape.readers_must_succeed(document)
        self._count.explain(_ABOUT_COUNT if by_their_mean else _ABOUT_COUNT_UNDER_THE_RULE)
        self._succeed.setVisible(not by_their_mean)
        self.spread.setVisible(by_their_mean)
        self.spread.field.explain(_SPREAD_OF_AUCS if shape.has_scores(document) else _SPREAD_OF_SHARES)
        self.agreement.presets.advice.say(_ABOUT_PRESETS if by_their_mean else _ABOUT_ONE_ROW_OF_PRESETS)
        for question in (self.spread, self.agreement):
            question.arrange()
        self._more.setVisible(readers.uses_consistency(document))
        consistency = self._consistency.stored().strip()[:20]
        self._more.retitle(_CONSISTENCY_IS_SET.format(consistency=consistency) if consistency else _ASK_FOR_CONSISTENCY)
        self._source.retitle(sources.summary(document, ["readers"]))

    def show_preview(self, preview: "Preview") -> None:
        for question in (self.spread, self.agreement):
            question.echo.say(preview.echoes.get(question.field.key, ""))
        fewest = self._count.fewest = preview.fewest_readers
        self._offer.setVisible(fewest is not None)
        if fewest is not None:
            self.use_fewest.setText(words.USE_THE_FEWEST.format(fewest=fewest))
            self.use_fewest.setAccessibleName(self.use_fewest.text())
