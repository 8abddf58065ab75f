"""The choices of an analysis. They have a draft of their own, apart from the design."""

from collections.abc import Callable
from dataclasses import dataclass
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
from planner.design.schema import HIGHER, LOWER
from planner.editing.analysis import (
    OUTCOME_PLACE,
    PLACES,
    endpoints_by_place,
    in_use,
    prevalence_title,
    question_title,
    settings_of,
    statistics_on_offer,
)
from planner.report.words.method_names import SCALE_WORDS, STATISTIC_NAMES

_RECOMMENDED = {"": "Recommended for each result"}


@dataclass(frozen=True)
class _EndpointFields:
    choice: Choice
    target: Entry
    minimum: Entry
    margin: Entry


def _margin(draft: Draft, place: str, label: str) -> Entry:
    about = "To show that the new test is no worse. 5% means 5 percentage points, or on a ratio a twentieth."
    return Entry(draft, f"margin.{place}", label, about, empty="No margin")


def _endpoint_fields(draft: Draft, place: str, offered: dict[str, str]) -> _EndpointFields:
    def label(noun: str) -> str:
        return capital(noun if place == PLACES[0] else f"{place} {noun}")

    if place == PLACES[0]:
        about, how_much_worse = "As your protocol states.", "At most how much worse?"
    else:
        about, how_much_worse = "If it states another.", f"The {place}, how much worse?"
        offered = {"": "None"} | offered
    return _EndpointFields(
        Choice(draft, f"endpoint.{place}", label("endpoint"), about, offered, layout="bare"),
        Entry(
            draft, f"target.{place}", label("target"), "For one test: the value to beat, if there is one.", empty="None"
        ),
        Entry(
            draft,
            f"minimum.{place}",
            label("minimum estimate"),
            "For one test: what the estimate itself must reach.",
            empty="None",
        ),
        _margin(draft, place, how_much_worse),
    )


class SettingsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        draft = self.draft = Draft({"endpoint": {"first": "ppv", "second": "npv"}}, self)
        self._single_test = False
        self._clustered = False
        self._of_outcome = False
        prevalence = Entry(
            draft,
            "prevalence",
            "Prevalence",
            "If so, the PPV and the NPV need the prevalence where the tests will be used. Otherwise leave it blank.",
            empty="As in the data",
        )
        # An outcome rate is chosen by giving a column that role.
        offered = {key: caption for key, caption in options.endpoints().items() if key != OUTCOME_RATE}
        self._endpoints = {place: _endpoint_fields(draft, place, offered) for place in PLACES}
        self._endpoints[PLACES[0]].choice.other_keys = ("endpoints",)
        outcome_margin = _margin(draft, OUTCOME_PLACE, "At most how much worse?")
        outcome_margin.other_keys = ("margin", f"margin.{OUTCOME_RATE}")
        self._for_an_outcome = [
            Entry(
                draft,
                "outcome",
                "Outcome",
                "In your own words, such as: late-stage cancer",
                empty="The outcome",
                layout="wide",
            ),
            Choice(
                draft,
                "outcome_better",
                "Which rate is better?",
                "A lower rate of a harm, or a higher rate of a cure.",
                {"": "Not stated", LOWER: "Lower", HIGHER: "Higher"},
            ),
            outcome_margin,
        ]
        agreement = flag(
            draft,
            "agreement",
            "This is an agreement study",
            "Reports positive and negative percent agreement (PPA and NPA).",
        )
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
            "How those with no reference standard are allowed for. Keep the first unless a protocol names another.",
            {"ml": "Maximum likelihood", "em": "The same, by the EM algorithm", "mi": "Multiple imputation"},
        )
        self._multiplicity = Choice(draft, "multiplicity", *options.MULTIPLICITY)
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
            agreement,
            Choice(
                draft,
                "rule",
                "Rule for the study",
                "Where all must pass, no p value is adjusted.",
                {"": "Judge each by itself", "all": "All must pass", "any": "Any one will do"},
            ),
            self._multiplicity,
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
        self._for_accuracy = [prevalence, agreement, *regression]
        self._question = Fold(
            "",
            *(field for its in self._endpoints.values() for field in (its.choice, its.target, its.minimum, its.margin)),
            *self._for_an_outcome,
            Fold("More options", *more, *self._imputation, *regression),
        )
        self._case_control = Fold("", prevalence)
        column(self._question, self._case_control, spacing=0, parent=self)
        draft.changed.connect(self._arrange)
        self._arrange()

    def for_data(self, tests: int, *, clustered: bool, of_outcome: bool) -> None:
        if of_outcome and not self._of_outcome:
            # What the outcome is, and which way is better, only the user can say.
            self._question.unfold()
        self._of_outcome = of_outcome
        self._single_test = tests == 1
        self._clustered = clustered
        self._arrange()

    @property
    def _in_use(self) -> Document:
        return in_use(self.draft.document, clustered=self._clustered)

    def _arrange(self) -> None:
        self._arrange_endpoints()
        self._question.retitle(question_title(self.draft.document, of_outcome=self._of_outcome))
        self._case_control.retitle(prevalence_title(self.draft.document))
        self._case_control.setVisible(not self._of_outcome)
        for field in self._for_an_outcome:
            field.setVisible(self._of_outcome)
        for field in self._for_accuracy:
            field.setVisible(not self._of_outcome)
        offered = statistics_on_offer(clustered=self._clustered)
        self._statistic.options = _RECOMMENDED | {key: capital(STATISTIC_NAMES[key]) for key in offered}
        self._multiplicity.setVisible(self.draft.get("rule") != "all")
        self._missing.setVisible(not (self._clustered or self._of_outcome))
        for field in self._imputation:
            field.setVisible(self._in_use.get("missing") == "mi" and not self._of_outcome)

    def _arrange_endpoints(self) -> None:
        """Those that are chosen, and the first free place for another."""
        chosen = endpoints_by_place(self.draft.document, of_outcome=self._of_outcome)
        free = next((place for place in self._endpoints if place not in chosen), None)
        for place, fields in self._endpoints.items():
            endpoint = chosen.get(place)
            fields.choice.setVisible(not self._of_outcome and (place in chosen or place == free))
            fields.target.setVisible(self._single_test and place in chosen)
            fields.minimum.setVisible(self._single_test and place in chosen)
            fields.margin.setVisible(not self._single_test and place in chosen)
            fields.target.other_keys = ("target", f"target.{endpoint}")
            fields.minimum.other_keys = ("minimum_observed", f"minimum_observed.{endpoint}")
            fields.margin.other_keys = ("margin", f"margin.{endpoint}")

    def chosen(self) -> Callable[[], Settings]:
        """A function, safe to call on another thread, that reads the settings as they now stand."""
        return partial(settings_of, self._in_use, single_test=self._single_test, of_outcome=self._of_outcome)
