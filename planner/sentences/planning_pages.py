"""What the app's pages say of a range of prevalence, of stages and of clusters."""

ASK_FOR_A_RANGE = "Not sure of the prevalence?"
RANGE_UNFINISHED = "The range of the prevalence is not finished"
RANGE = "The prevalence could be {low} to {high}"
RANGE_AND_SAFE_SIZE = "The prevalence could be {low} to {high}, and the safe size is asked for"

FIX_THE_PREVALENCE = "Fix it at {prevalence}"
EARLIER_SETTINGS = "These figures are for the usual settings. Your earlier ones come back if you choose this."

ASK_FOR_STAGES = "Check the study part way?"
REESTIMATES_PREVALENCE = "Part way, the size is re-estimated from the prevalence"
REESTIMATES_DEPENDENCE = "Part way, the size is re-estimated from the dependence"
REESTIMATES_BOTH = "Part way, the size is re-estimated from the prevalence and the dependence"
ONE_LOOK = "An interim look, after {shares} of the {subjects}"
SOME_LOOKS = "Interim looks, after {shares} of the {subjects}"
MANY_LOOKS = "{count} interim looks"
LOOKS_UNFINISHED = "The interim looks are not finished"

NO_LOOKS_AT_A_GLOBAL_TEST = (
    'A global test has no direction in which to stop early. Under "The study succeeds if", choose that every '
    "comparison is significant, or that at least one is."
)
STAGES_KEEP_SPARSE_TABLES = (
    'A study in stages is simulated as it would be run. Choose "Keep them, as a real study would".'
)

ASK_FOR_CLUSTERS = "Several lesions a patient?"
CLUSTERS_UNFINISHED = "Several {units} per {subject}: how many is still to be said"
ONE_UNIT_EACH = "One {unit} per {subject}"
UNITS_IN_EACH = "{mean} {units} per {subject}"
UNITS_ON_AVERAGE = "{mean} {units} per {subject}, on average"
PRESETS_WITHIN_A_PERSON = (
    "These are guesses, and their answers are rough, by formula. The truth can be higher still, as where a disease is "
    "widespread in the body. A pilot that says whose each {unit} is gives an estimate, on the Data page."
)
PRESETS_BETWEEN_PEOPLE = (
    "These are guesses for people who share a clinic or the like, and their answers are rough, by formula. The truth "
    "can be higher still, as within a household. A pilot that gives each {unit}'s {subject} gives an estimate, on the "
    "Data page."
)

CARD_SIZE = "about {enrol} to enrol"
CARD_POWER = "power {power}"
CARD_WIDTH = "to within ±{width}"
CARD_SAFEST = "{answer}\nThe safest, if in doubt"
CARD_NO_ANSWER = "no size would do"
CARD_NOT_YET = "The size comes later"
CARD_USUALLY_SAFEST = "Usually the safest, if in doubt"

NO_PERCENT_SIGN = "This needs a % sign: did you mean {typed}%?"
READ_AS_A_PROPORTION = "{typed} is read as {read}. Did you mean {meant}?"
USE_INSTEAD = "Use {meant}"

OPTIONS_IN_USE = "More options, in use: {options}"
ASK_FOR_OPTIONS_OF_DESIGN = "More options: the author, or no true reference standard"
ASK_FOR_THE_AUTHOR = "More options: the author"
OPTIONS_OF_DESIGN = {"study.agreement": "an agreement study", "author": "the author's name"}
ASK_FOR_OPTIONS_OF_METHOD = "More options: the statistical method, and how it is checked"
OPTIONS_OF_METHOD = {
    "hypothesis.statistic": "a chosen method",
    "goal.chance": "the chance of that width",
    "hypothesis.minimum_observed": "a minimum for the estimate",
    "goal.power_of": "a power for each comparison",
    "hypothesis.calibrate": "a calibrated test",
    "hypothesis.missing": "multiple imputation",
    "hypothesis.source": "a source",
    "simulation.replicates": "the number of simulated studies",
    "simulation.seed": "a seed",
    "simulation.sparse_tables": "a rule for counts of 0",
}
