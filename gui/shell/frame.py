"""How the window's parts share its room: the list of pages, the page with Back and Next, and the answer."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QStackedWidget, QWidget

from gui.shell.sidebar import Sidebar
from gui.widgets.basics import PageKeys, named
from gui.widgets.layouts import column, row, scrolling

# Widths of the window. Below the first the sides are slimmer, and below the second the list moves to the top.
_ROOMY = 1150
_NARROW = 900


class Frame(QWidget):
    def __init__(self, back: QWidget, forward: QWidget) -> None:
        super().__init__()
        self.sidebar = Sidebar()
        self.stack = QStackedWidget()
        self.sidebar.steps.installEventFilter(PageKeys(self.stack))
        # Over the page, for what is said of the design as a whole.
        self.notices = QWidget()
        self.footer = named(row(back, None, forward), "footer")
        self.answer_side = named(QWidget(), "aside")
        middle = QWidget()
        column(self.notices, self.stack, self.footer, spacing=0, parent=middle).setStretchFactor(self.stack, 1)
        self._box = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._box.setSpacing(0)
        self._box.addWidget(self.sidebar)
        self._box.addWidget(row(middle, self.answer_side, spacing=0), 1)

    def add_page(self, page: QWidget) -> None:
        # From the outside in, since each new parent makes Qt style the whole page again.
        self.stack.addWidget(area := scrolling(QWidget()))
        area.setWidget(page)

    def show_wizard_parts(self, shown: bool) -> None:
        for part in (self.notices, self.footer, self.answer_side):
            part.setVisible(shown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small or highly scaled screen the sides give way to the page."""
        width = event.size().width()
        roomy = width >= _ROOMY
        self.answer_side.setFixedWidth(264 if roomy else 180)
        padding = 10 if roomy else 5
        self.footer.setContentsMargins(26, padding, 26, padding)
        if width < _NARROW:
            self._box.setDirection(QBoxLayout.Direction.TopToBottom)
            self.sidebar.lie_across()
        else:
            self._box.setDirection(QBoxLayout.Direction.LeftToRight)
            self.sidebar.stand_beside(184 if roomy else 160, event.size().height())
