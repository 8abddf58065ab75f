"""Each method's name, as it stands in a sentence. `statistic` and `scale` are filled from the first two tables."""

STATISTICS = {
    "restricted": "restricted score",
    "exact": "exact",
    "wald": "Wald",
    "adjusted": "adjusted Wald",
    "pooled": "pooled-variance",
    "score": "generalised score",
    "discordant": "discordant-pairs",
    "bennett": "Bennett",
    "bennett_unrestricted": "unrestricted Bennett",
    "wu": "Wu",
}
SCALES = {"difference": "difference", "log_ratio": "log ratio", "ratio": "ratio", "logit": "logit"}

TEST = "the {statistic} test"
TEST_ON_SCALE = "the {statistic} test on the {scale} scale"
TEST_OF_CONTRAST = "the {statistic} test of the {scale}"
GLOBAL_TEST = "the global {statistic} test"
GLOBAL_TEST_OF_CONTRASTS = "the global {statistic} test of the {scale}s"
INTERVAL = "the {statistic} interval"
INTERVAL_ON_SCALE = "the {statistic} interval on the {scale} scale"
INTERVAL_FOR_CONTRAST = "the {statistic} interval for the {scale}"
AFTER_IMPUTATION = "{method} after multiple imputation"

# The restricted score test and the exact test, under the names that reviewers know.
EXACT_BINOMIAL_TEST = "the exact binomial test"
CLOPPER_PEARSON_INTERVAL = "the exact Clopper–Pearson interval"
ONE_PROPORTION_TEST = "the score test of a proportion"
WILSON_INTERVAL = "Wilson's score interval"
PEARSON_TEST = "Pearson's chi-square test"
FARRINGTON_MANNING_TEST = "Farrington and Manning's score test"
KOOPMAN_INTERVAL = "Koopman's score interval"
MEE_INTERVAL = "Mee's score interval"
MCNEMAR_TEST = "McNemar's test"
NAM_BLACKWELDER_TEST = "Nam and Blackwelder's score test"
NAM_BLACKWELDER_INTERVAL = "Nam and Blackwelder's score interval"
TANGO_TEST = "Tango's score test"
TANGO_INTERVAL = "Tango's score interval"

# Of scores, and of the readers' mean.
DELONG_TEST = "DeLong's test"
DELONG_INTERVAL = "DeLong's interval"
ON_LOGIT_SCALE = "{method} on the logit scale"
READERS_TEST = "Obuchowski and Rockette's test"
READERS_INTERVAL = "Obuchowski and Rockette's interval"

# Where units come in clusters.
FOR_CLUSTERS = "{method} adjusted for clustering"
WITH_SANDWICH = "{method} with sandwich standard errors for clustering"
OBUCHOWSKI_TEST = "Obuchowski's test for clustered pairs"

# In brackets after a name.
UNCORRECTED = "without continuity correction"
NO_SMALL_SAMPLE_FACTOR = "without its small-sample factor"
HILLIS_DEGREES = "Hillis's degrees of freedom"
SUM_OF_MCNEMAR = "the sum of McNemar's statistics in the two groups"

OLD_METHOD = (
    "This design was saved by an earlier release, and keeps its method: {kept}. The default is now {newer}, which "
    "holds its error rate better."
)
