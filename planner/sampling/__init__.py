"""How subjects come into a study: one module for each sampling design."""

from dataclasses import replace

from planner.common.errors import refuse
from planner.design.schema import Design
from planner.sampling.base import Sampling
from planner.sampling.case_control import CaseControl
from planner.sampling.paired import Paired
from planner.sampling.two_phase import TwoPhase
from planner.sampling.unpaired import Unpaired

__all__ = ["SAMPLINGS", "CaseControl", "Paired", "TwoPhase", "Unpaired", "sampling_of"]

SAMPLINGS: dict[str, type[Sampling]] = {kind.name: kind for kind in (Paired, CaseControl, TwoPhase, Unpaired)}


def sampling_of(design: Design) -> Sampling:
    """The design's sampling. Where it asks for the optimal allocation, this is the plain one to start from."""
    chosen = SAMPLINGS[design.study.design]
    for kind in SAMPLINGS.values():
        key = kind.allocation_key
        if key and key != chosen.allocation_key and getattr(design.study, key) is not None:
            message = f'This is for design = "{kind.name}", but the design is "{chosen.name}". Change one of them.'
            raise refuse(f"study.{key}", message)
    return replace(chosen.from_design(design), cluster_size=design.clusters.mean if design.clusters else None)
