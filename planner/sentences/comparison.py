"""Designs side by side: the verdict, the table and the plot. {name} and {other} are designs' names, in quotes."""

KIND = "Comparison of designs"
TITLE = "{count} designs side by side"
NAMED = "“{name}”"
# Where the names are too long to repeat.
LETTERED = "Design {letter}"
LETTER_AND_NAME = "Design {letter}: {name}"

# Which needs fewest. {others} is a list of SIZE_FOR, and {sizes} too.
SIZE_FOR = "{size} for {name}"
AT_LEAST = "at least {size}"
AT_MOST = "at most {size}"
NEEDS_FEWEST = "{name} needs the fewest: {size} to enrol, against {others}."
ENROLS_FEWEST = "{name} enrols the fewest: {size}, against {others}."
SHARE_THE_FEWEST = "{names} enrol the fewest: {size} each, against {others}."
ALL_THE_SAME = "Each design enrols {size}."
FEWEST_UNLIKE = "{name} enrols the fewest, but not for the same question: {size}, against {others}."
COUNT_DIFFERENT_THINGS = "These sizes count different things, so none can be called the smallest: {sizes}."
SAME_NUMBER_IN_STAGES = "The numbers to enrol are {sizes}."
WITHIN_NOISE = "So small a gap may come from the simulation alone."

# Why the sizes are not like for like.
AMENDED = "{name} is planned for {count} readers, since no number of subjects would do for the {stated} that it states."
UNCHECKED = "The figures for {names} are by formula alone."
QUESTIONS_DIFFER = "The designs do not all ask the same question, so a smaller one is not for that reason better."
LEVELS_DIFFER = "Their significance or confidence levels differ."
POWERS_DIFFER = "They are not held to the same power."
WIDTHS_DIFFER = "They are not held to the same precision."
ASSUMPTIONS_DIFFER = "They assume different values, so each size holds only if its own assumptions do."
SIZE_WAS_GIVEN = "The size of {names} was given, not found."
SIZES_WERE_GIVEN = "The sizes of {names} were given, not found."
SOME_ARE_SAFE = "The size is raised to cover a range of prevalence only in {names}."

# At what price.
LESS_POWER = "{name} has less power: {value}, against {other_value} for {other}."
WIDER = "{name} gives a wider interval: a half-width of {value}, against {other_value} for {other}."
MORE_TESTS = "{name} takes more tests: {value}, against {other_value} for {other}."
MORE_REFERENCE_STANDARDS = "{name} takes more reference standards: {value}, against {other_value} for {other}."
MORE_READERS = "{name} takes more readers: {value}, against {other_value} for {other}."
MORE_READS = "{name} takes more reads: {value}, against {other_value} for {other}."
COSTS_MORE = "{name} costs more: {value}, against {other_value} for {other}."
COSTS_LEAST = "{name} also costs least: {value}."
CASES_MUST_BE_FOUND = (
    "{name} needs subjects whose status is already known, and its size leaves out those who are screened to find them."
)
PREVALENCE_FROM_OUTSIDE = "It also takes the prevalence from outside the study."
MAY_GROW = "{name} may grow to {size} when its size is re-estimated."
MAY_STOP_EARLY = "{name} may stop early, and on average has {size} with usable results."
HAS_WARNINGS = "Read the warnings on {name} before choosing it."
NOTHING_DIFFERS = "Nothing that bears on the size differs between them."

# The table.
CORNER = "Design"
ABSENT = "–"
ROW_NAMES = {"Design": "Kind of study", "Alternative": "To be shown", "Half-width": "Half-width wanted"}
TESTS = "Tests"
TEST_AT = "test {position}"
ENDPOINTS = "Measures of interest"
POWER_WANTED = "Power wanted"
POWER_OF_EACH = "{power} for each comparison"
SIZE_GIVEN = "Size given"
SAFE = "Size covers the range of prevalence"
YES = "Yes"
LOSS = "Allowance for loss"
UNVERIFIED = "Analysis of the unverified"
EVIDENCE = "Size of the earlier study behind the assumptions"
PRICES = "Prices"
SIMULATION = "Simulation"
REPLICATES = "{replicates} studies, with seed {seed}"
SPARSE = "Simulated studies with empty cells"
SPARSE_TABLES = {
    "discard": "Left out if they cannot be analysed",
    "discard_empty": "Left out",
    "fill": "Analysed with the cells filled",
}

TO_ENROL = "To enrol"
CASES = "Cases to enrol"
CONTROLS = "Controls to enrol"
ARMS = "To enrol in each arm"
MOST_TO_ENROL = "To enrol if it grows to its limit"
USABLE = "With usable results"
MEAN_USABLE = "With usable results, on average"
UNITS = "{Units} with usable results"
EXPECTED = "Expected to {predicate}"
READERS_STATED = "Readers as stated, who were too few"
READS_DONE = "Reads done"
TESTS_DONE = "Tests done"
REFERENCE_STANDARDS_DONE = "Reference standards done"
COMPARATOR_DONE = "Tests by the comparator method"
NOT_KNOWN = "Not known"
COST = "Cost"
POWER = "Power"
CHANCE_OF_PASSING = "Chance of passing"
AVERAGED_POWER = "Power averaged over what the earlier evidence allows"
LOWEST_POWER = "Lowest power over the range of prevalence"
SMALLEST_DETECTABLE = "Smallest detectable {measure}"
HIGHEST_DETECTABLE = "Highest detectable {measure}"
WARNINGS = "Warnings"
NO_WARNINGS = "None"
SEE_BELOW = "{count}, given below"
WARNING_ON = "{names}: {message}"

NOTE_ON_DIFFERENCES = "The rows above “To enrol” are what differs."
NOTE_ON_COUNTS = "Tests and reference standards are counted for all who are enrolled."
NOTE_ON_STAGES = "For a study in stages, they and the cost are at the number to enrol."
NOTE_ON_DASH = "A dash marks what does not apply."
SHARED = "What they share"
SHARED_LINE = "{label}: {value}"

# The workbook.
TABLE_SHEET = "Comparison"
CURVES_SHEET = "Curves"
CURVES_HEADER = ("Design", "Size, with usable results", "Measure", "Value")

# The plot.
USABLE_AXIS = "{subjects} with usable results"
LOGARITHMIC = "The sizes are on a logarithmic scale."
PLANNED_SIZE = "Planned size"
BOTH_AGAINST_SIZE = "Power and half-width against size"
CURVES = "Each point is a simulation or an exact sum, and a star marks each design's own size."
CURVES_OF_ANY_KIND = "A star marks each design's own size."
MIXED_CURVES = "Designs that are judged by different measures are plotted apart."
WEAKEST_CURVE = "For {names}, the power is that of the weakest comparison."
WIDEST_CURVE = "For {names}, the half-width is that of the widest interval."
FIXED_CURVE = "For {names}, the curve is that of a study whose size is not re-estimated."
LARGEST_CURVE = "For {names}, the size is the largest that the study may reach."
