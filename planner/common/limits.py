"""The largest jobs that pvplanner accepts. docs/limits.md lists them for users."""

DESIGN_BYTES = 1_000_000
REPORT_BYTES = 20_000_000
DESIGN_DEPTH = 8
TEXT_LENGTH = 500
TESTS = 8
# On the same units, in a plan with clusters.
CLUSTERED_TESTS = 5
CLUSTER_SIZE = 10**5
SIZE = 10**7
READERS = 100
# Scores or reads in one study. A plan for more is not simulated.
SIMULATED_READS = 40_000
REPLICATES = 10**8
IMPUTATIONS = 10_000
# Before the last analysis.
LOOKS = 9
SCENARIOS = 10_000
# Designs side by side.
COMPARED = 6
# A design's own scenarios are simulated up to this many, and beyond it found by formula.
SIMULATED_SCENARIOS = 30
# The same, for scores or readers, where each takes seconds.
SIMULATED_SLOW_SCENARIOS = 6
DATA_BYTES = 200_000_000
DATA_ROWS = 5_000_000
DATA_COLUMNS = 16_384
# Rows times columns, in a workbook's sheet.
SHEET_CELLS = 20_000_000
# The header is looked for among so many rows that are not blank.
HEADER_ROWS = 200

# Fewer subjects than this cannot fill a 2 x 2 table.
SMALLEST_SIZE = 4
