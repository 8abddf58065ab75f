"""Colours, the style sheet and icons, in light and dark."""

from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from string import Template

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

import icons


@dataclass(frozen=True)
class Colours:
    window: str
    paper: str
    ink: str
    soft: str
    rule: str
    edge: str
    accent: str
    button: str
    tint: str
    error: str
    warning: str
    warning_tint: str


LIGHT = Colours(
    window="#f3f5f8",
    paper="#ffffff",
    ink="#1b2733",
    soft="#566574",
    rule="#dde3ea",
    edge="#aab6c2",
    accent="#0b6aa2",
    button="#0b6aa2",
    tint="#e4f0f8",
    error="#b3261e",
    warning="#b45f06",
    warning_tint="#fdf3e3",
)
DARK = Colours(
    window="#191f26",
    paper="#222a33",
    ink="#e8edf2",
    soft="#a5b2bf",
    rule="#38434f",
    edge="#5c6b7a",
    accent="#6cbcf0",
    button="#1f74ad",
    tint="#243b4e",
    error="#ff9a91",
    warning="#f0b35a",
    warning_tint="#3c3222",
)

_current = LIGHT


def colours() -> Colours:
    return _current


def apply(app: QApplication, chosen: Colours) -> None:
    global _current
    _current = chosen
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.paper), QColor(chosen.window))
    for colour, *roles in (
        (chosen.ink, role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        (chosen.paper, role.Base, role.ToolTipBase),
        (chosen.window, role.AlternateBase),
        (chosen.soft, role.PlaceholderText),
        (chosen.button, role.Highlight),
        (chosen.accent, role.Link),
        ("#ffffff", role.HighlightedText),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    app.setPalette(palette)
    names = {"down": icons.path("chevron-down"), "check": icons.path("check")}
    sheet = Template(files("gui.shell").joinpath("style.qss").read_text(encoding="utf-8"))
    app.setStyleSheet(sheet.substitute(asdict(chosen) | names))


def follow_system(app: QApplication) -> None:
    def update() -> None:
        apply(app, DARK if app.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT)

    app.setStyle("Fusion")
    font = app.font()
    font.setPointSizeF(max(font.pointSizeF(), 10))
    app.setFont(font)
    update()
    app.styleHints().colorSchemeChanged.connect(update)


@cache
def icon(name: str, colour: str = "#7d8b99") -> QIcon:
    """The default colour reads on both themes."""
    result = QIcon()
    renderer = QSvgRenderer(QByteArray(icons.svg(name, colour)))
    sizes = (16, 32, 48, 96, 256) if name == "app" else (16, 32, 48, 96)
    for size in sizes:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        painter = QPainter(pixmap)
        renderer.render(painter)
        painter.end()
        result.addPixmap(pixmap)
    return result
