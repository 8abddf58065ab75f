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

# The same with interim looks, where each analysis has a level of its own.
AT_A_LOOK = {
    EXCLUDES: (
        "Success requires the repeated confidence interval for {estimate}, at an analysis's own nominal level, to "
        "exclude {null} in the planned direction."
    ),
    ABOVE: (
        "Success requires the lower limit of the repeated confidence interval for {estimate}, at an analysis's own "
        "nominal level, to be above {null}."
    ),
    BELOW: (
        "Success requires the upper limit of the repeated confidence interval for {estimate}, at an analysis's own "
        "nominal level, to be below {null}."
    ),
}
AT_ONE_LOOK = "All must do so at one and the same analysis."
