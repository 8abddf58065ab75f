"""The labels and captions of a sweep, and the names of the inputs that it can vary."""

ENROL = "Subjects to enrol"
HALF_WIDTH = "Half-width"
POWER = "Power"
DETECTABLE = "Detectable {measure}"
BY_FORMULA_LABEL = "{answer}, by formula"
REMARKS_HEADING = "Remarks"
# By the code of the warning.
REMARKS = {
    "liberal_test": "rejects too often",
    "sparse_cells": "thin counts",
    "few_diseased": "very few diseased",
    "few_non_diseased": "very few without disease",
    "low_coverage": "interval misses too often",
    "not_detectable": "nothing detectable",
}
FIRST_SCENARIOS = "These are the first {shown} of {count:,} scenarios. The exported table has them all."

BY_SIMULATION = "By simulation, like the plan itself."
BY_FORMULA = "By formula, so it can differ from the simulated answer."
OTHERS_STAY = "Every other input stays as it was stated."
IMPOSSIBLE = "An impossible scenario has no value."
ASSUMED_IN_BOLD = "The assumed values are in bold."
FIRST_LINES = "The first {shown} of {count:,} lines are drawn."

# By the key in the design.
INPUTS = {
    "study.prevalence": "Prevalence",
    "dependence.diseased": "Dependence among the diseased",
    "dependence.non_diseased": "Dependence among the others",
    "goal.power": "Power",
    "goal.n": "Subjects with usable results",
    "goal.half_width": "Half-width",
    "goal.chance": "Chance of that width",
    "hypothesis.target": "Target",
    "study.arm_ratio": "Arm ratio",
    "hypothesis.alpha": "Significance level",
    "hypothesis.margin": "Margin",
    "study.loss": "Loss",
    "study.controls_per_case": "Controls per case",
    "uncertainty.evidence": "Evidence",
    "uncertainty.prevalence_sample": "Size of the survey",
}
NEGATIVES_VERIFIED = "Share of the negatives verified"
VERIFICATION_RATE = "Verification rate {number}"
MARGIN = "{measure}: at most how much worse"
TARGET = "Target for {measure}"
