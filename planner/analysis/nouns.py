"""What to call a file's clusters and their units, where its columns' names tell."""

import re
from dataclasses import dataclass

from planner.common.nouns import Noun
from planner.data.counts import Counts
from planner.data.reads import Reads

_PEOPLE = ("patient", "subject", "participant", "person", "animal")
_GROUPS = ("clinic", "site", "centre", "center", "hospital", "practice", "ward", "school", "village", "household")
_BATCHES = ("batch", "herd", "farm")
_PARTS = (
    *("lesion", "nodule", "node", "polyp", "tumour", "tumor", "segment", "vessel", "core", "eye", "ear", "joint"),
    *("breast", "tooth", "biopsy", "sample", "specimen", "swab", "slide", "image", "scan", "visit"),
)
_SHORT_FORMS = {"pat": "patient", "pt": "patient", "mrn": "patient", "subj": "subject", "usubj": "subject"}
_NUMBERING = re.compile(r"(id|no|nr|num|number|code)$")


@dataclass(frozen=True)
class Nouns:
    """Named as the keys of [clusters] are."""

    unit: Noun
    of: Noun

    def units_in_clusters(self, units: int, clusters: int) -> str:
        return f"{self.unit.counted(units)} in {self.of.counted(clusters)}"


def nouns_of(data: Counts | Reads) -> Nouns:
    assert data.clusters is not None
    of = _thing_numbered(data.clusters.column)
    if of not in (*_PEOPLE, *_GROUPS, *_BATCHES, *_PARTS):
        # A column that was not named was found as a subject's ID.
        of = "cluster" if data.clusters.declared else "subject"
    possible = _PARTS if of in (*_PEOPLE, *_PARTS) else (*_PARTS, *_PEOPLE)
    named = set(map(_thing_numbered, _headings(data)))
    units = [noun for noun in possible if noun in named and noun != of]
    return Nouns(Noun(units[0] if len(units) == 1 else "unit"), Noun(of))


def _headings(data: Counts | Reads) -> tuple[str, ...]:
    if isinstance(data, Reads):
        return data.clusters.headings if data.clusters else ()
    return tuple(column.name for column in data.subjects.sheet.columns) if data.subjects else ()


def _thing_numbered(column: str) -> str:
    """Both "Patient ID" and "pat_no" number a patient."""
    letters = re.sub(r"[\W_]", "", column.casefold())
    thing = _NUMBERING.sub("", letters).removeprefix("id")
    return _SHORT_FORMS.get(thing, thing)
