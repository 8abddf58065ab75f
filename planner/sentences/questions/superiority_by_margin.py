"""Whether the new test is better by more than a margin."""

from planner.sentences.questions import Claim, criteria

HIGHER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is superior to {comparator} by a margin: that its {measure} is more than "
        "{distance} higher."
    ),
    among_several="{a_measure} more than {distance} higher (the superiority margin)",
    short="superiority in {measure} (margin {null})",
    criterion=criteria.ABOVE,
)
LOWER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is superior to {comparator} by a margin: that its {measure} is more than "
        "{distance} lower."
    ),
    among_several="{a_measure} more than {distance} lower (the superiority margin)",
    short="superiority in {measure} (margin {null})",
    criterion=criteria.BELOW,
)
RATIO_HIGHER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is superior to {comparator} by a margin: that its {measure} is above {null} times "
        "the comparator's."
    ),
    among_several="{a_measure} above {null} times the comparator's (the superiority margin)",
    short="superiority in {measure} (margin {null} for the ratio)",
    criterion=criteria.ABOVE,
)
RATIO_LOWER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is superior to {comparator} by a margin: that its {measure} is below {null} times "
        "the comparator's."
    ),
    among_several="{a_measure} below {null} times the comparator's (the superiority margin)",
    short="superiority in {measure} (margin {null} for the ratio)",
    criterion=criteria.BELOW,
)
