"""The labels and captions of a sweep, and the names of the inputs that it can vary."""

ENROL = "{Subjects} to enrol"
HALF_WIDTH = "Half-width"
POWER = "Power"
DETECTABLE = "Detectable {measure}"
BY_FORMULA_LABEL = "{answer}, by formula"
READS = "Reads"
MEAN_SIZE = "Mean size"
NOMINAL_LEVEL = "Nominal level"
YES = "Yes"
NO = "No"
RANGE = "{low} to {high}"
REMARKS_HEADING = "Remarks"
# By the code of the warning.
REMARKS = {
    "liberal_test": "rejects too often",
    "sparse_cells": "thin counts",
    "few_diseased": "very few diseased",
    "few_non_diseased": "very few without disease",
    "few_clusters": "very few clusters",
    "low_coverage": "interval misses too often",
    "too_few_readers": "too few readers",
    "unchecked": "by formula alone",
    "not_detectable": "nothing detectable",
    "no_safe_size": "no safe size, so as planned",
}
FIRST_SCENARIOS = "These are the first {shown} of {count:,} scenarios. The exported table has them all."

BY_SIMULATION = "By simulation, like the plan itself."
SOME_UNCHECKED = "A study that is too large to simulate is by formula."
BY_FORMULA = "By formula, so it can differ from the simulated answer."
OTHERS_STAY = "Every other input stays as it was stated."
IMPOSSIBLE = "An impossible scenario has no value."
ASSUMED_IN_BOLD = "The assumed values are in bold."
FIRST_LINES = "The first {shown} of {count:,} lines are drawn."

KEEPS = "As the {prevalence} changes, each test keeps its {measures}."
STATED_AT = "The tests' stated values are those at the assumed {prevalence}, {value}."
DIFFERENT_TESTS = "The sensitivity or the specificity must then change, so each {prevalence} describes different tests."
RANGE_WIDENED = "Where a {prevalence} is outside the stated range, the range is widened to hold it."
SAFE_SIZES = "Each size is the safe one for its range, and a power is at the scenario's own {prevalence}."
NO_SAFE_SIZE = "No size is safe all over the range of prevalence."
REESTIMATED_SIZES = "The number to enrol is the planned one, which re-estimation may raise."
LARGEST_SIZES = "The number to enrol is the largest, for a study that does not stop early."

# The live curve.
CURVE = "{answer}, by formula, as this changes: {input}"
CURVE_BEFORE_CALIBRATION = "{answer}, by formula and before calibration, as this changes: {input}"
CURVE_HOLDS = "{input}, with {measures} held"

# By the key in the design.
INPUTS = {
    "study.prevalence": "Prevalence",
    "dependence.diseased": "Dependence among the diseased",
    "dependence.non_diseased": "Dependence among the others",
    "goal.power": "Power",
    "goal.n": "{Subjects} with usable results",
    "goal.cases": "Cases",
    "goal.controls": "Controls",
    "goal.half_width": "Half-width",
    "goal.chance": "Chance of that width",
    "hypothesis.target": "Target",
    "hypothesis.minimum_observed": "Value that the estimate must reach",
    "study.arm_ratio": "Arm ratio",
    "hypothesis.alpha": "Significance level",
    "hypothesis.margin": "Margin",
    "study.loss": "Loss",
    "study.controls_per_case": "Controls per case",
    "uncertainty.evidence": "Size of the earlier study",
    "uncertainty.prevalence_sample": "Size of the survey",
    "uncertainty.prevalence": "Range of prevalence",
    "goal.safe": "Use of the safe size",
    "hypothesis.calibrate": "Calibration of the level",
    "interim.at": "Share of the size at the interim",
    "interim.most": "Largest multiple of the size",
    "interim.looks": "Shares of the size at the looks",
    "interim.futility": "Stopping for futility",
    "clusters.mean": "{Units} per {subject}",
    "clusters.sd": "SD of {units} per {subject}",
    "clusters.disease": "Intraclass correlation of disease",
    "clusters.results": "Intraclass correlation of results",
}
RANGE_ENDS = {"1": "Lowest prevalence", "2": "Highest prevalence"}
LOOK = "Share of the size at look {number}"
NEGATIVES_VERIFIED = "Share of the negatives verified"
VERIFICATION_RATE = "Verification rate {number}"
MARGIN = "{measure}: at most how much worse"
TARGET = "Target for {measure}"
MINIMUM = "Value that the observed {measure} must reach"
HALF_WIDTH_OF = "Half-width for {measure}"
# By the place of the rate in an arm's pair.
VERIFIED_IN_ARM = {
    "1": "Share of the positives verified, with {test}",
    "2": "Share of the negatives verified, with {test}",
}
