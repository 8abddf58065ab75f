"""Regenerates the pictures in docs/images from the real app.

.venv/bin/python docs/screenshots.py      (with no screen, put xvfb-run in front)
"""

import random
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from gui.document.worker import Worker
from gui.shell import theme
from gui.shell.preferences import Preferences
from gui.shell.window import STEPS, Window
from gui.wizard.clusters import ClusterChoices
from planner.examples import examples

FOLDER = Path(__file__).parent / "images"


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def settle(window: Window) -> None:
    pause(100)
    while window.answers.plan is None or any(worker.busy for worker in window.findChildren(Worker)):
        pause(50)
    pause(400)


def shoot(window: Window, name: str) -> None:
    settle(window)
    window.grab().save(str(FOLDER / f"{name}.png"))


def show_tab(window: Window, name: str) -> None:
    window.go(window.pages.index(window.results))
    window.results.tabs.setCurrentIndex([panel.name for panel in window.results.panels].index(name))


def write_scores(path: Path) -> None:
    """A made-up marker, with every fourth subject diseased."""
    draw = random.Random(1)
    rows = ["Troponin,disease"]
    for subject in range(400):
        diseased = subject % 4 == 0
        log_mean = 3.8 if diseased else 2.0
        rows.append(f"{draw.lognormvariate(log_mean, 0.9):.1f},{diseased:d}")
    path.write_text("\n".join(rows))


def main() -> None:
    app = QApplication([])
    theme.follow_system(app)
    theme.apply(app, theme.LIGHT)
    FOLDER.mkdir(exist_ok=True)
    scratch = tempfile.TemporaryDirectory()
    window = Window(Preferences(Path(scratch.name)))
    window.resize(1280, 780)
    window.show()
    pause(400)
    window.grab().save(str(FOLDER / "start.png"))
    window.open_example("paired")
    for index, page in enumerate(window.pages[:STEPS]):
        window.go(index)
        shoot(window, page.name.lower())
    window.compare.pin()
    window.draft.set("study.design", "case-control")
    window.go(window.pages.index(window.compare))
    shoot(window, "compare")
    window.draft.undo()
    window.open_path(examples()["paired"].with_name("pilot.csv"))
    shoot(window, "data")
    scores = Path(scratch.name, "troponin.csv")
    write_scores(scores)
    window.open_path(scores)
    settle(window)
    window.data.file.judging.way.setCurrentText("At a cut-off")
    window.data.file.changed.emit()
    settle(window)
    window.data.file.scores.views[0].value.setText("20")
    window.data.file.changed.emit()
    shoot(window, "scores")
    show_tab(window, "Explore")
    lists = {"tests.1.ppv": "0.80 to 0.88 by 0.02", "study.prevalence": "0.2 to 0.4 by 0.05"}
    window.draft.set("scenarios", {"hold": "accuracy", **lists})
    shoot(window, "explore")
    window.draft.undo()
    show_tab(window, "Uncertainty")
    window.draft.set("uncertainty", {"evidence": 150, "dependence": [0.1, 0.6]})
    shoot(window, "uncertainty")
    window.draft.undo()
    window.open_example("unsure-prevalence")
    settle(window)
    window.results.show_choices()
    shoot(window, "choices")
    window.open_example("lesions")
    window.go(0)
    clusters = window.findChildren(ClusterChoices)[0]
    clusters.fold.unfold()
    window.page.scroll_to(clusters)
    shoot(window, "clusters")
    window.open_example("two-scores")
    window.go(1)
    shoot(window, "roc")
    window.open_example("readers")
    show_tab(window, "Readers")
    shoot(window, "readers")
    window.close()


if __name__ == "__main__":
    main()
