"""The choices of an analysis. They have a draft of their own, apart from the design."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QWidget

from gui.document.draft import Draft
from gui.widgets import options
from gui.widgets.basics import Fold
from gui.widgets.fields import Choice, Entry, Field, flag
from gui.widgets.layouts import column
from planner.analysis.settings import Settings
from planner.common.text import capital
from planner.design.document import Document
from planner.design.endpoints import AUC, OUTCOME_RATE
from planner.design.schema import HIGHER, LOWER
from planner.editing.analysis import (
    AUC_PLACE,
    OUTCOME_PLACE,
    PLACES,
    USUAL_ENDPOINTS,
    DataShape,
    endpoints_by_place,
    in_use,
    prevalence_title,
    question_title,
    settings_of,
    succeed_title,
    waiting,
    with_endpoints_on_offer,
)
from planner.report.words.method_names import SCALE_WORDS, STATISTIC_NAMES

_RECOMMENDED = {"": "Recommended for each result"}
_ABOUT_PREVALENCE = (
    "If so, the PPV and the NPV need the prevalence where the tests will be used. Otherwise leave it blank."
)
_ABOUT_PREVALENCE_OF_SCORES = (
    "If so, give the prevalence where the tests will be used. It changes no AUC, but a plan will use it."
)


@dataclass(frozen=True)
class _EndpointFields:
    choice: Choice
    target: Entry
    minimum: Entry
    margin: Entry


def _margin(draft: Draft, place: str, label: str) -> Entry:
    about = "To show that the new test is no worse. 5% means 5 percentage points, or on a ratio a twentieth."
    return Entry(draft, f"margin.{place}", label, about, empty="No margin")


def _endpoint_fields(draft: Draft, place: str) -> _EndpointFields:
    def label(noun: str) -> str:
        return capital(noun if place == PLACES[0] else f"{place} {noun}")

    if place == PLACES[0]:
        about, how_much_worse = "As your protocol states.", "At most how much worse?"
    else:
        about, how_much_worse = "If it states another.", f"The {place}, how much worse?"
    return _EndpointFields(
        Choice(draft, f"endpoint.{place}", label("endpoint"), about, {"": ""}, layout="bare"),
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
        draft = self.draft = Draft({"endpoint": dict(USUAL_ENDPOINTS)}, self)
        self._shape = DataShape()
        self._prevalence = Entry(draft, "prevalence", "Prevalence", _ABOUT_PREVALENCE, empty="As in the data")
        self._endpoints = {place: _endpoint_fields(draft, place) for place in PLACES}
        self._endpoints[PLACES[0]].choice.other_keys = ("endpoints",)
        self._outcome_margin = _margin(draft, OUTCOME_PLACE, "At most how much worse?")
        self._outcome_margin.other_keys = ("margin", f"margin.{OUTCOME_RATE}")
        of_an_outcome = [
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
        ]
        self._auc_target = Entry(
            draft, f"target.{AUC_PLACE}", "Target", "The AUC to beat, if there is one, such as 0.75.", empty="None"
        )
        self._auc_margin = Entry(
            draft,
            f"margin.{AUC_PLACE}",
            "At most how much worse?",
            "To show that the new test is no worse: 0.05 lets an AUC of 0.85 fall to 0.80.",
            empty="No margin",
        )
        self._auc_target.other_keys = ("target", f"target.{AUC}")
        self._auc_margin.other_keys = ("margin", f"margin.{AUC}")
        self._succeed = Choice(
            draft,
            "succeed",
            "Readers to succeed",
            "Only if the protocol says so. Each reader is then tested alone, and must pass on every measure.",
            {"": ""},
            read=lambda: self._in_use.get("succeed", ""),
        )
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
        missing = Choice(
            draft,
            "missing",
            "Unverified subjects",
            "How those with no reference standard are allowed for. Keep the first unless a protocol names another.",
            {"ml": "Maximum likelihood", "em": "The same, by the EM algorithm", "mi": "Multiple imputation"},
        )
        more: list[Field] = [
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
            Choice(draft, "multiplicity", *options.MULTIPLICITY),
            missing,
        ]
        imputation = [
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
        # Each shows unless its setting is waiting.
        self._options = [self._prevalence, self._succeed, *of_an_outcome, *more, *imputation, *regression]
        self._question = Fold(
            "",
            *(field for its in self._endpoints.values() for field in (its.choice, its.target, its.minimum, its.margin)),
            *of_an_outcome,
            self._outcome_margin,
            self._auc_target,
            self._auc_margin,
            Fold("More options", *more, *imputation, *regression),
        )
        self._case_control = Fold("", self._prevalence)
        self._each_reader = Fold("", self._succeed)
        column(self._question, self._each_reader, self._case_control, spacing=0, parent=self)
        draft.changed.connect(self._arrange)
        self._arrange()

    def for_data(self, shape: DataShape) -> None:
        if shape.of_outcome and not self._shape.of_outcome:
            # What the outcome is, and which way is better, only the user can say.
            self._question.unfold()
        self._shape = shape
        if (fitting := with_endpoints_on_offer(self.draft.document, shape)) != self.draft.document:
            self.draft.edit(fitting)
        self._arrange()

    @property
    def _in_use(self) -> Document:
        return in_use(self.draft.document, self._shape)

    def _arrange(self) -> None:
        shape = self._shape
        hidden = waiting(self.draft.document, shape)
        for field in self._options:
            field.setVisible(field.key not in hidden)
        self._arrange_endpoints(with_minimum="minimum" not in hidden)
        self._question.retitle(question_title(self._in_use, shape))
        self._case_control.retitle(prevalence_title(self.draft.document))
        self._case_control.setVisible("prevalence" not in hidden)
        self._prevalence.explain(_ABOUT_PREVALENCE_OF_SCORES if shape.scored else _ABOUT_PREVALENCE)
        self._each_reader.retitle(succeed_title(self.draft.document, shape))
        self._each_reader.setVisible("succeed" not in hidden)
        self._succeed.options = {"": "No such rule: judge their mean"} | {
            str(needed): f"At least {needed} of the {shape.readers}" for needed in range(1, shape.readers + 1)
        }
        statistics = {key: capital(STATISTIC_NAMES[key]) for key in shape.statistics_on_offer}
        self._statistic.options = _RECOMMENDED | statistics

    def _arrange_endpoints(self, *, with_minimum: bool) -> None:
        """Those that are chosen, and the first free place for another."""
        shape = self._shape
        chosen = endpoints_by_place(self.draft.document, shape)
        free = next((place for place in self._endpoints if place not in chosen), None)
        offered = {key: caption for key, caption in options.endpoints().items() if key in shape.endpoints_on_offer}
        for place, fields in self._endpoints.items():
            endpoint = chosen.get(place)
            fields.choice.options = offered if place == PLACES[0] else {"": "None"} | offered
            fields.choice.setVisible(not shape.own_endpoint and (place in chosen or place == free))
            fields.target.setVisible(shape.single_test and place in chosen)
            fields.minimum.setVisible(shape.single_test and place in chosen and with_minimum)
            fields.margin.setVisible(not shape.single_test and place in chosen)
            fields.target.other_keys = ("target", f"target.{endpoint}")
            fields.minimum.other_keys = ("minimum_observed", f"minimum_observed.{endpoint}")
            fields.margin.other_keys = ("margin", f"margin.{endpoint}")
        self._outcome_margin.setVisible(shape.of_outcome)
        self._auc_target.setVisible(shape.scored and shape.single_test)
        self._auc_margin.setVisible(shape.scored and not shape.single_test)

    def chosen(self) -> Callable[[], Settings]:
        """A function, safe to call on another thread, that reads the settings as they now stand."""
        return partial(settings_of, self.draft.document, self._shape)
