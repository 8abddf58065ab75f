"""How many designs may be compared, and what each is called in a table and in an error."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from planner.common import limits
from planner.common.errors import DesignError, InputError, Problem
from planner.common.text import printable
from planner.design.schema import Design


class ComparedDesignError(DesignError):
    """The problems of one design among several. `design` is its position, from 0."""

    def __init__(self, design: int, name: str, *problems: Problem) -> None:
        super().__init__(*problems)
        self.args = (design, name, *problems)
        self.design = design
        self.name = name

    def __str__(self) -> str:
        return "\n".join(f"{self.name}: {problem}" for problem in self.problems)


def check_count(count: int) -> None:
    if not 2 <= count <= limits.COMPARED:
        raise InputError(f"A comparison takes 2 to {limits.COMPARED} designs, not {count}.")


def names_of_files(designs: Sequence[Design], paths: Sequence[str]) -> list[str]:
    """The first that no other file has, of its title, its name without the ending, and its path."""
    titles = [design.title.strip() for design in designs]
    stems = [Path(path).stem for path in paths]
    names = [title if title and titles.count(title) == 1 else stem for title, stem in zip(titles, stems, strict=True)]
    return [name if names.count(name) == 1 else path for name, path in zip(names, paths, strict=True)]


def told_apart(names: Sequence[str]) -> tuple[str, ...]:
    """Each on one line. A blank one is called by its position, and those that are equal have theirs added."""
    tidied = [printable(" ".join(name.split())) or f"Design {position}" for position, name in enumerate(names, 1)]
    while len(set(tidied)) < len(tidied):
        uses = Counter(tidied)
        tidied = [name if uses[name] == 1 else f"{name} ({position})" for position, name in enumerate(tidied, 1)]
    return tuple(tidied)
