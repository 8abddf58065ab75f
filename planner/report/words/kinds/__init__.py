"""Each kind of study as the report sees it: a table of counts, scores, or readers.

The report asks `kind_words(design)` for what must be said of the results themselves, as it asks `designs.py` about
their sampling and `schedules.py` about their stages.
"""

from planner.design.schema import Design
from planner.report.words.kinds.counts import OfCounts
from planner.report.words.kinds.readers import OfEachReader, OfRandomReaders
from planner.report.words.kinds.scores import OfScores


def kind_words(design: Design) -> OfCounts:
    if design.readers is None:
        return OfScores(design) if design.has_scores else OfCounts(design)
    return OfEachReader(design) if design.readers.succeed else OfRandomReaders(design)
