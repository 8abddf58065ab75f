"""What a confidence interval must do for the study to succeed."""

EXCLUDES = "Success requires the two-sided {confidence} confidence interval for {estimate} to exclude {null}."
ABOVE = (
    "Success requires the lower limit of the two-sided {confidence} confidence interval for {estimate} to be above "
    "{null}."
)
BELOW = (
    "Success requires the upper limit of the two-sided {confidence} confidence interval for {estimate} to be below "
    "{null}."
)
