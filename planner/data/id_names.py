"""The names that people give to columns of IDs, and to those that tell one person's rows apart."""

import re

from planner.data import vocabulary

_NUMBER = "(?:id|identifier|no|nr|num|number|code|key|uid|#)"
_SOMEONE = "(?:patient|subject|subj|participant|person|individual|pat|pt)"
_PART = "(?:lesion|nodule|polyp|tumou?r|node|segment|vessel|tooth|eye|breast|side|sample|specimen)"

PERSON = re.compile(
    f"(?:study|unique|anon|u)?{_SOMEONE}(?:study)?{_NUMBER}{{0,2}}(?<!^pt)|id{_SOMEONE}"
    "|pid|mrn|medicalrecordnumber|(?:hospital|nhs)(?:no|number)"
)
_RECORD = re.compile("(?:record|case|study)id|case(?:no|number)")
# Names for whose a row is, from the surest down.
OWNERS = (PERSON, _RECORD, re.compile("id"))
# One of a person's several units.
UNIT = re.compile(f"{_PART}{_NUMBER}{{0,2}}")
# REDCap's own, which are never a test or the reference.
EVENT = re.compile("redcap(?:eventname|repeatinstrument|repeatinstance)|eventname")
# A column that says which test a row is for.
TEST = re.compile("(?:index)?(?:test|modality|method|assay|technique)(?:name|type)?")
# One that says who read it.
READER = re.compile(
    f"(?:reader|rater|observer|radiologist|pathologist|reviewer|assessor|grader)(?:{_NUMBER}|name|initials)?"
)
# What a reader was shown, in a file that names no patient.
CASE = re.compile(f"(?:case|image|exam|examination|scan|study|slide){_NUMBER}?")


def is_named(name: str, pattern: re.Pattern[str]) -> bool:
    """Whether the whole name fits, whatever its case, spaces and separators."""
    return bool(pattern.fullmatch(re.sub(r"[ \-()]|['’]s\b", "", vocabulary.name_key(name))))


def names_an_id(name: str) -> bool:
    return any(is_named(name, pattern) for pattern in (*OWNERS, UNIT))
