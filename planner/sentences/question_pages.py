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
