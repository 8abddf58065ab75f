"""What a plan says of its clusters. {effects} is "a design effect of 1.73", or one for each endpoint."""

# In the paragraph.
ASSUMED = (
    "{Units} per {subject} average {mean} (SD {sd}), with intraclass correlations of {disease} for {status} and "
    "{results} for test results, giving {effects}."
)
ASSUMED_OF_CASES_AND_CONTROLS = (
    "{Units} per {subject} average {mean} (SD {sd}), with an intraclass correlation of {results} for test results, "
    "giving {effects}."
)
ASSUMED_OF_AN_OUTCOME = (
    "{Units} per {subject} average {mean} (SD {sd}), with an intraclass correlation of {results} for the outcome, "
    "giving {effects}."
)
# Noun phrases for {effects}. With more than two tests, each is that of the comparison which has the largest.
EFFECT = "a design effect of {values}"
EFFECTS = "design effects of {values}"
LARGEST_EFFECTS = "design effects of up to {values}"
FOR_ENDPOINT = "{value} for {measure}"
FEW = "With only {size}, the design effect will be poorly estimated and the test may not keep its level."
FEW_FOR_PRECISION = "With only {size}, the design effect will be poorly estimated and the interval may be too narrow."

# Beside a size. {groups} is such as "30 cases and 60 controls".
UNITS = "about {count}"
UNITS_VERIFIED = "about {count}, {verified} of them verified"
GROUPS_WITH_UNITS = "{groups}, with {count}"

# The table of assumptions, the answer and the flow of participants.
ROW_SIZES = "{Units} per {subject}"
SIZES = "Mean {mean}, SD {sd}"
SIZES_BY_DEFAULT = "Mean {mean}, SD {sd} (default)"
ROW_CORRELATIONS = "Intraclass correlations"
CORRELATIONS = "{disease} for {status} and {results} for test results"
ROW_CORRELATION = "Intraclass correlation"
CORRELATION = "{results} for test results"
CORRELATION_OF_AN_OUTCOME = "{results} for the outcome"
DESIGN_EFFECT = "Design effect"
UNITS_EXPECTED = "{Units}, expected"
FLOW_UNITS = "About {count}"

# The section of the report, and the app's page.
HEADING = "{Units} within {subjects}"
MEANING = (
    "{Units} from the same {subject} tend to be alike, so together they tell less than as many independent {units} "
    "would. The design effect is the factor by which that multiplies the variance, and so the number of {units} needed."
)
ENDPOINT = "Endpoint"
WORTH = "Independent {units} that one {subject} is worth"
WORTH_NOTE = "The last column is the mean number of {units}, {mean}, over the design effect."
LARGEST_NOTE = "Each design effect is the largest among that endpoint's comparisons."
AS_ASSUMED_NOTE = "They are at the assumed {name}."
SUMMARY = "These values give {effects}."
INDEPENDENT = "The formula asks for {planned} {units}, and would ask for {independent} if they were independent."
ONE_MORE_SIZE = "One more {unit} per {subject} would take the formula's size from {before} to {after}."
ONE_MORE_SAME_SIZE = "One more {unit} per {subject} would leave the formula's size at {after}."
ONE_MORE_POWER = "One more {unit} per {subject} would take the formula's power from {before} to {after}."
ONE_MORE_WIDTH = "One more {unit} per {subject} would take the formula's half-width from {before} to {after}."
ONE_MORE_NO_CHANGE = "One more {unit} per {subject} would leave the formula's answer at {after}."
IGNORED = (
    "An analysis that ignored the {subjects}, and took every {unit} as independent, would have a type I error of "
    "{error} with {size}, where {alpha} is intended."
)

# The account of the simulation.
DRAWN_SIZES = (
    "The number of {units} per {subject} has a mean of {mean} and an SD of {sd}. Those beyond the first are negative "
    "binomial, or else Poisson or narrower where the SD is small."
)
DRAWN_CHANCES = (
    "Each {subject} has a {prevalence}, drawn from a beta distribution, and for each {status} a set of chances of the "
    "test results, drawn from a Dirichlet distribution. Both have the stated intraclass correlations."
)
DRAWN_CHANCES_OF_CASES_AND_CONTROLS = (
    "Each {subject} has a set of chances of the test results, drawn from a Dirichlet distribution with the stated "
    "intraclass correlation."
)
DRAWN_CHANCES_OF_AN_OUTCOME = (
    "Each {subject} has a chance of the outcome, drawn from a beta distribution with the stated intraclass correlation."
)
POOLED = (
    "This study has so many {subjects} that they are not drawn one by one: each sample is drawn as a whole, with the "
    "variance that this model gives it, and its design effect is taken as known."
)

# The account of the formula.
EFFECT_FORMULA = "The design effect D of a comparison or an estimate is:"
EFFECT_TERMS = (
    "Here μ = {mean} and s = {sd} are the mean and the SD of the {units} per {subject}, and a = {disease} and "
    "b = {results} are the intraclass correlations of {status} and of test results. The {prevalence} is p, and "
    "q = 1 − p. The influence of one {unit} on the estimate (the delta method's gradient) has the variance V. Its mean "
    "and variance are g₁ and v₁ among {diseased} {units}, and g₀ and v₀ among the others."
)
EFFECT_TERMS_OF_CASES_AND_CONTROLS = (
    "Here μ = {mean} and s = {sd} are the mean and the SD of the {units} per {subject}, and b = {results} is the "
    "intraclass correlation of test results."
)
EFFECT_TERMS_OF_AN_OUTCOME = (
    "Here μ = {mean} and s = {sd} are the mean and the SD of the {units} per {subject}, and b = {results} is the "
    "intraclass correlation of the outcome."
)
EFFECT_IN_ARMS = "C and V are each summed over the arms."
EFFECT_PARTLY_VERIFIED = "C takes the gradient of a fully verified study, and V is this design's own."
