"""Where clusters would make a sentence untrue or unclear whichever nouns it had: the one that takes its place."""

from planner.sentences import cost, formula, simulation, tables, uncertainty
from planner.sentences.plan import assumptions, check
from planner.sentences.studies import arms, case_control, cohort, outcome, partly_verified

_CONDUCT = {
    arms.CONDUCT: (
        "{Subjects} will be allocated in {shares} to one of the tests. Every {unit} will receive the test of the "
        "{subject}'s arm, and {reference}."
    ),
    arms.CONDUCT_PARTLY_VERIFIED: (
        "{Subjects} will be allocated in {shares} to one of the tests. Every {unit} will receive the test of the "
        "{subject}'s arm. Of the {units}, we will apply {reference} to {verified}."
    ),
    arms.FLOW_TESTED: "Each {subject} is in one arm",
    arms.CASES_DETECTED: "We expect to detect the disease in about {counts} {units}, by arm.",
    cohort.CASES_DETECTED: "We expect to detect the disease in about {counts} {units}.",
    cohort.FLOW_TESTED: "Every {unit} has {tests}",
    case_control.CONDUCT_EQUAL: (
        "Cases are {subjects} whose {units} are all {diseased} by {reference}, and controls have no such {unit}. We "
        "will enrol equal numbers, and every {unit} will receive {tests}."
    ),
    case_control.CONDUCT: (
        "Cases are {subjects} whose {units} are all {diseased} by {reference}, and controls ({ratio} per case) have no "
        "such {unit}. Every {unit} will receive {tests}."
    ),
    case_control.CONDUCT_OF_GIVEN_GROUPS: (
        "Cases are {subjects} whose {units} are all {diseased} by {reference}, and controls have no such {unit}. Every "
        "{unit} will receive {tests}."
    ),
    case_control.CONDUCT_OF_CASES: (
        "Only cases will be enrolled: {subjects} whose {units} are all {diseased} by {reference}. Every {unit} will "
        "receive {tests}."
    ),
    case_control.CONDUCT_OF_CONTROLS: (
        "Only controls will be enrolled: {subjects} none of whose {units} is {diseased} by {reference}. Every {unit} "
        "will receive {tests}."
    ),
    outcome.ASSUMED: "Per {unit}, we assume that the {measure} is {values}.",
    outcome.FLOW_TESTED: "Each {subject} is in one arm",
    case_control.FEW_IN_A_GROUP: "{count} {group}",
    case_control.FLOW_RESULTS: "Results by {unit}",
    case_control.PREVALENCE_SURVEYED: (
        "a {name} of {value} in the target population, estimated in a separate survey of {survey} independent {units}"
    ),
    partly_verified.SHORT_CONDUCT: "Of the {units}, we will verify {verified}.",
    partly_verified.ROW_VERIFIED: "{Units} verified",
    assumptions.ASSUMED: "Per {unit}, we assume {values}.",
    assumptions.ROW_PREVALENCE: "{name} among {units}",
    assumptions.ACCURACY_CORNER: "Test, per {unit}",
    tables.EXPECTED_AMONG: "{Units} expected in {size}",
    tables.VERIFIED: "{Units} verified, expected",
    tables.SCORE_INTERVALS: (
        "These are score intervals adjusted for clustering, from the expected counts, which need not be whole numbers."
    ),
    cost.PRICES["subject"]: "{price} per {subject}",
    cost.PRICES["verification"]: "{price} per {unit} verified",
}

_SIMULATION = {
    check.SIZE_SIMULATED: (
        "The size was found by simulation (seed {seed}): in {replicates} studies of randomly drawn {subjects} the "
        "power was {power}, with a Monte Carlo standard error of {error} percentage points."
    ),
    check.POWER_SIMULATED: (
        "The power as assumed, {power}, was found by simulation (seed {seed}) of {replicates} studies of randomly "
        "drawn {subjects}, with a Monte Carlo standard error of {error} percentage points."
    ),
    simulation.DRAWN: "Each simulated study is a random sample of {subjects}, whose {units} make up its table.",
    simulation.ANALYSED: "The study is analysed by {method}.",
    simulation.NO_INTERVAL: "A study that gives no interval counts as endlessly wide.",
    simulation.COMMON_POINTS: (
        "The draws are plain random ones (seed {seed}), and the same random numbers serve every size and assumption. "
        "The studies fall into {batches} independent batches, whose spread gives the standard errors."
    ),
    simulation.ASSURANCE: (
        "For the assurance, each study first draws its true cell probabilities from a Dirichlet distribution, the "
        "usual prior for shares that sum to 1, weighted by the independent {units} that the stated evidence is worth."
    ),
}

_FORMULA = {
    check.FORMULA_SIZE: "{formula}, allowing for the design effect, gives {size}.",
    check.FORMULA_SIZE_WITHOUT_CHANCE: (
        "{formula}, allowing for the design effect, gives {size}, but takes no account of the chance of meeting the "
        "goal."
    ),
    check.FORMULA_POWER: "{formula}, allowing for the design effect, gives a power of {power}.",
    check.FORMULA_WIDTH: "{formula}, allowing for the design effect, gives a half-width of {width}.",
    check.MOSKOWITZ_PEPE_DIFFERS: (
        "Moskowitz and Pepe's formula, allowing for the design effect, gives {size}, because it is for the Wald test "
        "of the ratio."
    ),
    formula.SCORE_TEST: (
        "The restricted score test finds the likeliest table m that obeys the null hypothesis, and compares the counts "
        "x of all {units} with it. To adjust for clustering, X² is divided by the design effect that the study's own "
        "{subjects} show at m. Its confidence interval holds every null value that it does not reject."
    ),
    formula.VARIANCES: (
        "Variances for one {unit} are taken by the delta method, from {source}. Times the design effect, and over the "
        "mean number of {units}, they are those for one {subject}."
    ),
    formula.VARIANCES_AS_ASSUMED: (
        "Variances for one {unit} are taken under the alternative hypothesis, by the delta method, from {source}. "
        "Times the design effect, and over the mean number of {units}, they are those for one {subject}."
    ),
}

# The tornado does not move what is assumed of the clusters.
_TORNADO = {
    uncertainty.MOST_SENSITIVE: (
        "With the clustering as assumed, the size is most sensitive to the {assumption}: the formula gives {low_size} "
        "at {low} and {high_size} at {high}."
    ),
    uncertainty.MOST_SENSITIVE_ONE_WAY: (
        "With the clustering as assumed, the size is most sensitive to the {assumption}: the formula gives {size} at "
        "{value}."
    ),
    uncertainty.MOVED_ALONE: (
        "Each assumption is moved alone, from {size:,} {subjects} by formula. The {units} per {subject} and the "
        "intraclass correlations stay as assumed."
    ),
}

INSTEAD = _CONDUCT | _SIMULATION | _FORMULA | _TORNADO
