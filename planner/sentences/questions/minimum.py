"""A rule on the estimate itself, beside a target for the confidence limit or alone."""

# Noun phrases for {rules}, and the same for a table.
AT_LEAST = "an observed {measure} of at least {value}"
AT_MOST = "an observed {measure} of at most {value}"
ROW = "To pass"
ROW_BESIDE_TARGET = "Also required"

BESIDE_TARGET = "Success also requires {rules}, which the power and the type I error allow for."
ALONE = "To pass, the study must give {rules}."
CHANCE = "The chance of passing is {chance}."
NO_TEST = "No hypothesis is tested, so there is no type I error."
CHANCE_EXACT = "The chance of passing was summed exactly over all possible results."
CHANCE_SIMULATED = "The chance of passing was found by simulation too."
CHANCE_LABEL = "Chance of passing"
OWN_CHANCE = "This is the chance of meeting each rule by itself, with {size}."
RULE = "Rule"
