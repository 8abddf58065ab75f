"""How a hypothesis is tested: the statistic, its scale, and the treatment of unverified subjects."""

from dataclasses import dataclass

from planner.design.schema import DELONG, EXACT, LOGIT, OBUCHOWSKI_ROCKETTE, RESTRICTED

# The statistics that estimate their variance under equality, and so have no margin and no interval.
UNDER_EQUALITY = ("pooled", "score", "discordant", "bennett", "bennett_unrestricted", "wu")
# Those among them that have neither a scale nor a global form.
PAIRWISE_ONLY = UNDER_EQUALITY[1:]

# How far apart two tests' positive rates may be for the discordant-pairs test to be about predictive values.
RATE_TOLERANCE = 0.005

_SCALE_CODES = {"difference": "d", "log_ratio": "LR", "ratio": "R", LOGIT: LOGIT}
_STATISTIC_CODES = {"wald": "", "adjusted": "(a)", "pooled": "(p)"}


@dataclass(frozen=True)
class Method:
    scale: str
    statistic: str
    # None where everyone is verified.
    missing: str | None = None
    imputations: int | None = None
    imputation_model: str | None = None
    # Where the test is run at a lower level than the hypothesis's alpha, so that its true error rate is alpha.
    calibrated_alpha: float | None = None

    @property
    def imputed(self) -> bool:
        return self.missing == "mi"

    @property
    def restricted(self) -> bool:
        return self.statistic == RESTRICTED

    @property
    def exact(self) -> bool:
        return self.statistic == EXACT

    @property
    def inverts(self) -> bool:
        """Whether its interval is every null value that the test does not reject."""
        return self.restricted or self.exact

    @property
    def by_influence(self) -> bool:
        """Whether its variance comes from each subject's influence on the estimate, and not from a table."""
        return self.statistic in (DELONG, OBUCHOWSKI_ROCKETTE)

    @property
    def logarithmic(self) -> bool:
        return self.scale in ("log_ratio", "ratio")

    @property
    def equality(self) -> float:
        """The difference or ratio of two equal tests."""
        return 1.0 if self.logarithmic else 0.0

    @property
    def code(self) -> str:
        """Martín Andrés and Femia Marzo's name for the method, such as d(p)."""
        if self.statistic not in _STATISTIC_CODES:
            return self.statistic
        return _SCALE_CODES[self.scale] + _STATISTIC_CODES[self.statistic]
