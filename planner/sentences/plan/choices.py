"""A range of prevalence, and the three answers to it: as planned, the safe size, and re-estimation."""

# By the kind of choice.
TITLES = {"planned": "As planned", "safe": "The safe size", "reestimated": "Re-estimated part way"}

# On a card. {range} is "54% to 96%", or one figure where the ends read the same.
NOT_OFFERED = "Not offered"
SIZE = "{enrol} to enrol"
SIZE_WITH_LOOKS = "At most {enrol} to enrol"
SIZE_REESTIMATED = "{enrol} to enrol, rising to at most {most}"
POWER = "Power {range}"
CHANCE = "Meets the half-width in {range} of studies"
WIDTH = "Half-width at most {width}"
NO_INTERVAL = "May give no interval"
NO_MORE = "No extra {subjects}"
MORE = "{count} more than planned (+{share})"
ON_AVERAGE = "{range} enrolled on average"
WITH_MONEY = "{enrolment}; costs {money}"
PLANNED_FALLS_SHORT = "It falls short of the goal at a {name} of {prevalence}."
PLANNED_HOLDS = "It stays at or near the goal all over the range."
PLANNED_IS_GIVEN = "The size stays as given, whatever the {name}."
SAFE_NOTE = "It meets the goal all over the range. A {name} of {prevalence} sets it."
SAFE_OVER_DEPENDENCE = "The safe size also covers the stated range of dependence, and so may give more than the goal."
REESTIMATED_NOTE = "The study grows only if its first subjects show the need."
REESTIMATED_FALLS_SHORT = "It still falls short of the goal at a {name} of {prevalence}."
GUARDS_THE_COUNT = "It guards the number of results behind the predictive value, not the value itself."

# The plot and the table.
POWER_TITLE = "Power across the range, under each choice"
CHANCE_TITLE = "Chance of meeting the half-width, under each choice"
WIDTH_TITLE = "Half-width across the range, under each choice"
LINE = "{title} ({enrol})"
LINE_REESTIMATED = "Re-estimated ({enrol} to {most})"
IN_BRACKETS = "The numbers to enrol are in brackets."
CHOICE = "Choice"
TO_ENROL = "To enrol"
MOST_TO_ENROL = "To enrol, at most"
MEAN_ENROLLED = "Enrolled on average"
COST = "Cost"
OVER_THE_RANGE = (
    "Each span is the lowest and the highest for a {name} of {low} to {high}. This plan's choice is marked."
)

# What stays when the prevalence moves.
HELD = "As the {name} moves, the {held} are held."
HELD_ALONE = "As the {name} moves, the {held} is held."
PREDICTIVE_VALUES_MOVE = "The predictive values move with it."
HELD_IN_ANALYSIS = "The true {name} stays at {prevalence}: only the value put into the analysis moves."
RANGE_CELL = "{assumed}, and could be {low} to {high}"

# In the headline and the paragraph.
POWER_FALLS = "At a {name} of {prevalence} the power falls to {lowest}."
CHANCE_FALLS = "At a {name} of {prevalence} only {lowest} of studies meet the half-width."
POWER_FALLS_IN_ANALYSIS = "If the analysis uses a {name} of {prevalence}, the power falls to {lowest}."
CHANCE_FALLS_IN_ANALYSIS = (
    "If the analysis uses a {name} of {prevalence}, only {lowest} of studies meet the half-width."
)
EITHER_PROTECTS = (
    "Enrolling {safe} (the safe size), or re-estimating the size part way, would guard against this shortfall."
)
SAFE_PROTECTS = "Enrolling {safe} (the safe size) would guard against this shortfall."
SAFE_INSTEAD = "A fixed size of {safe} to enrol (the safe size) would guard against this shortfall."
REESTIMATION_PROTECTS = "Re-estimating the size part way would guard against this shortfall."
