"""What only the user can settle about a file."""

from planner.common.errors import InputError

# What may be said of an unclear value, in the order in which to offer it. Each is a field of `Coding`.
ANSWERS_FOR_A_TEST = ("positive", "negative", "ignore")
ANSWERS_FOR_THE_REFERENCE = ("unverified", "positive", "negative", "ignore")


class Unsettled(InputError):
    """The message ends with the command line's way out; the app asks `question` and offers its own."""

    def __init__(
        self,
        question: str,
        way_out: str = "",
        *,
        column: str = "",
        value: str = "",
        answers: tuple[str, ...] = (),
        sheets: tuple[str, ...] = (),
        rows: tuple[str, ...] = (),
    ) -> None:
        super().__init__(f"{question} {way_out}".strip())
        self.question = question
        self.column = column
        self.value = value
        self.answers = answers
        self.sheets = sheets
        self.rows = rows
