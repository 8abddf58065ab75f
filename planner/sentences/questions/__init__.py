"""What a plan says of each kind of question: a module for each. `report/words/questions.py` chooses among them.

{test} and {comparator} are names or noun phrases, {measure} is such as "PPV", and {null} is the margin or the target,
with its sign. {distance} is a margin without its sign.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Claim:
    """What a study sets out to show of one endpoint."""

    aim: str
    # A noun phrase, for the one sentence that gives the aims of several endpoints.
    among_several: str
    # A noun phrase, for the short paragraph: it follows "aims to show".
    short: str
    # What the confidence interval must do. {estimate} is such as "PPV difference".
    criterion: str
