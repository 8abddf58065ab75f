"""Widgets in as many equal columns as there is room for."""

from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget


class Tiles(QWidget):
    def __init__(self, tiles: Sequence[QWidget], *, least_width: int, most_columns: int, spacing: int) -> None:
        super().__init__()
        self._tiles = tiles
        self._least_width = least_width
        self._most_columns = most_columns
        self._columns = 0
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(spacing)
        for tile in tiles:
            policy = tile.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            tile.setSizePolicy(policy)
        self._arrange(most_columns)

    def _arrange(self, columns: int) -> None:
        if columns == self._columns:
            return
        self._columns = columns
        for place, tile in enumerate(self._tiles):
            self._grid.removeWidget(tile)
            self._grid.addWidget(tile, *divmod(place, columns))
        for index in range(self._most_columns):
            self._grid.setColumnStretch(index, 1 if index < columns else 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        fitting = event.size().width() // self._least_width
        self._arrange(min(max(fitting, 1), self._most_columns))
