"""The ways in which people write results, missing values and the names of columns."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache

POSITIVE = frozenset(("1", "true", "t", "yes", "y", "+", "pos", "positive", "+ve", "detected", "reactive", "present"))
NEGATIVE = frozenset(
    {"0", "false", "f", "no", "n", "-", "neg", "negative", "-ve", "absent"}
    | {"not detected", "undetected", "non reactive", "nonreactive", "not reactive"}
)
RESULTS = POSITIVE | NEGATIVE
MISSING = frozenset(("", "na", "n/a", "n.a.", ".", "?", "#n/a", "<na>", "nan", "null", "#null!"))
# Never taken for "negative" merely because the column's other value is the positive one.
IN_BETWEEN = frozenset(("equivocal", "indeterminate", "inconclusive", "invalid", "borderline", "unknown", "not done"))
_NO_RESULT = re.compile(
    r"#.*|err:\d+|nd|n/d|.*\b(missing|unknown|refused|invalid|failed|unreadable|insufficient|pending|don.?t know"
    r"|no (result|sample|answer|data)"
    r"|not (done|performed|tested|measured|assessed|recorded|available|applicable|evaluable|known))\b.*"
)

# A label that agrees with a code of 1, or of 0, on which is the positive.
AFFECTED = frozenset(
    ("disease", "diseased", "case", "cases", "malignant", "cancer", "abnormal", "ill", "sick", "infected")
)
UNAFFECTED = frozenset(
    ("no disease", "not diseased", "non diseased", "healthy", "control", "controls", "benign", "normal")
)

_REFERENCE_WORDS = frozenset(("disease", "diseased", "gold", "goldstandard", "reference", "ref", "truth"))
_REFERENCE_NAMES = frozenset(("d", "dx", "gs", "diagnosis", "final diagnosis", "true status", "true diagnosis"))
# These may be the reference, or may be something else, such as death.
_VAGUE_NAMES = frozenset(("outcome", "status"))
# Unlike the other methods, these are hardly ever the test under study.
_TISSUE_METHODS = frozenset(("biopsy", "histology", "histopathology", "pathology", "autopsy", "surgery"))
_REFERENCE_METHODS = _TISSUE_METHODS | frozenset(
    {"culture", "pcr", "rtpcr", "qpcr", "cytology", "angiography", "angiogram", "angio", "colonoscopy", "endoscopy"}
)
# These name the role itself. A "diagnosis" or a "disease" may be what was thought before the reference was done.
_ROLE_WORDS = frozenset(("gold", "goldstandard", "gs", "reference", "ref", "truth", "true", "final"))
_REMARK_WORDS = frozenset(("note", "notes", "comment", "comments", "remark", "remarks", "date"))
# Words that leave "disease" or "reference" meaning just that.
_FILLERS = frozenset(
    {"standard", "std", "status", "state", "result", "results", "test", "method", "true", "final", "confirmed"}
    | {"ground", "has", "is", "present", "presence", "positive", "pos", "diagnosis", "outcome", "yn", "flag"}
)
_OTHER_WORDS = frozenset(
    {"id", "sex", "gender", "male", "female", "site", "centre", "center", "hospital", "group", "arm", "visit", "age"}
    | {"smoker", "smoking", "consent", "consented", "complete", "eligible", "verified", "batch", "instance"}
)
COUNT_NAMES = frozenset(("count", "counts", "freq", "frequency"))
# These might hold counts, or might number the rows.
COUNT_LIKE = frozenset(("n", "number", "subjects", "patients", "total", "weight"))


def tidy(text: str) -> str:
    """Without stray or invisible spaces, and without the quoting that spreadsheets add to keep text as text."""
    text = "".join(c for c in text if unicodedata.category(c) != "Cf").strip()
    quoted = re.fullmatch(r"=?\"(.*)\"|'([^']*)'", text, re.DOTALL)
    return (quoted[1] or quoted[2] or "").strip() if quoted else text


@lru_cache(maxsize=4096)
def meaning(text: str) -> str:
    """One spelling for a cell: "1,0" is "1", and " Non-Reactive" is "non reactive"."""
    text = unicodedata.normalize("NFKC", tidy(text)).casefold().removeprefix("'")
    text = re.sub("[−–—‐]", "-", text)
    if whole := re.fullmatch(r"\+?0*([0-9]+)(?:[.,]0*)?(?:e\+?0+)?|[.,](0)0*", text):
        return whole[1] or whole[2]
    if negative := re.fullmatch(r"(-[1-9][0-9]*)[.,]0*", text):
        return negative[1]
    return " ".join(re.sub(r"(?<=[a-z])[-_](?=[a-z])", " ", text).split())


def says_no_result(text: str) -> bool:
    """For such as "not done", or a spreadsheet's error."""
    return meaning(text) in MISSING or bool(_NO_RESULT.fullmatch(meaning(text)))


def name_key(name: str) -> str:
    """A column's name, whatever its case, spacing and separators."""
    return " ".join(re.sub(r"[_.]", " ", unicodedata.normalize("NFKC", tidy(name)).casefold()).split())


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()))


def names_the_reference(name: str) -> bool:
    """Whether the whole name says so. "Heart disease" and "day of disease" do not."""
    if _words(name) & (_REFERENCE_WORDS - {"disease"}) or "=" in name or "/" in name:
        # What is in brackets at the end is then the method or the coding, as in "Disease (1 = yes)".
        name = re.sub(r"\s*[(\[].*[)\]]\s*$", "", name)
    words = _words(name)
    whole = words & _REFERENCE_WORDS and words <= _REFERENCE_WORDS | _FILLERS | _REFERENCE_METHODS
    return name_key(name) in _REFERENCE_NAMES or bool(whole)


def rivals_the_reference(name: str, reference: str, *, may_be_a_test: bool) -> bool:
    """Whether a column such as "Biopsy" has as good a claim as the one whose name says that it is the reference."""
    words = _words(name)
    if _words(reference) & _ROLE_WORDS or not words <= _REFERENCE_METHODS | _FILLERS:
        return False
    if may_be_a_test and _words(reference) & {"disease", "diseased"}:
        return bool(words & _TISSUE_METHODS)
    return bool(words & _REFERENCE_METHODS)


def names_it_vaguely(name: str) -> bool:
    return name_key(name) in _VAGUE_NAMES


class ReferenceRank(IntEnum):
    """What a column's name says of its being the reference standard, from the likeliest down."""

    NAMED = 0
    METHOD = 1
    HINT = 2
    NOTHING = 3
    SOMETHING_ELSE = 4


def reference_rank(name: str) -> ReferenceRank:
    if names_no_test(name):
        return ReferenceRank.SOMETHING_ELSE
    if names_the_reference(name):
        return ReferenceRank.NAMED
    if _words(name) & _REFERENCE_METHODS:
        return ReferenceRank.METHOD
    if _words(name) & (_REFERENCE_WORDS | _VAGUE_NAMES | {"diagnosis"}):
        return ReferenceRank.HINT
    return ReferenceRank.NOTHING


def names_no_test(name: str) -> bool:
    """For a column such as sex, which is often coded like a result."""
    return bool(_words(name) & _OTHER_WORDS) and not _words(name) & {"test", "assay"}


def names_remarks(name: str) -> bool:
    return bool(_words(name) & _REMARK_WORDS)


def names_the_arm(name: str) -> bool:
    return bool(_words(name) & {"arm", "group", "allocation", "randomisation", "randomization"})
