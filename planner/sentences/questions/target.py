"""Whether one test beats a target."""

from planner.sentences.questions import Claim, criteria

OPENING = "This {design} study will assess the {measures} of {tests}."
SHORT_OPENING = "This {design} study of {test} aims to show {claims}."
AIMS = "We aim to show {claims}."

HIGHER_IS_BETTER = Claim(
    aim="We aim to show that the {measure} is above {null}.",
    among_several="{a_measure} above {null}",
    short="{a_measure} above {null}",
    criterion=criteria.ABOVE,
)
LOWER_IS_BETTER = Claim(
    aim="We aim to show that the {measure} is below {null}.",
    among_several="{a_measure} below {null}",
    short="{a_measure} below {null}",
    criterion=criteria.BELOW,
)
EITHER_WAY = Claim(
    aim="We aim to show that the {measure} differs from {null}.",
    among_several="{a_measure} other than {null}",
    short="{a_measure} other than {null}",
    criterion=criteria.EXCLUDES,
)
