"""The app's offers of another number of readers."""

TAKE_THE_FEWEST = "Use {count} readers"
TAKE_ANOTHER = "Plan for another number of readers:"
PLAN_FOR = "Plan for {count} readers"
