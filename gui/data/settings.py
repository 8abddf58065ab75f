"""The choices of an analysis. They have a draft of their own, apart from the design."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets import options
from gui.widgets.basics import Fold
from gui.widgets.fields import Choice, Entry, flag
from gui.widgets.layouts import column
from planner.analysis.settings import Settings
from planner.common.text import capital
from planner.design.document import Document
from planner.design.endpoints import OUTCOME_RATE
from planner.editing.analysis import in_use, settings_of, statistics_on_offer
from planner.report.words.method_names import SCALE_WORDS, STATISTIC_NAMES

_RECOMMENDED = {"": "Recommended for each result"}


class SettingsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        draft = self.draft = Draft({"endpoints": "ppv", "second": "npv"}, self)
        self._single_test = False
        self._clustered = False
        prevalence = Entry(
            draft,
            "prevalence",
            "Prevalence",
            "Only for case-control data: the prevalence where the tests will be used. Leave it blank for a cohort.",
            empty="Cohort",
        )
        # This page reads a reference standard, which an outcome rate has not.
        offered = {key: caption for key, caption in options.endpoints().items() if key != OUTCOME_RATE}
        endpoints = [
            Choice(draft, "endpoints", "Endpoint", "As your protocol states.", offered, layout="bare"),
            Choice(
                draft,
                "second",
                "Second endpoint",
                "If it states two.",
                {"": "None"} | offered,
                layout="bare",
            ),
        ]
        self._targets = [
            Entry(draft, f"target.{i}", label, "For one test: the value to beat, if there is one.", empty="None")
            for i, label in (("first", "Target"), ("second", "Second target"))
        ]
        self._minimums = [
            Entry(draft, f"minimum.{i}", label, "For one test: what the estimate itself must reach.", empty="None")
            for i, label in (("first", "Minimum estimate"), ("second", "Second minimum estimate"))
        ]
        self._margins = [
            Entry(
                draft,
                f"margin.{i}",
                label,
                "For non-inferiority: 0.05 is 5 percentage points, or as a ratio 5%.",
                empty="No margin",
            )
            for i, label in (("first", "At most how much worse?"), ("second", "The second, how much worse?"))
        ]
        self._statistic = Choice(
            draft,
            "statistic",
            "Statistic",
            "Choose one to match a protocol or a paper.",
            _RECOMMENDED,
            read=lambda: self._in_use.get("statistic", ""),
        )
        self._missing = Choice(
            draft,
            "missing",
            "Unverified subjects",
            "The first two give the same estimates by different routes.",
            {"ml": "Maximum likelihood", "em": "EM with SEM standard errors", "mi": "Multiple imputation"},
        )
        more = [
            Choice(
                draft,
                "scale",
                "Scale",
                "A difference is usual for proportions, and a log ratio for likelihood ratios.",
                _RECOMMENDED | {key: capital(words) for key, words in SCALE_WORDS.items()},
            ),
            self._statistic,
            Entry(
                draft,
                "alpha",
                "Significance level",
                "By default 0.05, or 0.025 with a margin. Both give 95% intervals.",
                empty="Default",
            ),
            flag(
                draft, "agreement", "This is an agreement study", "Reports sensitivity and specificity as PPA and NPA."
            ),
            *self._minimums,
            Choice(
                draft,
                "rule",
                "Rule for the study",
                "Where all must pass, no p value is adjusted.",
                {"": "Judge each by itself", "all": "All must pass", "any": "Any one will do"},
            ),
            Choice(draft, "multiplicity", *options.MULTIPLICITY),
            self._missing,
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
            *(field for fields in zip(endpoints, self._targets, self._margins, strict=True) for field in fields),
            prevalence,
            Fold("More options", *more, *self._imputation, *regression),
            parent=self,
        )
        draft.changed.connect(self._arrange)
        self._arrange()

    def for_data(self, tests: int, *, clustered: bool) -> None:
        self._single_test = tests == 1
        self._clustered = clustered
        self._arrange()

    @property
    def _in_use(self) -> Document:
        return in_use(self.draft.document, clustered=self._clustered)

    def _arrange(self) -> None:
        fields = zip(self._targets, self._minimums, self._margins, ("endpoints", "second"), strict=True)
        for target, minimum, margin, key in fields:
            endpoint = self.draft.get(key)
            target.setVisible(self._single_test and bool(endpoint))
            margin.setVisible(not self._single_test and bool(endpoint))
            minimum.setVisible(self._single_test and bool(endpoint))
            minimum.other_keys = ("minimum_observed", f"minimum_observed.{endpoint}")
            target.other_keys = ("target", f"target.{endpoint}")
            margin.other_keys = ("margin", f"margin.{endpoint}")
        offered = statistics_on_offer(clustered=self._clustered)
        self._statistic.options = _RECOMMENDED | {key: capital(STATISTIC_NAMES[key]) for key in offered}
        self._missing.setVisible(not self._clustered)
        for field in self._imputation:
            field.setVisible(self._in_use.get("missing") == "mi")

    def chosen(self) -> Callable[[], Settings]:
        """A function, safe to call on another thread, that reads the settings as they now stand."""
        chosen = {key: value for key, value in self._in_use.items() if key != "minimum"}
        if self._single_test:
            chosen["minimum_observed"] = self._minimum_by_endpoint()
        if chosen.get("rule") == "all":
            chosen["multiplicity"] = None
        return partial(settings_of, chosen, single_test=self._single_test)

    def _minimum_by_endpoint(self) -> Document:
        draft = self.draft
        typed = {draft.get("second"): draft.get("minimum.second"), draft.get("endpoints"): draft.get("minimum.first")}
        return {endpoint: minimum for endpoint, minimum in typed.items() if endpoint and minimum}
