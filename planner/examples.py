"""The worked examples and the manual that come with pvplanner."""

from pathlib import Path

FIRST = "paired"


def _folder(packaged: str, at_the_top: str) -> Path:
    """A wheel holds these inside the package; a checkout keeps them at the top."""
    package = Path(__file__).parent
    return package / packaged if (package / packaged).is_dir() else package.parent / at_the_top


def examples() -> dict[str, Path]:
    """Each example's file by its name, the one that the app opens on first."""
    found = _folder("example_files", "examples").glob("*.toml")
    return {path.stem: path for path in sorted(found, key=lambda p: (p.stem != FIRST, p.stem))}


def manual_folder() -> Path:
    return _folder("manual", "docs")
