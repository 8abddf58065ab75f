"""Studies in which every reader reads every subject with each test.

Read `model` for the assumptions, `measures` and `obuchowski_rockette` for the analysis, `hillis` for the formula and
`drawing` for the simulation; `kind` gives them to the solver. `each_alone` is the rule that so many readers must each
succeed, and `trade` weighs readers against subjects.
"""
