"""What a draft calls those who are enrolled, and those that are tested. Without clusters both are subjects."""

from typing import NamedTuple

from planner.common.nouns import Noun
from planner.common.text import capital
from planner.design.document import Document, get_value
from planner.design.schema import Clusters
from planner.editing import shape

_LONGEST = 40


class Nouns(NamedTuple):
    subject: str = "subject"
    unit: str = "subject"

    def fill(self, sentence: str, **others: str) -> str:
        """Its blanks are `subject`, `subjects`, `unit` and `units`. One that is capitalised gives a capital."""
        blanks = {
            "subject": self.subject,
            "subjects": Noun(self.subject).many,
            "unit": self.unit,
            "units": Noun(self.unit).many,
        }
        capitalised = {capital(blank): capital(noun) for blank, noun in blanks.items()}
        return sentence.format(**blanks, **capitalised, **others)


def nouns_in(document: Document) -> Nouns:
    if not shape.is_clustered(document):
        return Nouns()
    return Nouns(subject=_noun(document, "of"), unit=_noun(document, "unit"))


def _noun(document: Document, key: str) -> str:
    typed = " ".join(str(get_value(document, f"clusters.{key}") or "").split())
    return typed[:_LONGEST] or str(Clusters.model_fields[key].default)
