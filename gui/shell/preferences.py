"""What the app remembers from one run to the next."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

_MOST_RECENT = 8


class Preferences:
    def __init__(self, folder: Path | None = None) -> None:
        """By default, in the user's configuration folder."""
        usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation)
        self.folder = folder or Path(usual) / "pvplanner"
        self._stored = QSettings(str(self.folder / "preferences.ini"), QSettings.Format.IniFormat)

    def _put(self, key: str, value: object) -> None:
        self._stored.setValue(key, value)
        self._stored.sync()

    @property
    def recent(self) -> list[Path]:
        """The latest first."""
        names = self._stored.value("recent")
        # A list of one comes back as a string.
        if not isinstance(names, list):
            names = [names]
        return [Path(str(name)) for name in names if name]

    def add_recent(self, path: Path) -> None:
        self._put("recent", [str(each) for each in dict.fromkeys([path, *self.recent])][:_MOST_RECENT])

    @property
    def geometry(self) -> QByteArray:
        stored = self._stored.value("geometry")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    @geometry.setter
    def geometry(self, value: QByteArray) -> None:
        self._put("geometry", value)
