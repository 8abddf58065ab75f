"""Warnings about the smallest detectable effect, the worst case, the tornado and the cheapest allocation."""

# The smallest detectable effect. {endpoint} is a measure such as "PPV", and {test} is the first test's name.

NOT_DETECTABLE = (
    "No {endpoint} of {test} gives a power of {goal} with {n:,} {subjects}. Enrol more, or ask for less power."
)
# With co-primary comparisons: one of these two, and then one of the next two.
HELD_DOWN_BY_ENDPOINT = (
    "No {endpoint} of {test} gives a power of {goal} with {n:,} {subjects}. The study must also succeed on the "
    "{other}, whose own power is {own_power} as assumed; the whole study has a power of {power}."
)
HELD_DOWN_BY_COMPARISON = (
    "No {endpoint} of {test} gives a power of {goal} with {n:,} {subjects}. The study must also succeed on the {other} "
    "of {first} against {second}, whose own power is {own_power} as assumed; the whole study has a power of "
    "{power}."
)
DETECTABLE_AS_SOLE_ENDPOINT = (
    "If the {endpoint} were the only endpoint, {test} would need to reach {value}. Enrol more, or drop the {other} as "
    "a co-primary endpoint."
)
ENROL_OR_SHOW_LESS = "Enrol more, ask for less power, or make fewer comparisons co-primary."
MET_WITHOUT_EFFECT = (
    "The other assumed differences already give a power of {goal} with {n:,} {subjects}, so there is no smallest "
    "detectable {endpoint} of {test}. To find one, test this measure alone, with no more than two tests."
)
DEPENDENCE_CHANGED = (
    "The stated dependence is out of reach when the {endpoint} of {test} is {value}, so its fraction of the maximum "
    "was held instead. State the dependence on that scale to reproduce it."
)

# The worst case and the tornado.

NO_SIZE_TO_VARY = (
    "No size can show the assumed effect, so no assumption can be said to matter most. Assume a larger one."
)
TORNADO_OF_GIVEN_SIZE = (
    "No assumption can move the size, because here the size is given. Ask for a half-width to see which matters most."
)
RANGE_CLIPPED_IN_ONE_GROUP = (
    "These tests cannot attain the whole range of dependence, so the worst case covers {range} among the {group}. "
    "Narrow the range to remove this warning."
)
RANGE_CLIPPED_IN_BOTH_GROUPS = (
    "These tests cannot attain the whole range of dependence, so the worst case covers {diseased} among the diseased "
    "and {non_diseased} among the non-diseased. Narrow the range to remove this warning."
)

# The cheapest allocation.

TOO_FEW_FOR_CHEAPEST_RATIO = (
    "The cheapest ratio keeps {fewest} or more in each group, which {size} cannot give, so the groups are equal. "
    "Plan for {fewest_in_all} or more, or choose the ratio yourself."
)
RATIO_AT_LIMIT = (
    "The cheapest ratio is at the limit of the search, {ratio} controls per case: the smaller group adds too little "
    "to this test to be worth its cost. The predictive values would be poorly estimated, so choose the ratio yourself."
)
NO_SAVING_ON_EQUAL_GROUPS = (
    "The allocation that is cheapest by formula saves nothing in simulation: it costs {cost}, against {plain_cost} "
    "with equal groups, because its tables are too sparse. Plan for equal groups."
)
NO_SAVING_ON_FULL_VERIFICATION = (
    "The allocation that is cheapest by formula saves nothing in simulation: it costs {cost}, against {plain_cost} "
    "with full verification, because its tables are too sparse. Raise the lowest verification rate, or plan for full "
    "verification."
)
