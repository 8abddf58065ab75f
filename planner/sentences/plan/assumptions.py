"""What is assumed, and what follows from it. Each blank is a list of noun phrases, such as "a PPV of 84%"."""

ASSUMED = "We assume {values}."
IMPLIED = "The assumptions imply {values}."
IMPLIED_PREVALENCE = "The stated values imply a {name} of {value}."
MISSED_RATE_MEANS = "The missed rate is the share of all {units} that are {diseased} and have a negative result."
# Noun phrases for a share of results.
SHARE_OF_RESULTS = {
    "positive_rate": "a positive result in {value} of {units}",
    "negative_rate": "a negative result in {value} of {units}",
}
EFFECT = "This corresponds to {effects}."
EFFECTS = "The assumed values correspond to {effects}."
EFFECTS_AGAINST = "Against {comparator}, the assumed values correspond to {effects}."

# {predicate} is "have the disease" or "be positive by the comparator method".
EXPECTED = "About {count} are expected to {predicate}."
FEW_EXPECTED = "Only about {count} are expected to {predicate}."
ONE_EXPECTED = "Only about {count} is expected to {predicate}."
FEW_OTHERS_EXPECTED = "We expect only about {count} not to {predicate}."
POSITIVE_ON_ONE = "We expect about {counts} positive results."
POSITIVE_ON_SEVERAL = "We expect about {counts} positive results on the {tests} tests."
NEGATIVE_ON_ONE = "We expect about {counts} negative results, and about {missed} of them to be false."
NEGATIVE_ON_SEVERAL = "We expect about {counts} negative results, by test, and about {missed} of them to be false."
MISSED = "We expect about {missed} false negative results."

ROW_PREVALENCE = "{name}"
ROW_IMPLIED_PREVALENCE = "{value}, as the other values imply"
ACCURACY_CORNER = "Test"
ENTERED = "* As entered."
ENTERED_AND_DERIVED = "* As entered; the other values follow from these."
ENTERED_AND_DERIVED_WITH_PREVALENCE = "* As entered; the other values follow from these and the prevalence."
PATTERNS = "Results are in the order of the tests, with + for positive."
COMMONEST_PATTERNS = "These are the {shown} commonest of {count} patterns."
