"""What is said of an analysis of scores or of readers."""

# The verdict. `measures` lists those that share the sentence.
OF_THE_AVERAGE_READER = "The answer is for the average reader, and allows for the differences between readers."
MORE_READERS = "Such a study may need more readers, as well as more subjects."
RULE_MET = "The study met its rule: {passed} of the {total} readers succeeded, and at least {needed} had to."
RULE_NOT_MET = (
    "The study did not meet its rule: {passed} of the {total} readers succeeded, and at least {needed} had to."
)
MUST_BEAT_TARGET = "To succeed, a reader's own results had to show that {first} beats its target for {measures}."
MUST_BE_BETTER = "To succeed, a reader's own results had to show that {first} is better than {second} in {measures}."
MUST_BE_NO_WORSE = (
    "To succeed, a reader's own results had to show that {first} is no worse than {second} in {measures}, within the "
    "margin."
)
MUST_BEAT_MARGIN = (
    "To succeed, a reader's own results had to show that {first} beats {second} in {measures} by more than the margin."
)
MEANS_OVER_READERS = "The figures that follow are means over the {count} readers."
NONE_SUCCEEDED = "Tested alone, no reader succeeded."
ONE_SUCCEEDED = "Tested alone, only reader {readers} succeeded."
SOME_SUCCEEDED = "Tested alone, readers {readers} succeeded."
ALL_SUCCEEDED = "Tested alone, every reader succeeded."
MEANS_BESIDE_THE_RULE = "The tables also give the readers' mean and its test, which the rule does not use."

# The data.
SCORES_OF_ONE = "Scores of one test on {subjects}."
SCORES_OF_TWO = "Scores of two tests on the same {subjects}."
SCORES_IN_ARMS = "Scores of two tests in separate arms, with {subjects} in all."
READERS_OF_ONE = "A reader study of one test, in which {readers} readers each read the same {subjects}."
READERS_OF_TWO = "A reader study of two tests, in which {readers} readers each read the same {subjects} with both."
AT_OUTSIDE_PREVALENCE = "Predictive values are at a prevalence of {prevalence}, which is taken as exact."
AT_OWN_PREVALENCE = "Predictive values are at the prevalence in these data, {prevalence}."

# The methods. Each source is cited as "Hillis, 2007".
AUC_INTERVALS = (
    "The AUC is Mann and Whitney's, in which a tie counts a half. Its standard error is DeLong's ({delong}), and its "
    "interval is on the logit scale."
)
CLUSTERED_AUC = "The standard errors allow for the likeness of those of one {cluster} ({obuchowski})."
READER_INTERVALS = (
    "Each estimate is a mean over the readers. Its standard error is for random readers and subjects ({obuchowski}), "
    "and its interval is Student's, on Hillis's degrees of freedom ({hillis}), cut to the possible values."
)
READERS_AUC = "A reader's AUC is Mann and Whitney's, and the covariances over subjects are DeLong's ({delong})."
DELONG_OF_ONE = "DeLong's test on the logit scale"
DELONG_OF_TWO = "DeLong's test of the difference"
DELONG_IN_ARMS = "Normal test of the difference, with DeLong's variance in each arm"
OBUCHOWSKI_ROCKETTE = "Obuchowski and Rockette's test, with Hillis's degrees of freedom"

# Each reader.
READER = "Reader {name}"
ON_EVERY_ENDPOINT = "A reader succeeds only by doing so on every endpoint."
MEAN = "Mean"
POOLED = "Pooled"
DIFFERENCE_IS = "The difference is {first} less {second}."
POOLED_TABLE = (
    "The readers' mean of a predictive value is that of their pooled table, so it can differ a little from the plain "
    "mean of their own values."
)
TESTED_ALONE = "Each reader is tested alone, {sides}-sided at {alpha}, with no adjustment. The method is {method}."
COMPONENTS = (
    "Var is the variance of one reader's estimate over subjects. Cov1 is its covariance with the same reader's on the "
    "other test, Cov2 with another reader's on the same test, and Cov3 with another reader's on the other test. The "
    "last two rows are variances between readers, net of that sampling noise, so an estimate can be negative."
)
COMPONENTS_OF_ONE = (
    "Var is the variance of one reader's estimate over subjects, and Cov2 its covariance with another reader's. The "
    "last row is the variance between readers, net of that sampling noise, so its estimate can be negative."
)
COMPONENT_NAMES = {
    "var": "Var",
    "cov1": "Cov1",
    "cov2": "Cov2",
    "cov3": "Cov3",
    "var_reader": "Reader",
    "var_test_reader": "Test × reader",
}

# Plots.
CHANCE = "Chance"
CURVE = "{test} (AUC {auc})"
ROC = (
    "An ROC curve shows the sensitivity and the specificity at every cut-off. The nearer it comes to the top left "
    "corner the better, and the area under it is the AUC."
)
ROC_OF_READERS = "Each curve is the mean of the readers' own."
MEAN_OF = "{test}, all readers"
READERS_PLOT = "Each point is one reader's own value, and each line is the value for all the readers."
READERS_NUMBERED = "Reader, in the order of the table"
