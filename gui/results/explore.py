"""The answer under other values, as a curve or a heat map. The lists belong to the design, and go into its report."""

from functools import partial
from itertools import zip_longest
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from gui.document.answers import Answers
from gui.document.worker import Worker
from gui.results.panel import Panel
from gui.shell import dialogs
from gui.widgets.basics import Combo, Label, button
from gui.widgets.fields import Line
from gui.widgets.layouts import Beside, column, row
from planner.common.errors import DesignError, InputError
from planner.design.grid import PREVALENCE_KEY, Grid, hold_matters, saved_grid
from planner.design.schema import ACCURACY, HOLD, STATED, Design
from planner.editing import results_tabs, trend
from planner.editing.preview import Preview
from planner.report.documents.spreadsheet import FORMATS
from planner.report.documents.sweep_table import write_sweep
from planner.report.sections import scenarios
from planner.report.words.inputs import held_measures, label_of, usual_inputs
from planner.report.words.on_screen import on_screen
from planner.scenarios.run import is_simulated, sweep
from planner.sentences.plan.results_tabs import CHOOSE_AN_INPUT, SLOW_TO_SIMULATE
from planner.solver.results import Plan, Sweep

_HELP = (
    "Choose one input for a curve, or two for a heat map. They are saved with the design, and printed in its report."
)
_HOLDS = {
    ACCURACY: "They are then the same tests at every prevalence.",
    STATED: "They are then different tests at each prevalence.",
}
_ROWS_OFFERED = 3
_LEAST_WIDTH = 600
# How many values are proposed for a new input.
_VALUES_OF_FIRST = 6
_VALUES_OF_OTHERS = 5


class Varied(QWidget):
    """One input and its values."""

    def __init__(self, position: int) -> None:
        super().__init__()
        self.key = Combo(f"Input {position} to vary")
        self.values = Line()
        self.values.setPlaceholderText("0.78 to 0.90 by 0.02, or 0.2; 0.3; 0.4")
        self.values.setAccessibleName(f"Values of input {position}")
        for editor in (self.key, self.values):
            editor.setAccessibleDescription(_HELP)
        label = Label("What if I change the" if position == 1 else "and the")
        # The names of the inputs are long, and are not cut to make room for the values.
        column(label, Beside(self.key, self.values, least_width=_LEAST_WIDTH, shares=(3, 2)), spacing=3, parent=self)


class Held(QWidget):
    """What each test keeps as the prevalence is varied."""

    def __init__(self) -> None:
        super().__init__()
        self.choice = Combo("What each test keeps as the prevalence changes")
        label = Label("keeping each test's")
        self.meaning = Label(role="note")
        column(label, self.choice, self.meaning, spacing=3, parent=self)

    def offer(self, design: Design) -> None:
        self.choice.offer({hold: held_measures(design, hold) for hold in _HOLDS}, design.hold)
        self.meaning.say(_HOLDS[design.hold])


class ExplorePanel(Panel):
    name = "Explore"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.result: Sweep | None = None
        self.rows: list[Varied] = []
        self._design: Design | None = None
        # What the result, or the work in hand, is for.
        self._asked: Design | None = None
        holder = QWidget()
        self._list = column(parent=holder, spacing=6)
        self.held = Held()
        self.held.hide()
        self._simulate = button("Simulate them all", partial(self._run, simulate=True))
        self._stop = button("Stop", self._stop_simulating, "quiet")
        self._export = button("Export table…", self._write, "quiet", "export")
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.status = Label(_HELP, "note")
        self.progress.setAccessibleName("Progress of the scenarios")
        self.error = Label(role="error")
        self.worker = Worker(self)
        self._wait = Label(role="note")
        actions = row(self._simulate, self._stop, self._export, None)
        self.add(holder, self.held, self.status, actions, self._wait, self.progress, self.error)
        self.held.choice.activated.connect(self._hold_chosen)
        self.worker.progressed.connect(lambda share, stage: self.progress.setValue(round(1000 * share)))
        self.worker.done.connect(self._show)
        self.worker.refused.connect(lambda error: self._forget(on_screen(str(error))))
        self.worker.crashed.connect(self._forget)
        self.draft.changed.connect(self._forget)
        answers.previewed.connect(self._previewed)

    @property
    def _lists(self) -> dict[str, object]:
        return {key: each for key, each in self.draft.document.get("scenarios", {}).items() if key != HOLD}

    @property
    def _hold(self) -> str:
        """A file that varies the prevalence without saying what it holds keeps the meaning that it was saved with."""
        unsaid = STATED if PREVALENCE_KEY in self._lists else ACCURACY
        return str(self.draft.get(f"scenarios.{HOLD}") or unsaid)

    def _previewed(self, preview: Preview) -> None:
        self._design = preview.design or self._design
        if self._design is not None and not self.draft.sliding:
            self._lay_out(self._design)
            self._start()

    def _lay_out(self, design: Design) -> None:
        """A row for each list, and one more to begin another."""
        lists = self._lists
        usual = usual_inputs(design)
        self.held.offer(design)
        self.held.setVisible(PREVALENCE_KEY in lists and hold_matters(design))
        while len(self.rows) <= len(lists):
            varied = Varied(len(self.rows) + 1)
            varied.key.activated.connect(partial(self._chosen, len(self.rows)))
            varied.values.textEdited.connect(partial(self._typed, len(self.rows)))
            self.rows.append(varied)
            self._list.addWidget(varied)
        rows_shown = len(lists) + 1 if len(lists) < _ROWS_OFFERED else len(lists)
        for index, (varied, key) in enumerate(zip_longest(self.rows, lists)):
            inputs = {other: label for other, label in usual.items() if other not in lists or other == key}
            varied.setVisible(index < rows_shown)
            varied.values.setEnabled(key is not None)
            if key is None:
                varied.key.offer({"": "Choose an input…"} | inputs, "")
                varied.values.setText("")
                continue
            inputs[key] = usual.get(key) or label_of(key, design)
            varied.key.offer({"": "Nothing"} | inputs, key)
            if trend.as_stated(design, key, varied.values.text()) != lists[key]:
                varied.values.setText(trend.as_typed(design, key, lists[key]))

    def _save(self, lists: list[tuple[str, object]], typing_in: str = "") -> None:
        document = {key: value for key, value in self.draft.document.items() if key != "scenarios"}
        self.draft.edit(document | ({"scenarios": {HOLD: self._hold, **dict(lists)}} if lists else {}), typing_in)

    def _hold_chosen(self, _place: int) -> None:
        self.draft.set(f"scenarios.{HOLD}", self.held.choice.currentData())

    def _chosen(self, index: int, _place: int) -> None:
        key = self.rows[index].key.currentData()
        lists = list(self._lists.items())
        if self._design is not None and key not in self._lists:
            if key:
                typed = trend.proposed_list(self._design, key, _VALUES_OF_FIRST if index == 0 else _VALUES_OF_OTHERS)
                self.rows[index].values.setText(typed)
                lists[index : index + 1] = [(key, trend.as_stated(self._design, key, typed))]
            else:
                self.rows[index].values.setText("")
                del lists[index : index + 1]
            self._save(lists)

    def _typed(self, index: int, text: str) -> None:
        lists = list(self._lists.items())
        if self._design is not None and index < len(lists):
            key, _ = lists[index]
            lists[index] = key, trend.as_stated(self._design, key, text)
            self._save(lists, f"scenarios {index}")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._start()

    def _grid(self) -> Grid:
        return saved_grid(self._asked) if self._asked else {}

    def _start(self) -> None:
        design = self.answers.preview.design if self.answers.preview else None
        if self.isVisible() and design is not None and design != self._asked:
            self._asked = design
            try:
                self._run(simulate=False)
            except DesignError as error:
                # A fault of the lists as a whole needs no name.
                faults = (
                    problem.message if problem.field == "scenarios" else str(problem) for problem in error.problems
                )
                self._forget("\n".join(map(on_screen, faults)))

    def _run(self, *, simulate: bool) -> None:
        design = self._asked
        grid = self._grid()
        if design and grid:
            self.worker.start(
                lambda progress, cancel: sweep(design, grid, simulate=simulate, progress=progress, cancel=cancel)
            )
        self._show_controls()

    def _stop_simulating(self) -> None:
        """The answers by formula stay."""
        self.worker.cancel()
        self._show_controls()

    def _forget(self, error: str = "") -> None:
        """Whatever is shown belongs to the design as it stands."""
        self.worker.cancel()
        self.result = None
        self._asked = None
        self.error.say(error)
        self.view.show_blocks([])
        self._show_controls()

    @property
    def _simulated(self) -> bool:
        return self.result is not None and any(scenario.recommended for scenario in self.result.scenarios)

    def _show(self, result: Sweep) -> None:
        first = self.result is None
        self.result = result
        if (
            first
            and is_simulated(result.design, self._grid())
            and not results_tabs.is_slow_to_simulate(self.draft.document)
        ):
            self._run(simulate=True)
        self.view.show_blocks(scenarios.blocks(result))
        self._show_controls()

    def _show_controls(self) -> None:
        if self.result is not None:
            self.say(scenarios.verdict(self.result))
        else:
            self.say("" if self._lists else CHOOSE_AN_INPUT)
        self.progress.setValue(0)
        self.progress.setVisible(self.worker.busy)
        self._simulate.setVisible(self.result is not None and not (self._simulated or self.worker.busy))
        is_slow = results_tabs.is_slow_to_simulate(self.draft.document)
        self._wait.say(SLOW_TO_SIMULATE if is_slow and self.result is not None and not self._simulated else "")
        self._stop.setVisible(self.result is not None and self.worker.busy)
        self._export.setVisible(self.result is not None)

    def show_plan(self, plan: Plan | None) -> None:
        """What is shown here comes from the scenarios, and does not wait for the plan."""

    def _write(self) -> None:
        result = self.result
        if result and (path := dialogs.file_to_write(self, "Export the scenarios", Path("scenarios.csv"), FORMATS)):
            try:
                write_sweep(result, path, in_words=True)
            except InputError as error:
                dialogs.complain(self, str(error))
