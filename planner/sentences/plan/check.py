"""How the size was found and checked, and why another tool gives another."""

SIZE_SIMULATED = (
    "The size was found by simulation (seed {seed}): in {replicates} quasi-randomly simulated studies the power was "
    "{power}, with a Monte Carlo standard error of {error} percentage points."
)
POWER_SIMULATED = (
    "The power as assumed, {power}, was found by simulation (seed {seed}) of {replicates} quasi-random studies, with a "
    "Monte Carlo standard error of {error} percentage points."
)
SIZE_SIMULATED_BY_SUBJECT = (
    "The size was found by simulation (seed {seed}): in {replicates} studies, each drawn subject by subject and "
    "analysed as planned, the power was {power}, with a Monte Carlo standard error of {error} percentage points."
)
POWER_SIMULATED_BY_SUBJECT = (
    "The power as assumed, {power}, was found by simulation (seed {seed}) of {replicates} studies, each drawn subject "
    "by subject and analysed as planned, with a Monte Carlo standard error of {error} percentage points."
)
POWER_EXACT = "At this size the power as assumed is {power}, summed exactly over all possible results."
DETECTABLE_SIMULATED = "The detectable effect was sought by simulation (seed {seed})."
DETECTABLE_EXACT = "The detectable effect was sought by summing exactly over all possible results."
WIDTH_SIMULATED = "The half-width was found by simulation (seed {seed})."

ERROR = "The type I error was {error}, the highest of the nulls tried."
FAMILY_WISE_ERROR = "The family-wise type I error was {error}, the highest of the nulls tried."
CO_PRIMARY_ERROR = "Taking each comparison by itself, the type I error was {error}, the highest of the nulls tried."
OVER_THE_RANGE = "The nulls were tried all over the range of the {name}."

# Noun phrases for {formula}.
CONNOR = "Connor's formula"
FARRINGTON_MANNING = "Farrington and Manning's formula"
MOSKOWITZ_PEPE = "Moskowitz and Pepe's formula"
MARTIN_ANDRES = "Martín Andrés and Femia Marzo's formula"
BUDERER = "Buderer's formula"
NORMAL = "The normal approximation (with the variance under the alternative)"
NORMAL_BOTH_VARIANCES = "The normal approximation (with the variances under the null and the alternative)"
MULTIVARIATE_NORMAL = "The multivariate normal approximation"
MULTIVARIATE_NORMAL_BONFERRONI = "The multivariate normal approximation (with Bonferroni's critical value)"
CHI_SQUARE = "The noncentral chi-square approximation"
NORMAL_INTERVAL = "The normal approximation"
EXPECTED_INTERVAL = "Applying the interval to the expected counts"

FORMULA_SIZE = "{formula} gives {size}."
FORMULA_SIZE_SCALED = "{formula}, scaled from those {group} to the whole study, gives {size}."
FORMULA_SIZE_WITHOUT_CHANCE = "{formula} gives {size}, but takes no account of the chance of meeting the goal."
FORMULA_POWER = "{formula} gives a power of {power}."
FORMULA_FALLS_SHORT = "{formula} falls short of the goal however large the other group, so it gives no size."
FORMULA_WIDTH = "{formula} gives a half-width of {width}."

FIRST_REACHED = (
    "Power rises unevenly with size: {size} already give {power}, but it stays at the goal only from {chosen}."
)
BUDERER_DIFFERS = "Buderer's formula gives {size}, because it uses the Wald interval."
MOSKOWITZ_PEPE_DIFFERS = "Moskowitz and Pepe's formula gives {size}, because it is for the Wald test of the ratio."
FIXED_GROUP_POWER = (
    "A tool that fixes the number {group}, and rounds it up first, asks for {count} of them and so for {n} {subjects}. "
    "In a cohort that number is random, and {n} {subjects} give a power of {power}."
)
FIXED_GROUP_CHANCE = (
    "A tool that fixes the number {group}, and rounds it up first, asks for {count} of them and so for {n} {subjects}. "
    "In a cohort that number is random, and {n} {subjects} give the goal a chance of {chance}."
)
FIXED_GROUPS = (
    "Tools that plan each group apart, and fix its size, give another number: in a cohort the sizes of the groups are "
    "random, and this plan allows for that."
)

SOFTWARE = "Calculations were made with pvplanner {version}."
SHORT_SOFTWARE_EXACT = "Calculations used pvplanner {version}."
SHORT_SOFTWARE_SIMULATED = "Simulations used pvplanner {version}."

OTHER_DESIGNS = "By formula, for the same question and before any loss."
OTHER_DESIGNS_UNKNOWN = "With a prevalence, the size of a paired study would be shown here too."
TO_REPRODUCE = (
    "It was made with pvplanner {version}, Python {python}, NumPy {numpy} and SciPy {scipy}. The PDF also carries its "
    "design, which the app can open."
)
