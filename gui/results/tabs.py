"""A row of tabs, which becomes a list where the page is too narrow to show them all."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QTabBar, QWidget

from gui.widgets.basics import Combo, Label
from gui.widgets.layouts import column, row


class TabChooser(QWidget):
    """`tabs` holds the choice, whichever of the two is in view."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setAccessibleName(name)
        self.list = Combo(name)
        self.list.setAccessibleDescription("Chooses which of the results are shown below.")
        label = Label("Show", "strong")
        label.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self._narrow = row(label, self.list)
        self._narrow.hide()
        column(self.tabs, self._narrow, parent=self)
        self._after_resize = QTimer(self, singleShot=True, interval=0)
        self._after_resize.timeout.connect(self.arrange)
        self.tabs.currentChanged.connect(self.arrange)
        self.list.activated.connect(lambda _: self.tabs.setCurrentIndex(int(self.list.currentData())))

    def arrange(self) -> None:
        """After a tab has been shown or hidden."""
        tabs = self.tabs
        names = {str(index): tabs.tabText(index) for index in range(tabs.count()) if tabs.isTabVisible(index)}
        self.list.offer(names, str(tabs.currentIndex()))
        fits = tabs.sizeHint().width() <= self.width()
        tabs.setVisible(fits)
        self._narrow.setVisible(not fits)

    def take_focus(self) -> None:
        (self.list if self.tabs.isHidden() else self.tabs).setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        # To show a child is to lay out its parents at once, which would resize this widget within its own resize.
        if event.size().width() != event.oldSize().width():
            self._after_resize.start()
