"""What a study calls its reference, its two groups, and what it counts.

An agreement study does not claim to know the truth, and a clustered one has the user's own words for its subjects and
their units.
"""

from dataclasses import dataclass, replace

from planner.common.nouns import Noun
from planner.common.text import capital
from planner.sentences.studies.clustered import INSTEAD

_SUBJECT = Noun("subject")


@dataclass(frozen=True)
class Wording:
    reference: str
    # Each pair is for those who are positive on the reference, and for the others. They follow a noun,
    groups: tuple[str, str]
    # stand before one,
    adjectives: tuple[str, str]
    # or follow "are expected to".
    predicate: str
    prevalence: str
    # Sizes and loss count subjects. Prevalence, accuracy and verification are of units, which without clusters are the
    # subjects themselves.
    subject: Noun = _SUBJECT
    unit: Noun = _SUBJECT
    clustered: bool = False

    def in_clusters(self, *, unit: str, of: str) -> "Wording":
        return replace(self, subject=Noun(of), unit=Noun(unit), clustered=True)

    def fill(self, sentence: str, **blanks: object) -> str:
        """With the study's nouns, besides these blanks. A sentence that clusters would make untrue gives way."""
        if self.clustered:
            sentence = INSTEAD.get(sentence, sentence)
        return sentence.format(
            subject=self.subject.one,
            subjects=self.subject.many,
            Subjects=capital(self.subject.many),
            unit=self.unit.one,
            units=self.unit.many,
            Units=capital(self.unit.many),
            whom="whom" if self.unit.is_person else "which",
            **blanks,
        )

    def size(self, n: float) -> str:
        """'90 subjects', '90 patients'."""
        return self.subject.counted(n)

    def of_subjects(self, figure: str) -> str:
        """A figure that can stand bare, unless there are two things that it might count."""
        return self.subject.after(figure) if self.clustered else figure

    def of_units(self, figure: str) -> str:
        return self.unit.after(figure) if self.clustered else figure


_DISEASE = Wording(
    "the reference standard",
    ("with the disease", "without the disease"),
    ("diseased", "non-diseased"),
    "have the disease",
    "disease prevalence",
)
_AGREEMENT = Wording(
    "the comparator method",
    ("positive by the comparator method", "negative by the comparator method"),
    ("comparator-positive", "comparator-negative"),
    "be positive by the comparator method",
    "comparator-positive share",
)


def wording(*, agreement: bool) -> Wording:
    return _AGREEMENT if agreement else _DISEASE
