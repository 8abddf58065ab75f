"""What a plan says of its readers: the reads, the terms of the formula, and the trade against subjects."""

from collections.abc import Iterator

import numpy as np

from planner.common import limits
from planner.common.errors import Caution
from planner.common.records import FrozenMap, finite
from planner.common.text import percent, sentences
from planner.sentences import reader_warnings as words
from planner.solver.formula.approximation import approximate
from planner.solver.formula.precision import half_widths_at
from planner.solver.formula.size import has_effect
from planner.solver.hopeless import USUAL_POWER
from planner.solver.reader_results import ReaderFindings, ReaderTerms, ReaderTrade
from planner.solver.readers import covariances, trade
from planner.solver.readers.each_alone import EachAlone
from planner.solver.readers.kind import RandomReaders
from planner.solver.setup import Setup

# The trade is shown up to twice the readers, and at least so many more.
_MORE_READERS = 6
# Below this share of the reads, one more reader is a bargain to be told of.
_FAR_FEWER_READS = 0.6


def reader_findings(setup: Setup, n: int) -> ReaderFindings | None:
    kind = setup.kind
    if not isinstance(kind, RandomReaders | EachAlone):
        return None
    reads, enrolled_reads = (size * kind.results_per_subject for size in (n, setup.enrolment(n).total))
    if isinstance(kind, EachAlone):
        succeed = setup.hypothesis.readers_to_succeed
        return ReaderFindings(count=kind.panel.count, reads=reads, enrol_reads=enrolled_reads, succeed=succeed)
    return ReaderFindings(
        count=kind.panel.count,
        reads=reads,
        enrol_reads=enrolled_reads,
        most_power=None if setup.design.for_precision else finite(trade.most_power(setup)),
        terms=FrozenMap({e: _terms(setup.only(e), kind, n) for e in setup.hypothesis.endpoints}),
        trade=tuple(_trade(setup, kind)),
    )


def _terms(setup: Setup, kind: RandomReaders, n: int) -> ReaderTerms:
    """The papers' components are means over the tests, and follow from each test alone and their difference."""
    panel = kind.panel
    alone = [covariances.of_endpoints(panel, setup, n, signs)[1] for signs in np.eye(panel.tests)]
    of_readers = float(np.mean([each.of_readers for each in alone]))
    var_error = float(np.mean([each.same_reader for each in alone])) / n
    cov2 = float(np.mean([each.other_reader for each in alone])) / n
    degrees = finite(kind.approximate(setup, n).degrees(n).item())
    if panel.tests == 1:
        return ReaderTerms(var_reader=of_readers, var_error=var_error, cov2=cov2, df=degrees)
    _, difference = covariances.of_endpoints(panel, setup, n, covariances.contrast_signs(2))
    var_test_reader = difference.of_readers.item() / 2
    return ReaderTerms(
        var_reader=of_readers - var_test_reader,
        var_test_reader=var_test_reader,
        var_error=var_error,
        cov1=var_error - difference.same_reader.item() / n / 2,
        cov2=cov2,
        cov3=cov2 - difference.other_reader.item() / n / 2,
        df=degrees,
    )


def _trade(setup: Setup, kind: RandomReaders) -> Iterator[ReaderTrade]:
    """For a given size, what each number of readers gives. Otherwise what it needs, if any size will do."""
    count, given = kind.panel.count, setup.design.goal.n
    for readers in range(2, min(max(2 * count, count + _MORE_READERS), limits.READERS) + 1):
        n = given or trade.size_with(setup, kind, readers)
        if n is None:
            continue
        other = trade.with_readers(setup, kind, readers)
        by_width = setup.design.for_precision
        yield ReaderTrade(
            count=readers,
            n=n,
            enrol=setup.enrolment(n).total,
            reads=n * readers * kind.panel.tests,
            power=None if by_width else finite(approximate(other, n).goal_power(n)),
            half_width=finite(half_widths_at(other, [n], n).item()) if by_width else None,
        )


def reader_cautions(setup: Setup, findings: ReaderFindings | None) -> Iterator[Caution]:
    kind, goal = setup.kind, setup.design.goal
    if findings is None or not isinstance(kind, RandomReaders):
        return
    by_count = {each.count: each for each in findings.trade}
    own, one_more = by_count.get(findings.count), by_count.get(findings.count + 1)
    if goal.n:
        yield from _at_a_given_size(setup, kind, findings)
    elif own and one_more and one_more.reads < _FAR_FEWER_READS * own.reads:
        blanks = {"count": own.count, "n": f"{own.n:,}", "more": one_more.count, "fewer": f"{one_more.n:,}"}
        yield Caution("too_few_readers", words.ONE_MORE_SPARES_MANY.format(**blanks))


def _at_a_given_size(setup: Setup, kind: RandomReaders, findings: ReaderFindings) -> Iterator[Caution]:
    goal = setup.design.goal.power or USUAL_POWER
    if findings.most_power is None or findings.most_power >= goal or not has_effect(setup):
        return
    most = percent(np.floor(100 * findings.most_power) / 100)
    problem = words.NO_SIZE_GIVES_THE_POWER.format(count=findings.count, goal=percent(goal), most=most)
    more = range(findings.count + 1, limits.READERS + 1)
    fewest = next((count for count in more if trade.most_power(trade.with_readers(setup, kind, count)) > goal), None)
    way_out = words.FEWEST_THAT_COULD if fewest else words.NO_NUMBER_OF_READERS
    yield Caution("too_few_readers", sentences(problem, way_out.format(fewest=fewest, most=limits.READERS)))
