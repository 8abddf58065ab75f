"""Studies of the AUC of one score or two.

Read `delong` for the analysis, `variance` for the formula and `drawing` for the simulation; `kind` gives them to the
solver. `obuchowski` is the other tools' formula.
"""
