"""What the app's pages say of a range of prevalence and of stages."""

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
ONE_LOOK = "An interim look, after {shares} of the subjects"
SOME_LOOKS = "Interim looks, after {shares} of the subjects"
MANY_LOOKS = "{count} interim looks"
LOOKS_UNFINISHED = "The interim looks are not finished"

NO_LOOKS_AT_A_GLOBAL_TEST = (
    'A global test has no direction in which to stop early. Under "The study succeeds if", choose that every '
    "comparison is significant, or that at least one is."
)
STAGES_KEEP_SPARSE_TABLES = 'A study in stages is simulated as it would be run. Choose "Analyse each as it fell".'
