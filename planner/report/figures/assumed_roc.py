"""The ROC curves that a design assumes."""

from statistics import NormalDist

from planner.common.text import capital, number, sentences
from planner.design.schema import Design
from planner.model.binormal import Binormal
from planner.report.figures.chart import Axis, Chart, Panel, Series
from planner.report.words.values import AS_TYPED
from planner.sentences.plan import scores as say
from planner.solver.scores.variance import scores_in
from planner.solver.setup import Setup

# Even steps of the cut-off, which crowd the points into the corners, where a curve is steep.
_SPECIFICITIES = (1.0, *(NormalDist().cdf(step / 10) for step in range(40, -41, -1)), 0.0)
# A curve that runs along the frame stays in sight.
_WHOLE_RANGE = (-0.01, 1.01)
_GREY = 7


def _curve(name: str, test: Binormal, tone: int) -> Series:
    return Series(
        say.ROC_CURVE.format(test=name, auc=number(test.auc, AS_TYPED)),
        x=tuple(1 - specificity for specificity in _SPECIFICITIES),
        y=tuple(map(test.sensitivity_at, _SPECIFICITIES)),
        tone=tone,
    )


def _panel(design: Design, tests: list[Binormal]) -> Panel:
    curves = [_curve(name, test, tone) for tone, (name, test) in enumerate(zip(design.names, tests, strict=True))]
    return Panel(
        Axis(say.ROC_ACROSS.format(specificity=design.terms["specificity"].label), "percent", _WHOLE_RANGE),
        Axis(capital(design.terms["sensitivity"].label), "percent", _WHOLE_RANGE),
        (*curves, Series(say.ROC_CHANCE, (0.0, 1.0), (0.0, 1.0), style="thin", tone=_GREY)),
        square=True,
    )


def roc_chart(setup: Setup) -> Chart | None:
    """None for tests whose result is positive or negative."""
    design, tests = setup.design, scores_in(setup.population)
    if not tests:
        return None
    title = say.ROC_TITLE if len(tests) == 1 else say.ROC_TITLE_OF_TWO
    caption = sentences(say.ROC_CAPTION, say.ROC_OF_READERS if setup.hypothesis.random_readers else "")
    return Chart("roc", title, caption, (_panel(design, tests),))
