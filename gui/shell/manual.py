"""The manual and the glossary, inside the app."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from gui.shell import theme
from gui.widgets.basics import Label, named
from gui.widgets.layouts import column, row
from planner.examples import manual_folder

PAGES = {
    "tutorial": "Tutorial",
    "guide": "The app",
    "glossary": "Glossary",
    "data": "Analysing data",
    "methods": "Methods",
    "stages": "Studies in stages",
    "clusters": "Clusters",
    "validation": "Validation",
    "design-file": "Design file",
    "commands": "Commands",
    "python": "Python",
    "install": "Installing",
    "limits": "Limits",
    "performance": "Performance",
}
_PICTURE_WIDTH = 700


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-"))


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("pvplanner manual")
        self.contents = named(QListWidget(), "list")
        self.text = QTextBrowser(openLinks=False)
        self.search = QLineEdit(placeholderText="Search the manual, and press Enter")
        self.status = Label(role="note")
        for widget, name in ((self.contents, "Pages"), (self.text, "The page"), (self.search, "Search the manual")):
            widget.setAccessibleName(name)
        self.contents.addItems(list(PAGES.values()))
        self.contents.setFixedWidth(160)
        column(self.search, self.status, row(self.contents, self.text), parent=self).setContentsMargins(12, 12, 12, 12)
        self.resize(self.screen().availableSize().boundedTo(parent.size()) * 0.85)
        self.contents.currentRowChanged.connect(self._load)
        self.text.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find)

    def open_at(self, page: str, anchor: str = "") -> None:
        self.contents.setCurrentRow(list(PAGES).index(page))
        self.show()
        self.raise_()
        block = self.text.document().begin()
        while anchor and block.isValid():
            if block.blockFormat().headingLevel() and _anchor(block.text()) == anchor:
                self.text.setTextCursor(QTextCursor(block))
                top = self.text.document().documentLayout().blockBoundingRect(block).top()
                self.text.verticalScrollBar().setValue(round(top))
                return
            block = block.next()

    def _load(self, index: int) -> None:
        folder = manual_folder()
        document = QTextDocument(self.text)
        markdown = (folder / f"{list(PAGES)[index]}.md").read_text(encoding="utf-8")
        for name in re.findall(r"!\[[^\]]*\]\(([^)]*)\)", markdown):
            ratio = self.devicePixelRatioF()
            picture = QImage(str(folder / name)).scaledToWidth(
                round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource.value, QUrl(name), picture)
        document.setMarkdown(markdown)
        document.setDocumentMargin(16)
        for table in (frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)):
            style = table.format()
            style.setBorderCollapse(True)
            style.setCellPadding(5)
            style.setBorderBrush(QColor(theme.colours().rule))
            table.setFormat(style)
        self.text.setDocument(document)

    def _follow(self, link: QUrl) -> None:
        page = Path(link.path()).stem or list(PAGES)[self.contents.currentRow()]
        if page in PAGES:
            self.open_at(page, link.fragment())

    def _find(self) -> None:
        """Onwards through the pages, and round again."""
        words = self.search.text().strip()
        self.status.say("")
        for _ in range(len(PAGES) + 1):
            if not words or self.text.find(words):
                return
            self.contents.setCurrentRow((self.contents.currentRow() + 1) % len(PAGES))
        self.status.say("The manual does not have those words.")
