"""One test, in a cohort that is fully verified. The other cohorts say the same where they have nothing of their own."""

LABEL = "cohort"
CONDUCT = "Every {unit} will receive {tests} and {reference}."
PREVALENCE = "a {name} of {value}"

# Noun phrases for the appendix: what a simulated study is, and where the variance comes from.
DRAWN = "one multinomial table of {status} by test results"
VARIANCE = "the multinomial distribution of the table of {status} by test results"

CASES_DETECTED = "We expect to detect about {counts} cases."

FLOW_TESTED = "All have {tests}"
FLOW_CAPTION = "Counts are expected numbers, each rounded."
