"""The headings of the tables that the app exports."""

# A sweep's figures, by the last part of their keys.
FIGURES = {
    "enrol": "{Subjects} to enrol",
    "n": "{Subjects} with usable results",
    "units": "{Units}, expected",
    "cases": "Cases",
    "controls": "Controls",
    "verified": "{Units} verified, expected",
    "arms": "{Subjects} in each arm",
    "mean_n": "Mean size",
    "power": "Power achieved",
    "power_se": "Monte Carlo standard error of the power",
    "least_power": "Power of the weakest comparison",
    "type_i_error": "Type I error",
    "type_i_error_se": "Monte Carlo standard error of the type I error",
    "worst_type_i_error": "Highest type I error",
    "worst_type_i_error_se": "Monte Carlo standard error of the highest type I error",
    "not_estimable": "Share of studies that cannot be analysed",
    "half_width": "Half-width achieved",
    "chance": "Chance of meeting the half-width",
    "coverage": "Coverage of the interval",
}
CHANCE_OF_PASSING = "Chance of passing"
BY_FORMULA = "{figure}, by formula"
# Those that only some designs ask for, by their whole keys.
FURTHER = {
    "readers.enrol_reads": "Reads",
    "allocation.controls_per_case": "Cheapest number of controls per case",
    "allocation.verification": "Cheapest shares to verify",
    "hypothesis.nominal_alpha": "Nominal significance level",
    "assurance.value": "Assurance (power averaged over the uncertainty)",
    "assurance.se": "Monte Carlo standard error of the assurance",
    "budget": "Cost",
    "worst_case.n": "Size at the least favourable dependence, by formula",
}
DETECTABLE = "Detectable {measure}"
HELD = "Held as the prevalence changes"
WARNINGS = "Warnings"
REASON = "Why there is no answer"

# A plot's numbers. Where its panels have different axes, each row names its own.
SERIES = "Series"
OWN_AXES = ("Input", "Value of the input", "Result", "Value of the result")
STANDARD_ERROR = "Monte Carlo standard error"
ITEM = "Item"
