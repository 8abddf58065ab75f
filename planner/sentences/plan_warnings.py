"""The warnings that go with a plan, other than those about its level. Each says what was seen and what to do."""

# About the design as stated.
ONE_SIDED_ALPHA = (
    "The significance level was not given, so it is 5%, all on one side. Regulators and most journals expect 2.5% for "
    "a one-sided test: state a level of 0.025 (alpha = 0.025), or 0.05 if you mean it."
)
SAME_TEST_TWICE = "On the same {units} these two endpoints are one and the same test. Keep one of them."
UNUSED_SURVEY = "A cohort estimates its own prevalence, so the survey's size was not used. Remove it."
UNUSED_EVIDENCE = (
    "The size of the study behind your values was not used: it bears on a power, and this goal is a half-width."
)
UNUSED_SPREAD = (
    "Readers who must each succeed are all taken to have the stated accuracy, so their spread was not used. If some "
    "may be worse, state the accuracy of the worst one who has to succeed."
)
UNCHECKED = (
    "These figures are from the formula alone, and have not been checked by simulation, which would take minutes for "
    "a study of over {most} scores or reads. The risk of a false claim is unchecked too."
)
LOOKS_USE_BONFERRONI = (
    "With looks, alpha is split between the comparisons as Bonferroni does, so the stated adjustment was not used."
)
TABLES_ALTERED = (
    "Simulated studies with too few results were discarded or filled in, as some papers do. A real study has no such "
    'choice: keep them all as they are (sparse_tables = "keep") before you rely on this size.'
)

# A study that cannot succeed.
HOPELESS = (
    "With {n} {subjects} this study cannot succeed: even a perfect result for the {endpoint} would not be significant."
)
HOPELESS_PROPORTION = (
    "With {n} {subjects} this study cannot succeed: even {trials} of {trials} would not show that the {endpoint} is "
    "above {target}. That takes at least {fewest} of {fewest}."
)
HOPELESS_LOW_PROPORTION = (
    "With {n} {subjects} this study cannot succeed: even 0 of {trials} would not show that the {endpoint} is below "
    "{target}. That takes 0 of at least {fewest}."
)
SMALLEST_THAT_COULD = "The smallest study that could succeed has {n} {subjects}, and it would need a perfect result."
ADEQUATE_SIZE = "A power of {power} needs {n} {subjects}."

# A group that no endpoint uses.
NEEDLESS_CONTROLS = (
    "No endpoint uses the controls: the answer rests on the cases alone. Leave them out (controls = 0), unless you "
    "want them for another purpose."
)
NEEDLESS_CASES = (
    "No endpoint uses the cases: the answer rests on the controls alone. Leave them out (cases = 0), unless you want "
    "them for another purpose."
)
FEWER_CASES_WILL_DO = (
    "It is the ratio of controls to cases that makes this study so large: the goal itself needs only {needed} cases."
)
FEWER_CONTROLS_WILL_DO = (
    "It is the ratio of controls to cases that makes this study so large: the goal itself needs only {needed} controls."
)

# One group is fixed, and the other solved for.
ONLY_THE_CHECK_FINDS_A_SIZE = (
    "By formula, no number of {other} would meet the goal with {held} {fixed}, so the formula's figures are those at "
    "the recommended size. The goal is close to the most that {held} {fixed} can give: enrol more {fixed} if you can."
)
NEAR_THE_CEILING = (
    "The goal is close to the most that {held} {fixed} can give, which is why it takes {others} {other}. A few more "
    "{fixed} would spare many {other}, and a small error in the assumptions could put the goal out of reach."
)

# The nulls.
NO_NULL = (
    "The risk of a false claim (type I error) could not be simulated, because the effect cannot be taken away with all "
    "else held. {reason} Try values further from their limits to see more of how the test behaves."
)
ONLY_THE_NEAREST_NULL = (
    "The risk of a false claim (type I error) was simulated only at the nearest values with no effect, because the "
    "effect cannot be taken away with all else held. {reason} Try values further from their limits to see more of how "
    "the test behaves."
)

# The formula against the check.
FORMULA_AGAINST_SIMULATION = (
    "The formula promises a power of {promised} with {n} {subjects}, but simulation gives {found}."
)
FORMULA_AGAINST_EXACT_SUM = (
    "The formula promises a power of {promised} with {n} {subjects}, but the exact sum gives {found}."
)
USE_SIMULATED_POWER = "Use the simulated power."
USE_EXACT_POWER = "Use the exact power."
USE_SIMULATED_SIZE = "Use the simulated size, {n}."
USE_RECOMMENDED_SIZE = "Use the recommended size, {n}."
DO_NOT_USE_THE_FORMULA = "Do not rely on the formula for this test."

# Small counts.
FEW_IN_A_GROUP = (
    "This size rests on only about {count} {units} {group}. A few more or fewer would change the result, and no "
    "measure that uses them will be precise."
)
FEW_CLUSTERS = (
    "With only {n} {subjects} the design effect is poorly estimated, and the test has been checked only from {fewest} "
    "upwards. Enrol more {subjects}, even if each has fewer {units}."
)
ENROL_MORE = "Enrol more."
ENROL_MORE_OR_PICK = "Enrol more, or pick cases and controls."
THIN_COUNT = "With {n} {subjects} you can expect only {count}."
THIN_AMONG_THE_DISCORDANT = (
    "With {n} {subjects} {first} and {second} are expected to disagree on {discordant}, but the comparison rests on "
    "only the {count} of those {group}."
)
THIN_AMONG_THE_VERIFIED_DISCORDANT = (
    "With {n} {subjects} {first} and {second} are expected to disagree on {discordant}. All of those are verified, but "
    "the comparison rests on only the {count} {group}."
)
MANY_NOT_ANALYSED = "With {n} {subjects} {share} of studies cannot be analysed, which counts against the power."
ENROL_MORE_IF_YOU_CAN = "Enrol more if you can; and do not rely on the formula."
ENROL_OR_VERIFY_MORE = "Enrol more if you can, or verify more; and do not rely on the formula."

# What a thin count is of. Each follows its number.
OF_ONE_TEST = "{kind} of {test}"
OF_ONE_TEST_VERIFIED = "verified {kind} of {test}"
DISCORDANT = "{units} on {whom} {first} and {second} disagree"
DISCORDANT_VERIFIED = "verified {units} on {whom} {first} and {second} disagree"
DISCORDANT_IN_A_GROUP = "{units} {group} on {whom} {first} and {second} disagree"
DISCORDANT_IN_A_GROUP_VERIFIED = "verified {units} {group} on {whom} {first} and {second} disagree"

# Intervals.
LOW_COVERAGE = "With {n} {subjects} this {level} interval holds the true value in only {coverage} of studies."
ASK_FOR_NARROWER = "Ask for a narrower interval, which needs more {subjects}."
ADD_READERS_TO_COVER = "Add readers if you can, or enrol more: the interval is least sure where either are few."
USE_THE_SCORE_INTERVAL = 'Use the score interval (statistic = "restricted").'
USE_THE_EXACT_INTERVAL = 'The exact interval (statistic = "exact") never falls short.'

# The prevalence of a case-control analysis.
PREVALENCE_MOVES_TARGET = (
    "With a target, the risk of a false claim (type I error) depends on the prevalence put into the analysis."
)
PREVALENCE_MOVES_MARGIN = (
    "With a margin, the risk of a false claim (type I error) depends on the prevalence put into the analysis."
)
ERROR_REACHES = "It reaches {error} if {prevalence} is used."
FIX_THE_PREVALENCE = "Take the prevalence from a reliable source and fix it in the protocol, or use a cohort."
