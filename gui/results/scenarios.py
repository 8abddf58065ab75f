"""The design under lists of other values, as a table and a plot."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QLineEdit, QProgressBar, QWidget

from gui import dialogs
from gui.answers import Answers
from gui.results.panel import Panel
from gui.widgets.basics import Combo, Label, button, column, row
from gui.worker import Worker
from planner.errors import InputError
from planner.preview import Preview
from planner.report.documents.spreadsheet import FORMATS
from planner.report.documents.sweep_table import write_sweep
from planner.report.sections.scenarios import sweep_chart, sweep_grid
from planner.report.words.inputs import usual_inputs
from planner.scenarios.run import sweep
from planner.solver.results import Plan, Sweep

_HELP = (
    "Choose an input, or type any key of the design file, and list the values that a reviewer might ask about. "
    "Every combination is planned."
)


class Varied(QWidget):
    """One input and its values."""

    def __init__(self, position: int) -> None:
        super().__init__()
        self.key, self.values = Combo(f"Input {position} to vary"), QLineEdit(placeholderText="Values: 0.2; 0.3; 0.4")
        self.key.setEditable(True)
        self.key.setInsertPolicy(Combo.InsertPolicy.NoInsert)
        self.key.setFixedWidth(290)
        self.values.setAccessibleName(f"Values of input {position}")
        for editor in (self.key, self.values):
            editor.setAccessibleDescription(_HELP)
        column(row(self.key, self.values), parent=self)

    @property
    def chosen(self) -> str:
        index = self.key.findText(self.key.currentText())
        return str(self.key.itemData(index)) if index >= 0 else self.key.currentText()

    def offer(self, inputs: dict[str, str], default: int) -> None:
        chosen = self.chosen or list(inputs)[default % len(inputs)]
        self.key.offer(inputs, chosen)
        if chosen not in inputs:
            self.key.setEditText(chosen)


class ScenariosPanel(Panel):
    name = "Scenarios"

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.result: Sweep | None = None
        self.rows: list[Varied] = []
        holder = QWidget()
        self._list, self._inputs = column(parent=holder, spacing=6), {"study.prevalence": "Prevalence"}
        self.quick = QCheckBox("Formula only, which is far quicker")
        self.quick.setAccessibleName("Formula only")
        self.quick.setAccessibleDescription("Skips the simulation, so the sizes are approximate.")
        self._run, self._cancel = button("Run", self.run, "primary"), button("Cancel", self.forget)
        self._export = button("Export table…", self._write, icon="export")
        self.progress, self.status = QProgressBar(maximum=1000, textVisible=False), Label(role="soft")
        self.progress.setAccessibleName("Progress of the scenarios")
        self.error, self.worker = Label(role="error"), Worker(self)
        self.add(
            Label(_HELP, "note"), holder, row(button("Vary another input", self.add_row, "quiet"), None, self.quick)
        )
        self.add(row(self._run, self._cancel, None, self._export), self.progress, self.status, self.error)
        self.add_row()
        self.worker.progressed.connect(self._progressed)
        self.worker.done.connect(self._show)
        self.worker.refused.connect(self._refused)
        self.worker.crashed.connect(self.forget)
        self.quick.toggled.connect(self.forget)
        self.draft.changed.connect(self.forget)
        answers.previewed.connect(self._offer)

    def add_row(self) -> None:
        varied = Varied(len(self.rows) + 1)
        varied.offer(self._inputs, len(self.rows))
        varied.values.returnPressed.connect(self.run)
        varied.values.textEdited.connect(self.forget)
        varied.key.currentTextChanged.connect(self.forget)
        self.rows.append(varied)
        self._list.addWidget(varied)

    def _offer(self, preview: Preview) -> None:
        if preview.design is not None:
            self._inputs = usual_inputs(preview.design)
            for i, varied in enumerate(self.rows):
                varied.offer(self._inputs, i)

    def run(self) -> None:
        self.forget()
        design = self.answers.preview.design if self.answers.preview else None
        lists = [(varied.chosen, varied.values.text()) for varied in self.rows if varied.values.text().strip()]
        simulate = not self.quick.isChecked()
        if design is None:
            self.error.say("Complete the design first.")
            return
        self.worker.start(
            lambda progress, cancel: sweep(design, lists, simulate=simulate, progress=progress, cancel=cancel)
        )
        self._show(None)

    def forget(self) -> None:
        """Whatever is shown belongs to the design and the lists as they stand."""
        self.worker.cancel()
        self._show(None)

    def _refused(self, error: Exception) -> None:
        self.forget()
        self.error.say(str(error))

    def _progressed(self, share: float, stage: str) -> None:
        self.progress.setValue(round(1000 * share))
        self.status.say(stage)

    def _show(self, result: Sweep | None) -> None:
        self.result, busy = result, self.worker.busy
        self._progressed(0, "")
        self.error.say("")
        self.progress.setVisible(busy)
        self._cancel.setEnabled(busy)
        self._export.setEnabled(result is not None)
        self.view.show_blocks([sweep_chart(result), sweep_grid(result)] if result else [])

    def show_plan(self, plan: Plan | None) -> None:
        """Scenarios do not wait for the plan."""

    def _write(self) -> None:
        result = self.result
        if result and (path := dialogs.file_to_write(self, "Export the scenarios", Path("scenarios.csv"), FORMATS)):
            try:
                write_sweep(result, path)
            except InputError as error:
                dialogs.complain(self, str(error))
            else:
                self.status.say(f"Wrote {path}.")
