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
PADDED_IDS = (
    "Column {column} has the IDs {one} and {other}, which were taken to be different people. If they are one person, "
    "write them alike."
)
SEVERAL_TESTS = (
    "Column {column} seems to name each row's test, but the rows were pooled as one test. To compare the tests, name "
    "that column with --long."
)
TESTS_JOINED = "Column {column} names each row's test. The {rows} were joined by {ids} into {subjects}."
EVENTS_JOINED = (
    "Rows that agree in {ids} and fill different columns were joined: {rows} rows became {subjects}. To keep them "
    "apart, use --subject none."
)
NOT_JOINED = (
    "The rows of {subjects}, the first in row {row}, were not joined, since two of them fill the same column. Each of "
    "those rows was taken as it stands: as unverified if it has no reference standard, and left out if it lacks a "
    "result."
)
PATIENT_TABLES = (
    "Each row was taken as the counts of one patient, named in column {column}, and the {patients} as clusters. If the "
    "rows are separate tests or studies, choose one with --row."
)
POOLED_TABLES = "Each row was taken as the counts of one patient, named in column {column}, and they were added up."
TOTAL_ROW = "Row {row} holds the totals, and was not counted again."
TWO_BY_TWO = (
    "The file was read as a 2 x 2 table in which {diseased} is the diseased and {positive} is a positive result: "
    "TP {tp}, FP {fp}, FN {fn}, TN {tn}."
)
