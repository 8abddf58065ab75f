"""A study with interim looks: in the paragraph, and as text for its protocol."""

# By the design's `spending`.
SPENDING = {"obrien-fleming": "O'Brien–Fleming", "pocock": "Pocock"}
FUNCTIONS = {
    "obrien-fleming": "2 − 2Φ(z / √t), where z is the normal quantile at 1 − α / 2",
    "pocock": "α × ln(1 + (e − 1) t)",
}

# In the paragraph. {looks} is such as "two interim looks", and {shares} such as "33% and 67%".
SUMMARY = "We plan {looks}, at {shares} of {subjects}, with Lan–DeMets {spending}-type alpha spending."
# A noun phrase for a size.
UP_TO = "up to {size}"
FUTILITY = "Non-binding futility bounds spend beta by the same function."
MEAN_SIZE = "With early stopping, the size averages {mean} if the assumptions are right."
BOUNDS = "The bounds for success are z = {bounds}, at {sizes} {subjects}."
FUTILITY_BOUNDS = "Futility is advised below z = {bounds}."
WITHOUT_LOOKS = "With no looks the same goal would need {size}."
WHOLE_PROCEDURE = "The simulations ran the whole procedure, looks included."
FUTILITY_IN_SIMULATION = "Futility was obeyed for the power, and ignored for the type I error."
HEADLINE = "With {looks} the study may stop sooner: as assumed, it averages {mean} with usable results."
LOSS = "Allowing for {loss} without usable results, we will enrol up to {size}."
SHORT_LOSS = "With {loss} loss, we enrol up to {count}."
INFLATED = "That allows for the looks, by a factor of {inflation} on the size."
ROW = "Interim looks"
CELL = "At {shares} of the {subjects}, with {spending}-type spending"
CELL_WITH_FUTILITY = "At {shares} of the {subjects}, with {spending}-type spending and non-binding futility"
FLOW = "The size is the largest, which the study reaches only if it stops at no look."
CURVE = "The size is the largest, and the power is that of all the analyses together."
SEARCH = "Each study is analysed at every look, and stops as the bounds say. The size is the largest that it can reach."
UNADJUSTED = "They are for one analysis at the largest size, and do not allow for the looks."

# The protocol.
HEADING = "Interim looks"
WHEN = (
    "When. There will be {looks}, when {sizes} {subjects} have usable results, and a final analysis at {largest}. Each "
    "applies the planned test to all {subjects} so far."
)
SPENDS = (
    "The bounds. They come from Lan and DeMets's (1983) spending function of the {spending} type, with the share t of "
    "the largest size as the information. The alpha spent by then is {function}."
)
LEVEL = {1: "Here α = {level}.", 2: "Here α = {level}, on each side."}
SPLIT = "That is for each of the {count} comparisons, between which alpha is split by Bonferroni's rule."
SUCCESS = (
    "The decision. The study stops with success when z, taken as positive in the planned direction, is over the bound."
)
SUCCESS_OF_ALL = (
    "The decision. The study stops with success when every comparison's z, taken as positive in the planned "
    "direction, is over the bound at one and the same analysis."
)
SUCCESS_OF_ANY = (
    "The decision. The study stops with success when any comparison's z, taken as positive in the planned direction, "
    "is over the bound."
)
OPPOSITE = (
    "The planned direction is that of the assumed effect. The study also stops if a z falls below minus the bound: "
    "that is a significant result in the opposite direction, and is never called success."
)
FUTILE = (
    "If z is under the futility bound at a look, stopping is advised. Those bounds spend beta by the same function, "
    "and are not binding: the study may go on without raising its type I error."
)
OTHERWISE = "Otherwise it goes on, and it fails if the last bound is not passed."
REAL_LOOK = (
    "If a look comes early or late. Alpha is spent by the share that has really been reached, and all that is left is "
    "spent at the final analysis, so the bounds are then worked out anew."
)
SMALLEST_SHARE = "That share is the smallest among the groups that the endpoints need."
REPEATED_INTERVAL = (
    "What is reported. The confidence interval at each analysis is the repeated one, at that analysis's nominal "
    "level. An estimate from a study that stops early for success tends to overstate the effect."
)
TOOL = (
    "Given this design and the data so far, the command “pvplanner interim” or the app's Data page works out the "
    "bound and the decision."
)

# The tables and the plot.
ANALYSIS = "Analysis"
LOOK = "Look {number}"
FINAL = "Final"
SUBJECTS = "{Subjects}"
TO_ENROL = "To enrol"
SUCCESS_BOUND = "Success if z over"
FUTILITY_BOUND = "Futile if z under"
NOMINAL_LEVEL = "Nominal level"
CONFIDENCE = "Repeated interval"
NOMINAL_NOTE = "A nominal level is the {sides}-sided p-value that matches the bound. Intervals are two-sided."
ENDS_HERE = "Chance of ending here"
SUCCEEDS_HERE = "Chance of success here"
SCHEDULE_NOTE = "These chances hold if your assumptions are right. The rule for stopping is in the report."
STOPS_AT = "Chance of stopping"
AS_ASSUMED = {"success": "Success, as assumed", "futile": "Futility, as assumed", "any": "Any end, as assumed"}
UNDER_NULL = {
    "success": "Success, under the null",
    "futile": "Futility, under the null",
    "any": "Any end, under the null",
}
IN_ALL = "In all"
MEAN_AS_ASSUMED = "The size averages {mean} if the assumptions are right."
MEAN_UNDER_NULL = "It averages {mean} under the null, where the tested value lies on the boundary of the hypothesis."
FUTILITY_OBEYED = "Futility is obeyed here; the type I error is found as if it were ignored."
OPPOSITE_INCLUDED = "Any end includes a result in the opposite direction, which is no success."
OWN_SIMULATION = (
    "These chances come from a simulation of their own, and may differ slightly from the power and the type I error."
)
PLOT_TITLE = "Bounds at each analysis"
PLOT_AXIS = "z, in the planned direction"
SUCCESS_LINE = "Success, above"
FUTILITY_LINE = "Futility, below"
OPPOSITE_LINE = "Opposite direction, below"
PLOT_CAPTION = "The study goes on while z crosses no bound. Only the points are tested; the lines guide the eye."
