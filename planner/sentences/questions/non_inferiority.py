"""Whether the new test is no worse than a margin allows."""

from planner.sentences.questions import Claim, criteria

HIGHER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is non-inferior to {comparator}: that its {measure} is at most {distance} lower "
        "(the margin)."
    ),
    among_several="{a_measure} at most {distance} lower (the non-inferiority margin)",
    short="non-inferiority in {measure} (margin {null})",
    criterion=criteria.ABOVE,
)
LOWER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is non-inferior to {comparator}: that its {measure} is at most {distance} higher "
        "(the margin)."
    ),
    among_several="{a_measure} at most {distance} higher (the non-inferiority margin)",
    short="non-inferiority in {measure} (margin {null})",
    criterion=criteria.BELOW,
)
RATIO_HIGHER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is non-inferior to {comparator}: that its {measure} is above {null} times the "
        "comparator's (the margin)."
    ),
    among_several="{a_measure} above {null} times the comparator's (the non-inferiority margin)",
    short="non-inferiority in {measure} (margin {null} for the ratio)",
    criterion=criteria.ABOVE,
)
RATIO_LOWER_IS_BETTER = Claim(
    aim=(
        "We aim to show that {test} is non-inferior to {comparator}: that its {measure} is below {null} times the "
        "comparator's (the margin)."
    ),
    among_several="{a_measure} below {null} times the comparator's (the non-inferiority margin)",
    short="non-inferiority in {measure} (margin {null} for the ratio)",
    criterion=criteria.BELOW,
)

# What the margin means for patients. {felt} is the sensitivity or the specificity.
MAY_FALL = "The margin allows the {measure} to fall from {start} to {end}."
MAY_RISE = "The margin allows the {measure} to rise from {start} to {end}."
MAY_FALL_AND_SO = (
    "The margin allows the {measure} to fall from {start} to {end}, and so the {felt} to fall from {felt_start} to "
    "{felt_end}."
)
MAY_RISE_AND_SO = (
    "The margin allows the {measure} to rise from {start} to {end}, and so the {felt} to fall from {felt_start} to "
    "{felt_end}."
)
