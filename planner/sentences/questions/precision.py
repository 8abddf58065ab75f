"""How narrow a confidence interval will be. {share} is "half" or such as "80%"."""

OPENING = "This {design} study will estimate the {measures} of {tests}."

# {estimates} is "The sensitivity", "The comparison" or "Each of the two measures".
INTERVAL = "{estimates} will be reported with a {confidence} confidence interval, using {method}."
SHORT_INTERVAL = "We will use {method} at {confidence} confidence."

SIZE = "A half-width of {width} requires {size}: the smallest size from which {share} of studies meet that goal."
SIZE_OF_SEVERAL = (
    "A half-width of {width} for the widest interval requires {size}: the smallest size from which {share} of studies "
    "meet that goal."
)
# {widths} is such as "7 percentage points for the sensitivity and 3 percentage points for the specificity".
WIDTH_FOR = "{width} for the {measure}"
SIZE_FOR_EACH = (
    "Half-widths of {widths} require {size}: the smallest size from which {share} of studies meet these goals together."
)
PLANNED_FOR_EACH = "For half-widths of {widths}, the planned size is {size}."
SET_BY = "The {measure} sets the size."
SET_BY_LABEL = "The size is set by"
WIDTH = "With {size}, {share} of studies give a half-width of at most {width}."
WIDTH_OF_SEVERAL = "With {size}, {share} of studies give a half-width of at most {width} for the widest interval."
NO_INTERVAL = "With {size}, too few studies give an interval."
