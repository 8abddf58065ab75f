"""What the app says of calibration, under the answer."""

OFFER = (
    "Calibrating the test runs it at a stricter significance level, {nominal}. The study then needs {enrol} "
    "{subjects} to enrol."
)
OFFER_WITH_READERS = (
    "Calibrating the test runs it at a stricter significance level, {nominal}. The study then needs {readers} readers, "
    "and {enrol} {subjects} to enrol."
)
OFFER_AT_THIS_SIZE = (
    "Calibrating the test runs it at a stricter significance level, {nominal}. The same study then has a power of "
    "{power} as assumed."
)
IN_USE = (
    "The test is calibrated: it is run at a stricter significance level, {nominal}, to keep the risk of a false claim "
    "within {alpha}. This can be turned off on the Hypothesis page, under More options."
)
NOT_NEEDED = "Calibration is on, but changes nothing here: the risk of a false claim is already within {alpha}."
