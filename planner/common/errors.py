"""Errors that a user can put right, and the warnings that travel with a result."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input, or a file that cannot be read or written. The message is fit to show as it is."""


@dataclass(frozen=True)
class Problem:
    """What is wrong with one field. `field` is a dotted key such as `tests.1.ppv`, or empty."""

    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class DesignError(InputError):
    """A design that cannot be planned, or options that an analysis cannot take.

    Attributes
    ----------
    problems : tuple of Problem
        Each has a dotted `field`, such as "tests.1.ppv", and a `message`.
    """

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class Cancelled(Exception):
    """The caller asked for the work to stop."""


@dataclass(frozen=True)
class Caution:
    """A warning: a stable code for scripts and a sentence that says what to do."""

    code: str
    message: str


def refuse(field: str, message: str) -> DesignError:
    """The error for one field."""
    return DesignError(Problem(field, message))


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that names the nearest known word, or nothing where none is near."""
    nearest = get_close_matches(word, list(known), n=1, cutoff=0.6)
    return f' Did you mean "{nearest[0]}"?' if nearest else ""
