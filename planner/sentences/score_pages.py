"""What the app's pages say of tests that give a score."""

ASK_FOR_SCORES = "Is the result a score, with no cut-off yet?"
ONE_SCORE = "The test gives a score, and is judged by its AUC"
TWO_SCORES = "The tests give scores, and are judged by their AUC"

CURVE = "{test}: AUC {auc}"
AT_A_CUT_OFF = "At a specificity of {specificity}"
NO_CURVE_YET = "The curve appears once an AUC is given."
MEASURE = "{name}\N{NO-BREAK SPACE}{share}"
POINT_OF_TEST = "{test}: {measures}."
ASK_FOR_THE_PREVALENCE = "Give the prevalence above to see the PPV and NPV too."
AT_THE_PREVALENCE = "The PPV and NPV are at a prevalence of {prevalence}."
NO_BETTER_THAN_CHANCE = "At this cut-off a test would be no better than chance, so no study can be planned here."

PLANNED_ONE_TEST = (
    "This is now a study of the test at the cut-off that gives a specificity of {specificity}. Its sensitivity comes "
    "from the assumed curve."
)
PLANNED_TWO_TESTS = (
    "This is now a study of the two sensitivities, with each test at the cut-off that gives a specificity of "
    "{specificity}. They come from the assumed curves."
)
DEPENDENCE_FOLLOWS = "The dependence is what the scores' correlation implies at those cut-offs."
SPREAD_IS_ANOTHER = "The readers' spread was of their AUCs, so give that of their sensitivity on the Design page."
UNDO = "Undo, in the Edit menu, goes back to the study of the AUC."
SOURCE_OF_A_POINT = "The binormal ROC curve with an AUC of {auc}"
SOURCE_OF_A_POINT_WITH_RATIO = "The binormal ROC curve with an AUC of {auc} and an SD ratio of {ratio}"
SOURCE_OF_DEPENDENCE = (
    "Binormal scores with a correlation of {diseased} among the diseased and {non_diseased} among the others"
)

TOO_WIDE = "This must be under 0.5, since an interval so wide would say nothing. Write it as a decimal, such as 0.05."
MARGIN_OUT_OF_RANGE = "{typed} is out of range: write it as a decimal, as the AUC is, such as 0.05."
