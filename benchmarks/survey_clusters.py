"""The clustered test's type I error, and the formula's power against the simulated one, over seeded random designs.

    python benchmarks/survey_clusters.py

Exits with 1 if over 8% of them exceed 1.2 alpha, or if any excess lacks its warning or a calibrated remedy that holds
on a fresh seed.
"""

import statistics
import sys
from dataclasses import dataclass

from survey import LIBERAL
from survey_designs import clustered_designs
from survey_stages import is_mended

import planner
from planner.solver.clusters.findings import findings
from planner.solver.formula.allocation import set_up
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import find_sizes

DESIGNS, MOST_LIBERAL = 64, 0.08


@dataclass(frozen=True)
class Finding:
    clusters: int
    has_looks: bool
    # In alphas: with the clustered test, and if the clusters were ignored.
    level: float
    ignoring: float
    mended: bool
    # At the formula's size, the simulated power less the formula's.
    gap: float


def finding(design: planner.Design) -> Finding:
    with Runner() as runner:
        sizes, alpha = find_sizes(set_up(design), runner, until=1.0), design.hypothesis.alpha
        return Finding(
            clusters=sizes.recommended.n,
            has_looks=design.interim is not None,
            level=sizes.recommended.worst_type_i_error / alpha,
            ignoring=findings(sizes.setup, sizes.recommended.n, runner).type_i_error_if_ignored / alpha,
            mended=is_mended(sizes, runner),
            gap=sizes.simulation.power - sizes.formula.power,
        )


def main() -> int:
    found = [finding(design) for design in clustered_designs(DESIGNS)]
    sizes, gaps = sorted(each.clusters for each in found), sorted(100 * each.gap for each in found)
    with_looks = [each for each in found if each.has_looks]
    liberal, unmended = sum(each.level > LIBERAL for each in found), sum(not each.mended for each in found)
    print(f"{len(found)} designs of {sizes[0]} to {sizes[-1]} clusters, {len(with_looks)} of them with a look")
    print(f"Over 1.2 alpha: {liberal}, up to {max(f.level for f in found):.2f}. With no warning or remedy: {unmended}")
    print(f"With a look: {sum(f.level > LIBERAL for f in with_looks)}, up to {max(f.level for f in with_looks):.2f}")
    print(f"If ignored: {sum(f.ignoring > LIBERAL for f in found)}, up to {max(f.ignoring for f in found):.1f}")
    print(
        f"Simulated less formula power: median {statistics.median(gaps):+.1f}, from {gaps[0]:+.1f} to {gaps[-1]:+.1f}"
    )
    return int(unmended > 0 or liberal > MOST_LIBERAL * len(found))


if __name__ == "__main__":
    sys.exit(main())
