"""The verdict on several designs: which needs fewest, whether that is like for like, and at what price."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from string import ascii_uppercase

from planner.common.text import listed, money, rate, sentences
from planner.comparison.results import Comparison
from planner.comparison.workload import Workload
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.design.needs import GROUPS
from planner.design.schema import Design
from planner.report.words import phrases, safe, values
from planner.sentences import comparison as say
from planner.solver.results import Plan
from planner.solver.what_if.budget import NOISE

# Sizes are whole numbers, so designs with one goal overshoot it by different amounts. Less than this is no price.
_POWER_GAP = 0.01
# Values that were converted from other measures, and rounded for a file, are the same to this share.
_SAME_VALUE = 1e-4
# In characters.
_LONGEST_NAME = 80
_LONGEST_HEADING = 150
_LONGEST_NAMES_TOGETHER = 180


@dataclass(frozen=True)
class _Rival:
    # In quotes.
    name: str
    plan: Plan
    workload: Workload

    @property
    def enrol(self) -> int:
        return self.plan.recommended.enrol

    @property
    def readers(self) -> int | None:
        return self.plan.readers.count if self.plan.readers else None

    @property
    def size(self) -> str:
        return bounded(self.plan.design, phrases.size_in(self.plan.design, self.enrol))


def short_names(comparison: Comparison) -> tuple[str, ...]:
    """For sentences and legends, which call designs by letter if their names are too long to repeat."""
    if not _is_lettered(comparison):
        return comparison.names
    return tuple(say.LETTERED.format(letter=letter) for letter in ascii_uppercase[: len(comparison.names)])


def headings(comparison: Comparison) -> tuple[str, ...]:
    """Each name after any letter. One so long that it would fill its column is cut."""
    if not _is_lettered(comparison):
        return comparison.names
    lettered = zip(ascii_uppercase, comparison.names, strict=False)
    return tuple(say.LETTER_AND_NAME.format(letter=letter, name=_cut(name)) for letter, name in lettered)


def _cut(name: str) -> str:
    return name if len(name) <= _LONGEST_HEADING else f"{name[:_LONGEST_HEADING]}…"


def _is_lettered(comparison: Comparison) -> bool:
    lengths = [len(name) for name in comparison.names]
    return max(lengths) > _LONGEST_NAME or sum(lengths) > _LONGEST_NAMES_TOGETHER


def quoted_names(names: Iterable[str]) -> str:
    return listed(say.NAMED.format(name=name) for name in names)


def bounded(design: Design, size: str) -> str:
    """The size of a study in stages is the least or the most that it may come to."""
    if phrases.has_looks(design):
        return say.AT_MOST.format(size=size)
    return say.AT_LEAST.format(size=size) if phrases.reestimates(design) else size


def verdict(comparison: Comparison) -> str:
    columns = zip(short_names(comparison), comparison.plans, comparison.workloads, strict=True)
    rivals = [_Rival(quoted_names([name]), plan, workload) for name, plan, workload in columns]
    if _vary(rivals, _what_is_counted):
        sizes = say.COUNT_DIFFERENT_THINGS.format(sizes=_sizes(rivals))
        return sentences(*_amended(rivals), sizes, *_unlike(rivals), *_stages(rivals))
    rivals.sort(key=lambda rival: rival.enrol)
    return sentences(*_amended(rivals), _fewest(rivals), *_unlike(rivals), *_price(rivals), *_stages(rivals))


def _vary(rivals: Sequence[_Rival], aspect: Callable[[Plan], Hashable]) -> bool:
    return len({aspect(rival.plan) for rival in rivals}) > 1


def _what_is_counted(plan: Plan) -> Hashable:
    return plan.design.wording.subject


def _question(plan: Plan) -> Hashable:
    design, hypothesis = plan.design, plan.setup.hypothesis
    terms = frozenset(
        (design.terms[e].label, hypothesis.better(e), hypothesis.minimum(e)) for e in hypothesis.endpoints
    )
    readers = hypothesis.random_readers, hypothesis.readers_to_succeed
    if design.for_precision:
        return terms, readers, hypothesis.tests, hypothesis.comparisons
    equality = plan.setup.method.equality
    nulls = frozenset(
        (endpoint, null)
        for endpoint in hypothesis.endpoints
        if (null := plan.setup.procedure.null_value(endpoint)) != equality
    )
    rule = None if hypothesis.single_comparison else hypothesis.rule
    return terms, readers, hypothesis.tests, tuple(hypothesis.pairs), nulls, rule, hypothesis.sides


def _precision(plan: Plan) -> Hashable:
    setup = plan.setup
    return frozenset(setup.half_widths.items()), setup.method.logarithmic, setup.design.goal.chance


def _sizes(rivals: Sequence[_Rival]) -> str:
    return listed(say.SIZE_FOR.format(size=rival.size, name=rival.name) for rival in rivals)


def _fewest(rivals: Sequence[_Rival]) -> str:
    """They are in order of size."""
    smallest, runner_up, *_ = rivals
    tied = [rival for rival in rivals if rival.enrol == smallest.enrol]
    others = rivals[len(tied) :]
    if len({rival.size for rival in tied}) > 1:
        return say.SAME_NUMBER_IN_STAGES.format(sizes=_sizes(rivals))
    if not others:
        return say.ALL_THE_SAME.format(size=smallest.size)
    if len(tied) > 1:
        names = listed(rival.name for rival in tied)
        return say.SHARE_THE_FEWEST.format(names=names, size=smallest.size, others=_sizes(others))
    blanks = {"name": smallest.name, "size": smallest.size, "others": _sizes(others)}
    if _vary(rivals, _question):
        return say.FEWEST_UNLIKE.format(**blanks)
    if any(rival.plan.design.given_size for rival in rivals):
        return say.ENROLS_FEWEST.format(**blanks)
    is_close = _within_noise(smallest.plan, runner_up.plan)
    return sentences(say.NEEDS_FEWEST.format(**blanks), say.WITHIN_NOISE if is_close else "")


def _within_noise(smaller: Plan, larger: Plan) -> bool:
    fewer, more = smaller.recommended, larger.recommended
    if (fewer.exact and more.exact) or (fewer.unchecked and more.unchecked) or smaller.interim or larger.interim:
        return False
    return fewer.n != more.n and more.enrol <= (1 + NOISE) * fewer.enrol


def _amended(rivals: Sequence[_Rival]) -> Iterator[str]:
    for rival in rivals:
        if rival.plan.amended_from and rival.plan.readers:
            stated = rival.plan.amended_from["readers.count"]
            yield say.AMENDED.format(name=rival.name, count=rival.plan.readers.count, stated=stated)


def _unlike(rivals: Sequence[_Rival]) -> Iterator[str]:
    if by_formula := [rival.name for rival in rivals if rival.plan.recommended.unchecked]:
        yield say.UNCHECKED.format(names=listed(by_formula))
    if _vary(rivals, _question):
        yield say.QUESTIONS_DIFFER
    elif _vary(rivals, lambda plan: plan.hypothesis.alpha):
        yield say.LEVELS_DIFFER
    given = [rival.name for rival in rivals if rival.plan.design.given_size]
    if given:
        yield (say.SIZE_WAS_GIVEN if len(given) == 1 else say.SIZES_WERE_GIVEN).format(names=listed(given))
    found = [rival for rival in rivals if not rival.plan.design.given_size]
    for_power = [rival for rival in found if not rival.plan.design.for_precision]
    if _vary(for_power, lambda plan: (plan.design.goal.power, plan.setup.powers_each)):
        yield say.POWERS_DIFFER
    for_width = [rival for rival in found if rival.plan.design.for_precision]
    if _vary(for_width, _precision):
        yield say.WIDTHS_DIFFER
    if _vary(rivals, safe.is_taken):
        yield say.SOME_ARE_SAFE.format(names=listed(rival.name for rival in rivals if safe.is_taken(rival.plan)))
    if any(_assume_otherwise(a.plan, b.plan) for a, b in combinations(rivals, 2)):
        yield say.ASSUMPTIONS_DIFFER


def _assumed(plan: Plan) -> dict[Hashable, float]:
    design = plan.design
    assumed: dict[Hashable, float | None] = {"prevalence": design.study.prevalence, "loss": design.study.loss}
    for test, profile in enumerate(plan.tests):
        assumed |= {(test, measure): value for measure, value in vars(profile).items() if measure != "name"}
    for group in plan.setup.population.stated_groups:
        assumed |= {(group.key, len(group.cells), pattern): chance for pattern, chance in enumerate(group.cells)}
    if design.has_scores:
        assumed |= {(test, "sd_ratio"): stated.sd_ratio or 1 for test, stated in enumerate(design.tests)}
    if design.has_scores and design.has_dependence:
        assumed |= {(group, "scores"): getattr(design.dependence, group) for group in GROUPS}
    if readers := design.readers:
        assumed["correlation"] = readers.correlation
    if readers and not readers.succeed:
        assumed |= {"spread": readers.spread, "consistency": readers.consistency if design.has_dependence else None}
    if clusters := design.clusters:
        assumed |= {"mean": clusters.mean, "sd": clusters.sd, "disease": clusters.disease, "results": clusters.results}
    return {key: value for key, value in assumed.items() if value is not None}


def _assume_otherwise(first: Plan, second: Plan) -> bool:
    """What only one of them has to assume is no disagreement."""
    ours, theirs = _assumed(first), _assumed(second)
    return any(not math.isclose(ours[key], theirs[key], rel_tol=_SAME_VALUE) for key in ours.keys() & theirs.keys())


def _price(rivals: Sequence[_Rival]) -> Iterator[str]:
    """What the smallest gives up."""
    smallest, *others = rivals
    plan = smallest.plan
    alike = [other for other in others if _question(other.plan) == _question(plan)]
    yield _wider(smallest, alike) if plan.design.for_precision else _less_power(smallest, alike)
    yield _more(say.MORE_TESTS, smallest, others, lambda rival: rival.workload.tests)
    yield _more(say.MORE_REFERENCE_STANDARDS, smallest, others, lambda rival: rival.workload.reference_standards)
    yield _more(say.MORE_READERS, smallest, others, lambda rival: rival.readers)
    yield _more(say.MORE_READS, smallest, others, lambda rival: rival.workload.reads)
    yield _cost(smallest, others)
    if plan.setup.sampling.external_prevalence and _vary(rivals, lambda each: each.setup.sampling.external_prevalence):
        yield say.CASES_MUST_BE_FOUND.format(name=smallest.name)
        if set(plan.hypothesis.endpoints) & set(PREDICTIVE_VALUES):
            yield say.PREVALENCE_FROM_OUTSIDE
    if plan.warnings:
        yield say.HAS_WARNINGS.format(name=smallest.name)


def _less_power(smallest: _Rival, others: Sequence[_Rival]) -> str:
    def power(rival: _Rival) -> float:
        return rival.plan.recommended.power or 0

    best = max(others, key=power, default=smallest)
    if power(best) - power(smallest) < _POWER_GAP:
        return ""
    return say.LESS_POWER.format(
        name=smallest.name, value=rate(power(smallest)), other=best.name, other_value=rate(power(best))
    )


def _wider(smallest: _Rival, others: Sequence[_Rival]) -> str:
    """Only where their single half-widths are of the same interval, on the same scale."""

    def measure(rival: _Rival) -> Hashable:
        setup = rival.plan.setup
        return setup.leading_endpoint, setup.method.logarithmic, setup.design.goal.chance, setup.hypothesis.alpha

    def width(rival: _Rival) -> float:
        return rival.plan.recommended.half_width or math.inf

    best = min((other for other in others if measure(other) == measure(smallest)), key=width, default=smallest)
    if width(smallest) <= (1 + 2 * NOISE) * width(best):
        return ""
    value, other_value = (
        values.half_width(rival.plan.setup, rival.plan.recommended.half_width) for rival in (smallest, best)
    )
    return say.WIDER.format(name=smallest.name, value=value, other=best.name, other_value=other_value)


def _more(
    sentence: str,
    smallest: _Rival,
    others: Sequence[_Rival],
    amount: Callable[[_Rival], float | None],
    shown: Callable[[float], str] = "{:,.0f}".format,
) -> str:
    own = amount(smallest)
    known = [(value, other.name) for other in others if (value := amount(other)) is not None]
    if own is None or not known:
        return ""
    least, other = min(known)
    if own <= least:
        return ""
    return sentence.format(name=smallest.name, value=shown(own), other=other, other_value=shown(least))


def _cost(smallest: _Rival, others: Sequence[_Rival]) -> str:
    own = smallest.plan.budget
    if own is not None and all(other.plan.budget is not None and own < other.plan.budget for other in others):
        return say.COSTS_LEAST.format(name=smallest.name, value=money(own))
    return _more(say.COSTS_MORE, smallest, others, lambda rival: rival.plan.budget, money)


def _stages(rivals: Sequence[_Rival]) -> Iterator[str]:
    for rival in rivals:
        design, stages = rival.plan.design, rival.plan.interim
        if stages and stages.most_enrol:
            yield say.MAY_GROW.format(name=rival.name, size=phrases.size_in(design, stages.most_enrol))
        elif stages:
            yield say.MAY_STOP_EARLY.format(name=rival.name, size=phrases.size_in(design, stages.mean_n))
