"""The worked examples and the manual that come with pvplanner."""

from pathlib import Path

FIRST = "paired"
# As the app lists them.
CAPTIONS = {
    "paired": "Paired cohort",
    "unsure-prevalence": "An unsure prevalence",
    "lesions": "Several lesions a patient",
    "case-control": "Case-control",
    "three-tests": "Three tests",
    "two-phase": "Partial verification",
    "one-test-precision": "One test: the precision of its sensitivity",
    "one-test-target": "One test against performance goals",
    "two-scores": "Two scores, compared by their AUC",
    "readers": "A reader study: with AI and unaided",
    "screening-arms": "Screening: a randomised trial",
    "screening-paired": "Screening: two readings of the same women",
    "moskowitz-pepe": "Moskowitz and Pepe's example",
}
# The others' values are made up.
FROM_A_PAPER = {"moskowitz-pepe"}


def _folder(packaged: str, at_the_top: str) -> Path:
    """A wheel holds these inside the package; a checkout keeps them at the top."""
    package = Path(__file__).parent
    return package / packaged if (package / packaged).is_dir() else package.parent / at_the_top


def examples() -> dict[str, Path]:
    """Each example's file by its name, with the plainest first."""
    found = _folder("example_files", "examples").glob("*.toml")
    return {path.stem: path for path in sorted(found, key=lambda p: (p.stem != FIRST, p.stem))}


def manual_folder() -> Path:
    return _folder("manual", "docs")
