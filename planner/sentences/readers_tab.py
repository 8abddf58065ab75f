"""The app's offers of another number of readers."""

TAKE_THE_FEWEST = "Plan for {count} readers"
TAKE_ANOTHER = "Plan for another number of readers:"
READERS = "{count} readers"
