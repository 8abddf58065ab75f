"""A data file's first rows with each column's role, and the questions that only the user can answer."""

import contextlib
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem, QWidget

from gui.data.judging import Judging
from gui.data.meanings import Meanings
from gui.data.score_list import Plotted, ScoreList
from gui.widgets.basics import Combo, Label, button
from gui.widgets.layouts import column
from planner.common.errors import InputError
from planner.data import guess
from planner.data.arms import arms_in
from planner.data.counts import Counts
from planner.data.published import cell_columns, holds_counts, row_names
from planner.data.questions import Unsettled
from planner.data.reads import Reads
from planner.data.scores import FLATTERS, is_score, needs_cutoff, ranges_of
from planner.data.sheet import Column, Sheet
from planner.editing.data_roles import MOST_TESTS_OF_READS, Choices, read_as_chosen

_ROLES = {
    guess.UNUSED: "Not used",
    guess.TEST: "Test",
    guess.COMPARATOR: "Comparator",
    guess.REFERENCE: "Reference",
    guess.OUTCOME: "Outcome",
    guess.COUNT: "Count",
    guess.ARM: "Arm",
    guess.CLUSTER: "Patient ID",
    guess.LONG: "Name of test",
    guess.SUBJECT: "Subject ID",
    guess.READER: "Reader",
}
_ROLES_BESIDE_COUNTS = {role: _ROLES[role] for role in (guess.UNUSED, guess.CLUSTER)}
_ABOUT_ROLES = {
    guess.OUTCOME: "Outcome: the arms are compared on the share who have it. No test or reference standard is read.",
    guess.CLUSTER: "Patient ID: rows that share one belong together, as do a patient's lesions or a clinic's patients.",
    guess.LONG: "Name of test: each subject has a row for each test, and this column says which.",
    guess.SUBJECT: "Subject ID: the rows that share one are joined into one, such as a lesion's results on two tests.",
    guess.READER: "Reader: every reader read every subject, and this column says whose read each row is.",
}
# A column can name the tests of separate arms or of the same subjects, but not both.
_NAMING_TESTS = (guess.ARM, guess.LONG)
_TESTS = (guess.TEST, guess.COMPARATOR)
_OF_ACCURACY = (*_TESTS, guess.REFERENCE)
_RESULTS = (*_OF_ACCURACY, guess.OUTCOME)
_MOST_COLUMNS = 150
_ROWS_SHOWN = 3
_MOST_VALUES_OF_A_RESULT = 8


def _rivals(role: str) -> tuple[str, ...]:
    """The roles that no other column can keep beside this one. Only that of a test can be had by several."""
    if role == guess.UNUSED:
        return ()
    if role == guess.TEST:
        return (guess.OUTCOME,)
    if role == guess.OUTCOME:
        return (*_RESULTS, guess.READER)
    if role == guess.READER:
        return (role, guess.OUTCOME, guess.ARM, guess.COUNT)
    if role == guess.COUNT:
        return (role, guess.READER)
    if role == guess.ARM:
        return (*_NAMING_TESTS, guess.READER)
    if role in _OF_ACCURACY:
        return (role, guess.OUTCOME)
    return _NAMING_TESTS if role in _NAMING_TESTS else (role,)


def _is_numeric(asked_of: Column) -> bool:
    return len({found for found in ranges_of(asked_of) if found}) > 1


def _on_the_scale_of(score: Column, other: Column) -> bool:
    steps = set(filter(None, ranges_of(other)))
    return len(steps) > 2 and steps <= set(ranges_of(score))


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
        self._found_ids: int | None = None
        # Columns with too few values to be known for scores, which the user has said that they are.
        self._called_scores: set[int] = set()
        self._count_settled = False
        self._at_interim = False
        self._blind = False
        # The tests' names, once the user has moved one.
        self._order: tuple[str, ...] = ()
        self.sheets = Combo("Sheet")
        self.table = QTableWidget()
        self.published = False
        self.judging = Judging()
        self.judging.changed.connect(self.changed)
        self.scores = ScoreList()
        self.scores.changed.connect(self.changed)
        self._flatters = Label(FLATTERS, "note")
        self.changed.connect(self._arrange_scores)
        self.rows = Combo("Row")
        self.rows.setPlaceholderText("Choose one")
        self.rows.activated.connect(self.changed)
        self.comparator = Combo("The comparator")
        self.comparator.setAccessibleDescription("The standard test, or its arm.")
        self.comparator.activated.connect(self._forget_order)
        self.comparator.activated.connect(self.changed)
        # Of three or more, the one that is set against the comparator, where only a pair can be analysed.
        self.compared = Combo("The test to compare")
        self.compared.activated.connect(self._forget_order)
        self.compared.activated.connect(self.changed)
        self.sheets.setPlaceholderText("Choose a sheet")
        self.sheets.activated.connect(lambda: self.sheet_chosen.emit(self.sheets.currentData()))
        self.table.setAccessibleName("First rows of the file")
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.setTabKeyNavigation(False)
        self.table.horizontalHeader().setDefaultSectionSize(136)
        self.table.verticalHeader().setDefaultSectionSize(24)
        self.question = Label(role="warning")
        self._about_roles = Label(role="note")
        self.meanings = Meanings()
        self.meanings.changed.connect(self.changed)
        self.meanings.called_a_score.connect(self._take_as_score)
        self.meanings.forgotten.connect(self._forget_scores)
        self._subjects = button("Each row is one subject", self._no_counts)
        column(
            self.sheets,
            self.table,
            self._about_roles,
            self.compared,
            self.comparator,
            self.rows,
            self.judging,
            self.scores,
            self._flatters,
            self.question,
            self._subjects,
            self.meanings,
            spacing=6,
            parent=self,
        )
        self.show_sheet(None, [])

    def show_sheet(self, sheet: Sheet | None, proposed: list[str]) -> None:
        self.sheet = sheet
        self.roles = {}
        self._forget_order()
        self._found_ids = proposed.index(guess.CLUSTER) if guess.CLUSTER in proposed else None
        self._count_settled = False
        self.published = bool(sheet and holds_counts(sheet))
        self.meanings.reset()
        self._called_scores = set()
        self.judging.reset()
        self.scores.forget()
        self.rows.offer({})
        self.rows.hide()
        self._arrange_scores()
        self.ask(None)
        self.table.setVisible(sheet is not None)
        self.table.setRowCount(0)
        self.sheets.setVisible(bool(sheet and len(sheet.sheets) > 1))
        self._follow_roles()
        if sheet is None:
            return
        self.sheets.offer({name: f"Sheet: {name}" for name in sheet.sheets}, sheet.name)
        shown = _columns_to_show(sheet, proposed)
        self.table.setColumnCount(len(shown))
        preview = sheet.preview[:_ROWS_SHOWN]
        self.table.setRowCount(len(preview) + 1)
        self.table.setHorizontalHeaderLabels([sheet.columns[i].name for i in shown])
        self.table.setVerticalHeaderLabels(["Role", *map(str, sheet.numbers[: len(preview)])])
        self.table.setRowHeight(0, 34)
        counted_already = {cells.position for cells in cell_columns(sheet)}
        for place, i in enumerate(shown):
            self.roles[i] = Combo(f"Role of {sheet.columns[i].name}")
            if i in counted_already:
                self.roles[i].offer({guess.COUNT: _ROLES[guess.COUNT]}, guess.COUNT)
                self.roles[i].setEnabled(False)
            else:
                self.roles[i].offer(self._on_offer, proposed[i])
            self.roles[i].activated.connect(partial(self._role_chosen, i))
            self.table.setCellWidget(0, place, self.roles[i])
            for line, cells in enumerate(preview, 1):
                self.table.setItem(line, place, QTableWidgetItem(cells[i]))
        self._follow_roles()
        self.table.setRowHidden(0, self.published and not counted_already)
        self._arrange_preview()

    def follow_stage(self, *, at_interim: bool, blind: bool) -> None:
        """An interim has no AUC. While blind, no subject's results are shown, and no score is plotted by disease."""
        if (at_interim, blind) != (self._at_interim, self._blind):
            self._at_interim = at_interim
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
        role = self.roles[chosen].currentData()
        self._forget_order()
        for i in self._having(*_rivals(role)):
            if i != chosen:
                was_the_comparator = role == self.roles[i].currentData() == guess.COMPARATOR
                self.roles[i].offer(self._on_offer, guess.TEST if was_the_comparator else guess.UNUSED)
        self._follow_roles()
        self._offer_rows()
        self.changed.emit()

    @property
    def of_outcome(self) -> bool:
        return bool(self._having(guess.OUTCOME))

    @property
    def _on_offer(self) -> dict[str, str]:
        return _ROLES_BESIDE_COUNTS if self.published else _ROLES

    def _follow_roles(self) -> None:
        self._offer_arms()
        explained = [role for role in _ABOUT_ROLES if self._having(role)]
        if guess.READER in explained and guess.CLUSTER in explained:
            # The patients are then what was read, and no clusters.
            explained.remove(guess.CLUSTER)
        self._about_roles.say("\n".join(_ABOUT_ROLES[role] for role in explained))
        self.meanings.offer_columns(self._names(*_RESULTS), next(iter(self._names(guess.REFERENCE)), ""))

    def _names(self, *roles: str) -> list[str]:
        return [self.sheet.columns[i].name for i in self._having(*roles)] if self.sheet else []

    def _is_score(self, place: int) -> bool:
        assert self.sheet is not None
        return place in self._called_scores or is_score(self.sheet.columns[place])

    def _forget_scores(self) -> None:
        self._called_scores = set()

    def _having(self, *roles: str) -> list[int]:
        return [i for i, combo in self.roles.items() if combo.currentData() in roles]

    def _column_having(self, role: str) -> int | None:
        return next(iter(self._having(role)), None)

    def _needing_cutoffs(self) -> list[int]:
        roles = (guess.REFERENCE,) if self.judging.by_auc else _RESULTS
        return [i for i in self._having(*roles) if self._is_score(i)]

    def _named_by_column(self) -> tuple[str, ...]:
        """The arms or the tests that a column names and that are to be analysed, with the comparator last."""
        names = [self.comparator.itemData(i) for i in range(self.comparator.count())]
        if not names:
            return ()
        comparator = names.pop(self.comparator.currentIndex())
        return (self.compared.currentData(), comparator) if self.compared.count() else (*names, comparator)

    def _offer_a_pair(self, *, needed: bool) -> None:
        names = [self.comparator.itemData(i) for i in range(self.comparator.count())]
        others = []
        if needed and len(names) > MOST_TESTS_OF_READS:
            others = [name for name in names if name != self.comparator.currentData()]
        chosen = self.compared.currentData()
        if others and chosen not in others:
            chosen = others[0]
        self.compared.offer({name: f"Test: {name}" for name in others}, chosen)
        self.compared.setVisible(bool(others))

    def _arrange_judging(self) -> None:
        """The AUC is on offer where every test is a score."""
        tests = self._having(*_TESTS)
        has_auc = bool(tests) and all(map(self._is_score, tests)) and not self._at_interim
        self._offer_a_pair(needed=(has_auc and self.judging.prefers_auc) or bool(self._having(guess.READER)))
        names = self._named_by_column() or tuple(self._names(*_TESTS))
        self.judging.offer(names if has_auc else ())
        self.meanings.take_as_ranked(self._names(*_TESTS) if self.judging.by_auc else [])

    def _arrange_scores(self) -> None:
        self._arrange_judging()
        scores = self._needing_cutoffs()
        if sheet := self.sheet:
            plotted = Plotted(
                scores=scores,
                reference=None if self._blind else self._column_having(guess.REFERENCE),
                count=self._column_having(guess.COUNT),
                coding=self.meanings.coding,
                reference_cutoffs=self.scores.cutoffs(self._having(guess.REFERENCE)),
            )
            self.scores.plot(sheet, plotted)
        for widget in (self.scores, self._flatters):
            widget.setVisible(bool(scores))

    def _offer_arms(self) -> None:
        names: tuple[str, ...] = ()
        for i, combo in self.roles.items():
            if self.sheet and combo.currentData() in _NAMING_TESTS:
                # Counting the file says what is wrong with such a column.
                with contextlib.suppress(InputError):
                    names, _ = arms_in(self.sheet.columns[i])
        chosen = self.comparator.currentData()
        if names and chosen not in names:
            chosen = names[-1]
        self.comparator.offer({name: f"Comparator: {name}" for name in names}, chosen)
        self.comparator.setVisible(bool(names))

    def _offer_rows(self) -> None:
        """Counts that are no longer taken as patients' may be separate tables, of which one can be chosen."""
        if not (self.sheet and cell_columns(self.sheet)):
            return
        self.rows.offer({})
        self.rows.hide()
        if self._found_ids is not None and self._column_having(guess.CLUSTER) is None:
            self.rows.offer({name: name for name in row_names(self.sheet)}, "")
            self.rows.show()

    def reorder(self, names: tuple[str, ...]) -> None:
        """The last becomes the comparator, wherever the file's view shows that."""
        self._order = names
        if self.comparator.count():
            self.comparator.setCurrentIndex(self.comparator.findData(names[-1]))
            if self.compared.count():
                self._offer_a_pair(needed=True)
                self.compared.setCurrentIndex(self.compared.findData(names[0]))
        elif not self.published:
            for i, name in zip(self._having(*_TESTS), self._names(*_TESTS), strict=True):
                self.roles[i].offer(self._on_offer, guess.COMPARATOR if name == names[-1] else guess.TEST)
        self.changed.emit()

    def _forget_order(self) -> None:
        self._order = ()

    def counter(self) -> Callable[[], Counts | Reads]:
        """A function, safe to call on another thread, that counts the file as it is now set up."""
        assert self.sheet is not None
        choices = Choices(
            roles={i: combo.currentData() for i, combo in self.roles.items()},
            found_ids=self._found_ids,
            coding=self.meanings.coding,
            cutoffs=self.scores.cutoffs(self._needing_cutoffs()),
            order=self._named_by_column(),
            row=self.rows.currentData(),
            rows_are_subjects=self._count_settled,
            moved=self._order,
            by_auc=self.judging.by_auc,
            lower=self.judging.running_lower,
        )
        return partial(read_as_chosen, self.sheet, choices, at_interim=self._at_interim, blind=self._blind)

    def ask(self, unsettled: Unsettled | None) -> None:
        may_be_a_score = False
        if self.sheet and unsettled and unsettled.value:
            asked_of = self.sheet.column(unsettled.column)
            is_to_be_cut = asked_of.position in self._called_scores and asked_of.position in self._needing_cutoffs()
            if is_to_be_cut and not self.scores.cutoffs([asked_of.position]):
                unsettled = needs_cutoff([asked_of])
            else:
                may_be_a_score = not self._is_score(asked_of.position) and _is_numeric(asked_of)
        self.question.say(unsettled.question if unsettled else "")
        self.meanings.ask(unsettled, may_be_a_score=may_be_a_score)
        self._subjects.setVisible(unsettled is not None and bool(unsettled.column) and not unsettled.value)
        if unsettled and unsettled.sheets:
            self.sheets.offer({name: f"Sheet: {name}" for name in unsettled.sheets}, "")
            self.sheets.show()
        if unsettled and unsettled.rows:
            self.rows.offer({name: name for name in unsettled.rows}, "")
            self.rows.show()

    def _take_as_score(self, name: str) -> None:
        """So is another test that is on the same scale."""
        assert self.sheet is not None
        called = self.sheet.column(name)
        self._called_scores.add(called.position)
        if called.position in self._having(*_TESTS):
            others = (self.sheet.columns[i] for i in self._having(*_TESTS))
            self._called_scores.update(other.position for other in others if _on_the_scale_of(called, other))
        self.changed.emit()

    def _no_counts(self) -> None:
        self._count_settled = True
        self.changed.emit()
