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
STAGES_KEEP_SPARSE_TABLES = 'A study in stages is simulated as it would be run. Choose "Analyse each as it fell".'

ASK_FOR_CLUSTERS = "Several lesions a patient?"
CLUSTERS_UNFINISHED = "Several {units} per {subject}: how many is still to be said"
ONE_UNIT_EACH = "One {unit} per {subject}"
UNITS_IN_EACH = "{mean} {units} per {subject}"
UNITS_ON_AVERAGE = "{mean} {units} per {subject}, on average"
PRESETS_WITHIN_A_PERSON = (
    "These are guesses, and their answers are rough, by formula. A higher correlation never needs fewer {subjects}, "
    "so High is the safest of the three. The truth can be higher still, as where a disease is widespread in the "
    "body. A pilot that says whose each {unit} is gives an estimate, on the Data page."
)
PRESETS_BETWEEN_PEOPLE = (
    "These are guesses for people who share a clinic or the like, and their answers are rough, by formula. A higher "
    "correlation never needs fewer {subjects}, so High is the safest of the three. The truth can be higher still, "
    "as within a household. A pilot that gives each {unit}'s {subject} gives an estimate, on the Data page."
)
