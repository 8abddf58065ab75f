"""The report's account of how the size was checked, by simulation or by exact sums."""

DRAWN = "Each simulated study is {study}."
ANALYSED = "It is analysed by {method}."
# By the design's `sparse_tables`.
SPARSE_TABLES = {
    "keep": "Every simulated study is kept, and one that cannot be analysed counts as a failure.",
    "discard": "Tables that cannot be analysed are discarded.",
    "discard_empty": "Tables with an empty cell are discarded.",
    "fill": "Empty cells are replaced by 0.05.",
}
REPLICATES = "The checks use {replicates:,} replicates, each one a simulated study."
COMMON_POINTS = (
    "Every size and assumption is simulated from the same evenly spread random numbers (seed {seed}), known as "
    "scrambled Sobol points, in {batches} independent batches whose spread gives the standard errors."
)
ASSURANCE = (
    "For the assurance, each study first draws its true cell probabilities from a Dirichlet distribution, the usual "
    "prior for shares that sum to 1, weighted by the stated evidence."
)
SMALLEST_SIZE = "The recommended size is the smallest that meets the goal in {replicates:,} studies."

NO_INTERVAL = "One that gives no interval counts as endlessly wide."
SMALLEST_AT_WIDTH = (
    "The recommended size is the smallest at which {chance} of {replicates:,} studies have no interval wider than "
    "the goal."
)
STEADY_AT_WIDTH = (
    "The recommended size is the smallest from which {chance} of {replicates:,} studies have no interval wider than "
    "the goal."
)

EXACT_SUMS = "The power and the type I error of {method} are sums of binomial probabilities over every possible study."
RANDOM_DENOMINATORS = "The sums also run over the number of subjects behind each proportion, which is random."
STEADY_SIZE = "The recommended size is the one from which the power stays at the goal."

NULLS_TRIED = (
    "A null hypothesis can be true in many ways, each called a null, and not all of them can be tried. The type I "
    "error that is reported is the highest of the nulls tried, which are listed below."
)
NEAREST_NULL = (
    "The nearest null is the table that obeys the null hypothesis and is hardest to tell from the one assumed."
)
MOVED_NULL = (
    "In the moved null, a test's assumed value is moved onto the boundary of the null hypothesis, while the test that "
    "it is compared with stays as assumed."
)
MOVED_TO_TARGET = "In the moved null, the test's assumed value is moved onto its target."
KEEPS_ODDS_RATIO = "The dependence keeps its odds ratio."
KEEPS_FRACTION = "The dependence keeps its fraction of the maximum."
CO_PRIMARY = (
    "Co-primary comparisons are made null one at a time, and each error is that comparison's own rate of rejection, "
    "whatever becomes of the others."
)
NULLS_HEADER = ("Null tried", "Made true for", "Type I error", "Studies")
NULL_KINDS = {"moved": "Moved", "nearest": "Nearest"}
MEASURES_OF_TESTS = "{measures}: {tests}"
EVERY_STUDY = "all, summed"
NULLS_AT_SIZE = "These are with {size}, and the highest is marked."
MEASURES_AT_PREVALENCE = "{measures}, at a {name} of {prevalence}"
OTHER_PREVALENCES = "Of the {count} nulls tried elsewhere in the range of the {name}, only the highest is listed."
MORE_STUDIES = "An error that was too near its limit to judge was estimated again from more studies."

CALIBRATED = (
    "The test is calibrated: it is run at a nominal level of {nominal}, the largest in two significant digits at "
    "which the type I error is at most {alpha} at every null tried. The protocol must name this level, and the "
    "confidence intervals follow it, at {confidence}."
)
CALIBRATED_WITH_LOOKS = (
    "The test is calibrated: its analyses together spend a nominal level of {nominal}, the largest in two significant "
    "digits at which the type I error is at most {alpha} at every null tried. The protocol must name this level, and "
    "the bounds follow it."
)
CALIBRATION_NOT_NEEDED = (
    "Calibration was asked for, but the type I error is already at most {alpha} at every null tried, so the test is "
    "run at that level."
)
