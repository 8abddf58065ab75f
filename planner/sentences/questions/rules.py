"""The test, its level, and the rule by which several results make a success. {sides} is "one" or "two"."""

SINGLE = "We will use {method} at a {sides}-sided significance level of {alpha}."

GLOBAL = "The {measures} will be compared jointly with {method} at the {alpha} significance level."
GLOBAL_MEANING = "A global rejection shows that the tests differ, not that either is better."

# {results} is such as "two comparisons" or "three comparisons between pairs of tests".
ALL = (
    "Each of the {results} will use {method} at a {sides}-sided significance level of {alpha}. They are co-primary, "
    "so the level is unadjusted and power is the chance that all are significant."
)
ALL_WITH_POWER_OF_EACH = (
    "Each of the {results} will use {method} at a {sides}-sided significance level of {alpha}. They are co-primary: "
    "all must be significant, so the level needs no adjustment."
)
ANY = (
    "Each of the {results} will use {method}, with {adjustment} to hold the family-wise error rate at {alpha} "
    "({sides}-sided)."
)
ANY_UNADJUSTED = (
    "Each of the {results} will use {method} at a {sides}-sided significance level of {alpha}, with no adjustment for "
    "multiplicity."
)
POWER_OF_ANY = "Power is the probability that at least one is significant."
POWER_OF_EACH = "A power is that of the weakest of them by itself, unless it is called joint."

SHORT_SINGLE = "We will use {method} at {sides}-sided alpha {alpha}."
SHORT_GLOBAL = "We will use {method} at alpha {alpha}."
SHORT_ALL = "Each {result} must pass {method} at {sides}-sided alpha {alpha}."
SHORT_ANY = "At least one of {results} must pass {method} at {sides}-sided alpha {alpha}, with {adjustment} adjustment."

CALIBRATED = "To keep its true type I error within {alpha}, the test will be run at a nominal level of {nominal}."
