"""What the app says of calibration, under the answer."""

OFFER = "Calibrated, the study needs {enrol} {subjects} to enrol, with the test run at a nominal level of {nominal}."
OFFER_AT_THIS_SIZE = (
    "Calibrated, the same study has a power of {power} as assumed, with the test run at a nominal level of {nominal}."
)
IN_USE = (
    "The test is calibrated: it is run at a nominal level of {nominal}, to keep its type I error within {alpha}. "
    "This can be turned off on the Hypothesis page, under More options."
)
NOT_NEEDED = "Calibration is on, but changes nothing here: the test keeps its type I error within {alpha} as it is."
