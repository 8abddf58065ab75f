"""What the command says besides the words that it shares with the app and the report."""

TAKE_NEWER_DEFAULT = "To take it, set format = 2 and leave out any statistic."
WRONG_PREVALENCE = "If the {prevalence} is wrong"
IMPOSSIBLE_SCENARIOS = "{count:,} of {scenarios} could not be planned. The table gives the reasons."
