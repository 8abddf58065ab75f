"""From pilot to plan: a design that takes its assumptions, dependence included, from observed data."""

from dataclasses import dataclass

import numpy as np

from planner.analysis.compute import analyse
from planner.analysis.of_reads.pilot import design_from_reads
from planner.analysis.pilot_aim import Amounts, aimed, doubts_of, read_aim
from planner.analysis.pilot_question import no_size
from planner.analysis.pilot_table import design_from_table
from planner.analysis.results import Analysis
from planner.common.errors import Caution
from planner.data.counts import Counts
from planner.data.reads import Reads
from planner.design.schema import Design
from planner.sentences import pilot as says

# The warnings about the data that bear on the design too.
_CARRIED_OVER = ("cutoff", "left_out_leans")


@dataclass(frozen=True)
class Pilot:
    design: Design
    # What was done about empty cells, and what to check before relying on the design.
    warnings: tuple[Caution, ...]


@np.errstate(all="ignore")
def design_from(
    analysis: Analysis,
    *,
    rounded: bool = True,
    new_test: str | None = None,
    gain: Amounts = None,
    no_worse_by: Amounts = None,
    target: Amounts = None,
    half_width: Amounts = None,
) -> Pilot:
    """Make a design that takes its assumptions from a pilot's data.

    The prevalence, each test's accuracy and the dependence between the tests are the pilot's. The goal is 80% power
    for the analysis's question; or for one test with no target, the width of an interval. A pilot with several units
    in a cluster gives a design with `[clusters]`, whose sizes and correlations are estimated too.

    Scores give each test's `auc` and `sd_ratio`, and their correlations on the latent normal scale, from ranks alone.
    Readers give `[readers]`, whose `spread` is net of the sampling noise. Scores in clusters give no design.

    A pilot's difference is noisy, so it is better to give the `gain` worth finding. That and the three amounts after
    it are each one number for all the analysis's endpoints, or a table such as `{"ppv": 0.1}`, which then names the
    study's endpoints.

    Parameters
    ----------
    analysis : Analysis
        From `analyze` or `analyze_counts`.
    rounded : bool, optional
        Round the values as a protocol would state them.
    new_test : str, optional
        It is put first, and the last of the others is the comparator. By default every test but the last is new.
    gain : float or mapping, optional
        The new test is taken to be like the comparator, but better by this difference. The dependence stays the
        pilot's if such tests can well have it, and is otherwise adjusted, with a warning.
    no_worse_by : float or mapping, optional
        Plan to show non-inferiority by this margin: a difference, or on a ratio scale a share of the comparator's
        value. With no `gain`, the new test is taken to equal the comparator.
    target : float or mapping, optional
        For one test, the value that it is to beat.
    half_width : float or mapping, optional
        Plan for intervals of this half-width, in place of power.

    Returns
    -------
    Pilot
        Its `design`, and `warnings` that say what was done about empty cells and what to check before relying on it.

    Raises
    ------
    InputError
        If the data cannot give a design, as when a test is no better than chance.

    Examples
    --------
    >>> import planner
    >>> pilot = planner.design_from(planner.analyze_counts([473, 81, 29, 25], [22, 44, 46, 151]))
    >>> pilot.design.study.prevalence
    0.7
    >>> [test.npv for test in pilot.design.tests]
    [0.785, 0.648]
    >>> analysis = planner.analyze_counts([473, 81, 29, 25], [22, 44, 46, 151])
    >>> [test.npv for test in planner.design_from(analysis, gain={"npv": 0.1}).design.tests]
    [0.748, 0.648]
    """
    analysis = with_plannable_endpoints(analysis)
    aim = read_aim(
        analysis, new_test=new_test, gain=gain, no_worse_by=no_worse_by, target=target, half_width=half_width
    )
    analysis = aimed(analysis, aim)
    if isinstance(analysis.data, Reads):
        draft = design_from_reads(analysis, analysis.data, aim, rounded=rounded)
    else:
        draft = design_from_table(analysis, aim, says.SOURCE.format(subjects=analysis.size), rounded=rounded)
    carried_over = [caution for caution in analysis.data.cautions if caution.code in _CARRIED_OVER]
    warnings = (*doubts_of(analysis, aim), *draft.on_values, *no_size(draft.design), *carried_over, *draft.on_effect)
    return Pilot(draft.design, warnings)


def with_plannable_endpoints(analysis: Analysis) -> Analysis:
    """With none of some test's negatives verified, only one of the default endpoints can be planned for."""
    settings = analysis.settings
    if not isinstance(analysis.data, Counts) or settings.states("endpoints"):
        return analysis
    if all(estimate.value is not None for estimate in analysis.estimates["npv"]):
        return analysis
    return analyse(analysis.data, settings.model_copy(update={"endpoints": ("ppv",), "margin": None, "covariates": ()}))
