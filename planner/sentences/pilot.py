"""What is said of a design that was made from a pilot."""

TITLE = "A study planned from a pilot of {subjects}"
SOURCE = "A pilot of {subjects}"
WORKING_PREVALENCE_SOURCE = "A working value, which the pilot could not estimate"

NO_EMPTY_CELLS = "The pilot has no empty cell, so its counts were used as they are."
EMPTY_CELLS = "The pilot has empty cells, so {padding} was added to every verified cell."
WORKING_PREVALENCE = (
    "No one who was negative on every test was verified, so the prevalence is a working value: it counts as many "
    "missed by all as independent tests would miss. It serves only to state the dependence: keep the two together."
)
NOISY_VALUES = "A pilot's values are noisy, and often flatter a test. Plan for values a little worse."
NOISY_DIFFERENCE = (
    "A pilot's difference is noisy. Keep the rest, but set the new test to the smallest gain worth detecting."
)

# Each of these is followed by the message of the check that refused the design.
NO_SIZE = "As it stands, this design has no size."
SETTING_LEFT_OUT = "The design leaves out the analysis's {setting}."
