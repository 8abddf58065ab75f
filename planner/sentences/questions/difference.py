"""Whether the tests differ, in either direction."""

from planner.sentences.questions import Claim, criteria

OPENING = "This {design} study will compare the {measures} of {tests}."
OPENING_AGAINST_LAST = "This {design} study will compare the {measures} of {tests}, each against {comparator}."
AIMS = "We aim to detect {claims}, in either direction."

EITHER_WAY = Claim(
    aim="We aim to detect a difference in {measure}, in either direction.",
    among_several="a difference in {measure}",
    short="a difference in {measure}",
    criterion=criteria.EXCLUDES,
)
