"""Each method's one name, for the app, the paragraph and the report alike."""

from planner.common.text import capital
from planner.inference.method import PAIRWISE_ONLY
from planner.inference.procedure import Procedure
from planner.report.words.score_names import score_name

STATISTIC_NAMES = {
    "restricted": "restricted score",
    "exact": "exact",
    "wald": "Wald",
    "adjusted": "adjusted Wald",
    "pooled": "pooled-variance",
    "score": "generalised score",
    "discordant": "discordant-pairs",
    "bennett": "Bennett",
    "bennett_unrestricted": "unrestricted Bennett",
    "wu": "Wu",
}
SCALE_WORDS = {"difference": "difference", "log_ratio": "log ratio", "ratio": "ratio", "logit": "logit"}


def name_of(procedure: Procedure, *, interval: bool = False) -> str:
    """As it stands in a sentence: 'the adjusted Wald test of the difference', 'McNemar's test'."""
    procedure = procedure.for_intervals() if interval else procedure
    if procedure.method.inverts:
        return score_name(procedure, interval=interval).phrase
    name, scale = STATISTIC_NAMES[procedure.method.statistic], SCALE_WORDS[procedure.method.scale]
    noun, after = "interval" if interval else "test", " after multiple imputation" * procedure.method.imputed
    if procedure.method.statistic in PAIRWISE_ONLY:
        return f"the {name} test{after}"
    if procedure.hypothesis.single_test:
        where = f" on the {'log' if procedure.method.logarithmic else scale} scale" * (
            procedure.method.scale != "difference"
        )
        return f"the {name} {noun}{where}{after}"
    if procedure.hypothesis.joint and not interval:
        return f"the global {name} test of the {scale}s{after}"
    return f"the {name} {noun} {'for' if interval else 'of'} the {scale}{after}"


def method_label(procedure: Procedure) -> str:
    return capital(name_of(procedure).removeprefix("the "))


def interval_label(procedure: Procedure) -> str:
    return capital(name_of(procedure, interval=True).removeprefix("the "))


def old_method_notice(kept: Procedure, newer: Procedure) -> str:
    return (
        f"This design was saved by an earlier release, and keeps its method: {name_of(kept)}. The default is now "
        f"{name_of(newer)}, which holds its error rate better."
    )
