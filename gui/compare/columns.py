"""Which designs are compared, under which names, and which pins may be left over from other work."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from gui.compare.store import Pin, fingerprint
from planner.common.limits import COMPARED
from planner.comparison.names import told_apart
from planner.design.schema import Design
from planner.editing.default_names import default_names

# A pin is today's work for so long.
_RECENT = timedelta(hours=18)


@dataclass(frozen=True)
class Column:
    name: str
    design: Design
    fingerprint: str
    # None for the design on screen, while it differs from every pin.
    pin: Pin | None


def columns_of(pins: Sequence[Pin], on_screen: Design | None) -> list[Column]:
    """One for every pin, and one for the design on screen if there is room. Two windows may have pinned too many."""
    designs = [pin.design for pin in pins]
    owners: list[Pin | None] = list(pins)
    if on_screen is not None and not is_pinned(on_screen, pins) and len(pins) < COMPARED:
        designs.append(on_screen)
        owners.append(None)
    defaults = default_names(designs)
    names = told_apart([pin.name if pin and pin.name else name for pin, name in zip(owners, defaults, strict=True)])
    return [
        Column(name, design, fingerprint(design), pin) for name, design, pin in zip(names, designs, owners, strict=True)
    ]


def is_pinned(design: Design, pins: Sequence[Pin]) -> bool:
    return fingerprint(design) in {pin.fingerprint for pin in pins}


def of_other_work(pins: Sequence[Pin], on_screen: Design | None, now: datetime) -> list[Pin]:
    """Those of other tests or another title; and old ones, unless the user has gone back to one of them."""
    old = [pin for pin in pins if now - pin.made > _RECENT]
    if on_screen is None:
        return old
    if is_pinned(on_screen, old):
        old = []
    return [pin for pin in pins if pin in old or _is_another_study(pin.design, on_screen)]


def _is_another_study(first: Design, second: Design) -> bool:
    both_titled = bool(first.title.strip() and second.title.strip())
    return (both_titled and first.title != second.title) or set(first.names).isdisjoint(second.names)
