"""A plan's verdict: the sentence that answers the question asked, and what to do where the answer is no.

{size} is such as "90 subjects" or "80 cases and 320 controls", and {aim} such as "a difference in PPV".
"""

# Noun phrases for {aim}.
DIFFERENCE = "a difference in {measures}"
HIGHER = "a higher {measure}"
LOWER = "a lower {measure}"
NO_WORSE = "{a_measure} no worse than the margin allows"
BETTER_BY_MARGIN = "{a_measure} better by more than the margin"
ABOVE_TARGET = "{a_measure} above {target}"
BELOW_TARGET = "{a_measure} below {target}"
OTHER_THAN_TARGET = "{a_measure} other than {target}"
IN_EVERY_COMPARISON = "{aim} in every comparison"
IN_SOME_COMPARISON = "{aim} in at least one comparison"

# Noun phrases for {estimates}. {width} is such as "±7 percentage points".
WITHIN = "{estimate} to within {width}"
OWN_VALUE = "the {measure}"
THE_DIFFERENCE = "the difference in {measure}"
EACH_DIFFERENCE = "each difference in {measure}"
THE_RATIO = "the {measure} ratio"
EACH_RATIO = "each {measure} ratio"

# Noun phrases for {size}.
USABLE = "{size} after loss"
INITIAL = "an initial {size}"
UP_TO = "up to {size}"

# How many?
SIZE = "Enrol {size} for a power of {goal} to show {aim}."
SIZE_FOR_EACH = "Enrol {size} to give each comparison a power of {goal} to show {aim}."
SIZE_FOR_WIDTH = "Enrol {size} to estimate {estimates}."
HALF_ARE_AS_PRECISE = "Half of such studies will be at least that precise."
SHARE_IS_AS_PRECISE = "Of such studies, {share} will be at least that precise."
NEEDLESS_CONTROLS = "The controls add nothing, so leave them out and plan again. With them, it takes {size}."
NEEDLESS_CASES = "The cases add nothing, so leave them out and plan again. With them, it takes {size}."
SAFE = "That holds at any {name} from {low} to {high}."
FALLS_SHORT = "That is too few if the {name} is {prevalence}."
FALLS_SHORT_BUT_SAFE = "That is too few if the {name} is {prevalence}: to be safe, enrol {size}."
FALLS_SHORT_IN_ANALYSIS = "That is too few if the analysis uses a {name} of {prevalence}."
NO_SAFE_SIZE = "No size is safe at every {name} from {low} to {high}, so this one is for the assumed {name}."
MAY_GROW = "A check part way may raise the size to {most}."
MAY_STOP = "The study may stop sooner."
COST = "The study as it stands costs {cost}."

# What power does this size give?
ENOUGH = "With {size}, the power to show {aim} is {power}, which meets the usual {usual}."
TOO_FEW = "With {size}, the power to show {aim} is only {power}."
ENOUGH_FOR_EACH = "With {size}, each comparison has a power of at least {power} to show {aim}."
TOO_FEW_FOR_EACH = "With {size}, the weakest comparison has a power of only {power} to show {aim}."
FORMULA_NEEDS = "For {goal}, plan on about {size}, by formula."
ENROL_MORE = "For {goal}, the study must be larger."

# How precise is it?
WIDTH = "With {size}, you can estimate {estimates}."
NO_INTERVAL = "With {size}, too many studies would give no confidence interval at all. Enrol more."
CHANCE_OF_PASSING = "With {size}, the chance of getting {rules} is {chance}."
ALSO_PASSING = "The chance of getting {rules} is {chance}."

# What can it detect?
MUST_REACH = "With {size}, {test} must reach {a_measure} of {value} for a power of {goal}."
MUST_FALL_TO = "With {size}, the {measure} of {test} must be as low as {value} for a power of {goal}."
ASSUMED_IS_ENOUGH = "The values that you assumed are enough: they give {power}."
ASSUMED_IS_SHORT = "The values that you assumed give only {power}."
ALREADY_MET = "With {size}, the other assumed differences already give a power of {goal}, whatever the {measure}."
CANNOT_SHOW_BOTH = "{size} cannot show both the {first} and the {second} with a power of {goal}."
CANNOT_SHOW_ALL = "{size} cannot show all of the {measures} with a power of {goal}."
CANNOT_REACH = "With {size}, no {measures} of {test} gives a power of {goal}."
ALONE_MUST_REACH = "For the {measure} alone, {test} must reach {value}."
ALONE_MUST_FALL_TO = "For the {measure} alone, {test} must come down to {value}."
ENROL_OR_ASK_LESS = "Enrol more, or ask for less power."

# No result could succeed.
HOPELESS = "{size} cannot show {aim}, even with a perfect result."
ADEQUATE = "For a power of {goal}, plan on {size}."
CHANGE_THE_QUESTION = "Enrol more, or set out to show less."

LIBERAL = "Do not rely on this yet: the statistical test would make a false claim too often."
