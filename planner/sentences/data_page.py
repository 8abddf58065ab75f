"""What the app's Data page says."""

# In place of the command's options.
OR_AN_OUTCOME = "If the arms are compared on a yes-or-no outcome instead, give its column the role Outcome."
_A_VALUE = 'To give a value another meaning, open "Is a value misread, or a code for a missing one?"'
WAYS_OUT = {
    "--cluster": "The rows are in clusters only while a column has the role Patient ID.",
    "--subject": "Rows are joined by the column that has the role Subject ID, or if none has, Patient ID.",
    "--long": "If each subject had every test, give the column that names the tests the role Name of test.",
    "--row": "If the rows are separate tests or studies, set the Patient ID to Not used, and choose a row.",
    "--earlier": 'The real sizes, or the word none, go under "Sizes at earlier looks".',
    "--outcome": 'If a lower one is, say so under "Which rate is better?"',
    "--endpoints": 'The measures are chosen under "Change the question".',
    "--cutoff": "A score's direction and cut-off are set above its plot.",
    "--scores": 'Scores are taken as a whole or at a cut-off, as chosen beside "Judge the scores".',
    "--lower": 'Whether higher or lower is more suspicious is set under "Judge the scores".',
    "--reader": "The rows are taken as a reader study only while a column has the role Reader.",
    "--positive": _A_VALUE,
    "--negative": _A_VALUE,
    "--ignore": _A_VALUE,
    "--unverified": _A_VALUE,
}

# Scores and readers.
ABOUT_THE_AUC = "The AUC, or area under the ROC curve, says how well a score tells the diseased from the others."
GROUPS = "Of those who are analysed, the reference standard calls {diseased:,} diseased and {others:,} non-diseased."

# The order of the tests.
ORDER_OF_TWO = "{first} is compared with {comparator}, the comparator."
ORDER_OF_SEVERAL = "The last of the tests is the comparator."

# The folded lines of the settings.
QUESTION = "Change the question (now {measures})"
CASE_CONTROL = "Were cases and controls chosen separately?"
CASE_CONTROL_SET = "Cases and controls, at a prevalence of {prevalence}"
SUCCEED = "Must several readers each succeed?"
SUCCEED_SET = "At least {needed} of the {readers} readers must each succeed"

# From pilot to plan. `values` lists VALUE_OF.
VALUE_OF = "{value} for {test}"
IN_THE_PILOT = "In the pilot, the {measure} was {values}."
PLAN_HELP = {
    "gain": "The study will take the comparator as in the pilot, and the new test to be better by this much.",
    "no_worse_by": "The study will take both to be as good as the comparator was in the pilot.",
    "observed": "A pilot's difference is noisy and often flatters, so a study planned on it is often too small.",
    "half_width": "The study will take the test to be as good as in the pilot.",
    "target": "The study will take the test to be as good as in the pilot, so the goal must be easier than that.",
}
READERS_AS_IN_THE_PILOT = "What the plan needs to know of the readers, such as how far they agree, is estimated too."
AMOUNT = {
    "gain": "The least that would change practice: 10% means 10 percentage points.",
    "no_worse_by": "The largest shortfall that clinicians would accept: 5% means 5 percentage points.",
    "half_width": "The ± that would be precise enough: 5% means 5 percentage points.",
    "target": "The value to beat, from guidance or from what is in use, such as 80%.",
}
AMOUNT_OF_AUC = {
    "gain": "The least that would change practice: 0.05 takes an AUC of 0.80 to 0.85.",
    "no_worse_by": "The largest shortfall that clinicians would accept: 0.05 lets an AUC of 0.85 fall to 0.80.",
    "half_width": "The ± that would be precise enough: 0.05 is from about 0.75 to 0.85 for an AUC of 0.80.",
    "target": "The value to beat, from guidance or from what is in use, such as 0.75.",
}
AMOUNT_OF_RATE = {
    "gain": 'The least that would change practice, such as "1 per 1000".',
    "no_worse_by": 'The largest shortfall that clinicians would accept, such as "1 per 1000".',
    "half_width": 'The ± that would be precise enough, such as "1 per 1000".',
    "target": 'The value to beat, such as "5 per 1000".',
}
AMOUNT_OF_RATIO = {
    "gain": "The least that would change practice: 2 takes an LR+ of 5 to 7, and 0.1 an LR− of 0.3 to 0.2.",
    "no_worse_by": "The largest shortfall that clinicians would accept, in the ratio's own units.",
    "half_width": "The ± that would be precise enough: 20% is about a fifth of the ratio.",
    "target": "The value to beat, from guidance or from what is in use.",
}
MARGIN_AS_RATIO = "The largest shortfall that clinicians would accept: 10% is a tenth of the comparator's value."
