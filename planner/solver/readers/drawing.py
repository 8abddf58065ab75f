"""Simulated reader studies, by the model of `model`. Each has readers of its own, as well as subjects."""

import math
from typing import NamedTuple

import numpy as np

from planner.design.endpoints import SENSITIVITY_SPECIFICITY
from planner.model.patterns import Array
from planner.model.population import Population
from planner.solver.readers.model import Panel, Skill
from planner.solver.scores.kind import to_scores
from planner.solver.scores.variance import scores_in
from planner.solver.setup import Setup
from planner.solver.simulation.studies import Chunk
from planner.solver.simulation.subjects import Subjects, correlate, draw_subjects, reader_normals


class Reads(NamedTuple):
    # [test, reader, study, subject]: scores, or whether each read is positive.
    results: Array
    # [study, subject].
    diseased: Array
    # The outside one, for cases and controls.
    prevalence: float | None


def draw_reads(panel: Panel, setup: Setup, population: Population, chunk: Chunk, n: int) -> Reads:
    subjects, latent = _latent_scores(panel, setup, population, chunk, n)
    # [measure, test, reader, study]: each reader's w for the AUC or the sensitivity, and for the specificity.
    skills = reader_normals(chunk, 2 * panel.tests, panel.count).reshape(2, panel.tests, panel.count, -1)
    for w in skills:
        correlate(w, panel.consistency)
    if panel.of_scores:
        results = _scores(panel, population, subjects, latent, skills[0])
    else:
        results = _positives(panel, population, subjects, latent, skills)
    return Reads(results, subjects.diseased, setup.sampling.outside_prevalence)


def _latent_scores(panel: Panel, setup: Setup, population: Population, chunk: Chunk, n: int) -> tuple[Subjects, Array]:
    """sqrt(b) of what all readers see in the subject, and sqrt(1 - b) of the reader's own."""
    rows = panel.tests * (1 + panel.count)
    (subjects,) = draw_subjects(setup.sampling, population.prevalence, chunk, n, rows)
    normals = subjects.normals.reshape(panel.tests, 1 + panel.count, chunk.size, n)
    shared, own = normals[:, :1], normals[:, 1:]
    latent = own * np.float32(math.sqrt(1 - panel.correlation))
    latent += shared * np.float32(math.sqrt(panel.correlation))
    correlate(latent, subjects.by_group(*panel.between_tests(population.groups)))
    return subjects, latent


def _scores(panel: Panel, population: Population, subjects: Subjects, latent: Array, w: Array) -> Array:
    tests = scores_in(population)
    means_of_cases = Skill.of([test.auc for test in tests], panel.spread).own_probits(w)
    for own, mean_of_cases, test in zip(latent, means_of_cases, tests, strict=True):
        to_scores(own, subjects, mean_of_cases[..., None], test.sds)
    return latent


def _positives(panel: Panel, population: Population, subjects: Subjects, latent: Array, skills: Array) -> Array:
    z_sensitivity, z_specificity = (
        Skill.of([getattr(test, measure) for test in population.tests], panel.spread).own_probits(w)[..., None]
        for measure, w in zip(SENSITIVITY_SPECIFICITY, skills, strict=True)
    )
    return np.asarray(latent < subjects.by_group(z_sensitivity, -z_specificity))
