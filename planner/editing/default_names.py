"""Short names for several designs, from what tells them apart: "Cohort, 90% power"."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from planner.common.text import listed, number, percent, proportion
from planner.design.document import to_document
from planner.design.endpoints import AUC, ENDPOINTS, FACTS, LIKELIHOOD_RATIOS
from planner.design.facts import label_of
from planner.design.schema import OPTIMAL, Design, Margins
from planner.editing import question, shape
from planner.sentences import compare_page as say

# One thing about a design, as a part of its name. It is empty where there is nothing to say.
Aspect = Callable[[Design], str]

_LONGEST_PART = 24
_MOST_PARTS_OF_FIRST = 2
_SAMPLINGS = {
    shape.COHORT: say.COHORT,
    shape.CASE_CONTROL: say.CASE_CONTROL,
    shape.PARTLY_VERIFIED: say.PARTLY_VERIFIED,
}
_LAYOUTS = {shape.ONE: say.ONE_TEST, shape.SAME_PEOPLE: say.PAIRED, shape.ARMS: say.IN_ARMS}


def default_names(designs: Sequence[Design]) -> list[str]:
    """The others are named by how they depart from the first. Designs that no aspect tells apart get the same name."""
    if not designs:
        return []
    first_parts, *other_parts = _telling_parts(designs)
    first_words = [aspect(designs[0]) for aspect in _aspects(designs)]
    names = [_joined(first_parts) if len(first_parts) <= _MOST_PARTS_OF_FIRST else say.ORIGINAL]
    for parts in other_parts:
        names.append(_joined([part for part in parts if part not in first_words]) or _joined(parts))
    return [_with_capital(name or _sampling(design), design) for name, design in zip(names, designs, strict=True)]


def _telling_parts(designs: Sequence[Design]) -> list[list[str]]:
    """For each design, only as many as tell it from the rest."""
    parts: list[list[str]] = [[] for _ in designs]
    for aspect in _aspects(designs):
        for places in _still_alike(parts):
            words = [aspect(designs[place]) for place in places]
            if len(set(words)) > 1:
                for place, word in zip(places, words, strict=True):
                    parts[place].append(word)
    return parts


def _joined(parts: Sequence[str]) -> str:
    return ", ".join(filter(None, parts))


def _with_capital(name: str, design: Design) -> str:
    """A user's own word, such as "mpMRI", keeps its case."""
    own_words = tuple(_short(text).removesuffix("…") for text in (design.title, *design.names) if text.strip())
    return name if name.startswith(own_words) else name[0].upper() + name[1:]


def _still_alike(parts: Sequence[list[str]]) -> list[list[int]]:
    groups: dict[tuple[str, ...], list[int]] = {}
    for place, own in enumerate(parts):
        groups.setdefault(tuple(own), []).append(place)
    return list(groups.values())


def _aspects(designs: Sequence[Design]) -> Iterator[Aspect]:
    """The most telling first."""
    if len({design.title for design in designs if design.title.strip()}) > 1:
        yield _title
    yield from (_sampling, _layout, _test_count, _endpoints, _goal, _groups, _stages, _clusters)
    yield from (_reader_count, _readers_rule, _prevalence)
    for place in range(max(len(design.tests) for design in designs)):
        for measure in FACTS:
            yield partial(_fact, place, measure)
        yield from (partial(_auc, place), partial(_sd_ratio, place))
    yield from (_reader_spread, _reader_correlation, _reader_consistency)
    yield from (_margin, _target, _half_width, _allocation, _dependence, _loss, _sides, _alpha, _statistic)
    yield from (_test_names, _seed, _title)


def _short(text: str) -> str:
    line = " ".join(text.split())
    if len(line) <= _LONGEST_PART:
        return line
    return textwrap.wrap(line, _LONGEST_PART - 1)[0] + "…"


def _title(design: Design) -> str:
    return _short(design.title) or say.UNTITLED


def _sampling(design: Design) -> str:
    return _SAMPLINGS[shape.sampling_in(to_document(design))]


def _layout(design: Design) -> str:
    return _LAYOUTS[shape.layout_in(to_document(design))]


def _test_count(design: Design) -> str:
    return say.TEST_COUNT.format(count=len(design.tests))


def _test_names(design: Design) -> str:
    return _short(listed(design.names))


def _endpoints(design: Design) -> str:
    return listed(design.terms[endpoint].label for endpoint in design.hypothesis.endpoints)


def _goal(design: Design) -> str:
    if design.given_size:
        return say.SIZE_GIVEN.format(size=f"{design.given_size:,}")
    if design.goal.power:
        return say.POWER.format(power=percent(design.goal.power))
    return say.FOR_PRECISION


def _groups(design: Design) -> str:
    if design.goal.cases:
        return say.CASES.format(count=f"{design.goal.cases:,}")
    if design.goal.controls:
        return say.CONTROLS.format(count=f"{design.goal.controls:,}")
    return ""


def _stages(design: Design) -> str:
    if design.interim and design.interim.looks:
        return say.LOOKS.format(count=len(design.interim.looks) + 1)
    if design.interim and design.interim.reestimate:
        return say.REESTIMATED
    return say.SAFE_SIZE if design.goal.safe else say.FIXED_SIZE


def _clusters(design: Design) -> str:
    if design.clusters is None:
        return say.NOT_CLUSTERED
    return say.CLUSTERED.format(mean=number(design.clusters.mean), cluster=design.clusters.of)


def _reader_count(design: Design) -> str:
    return say.READERS.format(count=design.readers.count) if design.readers else say.NO_READERS


def _readers_rule(design: Design) -> str:
    if design.readers is None:
        return ""
    succeed = design.readers.succeed
    return say.READERS_MEAN if succeed is None else say.MUST_SUCCEED.format(count=succeed)


def _reader_spread(design: Design) -> str:
    if design.readers is None or design.readers.spread is None:
        return ""
    return say.SPREAD.format(value=_difference(design.hypothesis.endpoints[0], design.readers.spread))


def _reader_correlation(design: Design) -> str:
    return say.READER_CORRELATION.format(value=number(design.readers.correlation)) if design.readers else ""


def _reader_consistency(design: Design) -> str:
    return say.CONSISTENCY.format(value=number(design.readers.consistency)) if design.readers else ""


def _prevalence(design: Design) -> str:
    prevalence = design.study.prevalence
    return say.NO_PREVALENCE if prevalence is None else say.PREVALENCE.format(value=percent(prevalence))


def _fact(place: int, measure: str, design: Design) -> str:
    value = design.tests[place].facts.get(measure) if place < len(design.tests) else None
    if value is None:
        return ""
    shown = number(value) if measure in LIKELIHOOD_RATIOS else percent(value)
    label = design.terms[measure].label if measure in design.terms else label_of(measure)
    return _of_test(place, label, shown, design)


def _auc(place: int, design: Design) -> str:
    auc = design.tests[place].auc if place < len(design.tests) else None
    return "" if auc is None else _of_test(place, ENDPOINTS[AUC].label, _value(AUC, auc), design)


def _sd_ratio(place: int, design: Design) -> str:
    if not design.has_scores or place >= len(design.tests):
        return ""
    return _of_test(place, say.SD_RATIO, number(design.tests[place].sd_ratio or 1), design)


def _of_test(place: int, label: str, shown: str, design: Design) -> str:
    if len(design.tests) == 1:
        return say.OF_THE_TEST.format(measure=label, value=shown)
    return say.OF_TEST.format(test=_short(design.names[place]), measure=label, value=shown)


def _margin(design: Design) -> str:
    document = to_document(design)
    amounts = question.worse_by(document)
    if not amounts:
        return say.NO_MARGIN
    ratio = question.margin_is_ratio(document)
    shown = [
        percent(float(amount)) if ratio else _difference(endpoint, float(amount))
        for endpoint, amount in amounts.items()
    ]
    return say.MARGIN.format(values=listed(shown))


def _difference(endpoint: str, amount: float) -> str:
    return say.POINTS.format(value=number(100 * amount)) if ENDPOINTS[endpoint].in_percent else number(amount)


def _value(endpoint: str, value: float) -> str:
    if ENDPOINTS[endpoint].decimal:
        # An AUC of 0.8 is written 0.80.
        return max(f"{value:.2f}", proportion(value), key=len)
    return percent(value) if ENDPOINTS[endpoint].is_proportion else number(value)


def _by_endpoint(design: Design, stated: float | Margins | None) -> dict[str, float]:
    if isinstance(stated, Margins):
        return {endpoint: value for endpoint, value in stated if value is not None}
    return {} if stated is None else dict.fromkeys(design.hypothesis.endpoints, stated)


def _target(design: Design) -> str:
    targets = _by_endpoint(design, design.hypothesis.target)
    shown = [_value(endpoint, value) for endpoint, value in targets.items()]
    return say.TARGET.format(values=listed(shown)) if shown else ""


def _half_width(design: Design) -> str:
    widths = _by_endpoint(design, design.goal.half_width)
    ratio = question.margin_is_ratio(to_document(design))
    shown = [number(width) if ratio else _difference(endpoint, width) for endpoint, width in widths.items()]
    return say.HALF_WIDTH.format(values=listed(dict.fromkeys(shown))) if shown else ""


def _allocation(design: Design) -> str:
    study = design.study
    if OPTIMAL in (study.controls_per_case, study.verification):
        return say.CHEAPEST
    if study.design == shape.CASE_CONTROL:
        return say.CONTROLS_PER_CASE.format(ratio=number(float(study.controls_per_case or 1)))
    if isinstance(study.verification, tuple):
        partial_rates = [percent(rate) for rate in study.verification if isinstance(rate, float) and rate < 1]
        if partial_rates:
            return say.VERIFIED.format(rates=listed(dict.fromkeys(partial_rates)))
    return say.ARM_RATIO.format(ratio=number(study.arm_ratio or 1)) if design.in_arms else ""


def _dependence(design: Design) -> str:
    stated = (design.dependence.diseased, design.dependence.non_diseased)
    shown = [number(value) for value in stated if isinstance(value, float)]
    return say.DEPENDENCE.format(values=listed(shown)) if shown else ""


def _loss(design: Design) -> str:
    return say.LOSS.format(value=percent(design.study.loss))


def _sides(design: Design) -> str:
    return say.SIDES[1 if shape.is_one_sided(to_document(design)) else 2]


def _alpha(design: Design) -> str:
    """The default depends on the sides, so only one that is stated is named."""
    is_stated = "alpha" in design.hypothesis.model_fields_set
    return say.ALPHA.format(value=percent(design.hypothesis.alpha)) if is_stated else ""


def _statistic(design: Design) -> str:
    return say.STATISTIC.format(name=design.hypothesis.statistic) if design.hypothesis.statistic else ""


def _seed(design: Design) -> str:
    return say.SEED.format(seed=design.simulation.seed)
