"""The warnings of an analysis: what was done with the data, and why a figure is missing or doubtful."""

UNVERIFIED_LEFT_OUT = "Left out {subjects} with no reference standard, who are neither cases nor controls."
MISSING_METHOD_UNUSED = {
    "em": "No unverified subjects are analysed, so EM was not needed.",
    "mi": "No unverified subjects are analysed, so multiple imputation was not needed.",
}
EM_NOT_CONVERGED = "EM had not converged after {steps:,} steps, so the closed form of the same estimates was used."
ENDPOINTS_ASSUMED = (
    "The target was applied to the PPV and the NPV. If it is for other measures, name them with --endpoints."
)
ENDPOINTS_ASSUMED_FOR_MINIMUM = (
    "The minimum was applied to the PPV and the NPV. If it is for other measures, name them with --endpoints."
)
DIRECTION_ASSUMED = (
    "A higher rate of the outcome was taken to be better. If a lower one is, say so with --outcome-better lower."
)
ONE_GROUP = "Everyone in these data is {group}, so only the {measure} was analysed."
ONE_GROUP_MISLEADS = (
    "Everyone in these data is {group}. If they were chosen for that, the data say nothing of the {measures} in "
    "practice, and only the {measure} has a meaning."
)

# One test's own value.
NO_VALUE_EMPTY_ARM = "The {measure} of {test} cannot be estimated: no one in that arm has a known outcome."
NO_VALUE_UNVERIFIED = (
    "The {measure} of {test} cannot be estimated: none of the {units} with the results {pattern} was verified."
)
NO_VALUE_ONE_UNVERIFIED = (
    "The {measure} of {test} cannot be estimated: the one {unit} with the results {pattern} was not verified."
)
NO_VALUE_IMPUTATION = (
    "The {measure} of {test} cannot be estimated: the main-effects imputation model cannot be fitted to these data; "
    "use the saturated one."
)
NO_VALUE_NEVER_POSITIVE = "The {measure} of {test} cannot be estimated: it was never positive."
NO_VALUE_NEVER_NEGATIVE = "The {measure} of {test} cannot be estimated: it was never negative."
NO_VALUE_EMPTY_GROUP = "The {measure} of {test} cannot be estimated: there are no {group} {units}."
NO_VALUE_NO_FALSE_POSITIVES = (
    "The {measure} of {test} cannot be estimated: it has no false positives, so the ratio is infinite."
)
NO_VALUE_NO_TRUE_NEGATIVES = (
    "The {measure} of {test} cannot be estimated: it has no true negatives, so the ratio is infinite."
)
NO_UPPER_LIMIT = "Its interval has no upper limit."
NO_INTERVAL_UNSETTLED = (
    "The {measure} of {test} has no interval: the restricted fit did not settle on so sparse a table."
)
NO_WALD_INTERVAL = "The {measure} of {test} is at its limit, so it has no Wald interval. Use the restricted statistic."

# One test against a target.
NO_TARGET_TEST_UNSETTLED = "The {measure} has no p value: the restricted fit did not settle on so sparse a table."
NO_TARGET_TEST_AT_LIMIT = (
    "The {measure} has no p value: it is at its limit, so it has no variance; use the default statistic."
)

# A comparison. `figures` lists what it lacks, of its estimate, interval and p value.
NO_COMPARISON_NO_VALUE = (
    "The {measure} comparison of {first} with {second} has no {figures}: one of the two values cannot be estimated."
)
NO_COMPARISON_BUT_RATIO = (
    "The {measure} comparison of {first} with {second} has no {figures}: one of the two values cannot be estimated; "
    "their ratio can be, so use the log ratio."
)
NO_COMPARISON_ZERO = (
    "The {measure} comparison of {first} with {second} has no {figures}: one of the two values is zero, which has no "
    "logarithm; use the difference."
)
NO_COMPARISON_UNSETTLED = (
    "The {measure} comparison of {first} with {second} has no {figures}: the restricted fit did not settle on so "
    "sparse a table."
)
NO_COMPARISON_TESTS_AGREE = (
    "The {measure} comparison of {first} with {second} has no {figures}: the two tests agree on every subject, so the "
    "difference has no variance."
)
NO_COMPARISON_EMPTY_CELLS = (
    "The {measure} comparison of {first} with {second} has no {figures}: empty cells leave it with no variance; the "
    "restricted statistic can test it."
)
NO_DISCORDANT_RATIO = "A discordant cell is empty, so the ratio or its interval is not given."

# All the comparisons together.
NO_GLOBAL_TEST_NO_VALUE = "There is no global test: a value that it needs cannot be estimated."
NO_GLOBAL_TEST_UNSETTLED = "There is no global test: the restricted fit did not settle on so sparse a table."
NO_GLOBAL_TEST_SINGULAR = (
    "There is no global test: empty cells make its covariance singular; try the restricted statistic."
)
NO_POOLED_LIKELIHOOD_RATIO = (
    "The pooled likelihood-ratio test is for both endpoints of paired tests, so it is not given."
)
NO_REGION = (
    "A joint confidence region is not given: an estimate is missing or at the edge of its range, or the table is too "
    "sparse to trace it."
)

# Doubts about a figure that was given. `estimates` lists the two noun phrases that follow.
INTERVAL_EXCLUDES_ESTIMATE = (
    "This method's interval does not hold its own estimate for {estimates}. The restricted statistic's always does."
)
AN_ESTIMATE = "the {measure} of {test}"
A_COMPARISON = "the {measure} comparison of {first} with {second}"
SPARSE_CELLS = (
    "The table has empty cells, with which a Wald test can reject too readily. Check it against the restricted "
    "statistic."
)
UNEQUAL_POSITIVE_RATES = (
    "The tests are positive in {lowest} to {highest} of subjects. The discordant-pairs test compares predictive "
    "values only where those shares are equal. Use the restricted statistic."
)

# Regression.
COVARIATE_MISSING = "The regression leaves out {subjects} with a missing covariate."
TERM_WITHOUT_VARIANCE = "A term of the {measure} regression has no variance, since the tests never differ on it."

# A test whose sensitivity and specificity add up to less than 1.
WORSE_THAN_CHANCE = (
    "{test} comes out worse than chance, with {first_measure} {first_value} and {second_measure} {second_value}. The "
    "other direction of its cut-off may be meant, or the other coding of its results or of the reference. Check "
    "which value means positive."
)
WORSE_THAN_CHANCE_OR_NOISE = (
    "{test} comes out worse than chance, with {first_measure} {first_value} and {second_measure} {second_value}, "
    "though by no more than noise could explain. If you expected better, check the direction of its coding."
)

# Clusters. `clusters` is "20 patients", and `units_in_clusters` "80 lesions in 20 patients".
CLUSTERS_IGNORED = (
    "Column {column} repeats: these are {units_in_clusters}. The {statistic} statistic ignores that, so its "
    "intervals may be too narrow and its p values too small. The default statistic allows for it."
)
CLUSTERS_IGNORED_BY_IMPUTATION = (
    "Column {column} repeats: these are {units_in_clusters}. Imputation ignores that, so its intervals may be too "
    "narrow and its p values too small. Maximum likelihood with the default statistic allows for it."
)
EM_WITH_CLUSTERS = "EM's standard errors ignore clusters, so the closed form of the same estimates was used."
FEW_CLUSTERS = (
    "The data have only {clusters}. With fewer than {fewest} the design effect is poorly estimated, so intervals and "
    "p values are rough."
)
FEW_CLUSTERS_BEHIND = (
    "As few as {clusters} can tell of a test's {measures}. With fewer than {fewest} the design effect is poorly "
    "estimated, so those intervals and p values are rough."
)
WALD_WITH_FEW_CLUSTERS = "Wald's test then rejects far too readily. Use the restricted statistic."
NO_ERROR_ONE_CLUSTER = (
    "The {measure} of {test} has no standard error or interval: it rests on one {cluster}, and they need several."
)
NO_INTERVAL_FEW_CLUSTERS = (
    "The {measure} of {test} has no interval: it rests on only {clusters}, too few to set limits to it."
)
NO_INTERVAL_CLUSTERS_ALIKE = (
    "The {measure} of {test} has no Wald interval: it is the same in every {cluster}. Use the restricted statistic."
)
NO_COMPARISON_FEW_CLUSTERS = (
    "The {measure} comparison of {first} with {second} has no {figures}: it rests on too few clusters to give that."
)
NO_COMPARISON_CLUSTERS_ALIKE = (
    "The {measure} comparison of {first} with {second} has no {figures}: it does not vary between the clusters, so "
    "it has no variance; the restricted statistic can test it."
)
NO_TARGET_TEST_ONE_CLUSTER = "The {measure} has no p value: it rests on one cluster, and a test needs several."
NO_TARGET_TEST_CLUSTERS_ALIKE = (
    "The {measure} has no p value: it is the same in every cluster, so it has no variance; use the default statistic."
)
NO_REGION_WITH_CLUSTERS = (
    "A joint confidence region is not given: an estimate is missing or at the edge of its range, or too few clusters "
    "bear on it."
)
NO_GLOBAL_TEST_FEW_CLUSTERS = "There is no global test: too few clusters bear on it."
