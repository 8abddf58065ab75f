"""The warning that a test rejects too often, and each way out of it."""

TOO_OFTEN = (
    "With {n} {subjects} this test rejects a true null hypothesis up to {error} of the time, not {alpha}. That is a "
    "false claim, or type I error: finding an effect where there is none."
)
TOO_OFTEN_AT_A_PREVALENCE = (
    "With {n} {subjects} and a prevalence of {prevalence}, this test rejects a true null hypothesis up to {error} of "
    "the time, not {alpha}. That is a false claim, or type I error: finding an effect where there is none."
)
ONLY_AT_THE_FORMULA = "That is the formula's size. Use the simulated size, {n}, at which it keeps its level."

USE_THE_DEFAULT = "Use the default test ({settings}): it needs {n} {subjects}, and its type I error is {error}."
USE_THE_DEFAULT_AT_THIS_SIZE = "Use the default test ({settings}): its type I error is {error}."
DEFAULT_IS_LIBERAL = "The default test ({settings}) is no cure with {n} {subjects}: its type I error is {error}."
DEFAULT_OFTEN_FAILS = (
    "The default test ({settings}) is no cure with {n} {subjects}: {lost} of studies cannot be analysed."
)

CALIBRATE = (
    "Calibrate it (calibrate = true): run at a nominal level of {nominal}, it needs {n} {subjects}, and its type I "
    "error is {error}."
)
CALIBRATE_AT_THIS_SIZE = (
    "Calibrate it (calibrate = true): run at a nominal level of {nominal}, its type I error is {error}, and its power "
    "is {power}."
)
CALIBRATE_WITH_MORE_READERS = (
    "These readers are too few to meet the goal at a level that mends that. Take {count} readers and calibrate it "
    "(calibrate = true): run at a nominal level of {nominal}, it needs {n} subjects, and its type I error is {error}."
)
NO_CURE = "No lower nominal level both mends that and meets the goal, so state this error in the protocol."
