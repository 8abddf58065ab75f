"""The manual and the glossary, inside the app."""

import re
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QResizeEvent, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from gui.shell import placement, theme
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
    "scores": "Scores",
    "readers": "Readers",
    "validation": "Validation",
    "design-file": "Design file",
    "commands": "Commands",
    "python": "Python",
    "install": "Installing",
    "limits": "Limits",
    "performance": "Performance",
    "architecture": "How it is built",
}
_SIZE = QSize(1080, 700)
_PICTURE = re.compile(r"!\[[^\]]*\]\(([^)]*)\)")
_MARGIN = 16
_WIDEST_PICTURE = 860


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-"))


class _Viewer(QTextBrowser):
    """One page of Markdown, whose pictures are as wide as there is room for."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        # Otherwise a picture that has shrunk could take the bar away, grow, and bring it back.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.pictures: dict[str, QImage] = {}

    def show_file(self, path: Path) -> None:
        markdown = path.read_text(encoding="utf-8")
        self.pictures = {name: QImage(str(path.parent / name)) for name in _PICTURE.findall(markdown)}
        document = QTextDocument(self)
        document.setMarkdown(markdown)
        document.setDocumentMargin(_MARGIN)
        for table in (frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)):
            style = table.format()
            style.setBorderCollapse(True)
            style.setCellPadding(5)
            style.setBorderBrush(QColor(theme.colours().rule))
            table.setFormat(style)
        # Only now, since setting a document's text drops its pictures.
        self._fit_pictures(document)
        self.setDocument(document)

    def _fit_pictures(self, document: QTextDocument) -> None:
        ratio = self.devicePixelRatioF()
        width = min(self.viewport().width() - 2 * _MARGIN - 2, _WIDEST_PICTURE)
        for name, picture in self.pictures.items():
            scaled = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            scaled.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource.value, QUrl(name), scaled)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_pictures(self.document())
            self.document().markContentsDirty(0, self.document().characterCount())
        super().resizeEvent(event)


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("pvplanner manual")
        self.contents = named(QListWidget(), "list")
        self.text = _Viewer()
        self.search = QLineEdit(placeholderText="Search the manual, and press Enter")
        self.status = Label(role="note")
        for widget, name in ((self.contents, "Pages"), (self.text, "The page"), (self.search, "Search the manual")):
            widget.setAccessibleName(name)
        self.contents.addItems(list(PAGES.values()))
        self.contents.setFixedWidth(180)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.setProperty("compact", True)
        column(self.search, self.status, row(self.contents, self.text), parent=self).setContentsMargins(12, 12, 12, 12)
        placement.centre(self, _SIZE)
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

    def missing_pictures(self) -> list[str]:
        """Of every page, as this installation has them."""
        missing = []
        for page in PAGES:
            self.open_at(page)
            missing += [name for name, picture in self.text.pictures.items() if picture.isNull()]
        return missing

    def _load(self, index: int) -> None:
        self.text.show_file(manual_folder() / f"{list(PAGES)[index]}.md")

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
