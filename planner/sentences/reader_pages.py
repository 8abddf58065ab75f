"""What the app's pages say of readers, and of the choices that scores or readers rule out."""

ASK_FOR_READERS = "Do several people read the images?"
READERS_UNFINISHED = "Several readers: how many is still to be said"
READERS_BY_THEIR_MEAN = "{count} readers, judged by their average"
READERS_EACH_ALONE = "{count} readers, of whom {succeed} must each succeed"
RULE_UNFINISHED = "{count} readers: how many must each succeed is still to be said"

ALL_ALIKE = "Every reader is then as good as every other, which is rarely so."
AUCS_APART = "The best and the worst of ten readers then usually have AUCs about {gap} apart."
SHARES_APART = "The best and the worst of ten readers are then usually about {gap} percentage points apart."
AGREE_ON_ORDER = (
    "Shown two patients who both have the disease, two readers then agree on which looks more suspicious {share} of "
    "the time. By chance alone it would be 50%."
)
AGREE_ON_RESULT = (
    "With {test}, two typical readers then give the same result for {diseased} of those with the disease, and for "
    "{others} of the rest."
)

USE_THE_FEWEST = "Use {fewest} readers"
CARD_TOO_FEW = "needs {fewest} readers or more"

NO_CHEAPEST_RATIO = "A reader study has no cheapest ratio. Give a number, and try others under Results, on Explore."
NOTHING_TO_SUCCEED_AT = (
    "A reader can succeed only against a target or a comparator. Ask for a power on the Hypothesis page, or judge the "
    "readers by their average."
)

# {choices} is a list of the names below.
SET_ASIDE = "Set aside, since such a study cannot have them: {choices}. They come back if you turn this off."
NAMES_OF_CHOICES = {
    "layout": "separate arms",
    "sampling": "partial verification",
    "count": "more than two tests",
    "groups": "one group alone",
    "optimal": "the cheapest ratio of controls",
    "endpoints": "your other endpoints",
    "clusters": "results in groups",
    "interim": "checks part way",
    "hypothesis.statistic": "a chosen method",
    "hypothesis.minimum_observed": "a minimum for the estimate",
    "study.agreement": "agreement in place of accuracy",
}
