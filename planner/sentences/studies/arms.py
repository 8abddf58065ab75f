"""Separate arms, each with one of the tests. {shares} is "equal numbers" or "the ratio 2:1"."""

LABEL = "parallel-arm"
CONDUCT = "{Subjects} will be allocated in {shares} to receive one of the tests, and all will receive {reference}."
CONDUCT_PARTLY_VERIFIED = (
    "{Subjects} will be allocated in {shares} to receive one of the tests. We will apply {reference} to {verified}."
)
ROW_ARMS = "Arms"
ROW_SHARES = "In {shares}"

DRAWN = "one multinomial table of {status} by test result for each arm"
DRAWN_PARTLY_VERIFIED = (
    "one multinomial table of {status} by test result for each arm, with a third row for the unverified"
)
VARIANCE = "each arm's own multinomial distribution"

CASES_DETECTED = "We expect to detect about {counts} cases, by arm."

FLOW_TESTED = "Each has one test"
