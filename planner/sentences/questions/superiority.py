"""Whether the new test is better."""

from planner.sentences.questions import Claim, criteria

SHORT_OPENING = "This {design} study of {test} against {comparator} aims to show {claims}."
AIMS = "Against {comparator}, we aim to show that {test} has {claims}."

HIGHER_IS_BETTER = Claim(
    aim="We aim to show that {test} is superior to {comparator}: that its {measure} is higher.",
    among_several="a higher {measure} (superiority)",
    short="superiority in {measure}",
    criterion=criteria.ABOVE,
)
LOWER_IS_BETTER = Claim(
    aim="We aim to show that {test} is superior to {comparator}: that its {measure} is lower.",
    among_several="a lower {measure} (superiority)",
    short="superiority in {measure}",
    criterion=criteria.BELOW,
)
