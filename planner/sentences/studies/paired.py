"""Several tests on the same subjects."""

LABEL = "paired cohort"

# {pairs} is "the two tests" or "each pair of tests", and {values} is "0.4 among diseased and 0.3 among ...".
DEPENDENCE = {
    "correlation": "The correlation between {pairs} is taken to be {values}.",
    "odds_ratio": "The odds ratio between {pairs} is taken to be {values}.",
    "covariance": "The covariance between {pairs} is taken to be {values}.",
    "fraction_of_max": ("The covariance between {pairs}, as a fraction of its maximum, is taken to be {values}."),
    "factor": (
        "The dependence factor of {pairs} (the chance that both are positive, relative to independence) is taken to "
        "be {values}."
    ),
    "discordance": "The chance that {pairs} will disagree is taken to be {values}.",
    "discordant_rate": "We assume disagreement between {pairs} on {values}.",
}
SHORT_DEPENDENCE = {
    "correlation": "a between-test correlation of {values}",
    "odds_ratio": "a between-test odds ratio of {values}",
    "covariance": "a between-test covariance of {values}",
    "fraction_of_max": "a between-test covariance of {values} times its maximum",
    "factor": "a between-test dependence factor of {values}",
    "discordance": "a between-test discordance of {values}",
    "discordant_rate": "between-test disagreement on {values}",
}
# On that last scale: a noun phrase for {values}, and the table's cell. {group} is such as "diseased".
SHARE_OF_ALL = "{group} {units} making up {value} of all {units}"
ROW_DISCORDANT_RATE = "Disagreement on {values}"

# {group} is "with the disease" or the like. Only those of one group tell two sensitivities apart.
RESTS_ON_DISCORDANT = "The comparison rests on the {units} {group} on {whom} the tests disagree: about {count}."
DISCORDANT_BY_GROUP = (
    "We expect the tests to disagree on about {first} {units} {first_group} and {second} {second_group}."
)
