"""What a plan says of tests that give a score, whose endpoint is the AUC."""

# {ratios} is such as "0.7", or "0.7 for MRI and 1 for CT". {first} and {second} are such as "diseased".
BINORMAL = "Scores are taken to be binormal (normal in each group), with equal SDs."
BINORMAL_WITH_RATIOS = (
    "Scores are taken to be binormal (normal in each group), with a ratio of SDs ({second} to {first}) of {ratios}."
)
RATIO_FOR = "{ratio} for {test}"
# A noun phrase for what the dependence is between.
PAIRS = "the two tests' scores"
MEANING = (
    "The AUC is the chance that a subject {first} scores more suspiciously than one {second}. It is estimated by Mann "
    "and Whitney's statistic, and needs no cut-off."
)
NO_TIES = "The size is for scores without ties. Ratings on only a few levels may need more subjects."

ROW_MODEL = "Scores"
MODEL = "Binormal, with equal SDs"
MODEL_WITH_RATIOS = "Binormal, with a ratio of SDs ({second} to {first}) of {ratios}"

FLOW_RESULTS = "Scores"
FLOW_ONE = "One for each subject"
FLOW_TWO = "Two for each subject"

INTERVALS = "These intervals are found on the logit scale, from the variance under the binormal model."
DRAWN = "a sample of subjects whose scores are drawn from the binormal model, with no ties"
COMMON_NUMBERS = (
    "The studies are independent, and every size and assumption is simulated from the same random numbers (seed "
    "{seed})."
)
KEEPS_CORRELATIONS = "The correlations of the scores stay as assumed."

# A noun phrase for {formula}.
FORMULA = "The normal approximation (with the variance of Mann and Whitney's estimate for binormal scores)"
OBUCHOWSKI = (
    "Obuchowski's variance function, which pROC and PASS use, gives {size}. It is meant for ratings on a few "
    "levels, and is not the variance of the planned estimate from continuous scores."
)
OBUCHOWSKI_UNDER_NULL_OF_TWO = "Under the null hypothesis it gives both tests the variance of {comparator}."
OBUCHOWSKI_UNDER_NULL_OF_ONE = "Under the null hypothesis it takes the variance at the target."

# The assumed curves.
ROC_TITLE = "Assumed ROC curve"
ROC_TITLE_OF_TWO = "Assumed ROC curves"
ROC_CURVE = "{test} (AUC {auc})"
ROC_CHANCE = "Chance"
ROC_ACROSS = "1 − {specificity}"
ROC_CAPTION = "Each point of a curve is one cut-off. Its shape follows from the AUC and the binormal model."
ROC_OF_READERS = "It is drawn at the readers' mean AUC."

# The formula's section.
OPENING = (
    "The formula takes the estimate to be normal, with its large-sample variance under the assumed binormal model."
)
COVARIANCE = "For one subject, the covariance of the estimated AUCs of tests i and j is:"
COVARIANCE_TERMS = (
    "Here A is an AUC, z its normal quantile, and Φ₂ the bivariate normal distribution function. The sum is over the "
    "two groups g. In each, p is its share of the study, ρ the correlation of the two scores (1 where i = j), and s a "
    "score's SD, scaled so that its squares in the two groups sum to 1. The difference of the AUCs "
    "has the variance c₁₁ + c₂₂ − 2 c₁₂."
)
VARIANCE = "For one subject, the variance of an estimated AUC is:"
VARIANCE_TERMS = (
    "Here A is the AUC, z its normal quantile, and Φ₂ the bivariate normal distribution function. The sum is over the "
    "two groups g. In each, p is its share of the study and s the score's SD, scaled so that its squares in the two "
    "groups sum to 1."
)
IN_ARMS = "Each p counts only the test's own arm, and the two arms' variances add."
ON_LOGIT_SCALE = "On the logit scale, the variance is divided by the square of A (1 − A)."
LOGIT_INTERVAL = (
    "The interval is the logit of the AUC ± q σ / √n, turned back into AUCs, and the half-width is half its length. "
    "Here q = {z} is the normal quantile, and σ² = {variance} is the variance of the logit for one subject."
)
SIZE_AT_WIDTH = "The size is the one at which the half-width is {width}."
WIDTH_AT_SIZE = "At the given size the half-width is {width}."
DIFFERENCE_INTERVAL = (
    "The half-width is q σ / √n. Here q = {z} is the normal quantile, and σ² = {variance} is the variance of the "
    "difference for one subject."
)

# The inputs of a sweep: by their key in a test, and by their key in the design.
SD_RATIO_INPUT = "Ratio of SDs of {test}"
DEPENDENCE_INPUTS = {
    "dependence.diseased": "Correlation of the scores among the diseased",
    "dependence.non_diseased": "Correlation of the scores among the others",
}
