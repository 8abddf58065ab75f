"""What only the user can settle about a file."""

from planner.common.errors import InputError


class Unsettled(InputError):
    """The message ends with the command line's way out; the app asks `question` and offers its own."""

    def __init__(
        self,
        question: str,
        way_out: str = "",
        *,
        column: str = "",
        value: str = "",
        sheets: tuple[str, ...] = (),
        rows: tuple[str, ...] = (),
    ) -> None:
        super().__init__(f"{question} {way_out}".strip())
        self.question = question
        self.column = column
        self.value = value
        self.sheets = sheets
        self.rows = rows
