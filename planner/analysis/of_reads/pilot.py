"""From a pilot of scores or of readers to a design, in the model that a plan simulates."""

import math
from dataclasses import replace

from planner.analysis.compute import analyse
from planner.analysis.of_reads.latent import correlation_of_results
from planner.analysis.of_reads.pilot_latent import Correlations
from planner.analysis.of_reads.pilot_readers import stated_readers
from planner.analysis.of_reads.pilot_scores import stated_scores
from planner.analysis.of_reads.tables import counts_of
from planner.analysis.pilot_aim import Aim
from planner.analysis.pilot_question import Draft, stated_goal, stated_hypothesis, with_question
from planner.analysis.pilot_table import arm_ratio, design_from_table
from planner.analysis.results import Analysis
from planner.common.errors import Caution, InputError
from planner.common.text import number, significant
from planner.data.reads import Reads
from planner.design.document import Document, parse_design, vary
from planner.design.needs import GROUPS
from planner.sentences import pilot as says
from planner.solver.formula.allocation import set_up

_HALF_WIDTH = 0.05


def design_from_reads(analysis: Analysis, reads: Reads, aim: Aim, *, rounded: bool) -> Draft:
    if analysis.nouns:
        cluster, unit = analysis.nouns.of.one, analysis.nouns.unit.one
        raise InputError(
            f"No design can be made: a study of the AUC is planned with one score a subject, and these data have "
            f"{analysis.size}. Its size would count each {unit} as if it were a separate {cluster}. Use a file with "
            f"one row for each {cluster}, such as one with the most suspicious score of each."
        )
    size = analysis.size
    if reads.readers:
        size = says.SUBJECTS_AND_READERS.format(subjects=analysis.size, readers=len(reads.readers))
    source = says.SOURCE.format(subjects=size)
    correlations = Correlations(reads)
    latent = correlations.between_tests() if len(reads.results) > 1 else {}
    if reads.scored:
        draft = _of_scores(analysis, reads, aim, latent, source, rounded=rounded)
    else:
        draft = _of_binary_reads(analysis, reads, aim, latent, source, rounded=rounded)

    changes: Document = {"title": says.TITLE.format(subjects=size)}
    on_readers: list[Caution] = []
    if reads.readers:
        readers, on_readers = stated_readers(analysis, reads, correlations, source, rounded=rounded)
        changes |= {f"readers.{key}": value for key, value in readers.items()}
    design = set_up(vary(draft.design, changes)).design
    return Draft(design, [*draft.on_values, *correlations.cautions, *on_readers], draft.on_effect)


def _of_scores(
    analysis: Analysis, reads: Reads, aim: Aim, latent: dict[str, float], source: str, *, rounded: bool
) -> Draft:
    tests, cautions, on_effect = stated_scores(analysis, reads, aim, source, rounded=rounded)
    dependence: Document = {group: round(value, 2 if rounded else 6) for group, value in latent.items()}
    document = {
        "study": _study(analysis, reads, source, rounded=rounded),
        "tests": tests,
        "dependence": dependence | {"scale": "correlation", "source": source} if dependence else None,
        "hypothesis": stated_hypothesis(analysis),
        "goal": stated_goal(analysis, aim, _HALF_WIDTH),
    }
    design, left_out = with_question(parse_design(document), analysis, needs_margin=bool(aim.no_worse_by))
    return Draft(design, [*cautions, *left_out], [on_effect])


def _study(analysis: Analysis, reads: Reads, source: str, *, rounded: bool) -> Document:
    def stated(value: float) -> float:
        return float(number(value, 2).replace(",", "")) if rounded else significant(value)

    diseased = float(reads.diseased.mean())
    study: Document = {"design": analysis.design}
    if analysis.settings.prevalence is not None:
        ratio = stated((1 - diseased) / diseased)
        return study | {"prevalence": analysis.settings.prevalence, "controls_per_case": ratio}
    # The rarer group keeps its digits.
    prevalence = stated(diseased) if diseased < 0.5 else round(1 - stated(1 - diseased), 10)
    ratio_of_arms = arm_ratio(analysis.arms) if analysis.arms else None
    return study | {"prevalence": prevalence, "source": source, "arm_ratio": ratio_of_arms}


def _of_binary_reads(
    analysis: Analysis, reads: Reads, aim: Aim, latent: dict[str, float], source: str, *, rounded: bool
) -> Draft:
    """The tests are those of the readers' pooled table.

    Its correlation holds the differences between readers too, so the dependence is that of the latent scores instead.
    """
    settings = analysis.settings.model_copy(update={"succeed": None})
    pooled = replace(analyse(counts_of(reads), settings), n=reads.n)
    draft = design_from_table(pooled, aim, source, rounded=rounded)
    changes: Document = {"uncertainty.evidence": None}
    if latent:
        changes["dependence.source"] = source
        for key, group in zip(GROUPS, set_up(draft.design).population.groups, strict=True):
            if key in latent:
                # Rounding toward zero keeps it within what two such tests can have.
                per = 100 if rounded else 10_000
                changes[f"dependence.{key}"] = math.trunc(per * correlation_of_results(latent[key], group.rates)) / per
    on_values = [caution for caution in draft.on_values if caution.code != "no_empty_cells"]
    on_effect = [caution for caution in draft.on_effect if caution.code != "dependence_adjusted"]
    return Draft(vary(draft.design, changes), on_values, on_effect)
