"""Separate arms that are compared on a yes-or-no outcome. There is no disease, reference standard or prevalence.

{measure} is such as "rate of biopsies avoided", in the user's own words.
"""

OPENING = "This {design} study will compare the {measures} between {tests}."
OPENING_AGAINST_LAST = "This {design} study will compare the {measures} between {tests}, each against {comparator}."
CONDUCT = "{Subjects} will be allocated in {shares} to the arms, and the outcome will be recorded for every {unit}."
ASSUMED = "We assume that the {measure} is {values}."
# A noun phrase for {values}, and one for a measure in one arm.
VALUE_IN_ARM = "{value} with {test}"
MEASURE_IN_ARM = "{measure} with {test}"

DRAWN = "one binomial count of the outcome for each arm"
VARIANCE = "each arm's own binomial distribution"

EXPECTED = "We expect the outcome in about {counts} {units}, by arm."
EXPECTED_IN_ARM = "With the outcome, in the arm with {test}"
CORNER = "Arm"
FLOW_TESTED = "Each is in one arm"
FLOW_RESULTS = ("with the outcome", "without it")
