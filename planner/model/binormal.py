"""A test that gives a score, which is normal among the diseased and normal among the others.

The score's unit is chosen so that a case's score less a control's has a variance of 1. The cases' mean is then
z(AUC) above the controls', which is 0.
"""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist

from planner.design.endpoints import AUC
from planner.model.accuracy import Accuracy, Unattainable

_NORMAL = NormalDist()


@dataclass(frozen=True, kw_only=True)
class Binormal(Accuracy):
    """It has no cut-off, so its sensitivity and specificity are placeholders."""

    auc: float
    # The SD among the non-diseased over that among the diseased.
    sd_ratio: float = 1.0

    @property
    def sds(self) -> tuple[float, float]:
        """Among the diseased, and among the others."""
        diseased = 1 / math.hypot(1, self.sd_ratio)
        return diseased, self.sd_ratio * diseased

    def sensitivity_at(self, specificity: float) -> float:
        """The ROC curve: sensitivity = Phi((z(AUC) - cut-off) / SD of the diseased)."""
        if specificity in (0, 1):
            return 1.0 - specificity
        sd_diseased, sd_others = self.sds
        cut_off = sd_others * _NORMAL.inv_cdf(specificity)
        return _NORMAL.cdf((_NORMAL.inv_cdf(self.auc) - cut_off) / sd_diseased)

    def value(self, endpoint: str, prevalence: float) -> float:
        return self.auc if endpoint == AUC else super().value(endpoint, prevalence)

    def useful_range(self, endpoint: str, prevalence: float) -> tuple[float, float]:
        return 0.5, 1.0

    def moved(self, targets: dict[str, float], prevalence: float) -> "Binormal":
        if not 0 < targets[AUC] < 1:
            raise Unattainable(AUC, "An AUC lies between 0 and 1.")
        return replace(self, auc=targets[AUC])
