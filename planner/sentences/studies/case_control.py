"""Separate samples of cases and controls, with a prevalence from outside the study."""

LABEL = "paired case-control"
LABEL_OF_ONE_TEST = "case-control"
CONDUCT_EQUAL = "Equal numbers of cases and controls, classified by {reference}, will receive {tests}."
CONDUCT = "Cases and controls ({ratio} per case), classified by {reference}, will receive {tests}."
# {group} is "case" or "control".
CONDUCT_OF_GIVEN_GROUPS = "Cases and controls, classified by {reference}, will receive {tests}."
GROUP_IS_FIXED = "The number of {group}s is fixed at {count}."
CONDUCT_OF_CASES = "Only cases, classified by {reference}, will be enrolled, and each will receive {tests}."
CONDUCT_OF_CONTROLS = "Only controls, classified by {reference}, will be enrolled, and each will receive {tests}."
LABEL_OF_ONE_GROUP = "{group}-only"
PAIRED_LABEL_OF_ONE_GROUP = "paired {group}-only"
ACCURACY_IS_WEIGHTED = "Overall accuracy is the mean of the sensitivity and the specificity, weighted by the {name}."
# Noun phrases for a size.
BESIDE_THE_GIVEN = "{found} beside the {given} ({size} in all)"
ALL_OF_ONE_GROUP = "all {group}s"

PREVALENCE_KNOWN = "a {name} of {value} in the target population, taken as known"
PREVALENCE_SURVEYED = "a {name} of {value} in the target population, estimated in a separate survey of {survey} people"
SHORT_PREVALENCE_SURVEYED = "a {name} of {value} (from a survey of {survey})"
ROW_PREVALENCE_SURVEYED = "{value}, from a survey of {survey}"
ROW_RATIO = "Controls per case"
ROW_GIVEN = "{count}, as given"
ROW_NONE = "None"
ROW_SOLVED = "As many as are needed"

DRAWN = "two independent multinomial tables of test results, one for the cases and one for the controls"
VARIANCE = "the two independent multinomial distributions of the cases' and the controls' results"
DRAWN_OF_ONE_GROUP = "one multinomial table of the {group}s' test results"
VARIANCE_OF_ONE_GROUP = "the multinomial distribution of the {group}s' results"

GROUPS = ("case", "control")
FEW = "This rests on only {groups}."
# A noun phrase for {groups}.
FEW_IN_A_GROUP = "{cases_or_controls}"
FLOW_RESULTS = "Results"
SIZE_AT_THIS_RATIO = "With this ratio of controls to cases, a power of {goal} requires {size}."
NEEDLESS = "The {needless} add nothing to this question: its size rests on the {needed} alone."

PREVALENCE_UNUSED = "This size does not depend on the {name}, though any predictive values reported would."
PREVALENCE_UNUSED_AT_ALL = "This size does not depend on the {name}."
BIAS = (
    "With those wrong prevalences, the estimated {measures} would be biased by up to {bias} percentage points, and "
    "the coverage of a {confidence} confidence interval could fall to {coverage}."
)
SLIGHT_BIAS = (
    "With those wrong prevalences, the estimated {measures} would be biased by less than 0.01 percentage points, "
    "and the coverage of a {confidence} confidence interval could fall to {coverage}."
)
