"""Whether the planned test keeps its level, and a way out where it does not.

A way out is offered only once it has been planned and simulated just as the user would, and found to hold. So
following the advice never leads to another warning of this kind.
"""

import contextlib
from dataclasses import dataclass, replace

from planner.common.errors import Caution, DesignError
from planner.common.text import error_rate, listed, percent, rate, sentences
from planner.design.document import vary
from planner.design.schema import FORMAT
from planner.inference.choices import in_first_format, resolve, to_default_method
from planner.inference.procedure import Procedure
from planner.sampling import sampling_of
from planner.sentences import level_warnings as words
from planner.solver.amending import with_amendments
from planner.solver.calibration import calibrate
from planner.solver.formula.allocation import set_up
from planner.solver.recommendation import Recommendation, recommend
from planner.solver.results import Calibrated, Check, DefaultTest, PlannedAnalysis
from planner.solver.setup import Setup
from planner.solver.simulation.null import LIBERAL
from planner.solver.simulation.runner import Runner
from planner.solver.sizing import Sizes

# A test that fails on more studies than this keeps its level for the wrong reason.
MOST_LOST = 0.05


@dataclass(frozen=True)
class Remedies:
    """For a liberal test. It is calibrated only where the default test would not mend it."""

    default: DefaultTest | None = None
    calibrated: Calibrated | None = None
    # Where only a study with more readers can be calibrated.
    with_more_readers: Recommendation | None = None

    @property
    def calibrated_with_more_readers(self) -> Calibrated | None:
        cured = self.with_more_readers
        readers = cured.found.setup.design.readers if cured else None
        return replace(_calibrated(cured), readers=readers.count) if cured and readers else None


def is_liberal(error: float | None, procedure: Procedure) -> bool:
    """Readers who are each tested at the full alpha are meant to be, whatever the error of their rule."""
    if procedure.hypothesis.readers_to_succeed:
        return False
    return error is not None and error > LIBERAL * procedure.hypothesis.alpha + 1e-12


def newer_default(setup: Setup) -> Procedure | None:
    """Today's default method, where a design of an earlier format uses another."""
    if setup.design.format == FORMAT or not in_first_format(setup.procedure, setup.sampling):
        return None
    changes = to_default_method(setup.procedure, intervals=setup.design.for_precision)
    default = resolve(vary(setup.design, changes), sampling_of(setup.design))
    return None if default.method.statistic == setup.method.statistic else default


def remedies_for(sizes: Sizes, runner: Runner) -> Remedies:
    setup = sizes.setup
    if not is_liberal(sizes.recommended.worst_type_i_error, setup.procedure):
        return Remedies()
    runner.stage("Mending the type I error", runner.done, 1)
    default = _default_test(setup, runner)
    if default and is_cure(default):
        return Remedies(default)
    with contextlib.suppress(DesignError):
        design = vary(setup.design, {"hypothesis.calibrate": True})
        cured, amended = with_amendments(design, lambda each: calibrate(set_up(each), runner))
        return Remedies(default, with_more_readers=cured) if amended else Remedies(default, _calibrated(cured))
    return Remedies(default)


def is_cure(default: DefaultTest) -> bool:
    found = default.recommended
    return not is_liberal(found.worst_type_i_error, default.procedure) and (found.not_estimable or 0) <= MOST_LOST


def _default_test(setup: Setup, runner: Runner) -> DefaultTest | None:
    """None where the planned test is the default, or the default cannot meet the goal."""
    hypothesis = setup.hypothesis
    changes = to_default_method(setup.procedure, intervals=setup.design.for_precision)
    changes["hypothesis.missing"] = None
    if hypothesis.multiplicity == "none" and hypothesis.rule == "any" and not hypothesis.single_comparison:
        changes["hypothesis.multiplicity"] = None
    with contextlib.suppress(DesignError):
        default = set_up(vary(setup.design, changes))
        if default.procedure.with_method(scale=setup.method.scale) != setup.procedure:
            size = recommend(default, runner).size
            return DefaultTest(hypothesis=PlannedAnalysis.of(default), recommended=size, procedure=default.procedure)
    return None


def _calibrated(cured: Recommendation) -> Calibrated:
    return Calibrated(nominal_alpha=cured.found.setup.procedure.nominal_alpha, recommended=cured.size)


def level_cautions(sizes: Sizes, remedies: Remedies) -> list[Caution]:
    setup, chosen = sizes.setup, sizes.recommended
    if is_liberal(chosen.worst_type_i_error, setup.procedure):
        parts = [_too_often(setup, chosen)]
        if remedies.default:
            parts.append(_about_the_default(setup, remedies.default))
        if remedies.with_more_readers:
            parts.append(_about_more_readers(remedies.with_more_readers))
        elif not (remedies.default and is_cure(remedies.default)):
            parts.append(_about_calibration(setup, remedies.calibrated))
        return [Caution("liberal_test", sentences(*parts))]
    if is_liberal(sizes.simulation.worst_type_i_error, setup.procedure) and _formula_size_matters(setup):
        advice = words.ONLY_AT_THE_FORMULA.format(n=f"{chosen.n:,}")
        return [Caution("liberal_test", sentences(_too_often(setup, sizes.simulation), advice))]
    return []


def _formula_size_matters(setup: Setup) -> bool:
    """A calibrated level is for the recommended size alone, and a re-estimated study has no fixed one."""
    return not setup.design.hypothesis.calibrate and setup == setup.for_sizing()


def _blanks(setup: Setup, check: Check) -> dict[str, str]:
    return {"n": f"{check.n:,}", "error": error_rate(check.worst_type_i_error, setup.hypothesis.alpha)}


def _too_often(setup: Setup, check: Check) -> str:
    prevalence = max(check.nulls, key=lambda null: null.type_i_error).prevalence
    sentence = words.TOO_OFTEN if prevalence is None else words.TOO_OFTEN_AT_A_PREVALENCE
    return setup.design.wording.fill(
        sentence, alpha=percent(setup.hypothesis.alpha), prevalence=percent(prevalence or 0), **_blanks(setup, check)
    )


def _about_the_default(setup: Setup, default: DefaultTest) -> str:
    lost = default.recommended.not_estimable or 0
    if is_cure(default):
        sentence = words.USE_THE_DEFAULT_AT_THIS_SIZE if setup.design.goal.n else words.USE_THE_DEFAULT
    else:
        sentence = words.DEFAULT_OFTEN_FAILS if lost > MOST_LOST else words.DEFAULT_IS_LIBERAL
    settings = _settings(setup.procedure, default.procedure)
    return setup.design.wording.fill(
        sentence, settings=settings, lost=rate(lost, 0), **_blanks(setup, default.recommended)
    )


def _about_calibration(setup: Setup, calibrated: Calibrated | None) -> str:
    if calibrated is None:
        return words.NO_CURE
    sentence = words.CALIBRATE_AT_THIS_SIZE if setup.design.goal.n else words.CALIBRATE
    found = calibrated.recommended
    return setup.design.wording.fill(
        sentence, nominal=percent(calibrated.nominal_alpha), power=rate(found.power), **_blanks(setup, found)
    )


def _about_more_readers(cured: Recommendation) -> str:
    setup = cured.found.setup
    assert setup.design.readers is not None
    return words.CALIBRATE_WITH_MORE_READERS.format(
        count=setup.design.readers.count, nominal=percent(setup.procedure.nominal_alpha), **_blanks(setup, cured.size)
    )


def _settings(planned: Procedure, default: Procedure) -> str:
    """What to write in the design to get the default."""

    def stated(procedure: Procedure) -> dict[str, str | None]:
        method = procedure.method
        return {
            "statistic": method.statistic,
            "missing": method.missing,
            "multiplicity": procedure.hypothesis.multiplicity,
        }

    keys = [f'{key} = "{value}"' for key, value in stated(default).items() if value != stated(planned)[key]]
    if default.method.scale != planned.method.scale and not default.method.inverts:
        keys.append(f'scale = "{default.method.scale}"')
    return listed(keys)
