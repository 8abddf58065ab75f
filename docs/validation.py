"""Regenerates docs/validation.md.

.venv/bin/python docs/validation.py
"""

from pathlib import Path

import planner
from planner.report.blocks import Grid, Heading

OPENING = """\
# Validation

`pvplanner validate`, or Help > Validate in the app, recomputes these values on your own machine. This page is its
output, written by `docs/validation.py`.

The published values were recomputed independently from each paper's data, so they have more digits than the papers
print. An exact value must agree to its last digit. A simulated one must agree within four standard errors of the
difference between two runs of 60,000 studies, and uses its paper's treatment of sparse tables. The bounds of interim
looks are those of the R package rpact, at 0.025 a side. The clustered values are those of geepack and clust.bin.pair on
a made-up data set. The test suite also checks against DTComPair, testCompareR and geepack.

## Misprints in the papers

| Where | What is true |
|---|---|
| Moskowitz & Pepe, example | 192 is right by their formula, but the simulated power there is near 0.95 rather than 0.90 |
| Martín Andrés & Femia Marzo, Table 5 | Its rows are shifted, except in the LR columns. Tables 3, 4 and 6 reproduce |
| Martín Andrés & Femia Marzo, Appendix A | Two denominators in the variance of the log NPV ratio lack the NPV. Equation 7 is right |
| Roldán-Nofuentes & Sidaty-Regad, Appendix A | The variance of the PPV has a wrong sign. The delta method is used instead |
| Roldán-Nofuentes & Sidaty-Regad, example | At a prevalence of 0.5 the first NPV is 0.832, not 0.834 |
| Roldán-Nofuentes & Sidaty-Regad, simulations | They reproduce from about 200 in each group, but not in small or sparse settings, nor in Table 6 away from the true prevalence |
| Roldán-Nofuentes, Rubin's rules | The between and total variances and the degrees of freedom are misprinted. The mean of Leisenring's z is not standard normal, so it is pooled with a within variance of 1. The Wald test's r belongs on the contrasts |
| Roldán-Nofuentes, simulations | They keep only tables with no empty cell, which hides an inflated type I error at small sizes |
| Roldán-Nofuentes, example | The printed 30.097 carries the error of numerical SEM; the exact value is 30.092. The count of EM iterations does not reproduce. The imputation model has main effects only |
| Marín-Jiménez & Roldán-Nofuentes, Table 2 | The heading should give sensitivities of 0.90 and 0.80, and specificities of 0.85 and 0.75 |
"""


def page() -> str:
    result, lines = planner.validate(), [OPENING]
    for block in result.blocks():
        if isinstance(block, Heading):
            lines += [f"## {block.text}", ""]
        elif isinstance(block, Grid):
            rows = [block.header, ("---", *["---:"] * (len(block.header) - 1)), *block.rows]
            lines += [*(f"| {' | '.join(row)} |" for row in rows), ""]
    return "\n".join([*lines, result.verdict, ""])


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page(), encoding="utf-8")
