"""A cohort in which only some subjects get the reference standard. {verified} says who they are."""

LABEL = "two-phase (partial verification)"
SHORT_LABEL = "two-phase"
CONDUCT = "Every {unit} will receive {tests}. We will apply {reference} to {verified}."
SHORT_CONDUCT = "We will verify {verified}."
ROW_VERIFIED = "Verified"

# Noun phrases for {verified}. A {share} is "all", "none" or "a random 20%".
SAME_SHARE = "{share} of them"
AFTER_ONE_RESULT = "{positive} of those with a positive result and {negative} of the others"
AFTER_ANY_RESULT = "{positive} of those with any positive result and {negative} of the others"
ALL_OF_AN_ARM = "{share} of those in the arm with {test}"
IN_AN_ARM = "{verified} (in the arm with {test})"
BY_PATTERN_OF_TWO = (
    "a random {} of those positive on both, {} on only the first, {} on only the second and {} on neither"
)
BY_COUNT_OF_TWO = "a random {} of those positive on both, {} of those positive on one and {} of those negative on both"
BY_COUNT = "a random {rates} of those with {counts} positive results, respectively"
BY_PATTERN = "a random {rates} of those with the results {patterns}, respectively"
IN_A_RANGE = "a random {least} to {most} of them, according to their results"

BY_DETECTION = "The ratio of sensitivities equals that of the detection rates, so it needs no negatives verified."
# {method} is one of the two noun phrases that follow.
UNVERIFIED = "Unverified {units} will be included by {method}, with their {status} missing at random."
SHORT_UNVERIFIED = "The rest are included by {method}."
LIKELIHOOD = "maximum likelihood"
IMPUTATION = "{count} imputations from a {model} model, pooled by {rule}"

DRAWN = "one multinomial table of test results by {status}, with a third row for the unverified"
VARIANCE = (
    "the maximum-likelihood estimates, which scale each pattern's verified counts up to its total "
    "(verification missing at random)"
)

FLOW_CAPTION = (
    "Counts are expected numbers, each rounded. Those {first_group} and {second_group} include any unverified."
)
