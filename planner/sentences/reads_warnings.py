"""The warnings of an analysis of scores or of readers."""

NO_VALUE = "The {measure} of {test} cannot be estimated: the data have none of the results that it is a share of."
ONE_IN_A_GROUP = (
    "The {measure} of {test} has no standard error or interval: they need at least two subjects with the disease, "
    "and two without."
)
NO_VARIATION = (
    "The {measure} of {test} has no standard error or interval: the data show none of the variation from which they "
    "are estimated. That does not make it certain."
)
PERFECT = (
    "{test} separates the two groups perfectly, so its AUC here is 1. DeLong's method then gives it no standard error, "
    "interval or test of a target, and in a comparison takes it as certain, which it is not."
)
BOUND_WHEN_PERFECT = (
    "By a cautious bound that assumes nothing of the scores, the true AUC is at least {bound}, with {confidence} "
    "confidence."
)
NO_DIFFERENCE = "{first} and {second} cannot be compared in {measure}, since one of them has no estimate."
NO_COMPARISON = (
    "The {measure} comparison of {first} with {second} has no interval or p value: the data do not show how their "
    "difference varies. That happens with very few subjects, or where the tests are both perfect or always agree."
)
READER_NOT_TESTED = (
    "The results of reader {reader} cannot be tested, as when they are perfect, or the same for both tests. That "
    "reader is counted as not succeeding."
)

AUC_BELOW_HALF = "The AUC of {test} is {auc}, which is worse than the 0.5 of chance."
AUC_BELOW_HALF_OR_NOISE = "The AUC of {test} is {auc}, which is below the 0.5 of chance, though that may be noise."
TRY_LOWER = "If its lower scores are the more suspicious, name it with --lower."
TRY_WITHOUT_LOWER = "If its higher scores are the more suspicious, do not name it with --lower."
READS_WORSE_THAN_CHANCE = (
    "With {test} the readers do worse than chance: their sensitivity and specificity add up to less than 100%. Check "
    "which values mean positive."
)
READER_WORSE_THAN_CHANCE = (
    "With {test}, reader {readers} does worse than chance. Check that those results are not the wrong way round."
)
READERS_WORSE_THAN_CHANCE = (
    "With {test}, readers {readers} do worse than chance. Check that their results are not the wrong way round."
)

FEW_IN_A_GROUP = (
    "One of the groups, with the disease or without, has only {count} subjects. With fewer than {fewest}, intervals "
    "and p values are rough."
)
FEW_READERS = "Only {count} readers show little of how readers differ, so intervals and p values are rough."

CLUSTERS_NOT_PLANNED = (
    "The design has one result a subject, but these data are in clusters. The analysis allows for them, and so is not "
    "quite the one that was planned."
)
OTHER_NUMBER_OF_READERS = "The design has {planned} readers, but the data have {found}. All of those were analysed."
