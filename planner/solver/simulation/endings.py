"""The sizes at which simulated studies ended, and why."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from planner.model.patterns import Array
from planner.solver.schedules.base import Run, Verdict


@dataclass(frozen=True)
class Endings:
    # The number of studies, by size and Verdict.
    counts: Counter[tuple[int, int]] = field(default_factory=Counter)

    @classmethod
    def of(cls, run: Run) -> "Endings":
        return cls.at_sizes(run.n, run.verdict)

    @classmethod
    def at_sizes(cls, n: Array, verdict: Array | int = Verdict.CONTINUE) -> "Endings":
        keys, counts = np.unique(n.astype(np.int64) * len(Verdict) + verdict, return_counts=True)
        pairs = (divmod(key, len(Verdict)) for key in keys.tolist())
        return cls(Counter(dict(zip(pairs, counts.tolist(), strict=True))))

    def __add__(self, other: "Endings") -> "Endings":
        return Endings(self.counts + other.counts)

    @property
    def mean_n(self) -> float:
        return sum(n * count for (n, _), count in self.counts.items()) / self.counts.total()

    def share(self, n: int, verdict: Verdict | None = None) -> float:
        """Of the studies, those that ended at this size, with this verdict or with any."""
        verdicts = Verdict if verdict is None else [verdict]
        return sum(self.counts[n, each] for each in verdicts) / self.counts.total()

    def quantile(self, share: float) -> int:
        """The smallest size by which this share of the studies had ended."""
        keys = sorted(self.counts)
        so_far = np.cumsum([self.counts[key] for key in keys])
        n, _ = keys[int(np.searchsorted(so_far, share * so_far[-1]))]
        return n
