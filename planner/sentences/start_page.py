"""The start page, and the label on an open example. The aims themselves are in `editing/starts.py`."""

QUESTION = "What do you want to show?"
ABOUT = "Each choice begins a blank design that is set up for it. You can change any of it later."
RESUME = "Back to the open design"

OWN_WORK = "Or begin from what you have"
PILOT = "I have pilot data"
ABOUT_PILOT = "Open a file or type the counts, and plan the study from them."
OPEN = "Open a saved design or report…"
RECENT = "Recent files"

EXAMPLES = "Or look at an example"
MADE_UP = "This is an example. Its values are made up."
FROM_A_PAPER = "This is an example. Its values are from a paper."
START_OWN = "Start my own"
EXAMPLE_TITLE = "Example: {caption}"
