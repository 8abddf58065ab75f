"""The list of pages: at the window's left, or along the top of a narrow one."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QResizeEvent
from PySide6.QtWidgets import QLabel, QListView, QListWidget, QListWidgetItem, QWidget

from gui.shell import theme
from gui.widgets.basics import Label, named, restyle
from gui.widgets.layouts import column, row

# The list is shown before the pages that it names are built.
STEP_NAMES = ("Design", "Tests", "Dependence", "Hypothesis", "Results", "Report")
START_ROW = 0
FIRST_STEP_ROW = 1

_ICONS = {"Start": "home", "Data": "data", "Compare": "pin"}
# Below this height of the window, the name of the app gives way to the list.
_TALL = 520
# Qt's QWIDGETSIZE_MAX.
_UNLIMITED = 2**24 - 1


class Sidebar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        named(self, "steps")
        self._across = False
        self.steps = named(QListWidget(), "list")
        self.steps.setAccessibleName("Steps")
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.setResizeMode(QListView.ResizeMode.Adjust)
        self.steps.setIconSize(QSize(14, 14))
        numbered = [f"{number}  {name}" for number, name in enumerate(STEP_NAMES, 1)]
        for name in ("Start", *numbered, "Data", "Compare"):
            self.steps.addItem(QListWidgetItem(name))
        logo = QLabel()
        logo.setPixmap(theme.icon("app").pixmap(28, 28))
        self._brand = row(logo, Label("pvplanner", "brand"), None)
        self._brand.setContentsMargins(6, 8, 0, 0)
        self._column = column(self._brand, self.steps, spacing=16, parent=self)

    def mark(self, step: int, *, faulty: bool) -> None:
        icon = theme.icon("warning", theme.colours().error) if faulty else QIcon()
        self.steps.item(FIRST_STEP_ROW + step).setIcon(icon)
        self._fit_rows()

    def stand_beside(self, width: int, window_height: int) -> None:
        self._lay_out(across=False, compact=window_height < _TALL)
        self._column.setContentsMargins(10, 10, 10, 4)
        self.setMinimumHeight(0)
        self.setMaximumHeight(_UNLIMITED)
        self.setFixedWidth(width)

    def lie_across(self) -> None:
        self._lay_out(across=True, compact=True)
        self._column.setContentsMargins(6, 2, 6, 3)
        self.setMinimumWidth(0)
        self.setMaximumWidth(_UNLIMITED)
        self._fit_rows()

    def _lay_out(self, *, across: bool, compact: bool) -> None:
        self._across = across
        self._brand.setVisible(not compact)
        restyle(self, "across", across)
        restyle(self.steps, "compact", compact)
        for name, icon in _ICONS.items():
            (item,) = self.steps.findItems(name, Qt.MatchFlag.MatchExactly)
            item.setIcon(QIcon() if across else theme.icon(icon))
        self.steps.setFlow(QListView.Flow.LeftToRight if across else QListView.Flow.TopToBottom)
        self.steps.setWrapping(across)
        scroll_bar = Qt.ScrollBarPolicy.ScrollBarAlwaysOff if across else Qt.ScrollBarPolicy.ScrollBarAsNeeded
        self.steps.setVerticalScrollBarPolicy(scroll_bar)

    def _fit_rows(self) -> None:
        """Along the top, the list takes a second row where one does not hold it."""
        if not self._across:
            return
        self.steps.doItemsLayout()
        self.steps.scrollToTop()
        bottom = max(self.steps.visualItemRect(self.steps.item(i)).bottom() for i in range(self.steps.count()))
        height = bottom + 1 + 2 * self.steps.frameWidth()
        margins = self._column.contentsMargins()
        self.setFixedHeight(height + margins.top() + margins.bottom())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_rows()
