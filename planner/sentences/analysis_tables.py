"""The notes and captions of an analysis's tables and plots."""

DATA = "{design} data on {subjects}."
DATA_PARTLY_VERIFIED = "{design} data on {subjects}, {verified:,} of them verified, analysed by {method}."
DATA_AT_PREVALENCE = "{design} data on {subjects}, at a prevalence of {prevalence}."
DATA_OF_OUTCOME = "Separate arms, with {subjects} in all."
ACCURACY_WEIGHTED = "Accuracy is the mean of the sensitivity and the specificity, weighted by that prevalence."
MISSING_METHODS = {"ml": "maximum likelihood", "em": "EM, with SEM standard errors", "mi": "multiple imputation"}
REFERENCE = "{reference} is {column}."
LEFT_OUT = "Left out: {count:,}."
ORDER_OF_RESULTS = "Results are those of {tests}, in that order, with + for positive."

INTERVALS = "Intervals are {statistic} intervals."
WILSON = "For a plain proportion that is Wilson's."
CLOPPER_PEARSON = "They are Clopper and Pearson's."

TEST = "{method}, {sides}-sided."
TEST_ADJUSTED = "{method}, {sides}-sided; {adjustment} adjustment."
TEST_WITH_MARGIN = "{method}, {sides}-sided, against a margin of {margins}."
TEST_WITH_MARGIN_ADJUSTED = "{method}, {sides}-sided, against a margin of {margins}; {adjustment} adjustment."
NOT_ADJUSTED = "No p value is adjusted, since every comparison must be significant."
# By the number of sides.
INVERTS_TARGET_TEST = {
    1: "Each interval inverts this test, so it lies wholly on the better side of the target exactly when the p is "
    "below {alpha}.",
    2: "Each interval inverts this test, so it excludes the target exactly when the p is below {alpha}.",
}
INVERTS_COMPARISON = {
    1: "Each interval inverts this test, so it lies wholly on the better side of the null value exactly when the "
    "unadjusted p is below {alpha}.",
    2: "Each interval inverts this test, so it excludes the null value exactly when the unadjusted p is below {alpha}.",
}
BY_DETECTION = "The ratio of sensitivities is that of the detection rates."

DISCORDANT_RATIO = "The ratio of the chances of disease, among subjects who are positive on one test only."
REGRESSION = "With the {link} link and sandwich standard errors."
COMPARATOR = "The comparator is {comparator}."

FOREST_OF_ONE = "The line is a {level} confidence interval."
FOREST = "Each line is a {level} confidence interval by itself, not widened to allow for there being several."
REGION = (
    "Each outline is the {level} joint confidence region of a test against {comparator}, around its estimate. The "
    "dashed lines cross where the tests are equal."
)

# Clusters. `unit` and `cluster` are nouns in the singular.
CLUSTERS_ALLOWED_FOR = (
    "Every {unit} counts equally, and the intervals and tests allow for the likeness of those of one {cluster}."
)
CLUSTERS_IGNORED = "Every {unit} was taken to be independent, even of others of the same {cluster}."
EACH_COUNT_IS_A_UNIT = "Each {unit} is counted, not each {cluster}."
SANDWICH = "They allow for the clusters, as do the standard errors, which are the sandwich ones by {cluster}."
DESIGN_EFFECT = "The design effect is the factor by which allowing for the clusters divides z²."
OBUCHOWSKI = (
    "For the {measures} this is the test of Obuchowski (Statistics in Medicine 1998;17:1495–1507), without her "
    "factor (K − 1) / K for K clusters."
)
REGRESSION_BY_CLUSTER = "With the {link} link and sandwich standard errors by {cluster}."
