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
a made-up data set. Those for scores and readers are from the R packages that their headings name, on made-up data which
go through `analyze` as a file. The test suite also checks against DTComPair, testCompareR and geepack.

## Where the methods for scores and readers differ

These values of the R packages are not among the checks, since pvplanner does not compute the same thing.

| Theirs | Ours |
|---|---|
| pROC's and doAUCcluster's interval for one AUC is on the plain scale | It is on the logit scale, where the test keeps its level better. The variances agree |
| pROC compares two arms by Student's t, with Welch's degrees of freedom | The same statistic is referred to the normal distribution |
| pROC sizes a study from a pilot's own variances | A pilot becomes a binormal design, whose size is simulated |
| pROC sizes a study of a partial AUC | There is only the whole area |
| MRMCaov can take an AUC's covariances from the jackknife | They are DeLong's. For a sensitivity or a specificity they are the jackknife's |
| MRMCaov and RJafroc also treat the readers, or the subjects, as fixed | A mean is over random readers and subjects. Under `succeed`, each fixed reader is tested alone |
| MRMCsamplesize takes the components from guessed ranges, and fixes the degrees of freedom at one less than the readers | The components come from a model of the reads, and the degrees of freedom are Hillis's. Only the noncentral F is shared |

Obuchowski's sizes are the ones shown beside a plan's own. Under the null hypothesis pROC gives both tests the variance
of its first curve, so that curve is our comparator. Hillis's powers put RJafroc's components in place of the model's.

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
