"""The list of steps, at the window's left."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem, QWidget

from gui.shell import theme
from gui.widgets.basics import Label, named
from gui.widgets.layouts import column, row

# The list is shown before the pages that it names are built.
STEP_NAMES = ("Design", "Tests", "Dependence", "Hypothesis", "Results", "Report")


class Sidebar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        named(self, "steps")
        self.steps = named(QListWidget(), "list")
        self.steps.setAccessibleName("Steps")
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.addItems([f"{number}   {name}" for number, name in enumerate(STEP_NAMES, 1)])
        self.steps.addItem(QListWidgetItem(theme.icon("data"), "Data"))
        logo = QLabel()
        logo.setPixmap(theme.icon("app").pixmap(28, 28))
        brand = row(logo, Label("pvplanner", "brand"), None)
        brand.setContentsMargins(6, 0, 0, 0)
        column(brand, self.steps, spacing=16, parent=self).setContentsMargins(10, 18, 10, 10)

    def mark(self, step: int, *, faulty: bool) -> None:
        self.steps.item(step).setIcon(theme.icon("warning", theme.colours().error) if faulty else QIcon())
