"""The choices of an analysis. They have a draft of their own, apart from the design."""

from typing import Any

from PySide6.QtWidgets import QWidget

from gui import options
from gui.draft import Draft
from gui.widgets.basics import Fold, column
from gui.widgets.fields import Choice, Entry, flag
from planner.analysis.settings import ANALYSIS_STATISTICS
from planner.report.words.phrases import SCALE_WORDS, STATISTIC_NAMES
from planner.text import capital


class SettingsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        draft = self.draft = Draft({"endpoints": "ppv", "second": "npv"}, self)
        self._alone = False
        recommended = {"": "Recommended for each result"}
        prevalence = Entry(
            draft,
            "prevalence",
            "Prevalence",
            "Only for case-control data: the prevalence where the tests will be used. Leave it blank for a cohort.",
            empty="Cohort",
        )
        endpoints = [
            Choice(draft, "endpoints", "Endpoint", "As your protocol states.", options.endpoints(), layout="bare"),
            Choice(
                draft,
                "second",
                "Second endpoint",
                "If it states two.",
                {"": "None"} | options.endpoints(),
                layout="bare",
            ),
        ]
        self._targets = [
            Entry(draft, f"target.{i}", label, "For one test: the value to beat, if there is one.", empty="None")
            for i, label in (("first", "Target"), ("second", "Second target"))
        ]
        self._targets[0].also = ("target",)
        more = [
            Choice(
                draft,
                "scale",
                "Scale",
                "A difference is usual for proportions, and a log ratio for likelihood ratios.",
                recommended | {key: capital(words) for key, words in SCALE_WORDS.items()},
            ),
            Choice(
                draft,
                "statistic",
                "Statistic",
                "Choose one to match a protocol or a paper.",
                recommended | {key: capital(STATISTIC_NAMES[key]) for key in ANALYSIS_STATISTICS},
            ),
            Entry(
                draft,
                "alpha",
                "Significance level",
                "By default 0.05, or 0.025 with a margin. Both give 95% intervals.",
                empty="Default",
            ),
            Entry(
                draft,
                "margin",
                "Margin",
                "For non-inferiority: the null difference, such as -0.05, or ratio, such as 0.95.",
                empty="None",
            ),
            flag(
                draft, "agreement", "This is an agreement study", "Reports sensitivity and specificity as PPA and NPA."
            ),
            Choice(draft, "multiplicity", *options.MULTIPLICITY),
            Choice(
                draft,
                "missing",
                "Unverified subjects",
                "The first two give the same estimates by different routes.",
                {"ml": "Maximum likelihood", "em": "EM with SEM standard errors", "mi": "Multiple imputation"},
            ),
        ]
        self._imputation = [
            Entry(draft, "imputations", *options.IMPUTATIONS, empty="20"),
            Choice(draft, "imputation_model", *options.IMPUTATION_MODEL),
            Entry(draft, "seed", "Seed", "Any whole number. The same seed gives the same imputations.", empty="1"),
        ]
        regression = [
            Entry(
                draft,
                "covariates",
                "Covariates",
                "Column names for a regression, such as: age, sex, test:age",
                empty="None",
                layout="wide",
            ),
            Choice(
                draft,
                "link",
                "Link",
                "The logit compares odds; the log compares the predictive values themselves.",
                {"logit": "Logit", "log": "Log"},
            ),
        ]
        column(
            *endpoints,
            *self._targets,
            prevalence,
            Fold("More options", *more, *self._imputation, *regression),
            parent=self,
        )
        draft.changed.connect(self._arrange)
        self._arrange()

    def for_tests(self, count: int) -> None:
        self._alone = count == 1
        self._arrange()

    def _arrange(self) -> None:
        for target, shown in zip(self._targets, (True, bool(self.draft.get("second"))), strict=True):
            target.setVisible(self._alone and shown)
        for field in self._imputation:
            field.setVisible(self.draft.get("missing") == "mi")

    def chosen(self) -> dict[str, Any]:
        chosen = {key: value or None for key, value in self.draft.document.items()}
        endpoints = {"first": chosen["endpoints"], "second": chosen.pop("second")}
        targets = {endpoints[place]: value for place, value in (chosen.get("target") or {}).items() if endpoints[place]}
        names = list(filter(None, endpoints.values()))
        # Left as they are, they are the default, under which one test gets all four of its proportions.
        names = [] if names == ["ppv", "npv"] and not targets else names
        return chosen | {"endpoints": names or None, "target": targets if self._alone and targets else None}
