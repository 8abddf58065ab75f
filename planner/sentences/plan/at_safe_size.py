"""A plan whose size is the safe one. {size} is such as "90 subjects (30 cases and 60 controls)"."""

FOR_POWER = "A power of {goal} at every {name} from {low} to {high}, with {held} unchanged, requires {size}."
FOR_WIDTH = (
    "Keeping {intervals} within {width} in {share} of studies, at every {name} from {low} to {high} and with "
    "{held} unchanged, requires {size}."
)
# For {intervals}, where each has a goal of its own.
EACH_HALF_WIDTH = "the half-widths"
FOR_POWER_IN_ANALYSIS = "A power of {goal}, whichever {name} from {low} to {high} the analysis uses, requires {size}."
FOR_WIDTH_IN_ANALYSIS = (
    "Keeping {intervals} within {width} in {share} of studies, whichever {name} from {low} to {high} the analysis "
    "uses, requires {size}."
)
# {measure} is "power" or such as "median half-width".
SET_ELSEWHERE = "A {name} of {prevalence} sets that size; at {assumed} the {measure} is {value}."
SET_AS_ASSUMED = "No {name} there needs more than the assumed one, at which the {measure} is {value}."
OVER_DEPENDENCE = "The size also covers the stated range of dependence, and is set by a {dependence} of {values}."
HEADLINE = "This is the safe size: it meets the goal at every {name} from {low} to {high}."

# Beside figures that are not for the same prevalence as the size.
FORMULA_AT = "That is at a {name} of {prevalence}."
FORMULA_AT_DEPENDENCE = "That is at a {name} of {prevalence} and a {dependence} of {values}."
FORMULA_ELSEWHERE = "Its largest size over the range is {size}."
TERMS_AT = "The values here are those that set the safe size, at a {name} of {prevalence}."
TERMS_AT_DEPENDENCE = (
    "The values here are those that set the safe size, at a {name} of {prevalence} and a {dependence} of {values}."
)
POWER_AS_ASSUMED = "The sizes are for the whole range of the {name}, and what they give is at the assumed {assumed}."
CURVE = "They are at the assumed {name}, where the safe size may give more than the goal."
NOT_SAFE_SIZES = "The sizes here are for one {name} at a time, and are not safe sizes."
SEARCH = "The size was sought all over the range."
SMALLEST = (
    "The recommended size was sought where the formula needs most, and raised until it met the goal at every {name} "
    "shown."
)
