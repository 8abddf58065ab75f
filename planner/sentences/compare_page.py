"""The app's Compare page."""

# The rivals.
COHORT_OR_CASE_CONTROL = "Cohort or case-control?"
PAIRED_OR_ARMS = "Paired or in arms?"
EITHER_POWER = "{lower} or {higher} power?"
EITHER_NUMBER_OF_READERS = "{fewer} or {more} readers?"
RIVAL_HELP = "Pins the design on screen and this rival of it. The design on screen does not change."
PAIRED_NEEDS_DEPENDENCE = (
    "A paired rival needs to know how alike the tests' results are. Pin this design, give the tests to the same people "
    "on the Design page, and fill in the Dependence page."
)
TOO_FEW_READERS_FOR_POWER = "For a power of {power}, you would need at least {fewest} readers."
COHORT_NEEDS_PREVALENCE = "To compare this design with a cohort, give the prevalence on the Tests page."

# What to do next.
HOW_TO_BEGIN = (
    "Pin the design on screen, change anything on the other pages, and come back to see the two side by side. Pins "
    "are kept when you close pvplanner."
)
NOTHING_TO_PIN = "The design on screen is not complete and possible yet, so it cannot be pinned or compared."
ONE_COLUMN = "Now change anything on the other pages. The changed design will appear here beside the pinned one."
TRY_A_RIVAL = "Compare the design on screen with a usual rival, in one click:"

# The columns.
NAME_HELP = "Type a name for this pin. Left empty, it is named by what tells it from the others."
REOPEN_HELP = "Puts a copy of this design on screen, to edit. The pin stays as it is."
IS_ON_SCREEN = "The design on screen is the pin “{name}”."
NOT_PINNED = "The design on screen is the last column, “{name}”. Pin it to keep it."
SOLE_SIZE = "“{name}” enrols {size}. There is no other design to compare it with yet."
NO_COLUMN_FOR_SCREEN = (
    "The design on screen is not shown, because a comparison holds {most} designs at most. Remove a pin to make room."
)
BEYOND_THE_LIMIT = "“{name}” is left out, because a comparison holds {most} designs at most."
CANNOT_BE_PLANNED = "“{name}” is left out, because it cannot be planned. {reason}"
FAILED = "The calculation failed unexpectedly."
PLANNING = "Simulating “{name}” ({place} of {count})…"
COMPARING = "Comparing the designs…"

# What came of a click.
PINNED_FIRST = "Pinned. Now change anything, and open Compare to see the two side by side."
PINNED = "Pinned. You have {count} of {most} pins."
PINNED_ELSEWHERE = "Pinned ({count} of {most}). Open Compare to see them side by side."
PINNED_BESIDE_EARLIER = "Pinned. Compare also holds pins from earlier work, which you can clear there."
ALREADY_PINNED = "This design is already pinned. Change something to have another to compare it with."
BOTH_ALREADY_PINNED = "The design on screen and that rival are both pinned already."
FULL = "Nothing was pinned, because a comparison holds {most} designs at most. Remove a pin first."
NO_ROOM_FOR_TWO = (
    "Nothing was pinned: the design on screen and its rival need two places, and only one of the {most} is free. "
    "Remove a pin first."
)
NAME_TAKEN = "Another pin is called “{name}”. Choose a different name."
REMOVED = "Removed {names}."
NO_ROOM_TO_PUT_BACK = "Nothing was put back, because a comparison holds {most} designs at most."
PUT_BACK = "The removal is undone."

# Pins of other work.
EARLIER_PIN = "The pin {names}, made on {date}, may belong to another study."
EARLIER_PINS = "The pins {names} may belong to another study. The latest was made on {date}."
UNREADABLE = "A pin could not be read, and is not shown. Its file is unchanged: {path}\n{reason}"
SET_ASIDE = "The files that could not be read are now in {folder}."

# Exporting.

# The parts of a default name.
ORIGINAL = "original design"
COHORT = "cohort"
CASE_CONTROL = "case-control"
PARTLY_VERIFIED = "partly verified"
ONE_TEST = "one test"
PAIRED = "paired"
IN_ARMS = "in arms"
TEST_COUNT = "{count} tests"
UNTITLED = "untitled"
POWER = "{power} power"
FOR_PRECISION = "for precision"
SIZE_GIVEN = "{size} analysed"
CASES = "{count} cases"
CONTROLS = "{count} controls"
PREVALENCE = "prevalence {value}"
NO_PREVALENCE = "no prevalence"
OF_TEST = "{test} {measure} {value}"
OF_THE_TEST = "{measure} {value}"
MARGIN = "margin {values}"
NO_MARGIN = "no margin"
TARGET = "goal {values}"
HALF_WIDTH = "half-width {values}"
POINTS = "{value} points"
CONTROLS_PER_CASE = "{ratio}:1 controls"
CHEAPEST = "cheapest allocation"
ARM_RATIO = "arms {ratio}:1"
VERIFIED = "{rates} verified"
DEPENDENCE = "dependence {values}"
LOSS = "{value} loss"
SIDES = {1: "one-sided", 2: "two-sided"}
ALPHA = "alpha {value}"
FIXED_SIZE = "fixed size"
SAFE_SIZE = "safe size"
REESTIMATED = "re-estimated"
LOOKS = "{count} analyses"
CLUSTERED = "{mean} per {cluster}"
NOT_CLUSTERED = "not clustered"
READERS = "{count} readers"
NO_READERS = "no readers"
READERS_MEAN = "readers' mean"
MUST_SUCCEED = "{count} must succeed"
SPREAD = "readers' spread {value}"
READER_CORRELATION = "readers' correlation {value}"
CONSISTENCY = "readers' consistency {value}"
SD_RATIO = "SD ratio"
STATISTIC = "{name} test"
SEED = "seed {seed}"
