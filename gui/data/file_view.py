"""A data file's first rows with each column's role, and the questions that only the user can answer."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem, QWidget

from gui.data.score_list import Plotted, ScoreList
from gui.widgets.basics import Combo, Label, button
from gui.widgets.layouts import column, row
from planner.analysis.interim.reading import count_reference
from planner.common.errors import InputError
from planner.common.text import quoted
from planner.data import guess
from planner.data.arms import arms_in
from planner.data.coding import Coding
from planner.data.counts import Counts, count_sheet
from planner.data.published import cell_columns
from planner.data.questions import Unsettled
from planner.data.roles import NO_COUNTS
from planner.data.scores import FLATTERS, is_score
from planner.data.sheet import Sheet

_ROLES = {
    guess.UNUSED: "Not used",
    guess.TEST: "Test",
    guess.COMPARATOR: "Comparator",
    guess.REFERENCE: "Reference",
    guess.COUNT: "Count",
    guess.ARM: "Arm",
}
_RESULTS = (guess.TEST, guess.COMPARATOR, guess.REFERENCE)
_MOST_COLUMNS = 150
_MOST_VALUES_OF_A_RESULT = 8


def _columns_to_show(sheet: Sheet, proposed: list[str]) -> list[int]:
    """Of a very wide file, those that are likeliest to have a role."""

    def unlikeliness(i: int) -> tuple[bool, bool]:
        could_be_a_result = 1 <= len(sheet.columns[i].values) <= _MOST_VALUES_OF_A_RESULT
        return proposed[i] == guess.UNUSED, not could_be_a_result

    likeliest = sorted(range(len(proposed)), key=unlikeliness)[:_MOST_COLUMNS]
    return sorted(likeliest)


class FileView(QWidget):
    changed = Signal()
    sheet_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.sheet: Sheet | None = None
        self.roles: dict[int, Combo] = {}
        self._coding = Coding()
        self._asked = ""
        self._count_settled = False
        self._blind = False
        self.sheets = Combo("Sheet")
        self.table = QTableWidget()
        self.published = False
        self.scores = ScoreList()
        self.scores.changed.connect(self.changed)
        self._flatters = Label(FLATTERS, "note")
        self.changed.connect(self._arrange_scores)
        self.rows = Combo("Row")
        self.rows.setPlaceholderText("Choose a row")
        self.rows.activated.connect(self.changed)
        self.comparator = Combo("The comparator's arm")
        self.comparator.setAccessibleDescription("The arm with the standard test.")
        self.comparator.activated.connect(self.changed)
        self.sheets.setPlaceholderText("Choose a sheet")
        self.sheets.activated.connect(lambda: self.sheet_chosen.emit(self.sheets.currentData()))
        self.table.setAccessibleName("First rows of the file")
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.setTabKeyNavigation(False)
        self.table.horizontalHeader().setDefaultSectionSize(136)
        self.table.verticalHeader().setDefaultSectionSize(24)
        self.question = Label(role="warning")
        self._answered = Label(role="note")
        answers = {"It is positive": "positive", "It is negative": "negative", "Leave those rows out": "ignore"}
        self._answers = row(*(button(text, partial(self._answer, kind)) for text, kind in answers.items()), None)
        self._subjects = button("Each row is one subject", self._no_counts)
        self._forget = button("Forget these answers", self._start_again, "quiet")
        column(
            self.sheets,
            self.table,
            self.comparator,
            self.rows,
            self.scores,
            self._flatters,
            self.question,
            self._answers,
            self._subjects,
            self._answered,
            self._forget,
            spacing=6,
            parent=self,
        )
        self.show_sheet(None, [])

    def show_sheet(self, sheet: Sheet | None, proposed: list[str]) -> None:
        self.sheet = sheet
        self.roles = {}
        self._coding = Coding()
        self._count_settled = False
        self.published = bool(sheet and cell_columns(sheet))
        self.scores.forget()
        self.rows.offer({})
        self.rows.hide()
        self._arrange_scores()
        self.ask(None)
        self.table.setVisible(sheet is not None)
        self.table.setRowCount(0)
        self.sheets.setVisible(bool(sheet and len(sheet.sheets) > 1))
        self._offer_arms()
        if sheet is None:
            return
        self.sheets.offer({name: f"Sheet: {name}" for name in sheet.sheets}, sheet.name)
        shown = _columns_to_show(sheet, proposed)
        self.table.setColumnCount(len(shown))
        self.table.setRowCount(len(sheet.preview) + 1)
        self.table.setHorizontalHeaderLabels([sheet.columns[i].name for i in shown])
        self.table.setVerticalHeaderLabels(["Role", *map(str, sheet.numbers[: len(sheet.preview)])])
        self.table.setRowHeight(0, 34)
        for place, i in enumerate(shown):
            self.roles[i] = Combo(f"Role of {sheet.columns[i].name}")
            self.roles[i].offer(_ROLES, proposed[i])
            self.roles[i].activated.connect(partial(self._role_chosen, i))
            self.table.setCellWidget(0, place, self.roles[i])
            for line, cells in enumerate(sheet.preview, 1):
                self.table.setItem(line, place, QTableWidgetItem(cells[i]))
        self._offer_arms()
        self.table.setRowHidden(0, self.published)
        self._arrange_preview()

    def keep_blind(self, blind: bool) -> None:
        """While blind, no subject's results are shown, and no score is plotted by disease."""
        if blind != self._blind:
            self._blind = blind
            self._arrange_preview()

    def _arrange_preview(self) -> None:
        for line in range(1, self.table.rowCount()):
            self.table.setRowHidden(line, self._blind)
        self._arrange_scores()
        self.table.setFixedHeight(
            self.table.horizontalHeader().sizeHint().height() + self.table.verticalHeader().length() + 16
        )

    def _role_chosen(self, chosen: int, _index: int) -> None:
        """Only one column can be the comparator, the reference, the count or the arm."""
        role = self.roles[chosen].currentData()
        for i, combo in self.roles.items():
            if i != chosen and combo.currentData() == role and role not in (guess.TEST, guess.UNUSED):
                combo.offer(_ROLES, guess.TEST if role == guess.COMPARATOR else guess.UNUSED)
        self._offer_arms()
        self.changed.emit()

    def _having(self, *roles: str) -> list[int]:
        return [i for i, combo in self.roles.items() if combo.currentData() in roles and not self.published]

    def _column_having(self, role: str) -> int | None:
        return next(iter(self._having(role)), None)

    def _arrange_scores(self) -> None:
        scores = []
        if sheet := self.sheet:
            scores = [i for i in self._having(*_RESULTS) if is_score(sheet.columns[i])]
            plotted = Plotted(
                scores=scores,
                reference=None if self._blind else self._column_having(guess.REFERENCE),
                count=self._column_having(guess.COUNT),
                coding=self._coding,
                reference_cutoffs=self.scores.cutoffs(self._having(guess.REFERENCE)),
            )
            self.scores.plot(sheet, plotted)
        for widget in (self.scores, self._flatters):
            widget.setVisible(bool(scores))

    def _offer_arms(self) -> None:
        names: tuple[str, ...] = ()
        for i, combo in self.roles.items():
            if self.sheet and combo.currentData() == guess.ARM:
                # Counting the file says what is wrong with such a column.
                with contextlib.suppress(InputError):
                    names, _ = arms_in(self.sheet.columns[i])
        chosen = self.comparator.currentData()
        if names and chosen not in names:
            chosen = names[-1]
        self.comparator.offer({name: f"Comparator: {name}" for name in names}, chosen)
        self.comparator.setVisible(bool(names))

    def counter(self) -> Callable[[], Counts]:
        """A function, safe to call on another thread, that counts the file as it is now set up."""
        sheet = self.sheet
        coding = self._coding
        settled = self._count_settled
        blind = self._blind
        assert sheet is not None
        if self.published:
            return partial(count_sheet, sheet, row=self.rows.currentData())
        cutoffs = self.scores.cutoffs(self._having(*_RESULTS))
        named = {
            role: [sheet.columns[i].name for i, c in self.roles.items() if c.currentData() == role] for role in _ROLES
        }

        arms = [self.comparator.itemData(i) for i in range(self.comparator.count())]
        if arms:
            # The comparator's arm comes last.
            arms.append(arms.pop(self.comparator.currentIndex()))

        def count() -> Counts:
            if not named[guess.REFERENCE]:
                raise Unsettled(f"{guess.reference_question(sheet)} Set its role to Reference.")
            tests = (*named[guess.TEST], *named[guess.COMPARATOR])
            counts = named[guess.COUNT][0] if named[guess.COUNT] else NO_COUNTS
            if blind and not tests:
                reference = named[guess.REFERENCE][0]
                return count_reference(sheet, reference=reference, count=counts, coding=coding, cutoffs=cutoffs)
            if not tests:
                raise Unsettled("Which columns are the tests? Set their role to Test or Comparator.")
            return count_sheet(
                sheet,
                tests=tests,
                reference=named[guess.REFERENCE][0],
                count=counts,
                arm=next(iter(named[guess.ARM]), None),
                arms=tuple(arms),
                coding=coding,
                doubt_shape=not settled,
                cutoffs=cutoffs,
            )

        return count

    def ask(self, unsettled: Unsettled | None) -> None:
        self.question.say(unsettled.question if unsettled else "")
        about_value = unsettled is not None and bool(unsettled.value)
        self._answers.setVisible(about_value)
        self._subjects.setVisible(unsettled is not None and bool(unsettled.column) and not about_value)
        if unsettled and unsettled.sheets:
            self.sheets.offer({name: f"Sheet: {name}" for name in unsettled.sheets}, "")
            self.sheets.show()
        if unsettled and unsettled.rows:
            self.rows.offer({name: name for name in unsettled.rows}, "")
            self.rows.show()
        self._asked = f"{unsettled.column}={unsettled.value}" if unsettled else ""
        answered = [
            *(f"{quoted(entry)} is positive" for entry in self._coding.positive),
            *(f"{quoted(entry)} is negative" for entry in self._coding.negative),
            *(f"{quoted(entry)} is left out" for entry in self._coding.ignore),
        ]
        self._answered.say("; ".join(answered))
        self._forget.setVisible(self._coding != Coding())

    def _answer(self, kind: str) -> None:
        self._coding = replace(self._coding, **{kind: (*getattr(self._coding, kind), self._asked)})
        self.changed.emit()

    def _no_counts(self) -> None:
        self._count_settled = True
        self.changed.emit()

    def _start_again(self) -> None:
        self._coding = Coding()
        self.changed.emit()
