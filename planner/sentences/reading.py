"""What was read from a file. `rows` is "80 rows", and `counted` "80 subjects" or "80 lesions in 20 patients"."""

READ = "The file has {rows}, read as {counted}."
READ_SOME_LEFT_OUT = "The file has {rows}, read as {counted}, with {left_out:,} more left out."

# `readings` lists the noun phrases that follow.
POSITIVE = "Positive means {readings}."
VALUES = "{values} in {columns}"
SCORES = "a score {cutoff} in {columns}"
SCORES_OR_VALUES = "a score {cutoff} or {values} in {columns}"
NEVER_POSITIVE = "No value was read as positive in {columns}."
OUTCOME = "The {measure} is the share who are positive in column {column}."

READERS = "Each subject was read by {count} readers: {readers}."
HIGHER_SCORES = "A higher score is more suspicious in {tests}."
LOWER_SCORES = "A lower score is more suspicious in {tests}."
