"""What is said of a design that was made from a pilot."""

TITLE = "A study planned from a pilot of {subjects}"
SOURCE = "A pilot of {subjects}"
WORKING_PREVALENCE_SOURCE = "A working value, which the pilot could not estimate"
# These two stay true if the values are changed later.
GAIN_SOURCE = "Assumed, from the smallest gain worth finding"
EQUAL_SOURCE = "Assumed, not measured"
ADJUSTED_SOURCE = "{source}, adjusted to what the assumed tests can have"

# `gains` lists GAIN_IN.
GAIN_IN = "{gain} in {measure}"
ASSUMES_GAIN = "The design takes {comparator} as it was in the pilot, and {new} to be better by {gains}."
HELD = "The {measure} is taken to be the same as that of {comparator}."
ASSUMES_EQUAL = "The design takes {comparator} as it was in the pilot, and {new} to be just as good."
OTHERS_AS_SEEN = "The values of {others} are the pilot's, and their chance differences bear on the size too."
DEPENDENCE_ADJUSTED = (
    "Tests with these values could not, or could only just, be related as they were in the pilot, so the dependence "
    "was adjusted to suit them."
)
FAVOURS_COMPARATOR = "The pilot favours {comparator} in {measure}: {better}, against {worse} for {new}."
CHECK_THE_NEW_TEST = "That may be chance, but check which test is the new one, and that it can do what you hope."

NO_EMPTY_CELLS = "The pilot has no empty cell, so its counts were used as they are."
EMPTY_CELLS = "The pilot has empty cells, so {padding} was added to every verified cell."
WORKING_PREVALENCE = (
    "No one who was negative on every test was verified, in the study or in one of its arms, so the prevalence is a "
    "working value, which a plan with clusters needs. Check it against what is known. Any dependence was worked out at "
    "that value."
)
NOISY_VALUES = "A pilot's values are noisy, and often flatter a test. Plan for values a little worse."
NOISY_DIFFERENCE = (
    "A pilot's difference is noisy. Keep the rest, but set the new test to the smallest gain worth detecting."
)

# Each of these is followed by the message of the check that refused the design.
NO_SIZE = "As it stands, this design has no size."
SETTING_LEFT_OUT = "The design leaves out the analysis's {setting}."

# Clusters. `quantity` is SD or one of CORRELATIONS.
SD = "the SD of the clusters' sizes"
CORRELATIONS = {"disease": "the intraclass correlation of disease", "results": "the intraclass correlation of results"}
CLUSTERS_ESTIMATED = (
    "The sizes of the clusters are those of the pilot's {clusters}, and so is the likeness within each: the "
    "intraclass correlations, by analysis of variance. A pilot tells a correlation only roughly, so try a higher "
    "one too."
)
CLIPPED = "The pilot puts {quantity} at {estimate}, which a design cannot have, so it was set to {value}."
NO_CORRELATION = "The pilot cannot estimate {quantity}, so {value} is a working value. Replace it with your own."
CORRELATIONS_OF_THE_VERIFIED = (
    "The intraclass correlations are those among the verified, and may differ from those among everyone."
)
MIXED_CLUSTERS = (
    "In a case-control design every {unit} of a case is diseased, and none of a control. That does not hold for "
    "{clusters} of the pilot, so a cohort design may describe the study better."
)

# Scores and readers. `quantity` is one of LATENT_CORRELATIONS.
SUBJECTS_AND_READERS = "{subjects} and {readers} readers"
LATENT_CORRELATIONS = {
    "diseased": "the correlation of the tests among the diseased",
    "non_diseased": "the correlation of the tests among those without the disease",
    "readers": "the correlation between readers",
}
AT_ITS_LIMIT = (
    "The pilot puts {quantity} at or beyond {value:g}, so it was set to that. A small pilot can do so by chance: try a "
    "less extreme value too."
)
SD_RATIO_UNCLEAR = (
    "The pilot cannot tell whether the scores of {tests} vary more in one group than in the other, so they are taken "
    "to vary equally."
)
TIED_SCORES = (
    "The pilot's scores often tie, as ratings do. The design has the pilot's AUCs, but is for scores without ties, "
    "with the correlations that lie behind the ratings. On a five-point scale, closely related tests can need about a "
    "quarter more subjects than the plan says, and on a coarser one more still. Use a finer scale, such as 0 to 100, "
    "or allow for that."
)
READERS_ESTIMATED = "The readers' spread comes from the pilot's {count} readers and is rough, so try a larger one too."
SPREAD_UNCLEAR = (
    "The pilot cannot tell how much readers differ, so their spread of {value} is a working value. Try a larger one "
    "too."
)
SPREAD_RAISED = (
    "The pilot puts the readers' spread at {estimate}. Other readers may well differ more, so it was raised to {value}."
)
CONSISTENCY_UNCLEAR = (
    "The pilot cannot tell whether some readers gain more from one test than others do, so their consistency of "
    "{value} is a working value."
)
