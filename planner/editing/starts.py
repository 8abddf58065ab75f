"""What a user may want to show, and the choices that each aim makes in a new design.

The start page shows these before the schema is loaded, so this module imports nothing. `opening.started` applies one.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Start:
    """Choices only. Whatever is assumed of the tests or the patients is left for the user to type."""

    title: str
    text: str
    icon: str
    # One of the layouts in `shape`.
    layout: str
    endpoints: tuple[str, ...]
    # One of the aims in `question`, for every endpoint.
    aim: str
    # The measures that each test is asked for first.
    facts: tuple[str, ...]
    only_positives_verified: bool = False
    case_control: bool = False
    readers: bool = False
    # Of the tests, where they are not the usual ones.
    names: tuple[str, ...] = ()


_ACCURACY = ("sensitivity", "specificity")

STARTS = {
    "accuracy": Start(
        title="How accurate one test is",
        text="Estimate its sensitivity and specificity, to within so many points.",
        icon="one",
        layout="one",
        endpoints=_ACCURACY,
        aim="estimate",
        facts=_ACCURACY,
    ),
    "goal": Start(
        title="That a test beats a goal",
        text="Show that its sensitivity and specificity exceed values that you set.",
        icon="goal",
        layout="one",
        endpoints=_ACCURACY,
        aim="target",
        facts=_ACCURACY,
    ),
    "better": Start(
        title="That a new test is better",
        text="Show that it beats the standard test, in positive predictive value or another measure.",
        icon="better",
        layout="same-people",
        endpoints=("ppv",),
        aim="better",
        facts=("ppv", "npv"),
    ),
    "no-worse": Start(
        title="That a new test is no worse",
        text="Show that its sensitivity and specificity are at most a little below the standard test's.",
        icon="no-worse",
        layout="same-people",
        endpoints=_ACCURACY,
        aim="not-worse",
        facts=_ACCURACY,
    ),
    "screening": Start(
        title="That screening finds more disease",
        text="A screening trial with two arms, in which only those recalled are worked up.",
        icon="arms",
        layout="arms",
        endpoints=("detection_rate",),
        aim="better",
        facts=("detection_rate", "recall_rate"),
        only_positives_verified=True,
    ),
    "score": Start(
        title="How well a score separates",
        text="Estimate a marker's or a score's AUC, before any cut-off is chosen.",
        icon="roc",
        layout="one",
        endpoints=("auc",),
        aim="estimate",
        facts=_ACCURACY,
    ),
    "two-scores": Start(
        title="That one score beats another",
        text="Compare the AUCs of two markers or scores, on the same people.",
        icon="roc",
        layout="same-people",
        endpoints=("auc",),
        aim="better",
        facts=_ACCURACY,
    ),
    "readers": Start(
        title="That readers do better with AI",
        text="A reader study: several people read the same images, with an aid and without.",
        icon="readers",
        layout="same-people",
        endpoints=("auc",),
        aim="better",
        facts=_ACCURACY,
        case_control=True,
        readers=True,
        names=("With AI", "Unaided"),
    ),
}
