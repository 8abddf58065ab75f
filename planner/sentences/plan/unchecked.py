"""A plan that is too large to simulate, whose figures are the formula's alone."""

VERDICT = "This is by formula alone, since the study is too large to simulate."
CAVEAT = "The study is too large to simulate, so this rests on the formula alone, and its error rates are unverified."
NOT_SIMULATED = "No simulation was run."
SIZE_FOR_WIDTH = "By formula, a half-width of {width} requires {size}."
WIDTH = "With {size}, the formula gives a half-width of {width}."
CHANCE_IGNORED = "The formula takes no account of the chance of meeting the goal."

# Noun phrases for the headline's {gives}.
GIVES_POWER = "a power of {power} by formula"
GIVES_WIDTH = "a half-width of {width} by formula"
GIVES_WIDTHS = "half-widths of {widths} by formula"

POWER_TAB = "With {size}, the power is {power} by formula."
WIDTH_TAB = "With {size}, the half-width is ±{width} by formula."
TAB = "The study is too large to simulate, so the risk of a false claim is not known."
WIDTH_TAB_CAVEAT = "The study is too large to simulate, so how often its interval holds the true value is not known."

HEADING = "No simulation"
ACCOUNT = (
    "A study of over {most} scores or reads would take minutes to simulate, so this one was not. Its size and its "
    "figures are the formula's, which is meant for large samples, and no type I error or coverage was estimated."
)
CURVE = "The line is the approximate formula."
BY_FORMULA = "All figures are by formula."
COMPARED = "None: too large, so by formula"
COMPARED_CURVE = "For {names}, the curve is the formula's."
SAVING = {
    "less": "By formula this costs {share} less than {plain}, which would need {size}.",
    "more": "By formula this costs {share} more than {plain}, which would need {size}.",
    "same": "By formula this costs about the same as {plain}, which would need {size}.",
}
