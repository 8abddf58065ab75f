"""The smallest effect that a given size can detect. {value} is such as "83.1% (a difference of 11.1 ...)"."""

FOUND = "With {size}, the power is {goal} if the {measure_of_test} is {value}: the smallest detectable effect."
FOUND_WITH_HELD = (
    "With {size}, the power is {goal} if the {measure_of_test} is {value}, with its {held} as assumed: the smallest "
    "detectable effect."
)
ALSO_FOUND = "It is also {goal} if instead its {measure} is {value}."
NONE_FOUND = "With {size}, no change in the {measures} of {test} alone gives a power of {goal}."
ALREADY_MET = (
    "With {size}, the other assumed differences already give a power of {goal}, so there is no smallest detectable "
    "{measures}."
)
AS_ASSUMED = "With the values as assumed, the power is {power}."
DEPENDENCE_CHANGED = (
    "The stated dependence is out of reach at that {measure}, so its fraction of the maximum was held instead."
)
