"""What is said about a data file's layout and its IDs."""

REPEATED = (
    "The {rows} rows that were counted have {ids} different IDs in column {column}, so the rows of each ID were taken "
    "as one cluster. If they are independent, use --cluster none."
)
IN_TWO_ARMS = (
    "Column {column} has {ids} in more than one arm, yet the arms were analysed as separate people. If the same people "
    "had each test, the tests are paired: name column {arm} with --long instead of --arm."
)
NO_ID = (
    "Column {column} has no ID in {rows}, the first of them row {row}. Each such row was taken as a cluster of its own."
)
