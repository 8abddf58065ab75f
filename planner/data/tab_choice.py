"""Which of a file's sheets or data frames holds the data."""

from planner.common.errors import InputError
from planner.common.text import quoted, some_of
from planner.data import vocabulary
from planner.data.formats.tab import Tab
from planner.data.header import first_rows, result_columns
from planner.data.questions import Unsettled


def choose_tab(tabs: dict[str, Tab], wanted: str | None) -> str:
    if wanted is not None:
        return _named(tabs, wanted)
    visible = {name: tab for name, tab in tabs.items() if tab.visible}
    if len(visible) == 1:
        ((name, only),) = visible.items()
        if only.header or only.marks().uncalculated:
            return name
    tables = _likely_tables(visible)
    if len(tables) > 1:
        raise Unsettled(
            f"The sheets {some_of(map(quoted, tables))} each hold a table. Which has the data?",
            "Name it with --sheet.",
            sheets=tuple(tables),
        )
    if not tables:
        raise InputError("No sheet holds a table with a test and a reference standard.")
    return tables[0]


def _named(tabs: dict[str, Tab], wanted: str) -> str:
    if wanted in tabs:
        return wanted
    for name in tabs:
        if vocabulary.name_key(name) == vocabulary.name_key(wanted):
            return name
    raise InputError(f"There is no sheet {quoted(wanted)}. The sheets are {some_of(map(quoted, tabs))}.")


def _sample(tab: Tab) -> list[list[str]]:
    rows = [cells for _, cells in first_rows(tab.rows())]
    return [list(tab.header), *rows] if tab.header else rows


def _likely_tables(tabs: dict[str, Tab]) -> list[str]:
    samples = {name: _sample(tab) for name, tab in tabs.items()}
    widths = {name: max(sum(map(bool, row)) for row in rows) for name, rows in samples.items() if len(rows) > 1}
    wide = [name for name, width in widths.items() if width >= 3]
    with_results = [name for name in wide if result_columns(samples[name])]
    # Two columns are a table only if both hold results, and nothing wider does.
    narrow = [name for name, width in widths.items() if width == 2 and len(result_columns(samples[name])) == 2]
    last_resort = [name for name in widths if len(tabs) == 1 or tabs[name].header]
    return with_results or narrow or wide or last_resort
