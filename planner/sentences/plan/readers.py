"""What a plan says of its readers. {count} is their number, and {reads} is "3,840 reads" or "up to 4,272 reads"."""

LABEL = "multi-reader {sampling}"
UP_TO = "up to {reads}"
TO_ENROL = "{to_enrol}, for {count} readers"

CONDUCT = "Each of {count} readers will read every subject."
READS = "The study takes {reads}."
VERDICT = "The plan is for {count} readers, who make {reads} in all."
MORE_READERS = "For {goal}, more subjects would not be enough: it takes more readers."

# Noun phrases for what the dependence is between.
PAIRS_OF_SCORES = "one reader's two scores"
PAIRS_OF_RESULTS = "one reader's two results"
SCORES_AGREE = "Two readers' scores of one subject correlate {correlation} within each group."
SCORES_AGREE_OF_TWO = (
    "Two readers' scores of one subject correlate {correlation}, times the between-test correlation if their tests "
    "differ."
)
RESULTS_AGREE = "Each read rests on a latent normal score; two readers' scores correlate {correlation} in each group."
RESULTS_AGREE_OF_TWO = (
    "Two readers' latent normal scores of one subject correlate {correlation}, times the tests' tetrachoric "
    "correlation if tests differ."
)
# {measures} is such as "AUCs" or "sensitivities and specificities".
SPREAD = "Readers' own {measures} have an SD of {spread} (probit-normal)."
SPREAD_OF_TWO = (
    "Readers' own {measures} have an SD of {spread} (probit-normal, correlated {consistency} between tests)."
)
MEANING = (
    "The assumed accuracy is the mean over readers. The result is about the mean of all readers like these, since the "
    "analysis takes both readers and subjects as random samples."
)
POOLED = "A predictive value is that of the readers' pooled table."

ROW_COUNT = "Readers"
ROW_CORRELATION = "Correlation between two readers"
ROW_SPREAD = "SD of readers' own {measures}"
ROW_CONSISTENCY = "Correlation of readers' skill between tests"
ROW_RULE = "Readers who must each succeed"
MEAN_NOTE = "They describe the readers' mean accuracy."
SOURCE = "the readers"

FLOW_TESTED = "All are read by {count} readers"
FLOW_TESTED_TWICE = "All are read by {count} readers with both tests"
FLOW_EACH = "{each} for each subject"
EXPECTED_READS = "Reads"

INTERVALS = "These are intervals for the readers' mean, from the variance and degrees of freedom under the model."
DRAWN = (
    "a new sample of readers, each with an accuracy of their own, and of subjects, whose reads are drawn from "
    "correlated normal scores"
)
FORMULA = "Hillis's formula (with the covariances that this model implies)"

# Where so many readers must each succeed alone.
ALL_AS_ASSUMED = "Every reader has the assumed accuracy."
RULE = (
    "Each reader will be tested alone by {method} at a {sides}-sided significance level of {alpha}. The study "
    "succeeds if at least {succeed} of the {count} show a significantly better result."
)
RULE_OF_TWO_ENDPOINTS = (
    "Each reader will be tested alone by {method} at a {sides}-sided significance level of {alpha}. The study "
    "succeeds if at least {succeed} of the {count} show a significantly better result on both endpoints."
)
RULE_OF_ONE_READER = (
    "Each reader will be tested alone by {method} at a {sides}-sided significance level of {alpha}. The study "
    "succeeds if any of the {count} readers shows a significantly better result on every endpoint."
)
RULE_CELL = "At least {succeed} of {count}, each tested alone"
RULE_VERDICT = "At least {succeed} of the {count} readers must each succeed alone. The readers make {reads} in all."
RULE_MEANING = (
    "Each reader is judged alone, and at least {succeed} must succeed. The result is about these {count} "
    "readers, and not about readers in general."
)
RULE_NOTE = "Every reader is taken to have these values."
# {failing} is the fewest readers who leave too few to succeed.
RULE_NULL = "For the rule's own error we move {failing} of the {count} readers, and leave any others as assumed."
RULE_ERROR = (
    "The rule's own type I error reached {error}, with {failing} of the {count} readers on the boundary of the null "
    "hypothesis and any others as assumed."
)
RULE_ERROR_IN_PLAIN_WORDS = (
    "If there is nothing to find for {failing} of the {count} readers, the risk of a false claim is up to {error}."
)
LEVEL_IS_EACH_READERS = "The level of {alpha} is for each reader's own test, so the rule is not held to it."
RULE_INTERVALS = "These are the intervals of one reader."
RULE_DRAWN = "a sample of subjects, whose reads by the {count} readers are drawn from correlated normal scores"
RULE_FORMULA = "The normal approximation (for {count} correlated readers)"

# The trade of readers against subjects.
HEADING = "Readers"
NEEDS = "With {count} readers, the study takes {size} and {reads}."
# These give the change alone, since the formula's own figure would seem to contradict the simulated one.
ONE_MORE_SIZE = "By formula, one more reader would spare about {spared}."
ONE_MORE_POWER = "By formula, one more reader would add about {gain} percentage points of power."
ONE_MORE_WIDTH = "By formula, one more reader would narrow the interval by about {share}."
ONE_MORE_NO_CHANGE = "By formula, one more reader would make next to no difference."
FEWEST = "With fewer than {fewest} readers, no number of subjects is enough."
SIZE_TITLE = "Subjects and reads against readers"
POWER_TITLE = "Power and reads against readers"
WIDTH_TITLE = "Half-width and reads against readers"
READERS_AXIS = "Readers"
SUBJECTS_AXIS = "{Subjects}"
HALF_WIDTH = "Half-width"
READS_AXIS = "Reads"
PLANNED = "planned"
BY_FORMULA = "These figures are by formula, and count subjects with usable results."
AT_GIVEN_SIZE = "These figures are by formula, with {size}."
OWN_SIZE_DIFFERS = "For {count} readers the recommended size is {n}."
A_READ = "A read is one reader's reading of one subject with one test."
OFF_THE_PLOT = "Fewer readers need too many subjects to plot: see the table."
TO_ENROL_COLUMN = "To enrol"

# Obuchowski and Rockette's components, by their keys in the plan.
TERMS_CORNER = "Under the model, with {size}"
TERMS = {
    "var_reader": "Variance between readers",
    "var_test_reader": "Variance of test by reader",
    "var_error": "Error variance",
    "cov1": "Cov1: same reader, other test",
    "cov2": "Cov2: other reader, same test",
    "cov3": "Cov3: other reader, other test",
}
DEGREES = "Hillis's degrees of freedom"
TERMS_NOTE = "These are Obuchowski and Rockette's components, which other tools take as their inputs."
MOST_POWER = "With {count} readers, no number of subjects gives a power above about {most}."

# The formula's section.
OPENING = (
    "The formula is Hillis's, for r readers and n subjects. With d one reader's value, the variance V of the readers' "
    "mean and its degrees of freedom ν are:"
)
LETTERS = (
    "Here r = {count}, and T is the variance over readers of their true d. For one subject, S is the variance of one "
    "reader's estimate and C the covariance of two readers' estimates. All three follow from the normal model of the "
    "reads."
)
OF_TWO_TESTS = (
    "Since d is a difference between two tests, T is twice Obuchowski and Rockette's test-by-reader variance, "
    "S / n = 2 (Var − Cov1), and C / n = 2 (Cov2 − Cov3)."
)
FOR_POWER = (
    "The power is the chance that a noncentral t on ν degrees of freedom, with noncentrality (δ − δ₀) / √V, passes the "
    "central t's critical value. Here δ is the assumed mean of d, and δ₀ its value under the null hypothesis."
)
FOR_WIDTH = "The half-width is √V times the quantile of t on ν degrees of freedom."
JOINED = "The endpoints' powers are joined as those of correlated normal statistics."
VALUES = "For the {measure}, δ = {effect}, δ₀ = {null}, T = {of_readers}, S = {same} and C = {other}."
VALUES_FOR_WIDTH = "For the {measure}, T = {of_readers}, S = {same} and C = {other}."

RULE_OPENING = (
    "The formula takes each reader's test statistic to be normal, and the sum of a part U that all readers share and "
    "a part of the reader's own. Given U, the r readers succeed independently, each with a chance q(U):"
)
RULE_LETTERS = (
    "Here r = {count} and k = {succeed}. On average over U, one reader passes an endpoint with the chance "
    "Φ((|δ − δ₀| √n − z σ₀) / σ₁), where z = {z} is the critical value."
)
RULE_OF_EXACT_TEST = "The exact test has no closed form, so the score test's stands in for it."
RULE_VALUES = (
    "For the {measure}, the assumed {contrast} is δ = {effect}, against δ₀ = {null}. Its variance for one subject is "
    "σ₁² = {variance}, and the test uses σ₀² = {null_variance}. Two readers' estimates correlate {correlation}."
)
