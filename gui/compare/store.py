"""The pins on disk.

Each is a design file of its own, and every change touches that file alone, so two windows cannot undo each other's
work. The file's name holds the time of pinning, and comments at its top the rest that a design does not.
"""

import json
import secrets
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property, lru_cache
from itertools import takewhile
from pathlib import Path

from planner.common.errors import DesignError, InputError
from planner.common.files import write_bytes
from planner.common.text import printable
from planner.design.attachment import design_bytes
from planner.design.document import parse_design, to_document
from planner.design.file import dumps, loads
from planner.design.schema import Design

LONGEST_NAME = 100
_NAME_LINE = "# Pinned as: "
_EXAMPLE_LINE = "# Began as the example: "
_TIME = "%Y%m%dT%H%M%S.%f%z"


def fingerprint(design: Design) -> str:
    """Equal for designs that state the same values. A default that is left out may mean something else."""
    return json.dumps(to_document(design), sort_keys=True)


def tidy_name(typed: str) -> str:
    return printable(" ".join(typed.split()))[:LONGEST_NAME]


@dataclass(frozen=True)
class Pin:
    path: Path
    design: Design
    # Empty until the user gives one.
    name: str
    made: datetime
    # The example that it began as, if any, so that it is labelled as one when it is reopened.
    example: str = ""

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.design)


@dataclass(frozen=True)
class Unreadable:
    path: Path
    reason: str


class Store:
    """A change that cannot be written is an InputError. `pins` and `unreadable` are as of the last `read`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.aside = folder / "set-aside"
        # The oldest first.
        self.pins: list[Pin] = []
        self.unreadable: list[Unreadable] = []

    def read(self) -> None:
        self.pins = []
        self.unreadable = []
        for path in sorted(self.folder.glob("[!.]*.toml")):
            try:
                self.pins.append(_pin_in(path))
            except DesignError as error:
                self.unreadable.append(Unreadable(path, error.problems[0].message))
            except (InputError, OSError) as error:
                # Another window may just have removed it.
                if path.exists():
                    self.unreadable.append(Unreadable(path, str(error)))
        self.pins.sort(key=lambda pin: pin.made)

    def add(self, design: Design, example: str) -> None:
        now = datetime.now(UTC)
        # A coarse clock must not give two pins the same time, which would leave their order to chance.
        made = max([now, *(pin.made + datetime.resolution for pin in self.pins)])
        self.write(Pin(self.folder / f"{made:{_TIME}}_{secrets.token_hex(4)}.toml", design, "", made, example))

    def rename(self, pin: Pin, name: str) -> None:
        self.write(replace(pin, name=name))

    def write(self, pin: Pin) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot keep pins in {self.folder}: the folder could not be made.") from error
        text = dumps(to_document(pin.design))
        if pin.example:
            text = f"{_EXAMPLE_LINE}{pin.example}\n{text}"
        if pin.name:
            text = f"{_NAME_LINE}{pin.name}\n{text}"
        write_bytes(pin.path, text.encode(errors="replace"))
        self.read()

    def remove(self, pin: Pin) -> None:
        try:
            pin.path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"Cannot remove {pin.path}: it may be read-only, or open in another program.") from error
        self.read()

    def set_unreadable_aside(self) -> None:
        try:
            self.aside.mkdir(exist_ok=True)
            for each in self.unreadable:
                target = self.aside / each.path.name
                if target.exists():
                    target = target.with_stem(f"{target.stem}_{secrets.token_hex(4)}")
                each.path.rename(target)
        except OSError as error:
            raise InputError(f"Cannot move the files to {self.aside}: the folder may be read-only.") from error
        self.read()


def _pin_in(path: Path) -> Pin:
    content = design_bytes(path)
    lines = content.decode(errors="replace").split("\n")
    comments = list(takewhile(lambda line: line.startswith("#"), lines))

    def noted(start: str) -> str:
        return next((tidy_name(line.removeprefix(start)) for line in comments if line.startswith(start)), "")

    return Pin(path, _design_in(content), noted(_NAME_LINE), _time_of(path), noted(_EXAMPLE_LINE))


@lru_cache(maxsize=32)
def _design_in(content: bytes) -> Design:
    return parse_design(loads(content))


def _time_of(path: Path) -> datetime:
    try:
        return datetime.strptime(path.stem.partition("_")[0], _TIME)
    except ValueError:
        # A design file that the user put in the folder.
        return datetime.fromtimestamp(path.stat().st_mtime, UTC)
