"""Why there is no safe size, or no re-estimation, and what to do instead."""

SIZE_IS_GIVEN = "The size is given, so none is solved for. Ask for a power or a half-width to get a safe size."
FALSE_BELOW = (
    "No size is safe: with sensitivity and specificity as assumed, the hypothesis is false at a prevalence of "
    "{prevalence} or less. Recruit where the disease is more common than that, or ask for less."
)
FALSE_ABOVE = (
    "No size is safe: with sensitivity and specificity as assumed, the hypothesis is false at a prevalence of "
    "{prevalence} or more. Recruit where the disease is less common than that, or ask for less."
)
TOO_LARGE = "No size up to {limit} meets the goal at a prevalence of {prevalence}. Narrow the range, or ask for less."

NO_SIZE_KEEPS_THE_LEVEL = (
    "No size is safe: with a target or a margin on a predictive value, or any test of overall accuracy, the "
    "prevalence put into the analysis moves the type I error, however large the study."
)
FIX_THE_LEAST_FAVOURABLE = (
    "Fix the least favourable prevalence of the range, {prevalence}, in the protocol. That needs {n} {subjects}."
)
LEAST_FAVOURABLE_IS_FALSE = (
    "Nor can the least favourable prevalence of the range be fixed in the protocol: with sensitivity and specificity "
    "as assumed, the hypothesis is false from a prevalence of {prevalence}. Narrow the range, or ask for less."
)
PLANNED_SIZE_KEPT = "The size is the planned one, which is not protected against a wrong prevalence."

NO_REESTIMATION_OF_CASES_AND_CONTROLS = "Cases and controls are chosen, so they do not show the prevalence."
NO_REESTIMATION_OF_THIS_KIND = (
    "A study of scores or of readers is analysed once, so its size cannot be re-estimated part way."
)
NO_REESTIMATION_WITH_LOOKS = "Re-estimation cannot be combined with interim looks."
NO_REESTIMATION_OF_A_GIVEN_SIZE = "The size is given. Ask for a power or a half-width to have it re-estimated."
