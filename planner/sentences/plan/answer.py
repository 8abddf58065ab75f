"""The line under the answer, in the report's headline and in the app. {gives} is such as "an exact power of 80.4%"."""

ENROLLED = "With {size} enrolled."
ENROLLED_IN_GROUPS = "With {size} enrolled ({groups})."
DETECTABLE_ENROLLED = "For {test}, with {size} enrolled."
DETECTABLE_ENROLLED_IN_GROUPS = "For {test}, with {size} enrolled ({groups})."

FIGURES_ARE_FOR = "What follows is for {size} enrolled."
AFTER_LOSS = "After a loss of {loss} this leaves {size}."
AFTER_LOSS_GIVES = "After a loss of {loss} this leaves {size}, for {gives}."
GROUPS_GIVE = "With {groups}, the study has {gives}."
NO_LOSS_GIVES = "With no allowance for loss, the study has {gives}."

POWER_THERE = "The power there is {goal}."
NONE_DETECTABLE = "No {measure} gives a power of {goal}."
ANY_DETECTABLE = "The other assumed differences already give a power of {goal}."

TO_ENROL = "{subjects} to enrol"
AT_LEAST_TO_ENROL = "{subjects} to enrol, at least"
AT_MOST_TO_ENROL = "{subjects} to enrol, at most"

# Where a fixed group is too small.
OUT_OF_REACH = "Size that meets the goal"
NO_SIZE = "none"
# The same as a headline, where the large words come first.
NO_SIZE_HEADLINE = "No size"
OUT_OF_REACH_HEADLINE = "meets the goal"

# In place of the verdict, until there is one.
PROVISIONAL = "This is a first figure, which the checks may change."
UNCHECKED = "This is the size. Its checks, and any warnings, are still to come."

# The labels of the panel's lines.
JOINT_POWER = "Chance that the whole study succeeds"
CALIBRATED_LEVEL = "Significance level to use, once calibrated"
DESIGN_EFFECT = "Times as many {units} as if they were independent"
ASSURANCE = "Chance of success, allowing for unsure values"
