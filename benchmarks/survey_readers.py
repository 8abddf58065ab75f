"""The type I error of reader studies, and the formula's power against the simulated one, over seeded random designs.

    python benchmarks/survey_readers.py

It runs on one thread. Exits with 1 if any test of the readers' mean is over 1.2 alpha and lacks its warning, or a
calibrated remedy that holds on a fresh seed. Where so many readers must each succeed, each is meant to be tested at
the full alpha, so the rule's own error is only reported.
"""

import sys

from survey_designs import designs_with_readers
from survey_scores import check_remedies, finding, print_groups

OF_THE_MEAN, EACH_ALONE = 40, 8


def main() -> int:
    found = [finding(design) for design in designs_with_readers(OF_THE_MEAN)]
    groups = {
        "The readers' mean": lambda design: True,
        "AUC": lambda design: design.has_scores,
        "Sensitivity, specificity": lambda design: design.hypothesis.endpoints[0] in ("sensitivity", "specificity"),
        "PPV, NPV": lambda design: design.hypothesis.endpoints[0] in ("ppv", "npv"),
        "One test against a target": lambda design: len(design.tests) == 1,
        "Two, superiority": lambda design: len(design.tests) == 2 and not design.hypothesis.margin,
        "Two, with a margin": lambda design: bool(design.hypothesis.margin),
        "Three readers": lambda design: design.readers.count == 3,
    }
    print_groups(found, groups)
    mended = check_remedies(found)
    print(f"Remedies that need more readers: {sum(each.cure_adds_readers for each in found)}")
    alone = [finding(design) for design in designs_with_readers(EACH_ALONE, each_alone=True)]
    print_groups(alone, {"So many must each succeed": lambda design: True})
    return int(not mended or any(each.warned for each in alone))


if __name__ == "__main__":
    sys.exit(main())
