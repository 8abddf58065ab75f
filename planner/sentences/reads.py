"""What is said about reading a file of scores, or of readers."""

CENSORED = (
    "Column {column} has {values} in {rows}. No other score lies beyond such a limit, so it was ranked at that end "
    "of the scale, with all such rows tied."
)
LEAST_SUSPICIOUS = "Column {column} has {values} in {rows}, which was ranked as less suspicious than any score."
MOST_SUSPICIOUS = "Column {column} has {values} in {rows}, which was ranked as more suspicious than any score."
LABELS = "The labels in column {column} were ranked by their numbers. From the lowest, they are {labels}."
TWO_VALUES = (
    "{test} has only two different scores, so its AUC is merely the mean of a sensitivity and a specificity. If they "
    "are positive and negative results, use --tests instead of --scores."
)

READS_JOINED = (
    "Column {column} names each row's reader. The {rows} were joined by {ids} into {subjects}, with {readers}."
)
READERS_POOLED = (
    "Column {column} seems to name each row's reader, but the readers were pooled, so the results do not allow for "
    "how readers differ. If every reader read every subject, name that column with --reader."
)

# Who was left out. {named} lists subjects, such as "patient 7 (row 8)", and {reads} lists those of a READ.
NO_SCORE = "Left out {subjects} for whom a score is missing ({statuses}): {named}."
NO_ARM_OR_SCORE = "Left out {subjects} for whom the arm or the score is missing ({statuses}): {named}."
IGNORED = "Left out {subjects} for whom a value is to be ignored ({statuses}): {named}."
OTHER_ARM = "Left out {subjects} whose arm is not among those named ({statuses})."
NO_READ = (
    "Left out {subjects} for whom a read is missing ({statuses}), with all their other reads. Nothing was filled in. "
    "Missing: {reads}."
)
READ = "{subject}, reader {reader}, test {test}"
READS_AND_MORE = "{reads}; and {more:,} more"
UNVERIFIED = (
    "Left out {subjects} with no reference standard: {named}. The results describe only those who were verified. If "
    "the tests' results had a say in who was verified, they are biased, and nothing here corrects that."
)
