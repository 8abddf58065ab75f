"""What the app's pages say of groups and questions that do not go together."""

ACCURACY_AS_A_RATIO = (
    "From cases and controls, overall accuracy is compared only as a difference. Compare it so, or choose a cohort."
)
MINIMUM_WITH_IMPUTATION = (
    "A minimum is held against the maximum-likelihood estimate. Choose maximum likelihood here, or clear the minimum."
)
CONTROLS_UNUSED = (
    'No endpoint uses the controls, so there is no number of them to find. Choose "Cases only" on the Design page, or '
    "an endpoint that needs controls on the Hypothesis page."
)
CASES_UNUSED = (
    'No endpoint uses the cases, so there is no number of them to find. Choose "Controls only" on the Design page, or '
    "an endpoint that needs cases on the Hypothesis page."
)
NO_STAGES_WITH_ONE_GROUP_GIVEN = (
    "A study in stages grows in both groups, and here the number in one of them is given. Analyse once, or give the "
    "controls per case."
)
NO_REESTIMATION_OF_GIVEN_GROUPS = (
    "Re-estimation may add cases and controls, and here their numbers are given. To re-estimate, give the controls "
    "per case."
)
NO_REESTIMATION_OF_AN_OUTCOME = "Re-estimation is not offered: an outcome has no prevalence or dependence."
NO_LOOKS_WITH_A_MINIMUM = "Interim looks are not offered with a minimum for the estimate, which needs one analysis."
NO_LOOKS_WITH_EACH_POWER = "Interim looks are not offered with a power for each comparison, which needs one analysis."

MARGIN_TOO_SMALL = "This must be over {least}, since {test} is assumed to be that much worse."
MARGIN_TOO_LARGE = "This must be under {most}, or a test no better than chance would pass."
POWER_TOO_LOW = "The power must be above the significance level, and at most 99.9%."
NOTHING_TO_COMPARE = (
    "A measure of two tests is exactly 0% or 100%, so it cannot be part of one test of all the differences. Leave "
    "that endpoint out, or choose that at least one comparison is significant."
)
NO_TABLE_FITS = (
    "The default method cannot be worked out for values so extreme. Use values further from 0% and 100%, a narrower "
    "margin, or the adjusted Wald test under More options."
)
CANNOT_BE_CALIBRATED = (
    "However strictly it is run, this test makes false claims more often than its significance level allows, so it "
    "cannot be calibrated. Use the default method, or a larger study."
)
ONE_RANGE_FOR_BOTH_GROUPS = (
    "One range cannot serve for the disagreements of both groups, which differ as their sizes do. Clear it and try "
    "other values on the Explore tab, or state the dependence in another way."
)
NO_DIRECTION_FOR_FUTILITY = (
    "Stopping when success has become unlikely needs a question with a direction, such as that the new test is better."
)
TOO_WIDE = "This must be under 50%, since an interval so wide would say nothing."
