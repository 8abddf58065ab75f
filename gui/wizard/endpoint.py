"""One endpoint on the Hypothesis page: what is measured, and what is to be shown of it."""

from PySide6.QtWidgets import QFrame

from gui.document.draft import Draft
from gui.pictures.number_line import NumberLinePicture
from gui.widgets import options
from gui.widgets.basics import Label
from gui.widgets.fields import Choice, Entry
from gui.widgets.layouts import column
from planner.common.text import capital
from planner.design.document import Document
from planner.design.endpoints import ENDPOINTS, OUTCOME_RATE
from planner.editing import question, scores, shape
from planner.report.figures.diagrams import NumberLine

_ORDINALS = ("Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth", "Ninth", "Tenth", "Eleventh")
_ABOUT_ENDPOINTS = "The measure by which the study is judged, and for which its size is worked out."


class NullEntry(Entry):
    """A margin, typed as how much worse is acceptable; or one test's target."""

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, "hypothesis.margin", "Margin", " ")
        self.endpoint = ""
        self._is_target = False

    def stored(self) -> str:
        document = self.draft.document
        values = question.targets(document) if self._is_target else question.worse_by(document)
        return self.as_shown(values.get(self.endpoint))

    def written(self, text: str) -> Document:
        document = self.draft.document
        if self._is_target:
            return question.with_targets(document, question.targets(document) | {self.endpoint: text})
        return question.with_worse_by(document, question.worse_by(document) | {self.endpoint: text})

    def stand_for(self, endpoint: str, label: str, aim: str) -> None:
        self._is_target = aim == question.TARGET
        self.endpoint = endpoint if aim in (question.TARGET, question.NOT_WORSE) else ""
        self.setVisible(bool(self.endpoint))
        if not self.endpoint:
            return
        if self._is_target:
            key = "hypothesis.target"
            self.label.setText("The value to beat")
            self.line.setAccessibleName(f"{capital(label)}: target")
            self.name_elsewhere = f"Target for {label}"
            self.explain("The least that would be good enough, from guidance or from what is in use.")
        else:
            key = "hypothesis.margin"
            self.label.setText("At most how much worse?")
            self.line.setAccessibleName(f"{capital(label)}: at most how much worse?")
            self.name_elsewhere = f"Margin for {label}"
            self.explain(self._margin_help())
        self.key = f"{key}.{endpoint}"
        self.other_keys = (key,)

    def _margin_help(self) -> str:
        if question.margin_is_ratio(self.draft.document):
            return "The largest shortfall that clinicians would accept: 10% is a tenth of the comparator's value."
        if ENDPOINTS[self.endpoint].decimal:
            return "The largest shortfall that clinicians would accept, as a decimal such as 0.05."
        if ENDPOINTS[self.endpoint].per_thousand:
            return 'The largest shortfall that clinicians would accept, such as "0.5 per 1000".'
        if ENDPOINTS[self.endpoint].is_proportion:
            return "The largest shortfall that clinicians would accept: 5% means 5 percentage points."
        return "The largest shortfall that clinicians would accept."

    def load(self) -> None:
        if self.endpoint:
            super().load()


class EndpointPanel(QFrame):
    def __init__(self, draft: Draft, index: int) -> None:
        super().__init__()
        self.setProperty("role", "panel")
        self._draft = draft
        self._index = index
        self.measure = Choice(
            draft,
            "hypothesis.endpoints",
            "Endpoint" if index == 0 else f"{_ORDINALS[index - 1]} endpoint",
            _ABOUT_ENDPOINTS,
            {},
            read=lambda: self.endpoint,
            write=self._with_endpoint,
            layout="wide" if index == 0 else "bare",
        )
        self.aim = Choice(
            draft,
            "hypothesis.sides",
            "To show that",
            "As the protocol's primary objective states it. Either all endpoints have a direction, or none.",
            {},
            read=lambda: question.aim_of(draft.document, self.endpoint),
            write=lambda aim: question.with_aim(draft.document, self.endpoint, aim),
            layout="bare",
        )
        self.null = NullEntry(draft)
        self.line = NumberLinePicture()
        self._meaning = Label(role="soft")
        body = column(self.measure, self.aim, self.null, self.line, self._meaning, spacing=5, parent=self)
        body.setContentsMargins(14, 8, 14, 8)

    def show_line(self, line: NumberLine | None) -> None:
        self.line.show_data(line, ", ".join(text for _, text in (line.assumed, *line.marks)) if line else "")
        self._meaning.say(line.sentence if line else "")

    @property
    def endpoint(self) -> str:
        """Empty for the panel that offers one more."""
        endpoints = self._draft.get("hypothesis.endpoints")
        return str(endpoints[self._index]) if self._index < len(endpoints) else ""

    def _with_endpoint(self, endpoint: str) -> Document:
        """Choosing another panel's endpoint swaps the two."""
        chosen = [*self._draft.get("hypothesis.endpoints"), ""]
        chosen = [self.endpoint if each == endpoint else each for each in chosen]
        chosen[self._index] = endpoint
        return scores.with_endpoints(self._draft.document, list(filter(None, chosen)))

    def arrange(self) -> None:
        draft = self._draft
        endpoint = self.endpoint
        agreement = bool(draft.get("study.agreement")) and not shape.has_scores(draft.document)
        names = draft.names
        offered = [*question.endpoints_on_offer(draft.document), endpoint]
        if self._index == 0:
            offered += scores.endpoints_of_other_kind(draft.document)
        captions = {key: caption for key, caption in options.endpoints(agreement=agreement).items() if key in offered}
        terms = question.terms_in(draft.document)
        if OUTCOME_RATE in captions:
            is_named = bool(draft.get("study.outcome"))
            captions[OUTCOME_RATE] = capital(terms[OUTCOME_RATE].label) if is_named else "Another yes-or-no outcome"
        self.measure.options = captions if self._index == 0 else {"": "None"} | captions
        label = terms[endpoint].label if endpoint else ""
        new_test = names[0] if len(names) <= 2 else "A new test"
        if shape.layout_in(draft.document) == shape.ONE:
            self.aim.options = {
                question.TARGET: "It beats a target",
                question.ESTIMATE: "Only estimate it, with a confidence interval",
            }
        else:
            self.aim.options = {
                question.DIFFERS: "The tests differ, either way (two-sided)",
                question.BETTER: f"{new_test} is better (one-sided)",
                question.NOT_WORSE: f"{new_test} is at most so much worse (non-inferiority)",
            }
        self.aim.combo.setAccessibleName(f"{capital(label)}: to show that")
        aim = question.aim_of(draft.document, endpoint)
        # An interval shows nothing in particular, unless a file has asked for both.
        self.aim.setVisible(bool(endpoint) and not (aim == question.DIFFERS and shape.for_precision(draft.document)))
        self.null.stand_for(endpoint, label, aim)
