"""The analysis of scores and of readers, which needs each subject's own results and not only a table of counts."""

from planner.analysis.of_reads.compute import analyse_reads

__all__ = ["analyse_reads"]
