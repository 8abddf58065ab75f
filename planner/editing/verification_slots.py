"""Where the verification rates of so many tests wait, while they are not in use."""

from planner.editing.unused_values import Slot

RATES = "study.verification"


def of_other_study(tests: int) -> Slot:
    return Slot(RATES, f"{tests} tests")


def while_optimal(key: str, tests: int) -> Slot:
    """`key` is that of the allocation, which may be the controls per case too."""
    return Slot(f"fixed {key}", f"{tests} tests")


def while_by_count(tests: int) -> Slot:
    return Slot("rates by pattern", f"{tests} tests")
