"""The report's account of the large-sample formula."""

SCORE_TEST = (
    "The restricted score test finds the likeliest table m that obeys the null hypothesis, and compares the counts x "
    "with it. Its confidence interval holds every null value that it does not reject."
)
OPENING = "The formula applies the planned analysis to the expected table."
OPENING_EXACT = "The exact test has no closed form, so this is the score test's, applied to the expected table."
VARIANCES = "Variances are taken by the delta method, from {source}."
VARIANCES_AS_ASSUMED = "Variances are taken under the alternative hypothesis, by the delta method, from {source}."

# What is estimated, for the blanks `contrast` and `contrasts`: by its link for one test, and by its scale for several.
OF_ONE_TEST = {"plain": ("value", "values"), "log": ("logarithm", "logarithms"), "logit": ("logit", "logits")}
DIFFERENCE = ("difference", "differences")
LOG_RATIO = ("log ratio", "log ratios")
LOG_RATIO_OF_DETECTION = ("log ratio of the detection rates", "log ratios of the detection rates")

WIDTH_AT_SIZE = "That table gives a half-width of {width}."
SIZE_AT_WIDTH = "The size is the one at which that table's interval has a half-width of {width}."
SIZE_AT_WIDEST = "The size is the one at which that table's widest interval has a half-width of {width}."
SIZE_AT_EACH_WIDTH = "The size is the smallest at which that table gives half-widths within {widths}."
PRECISION_TERMS = (
    "Here h = {width} is the half-width, and σ² = {variance} is the variance of the {contrast} for one {subject}."
)
PRECISION_TERMS_OF_SEVERAL = (
    "Here h = {width} is the half-width, and σ² = {variance} is the largest variance of a {contrast} for one {subject}."
)
ONE_VARIANCE_TERMS = (
    "Here δ = {effect} is the assumed {contrast}, δ₀ = {null} its value under the null hypothesis, and "
    "σ² = {variance} its variance for one {subject}."
)
TWO_VARIANCE_TERMS = (
    "Here δ = {effect} is the assumed {contrast}, and δ₀ = {null} its value under the null hypothesis. Its variance "
    "for one {subject} is σ₁² = {variance} as assumed, and σ₀² = {null_variance} at the nearest table that obeys the "
    "null hypothesis."
)
GLOBAL_TERMS = (
    "Here δ holds the {count} assumed {contrasts}, Σ is their covariance for one {subject}, and λ is the noncentrality "
    "that gives the chi-square test its power."
)
DENOMINATOR = "The denominator is {value}."
JOINTLY_NORMAL = (
    "Here the Z are the {count} test statistics, which are jointly normal with the means and correlations that the "
    "assumed {contrasts} imply."
)
# By the number of sides.
UNADJUSTED_CRITICAL_VALUE = {
    1: "The critical value c is the unadjusted one.",
    2: "The critical value c is the unadjusted one, applied to both tails.",
}
BONFERRONI_CRITICAL_VALUE = {
    1: "The critical value c is the Bonferroni one.",
    2: "The critical value c is the Bonferroni one, applied to both tails.",
}
SCALED_CRITICAL_VALUES = (
    "Each critical value is scaled by the ratio of its contrast's standard deviation at the nearest null table to "
    "that as assumed."
)
WITH_MINIMUM = (
    "Each estimate is taken to be normal. It succeeds if it passes both the test's critical value and any value that "
    "the estimate itself must reach, so the stricter of the two sets the power."
)
EACH_BY_ITSELF = (
    "Each of the {count} test statistics is taken to be normal, with the mean that its assumed {contrast} implies. The "
    "power is that of the weakest."
)
ONE_GROUP_FIXED = "One group is fixed, so the variances are for the mix of cases and controls at the formula's size."
FALLS_SHORT = "With the group that is fixed, the formula reaches the goal at no size."
SURVEY_VARIANCE = "The sampling variance of the estimated prevalence is added, and does not shrink as n grows."
CALIBRATED = "The level α is the nominal one, {nominal}."
ROUNDED_UP = "This gives n = {unrounded}, which is rounded up to {size}."
NEXT_SIZE = "This gives n = {unrounded}, and the next size that the design allows is {size}."
INFLATED = "One analysis would need n = {fixed}, and the looks multiply that by {inflation}."
INFLATED_AT_GIVEN_SIZE = "With the looks, the given size counts as that size divided by {inflation}."
