"""The tables that state a design's assumptions."""

from itertools import combinations

from planner.common.text import capital, in_words, percent, rate
from planner.design.endpoints import (
    ENDPOINTS,
    LIKELIHOOD_RATIOS,
    PREDICTIVE_VALUES,
    RATES,
    SCREENING_RATES,
    SENSITIVITY_SPECIFICITY,
)
from planner.design.needs import PREVALENCE
from planner.design.schema import Design, Section
from planner.design.wording import Wording
from planner.model.patterns import labels
from planner.model.population import Population
from planner.report.blocks import Grid
from planner.report.words import digits, method_names, phrases
from planner.report.words.designs import allocation_rows, words_for
from planner.solver.expected import profiles
from planner.solver.level import newer_default
from planner.solver.setup import Setup


def _default(section: Section, *keys: str) -> str:
    return "" if set(keys) & section.model_fields_set else " (default)"


def _default_method(setup: Setup) -> str:
    default = _default(setup.design.hypothesis, "statistic", "scale")
    return " (the default when this design was saved)" if default and newer_default(setup) else default


def _question_rows(setup: Setup) -> list[tuple[str, str]]:
    design, procedure = setup.design, setup.procedure
    if design.for_precision:
        rows = [
            ("Interval", method_names.interval_label(procedure, setup.sampling)),
            ("Confidence level", percent(1 - procedure.interval_alpha)),
        ]
        width = (
            phrases.half_width(procedure, design.goal.half_width, 6)
            + f", with a chance of {percent(design.goal.chance)}"
        )
        return rows + [("Half-width", width)] * bool(design.goal.half_width)
    null, alternative = phrases.hypotheses(procedure, design.names)
    level = percent(procedure.hypothesis.alpha) + _default(design.hypothesis, "alpha")
    level += ", global test" if procedure.hypothesis.joint else f", {in_words(procedure.hypothesis.sides)}-sided"
    if procedure.hypothesis.rule == "any" and not procedure.hypothesis.single_comparison:
        level += f", with {phrases.MULTIPLICITY_NAMES[procedure.hypothesis.multiplicity]} adjustment"
    method = method_names.method_label(procedure, setup.sampling) + _default_method(setup)
    return [("Null hypothesis", null), ("Alternative", alternative), ("Method", method), ("Significance level", level)]


def _sources(design: Design) -> list[tuple[str, str]]:
    null = "target" if len(design.tests) == 1 else "hypothesis" if design.hypothesis.margin is None else "margin"
    parts = [(f"the {phrases.prevalence_name(design)}", design.study), *zip(design.names, design.tests, strict=True)]
    parts += [("the dependence", design.dependence), (f"the {null}", design.hypothesis)]
    given = [f"For {what}: {source}" for what, part in parts if (source := getattr(part, "source", "").strip())]
    return [("Sources", "\n".join(given) or "Not stated")]


def assumptions(setup: Setup) -> Grid:
    design, rows = setup.design, [("Design", capital(words_for(setup).label))]
    if design.study.prevalence is not None:
        survey = design.uncertainty.prevalence_sample if setup.sampling.external_prevalence else None
        value = percent(design.study.prevalence, 6) + (f", from a survey of {survey:,}" if survey else "")
        rows.append((capital(phrases.prevalence_name(design)), value))
    if setup.population.stated_groups:
        rows.append(("Dependence", capital(f"{phrases.dependence_name(setup)}: {phrases.dependence_phrase(setup)}")))
    return Grid((), (*rows, *allocation_rows(setup), *_question_rows(setup), *_sources(design)), text_columns=2)


def _measures_shown(setup: Setup) -> list[str]:
    """The rates take the place of the likelihood ratios in a study that is about them."""
    design = setup.design
    used = {*setup.hypothesis.endpoints, *(key for test in design.tests for key in test.given)}
    usual = {
        *SENSITIVITY_SPECIFICITY,
        *PREDICTIVE_VALUES,
        *(SCREENING_RATES if used & set(RATES) else LIKELIHOOD_RATIOS),
    }
    wanted = used | (set(SENSITIVITY_SPECIFICITY) if design.study.agreement else usual)
    return [e for e in ENDPOINTS if e in wanted and any(e in test.known for test in setup.population.tests)]


def accuracy(setup: Setup) -> Grid:
    def shown(endpoint: str, value: float | None, *, stated: bool) -> str:
        if value is not None and stated:
            return f"{phrases.measure_value(endpoint, value, 6)}*"
        return digits.shown(setup, endpoint, value)

    keys = _measures_shown(setup)
    rows = tuple(
        (profile.name, *(shown(e, getattr(profile, e), stated=e in test.given) for e in keys))
        for profile, test in zip(profiles(setup), setup.design.tests, strict=True)
    )
    derived = any(not cell.endswith("*") for row in rows for cell in row[1:])
    follow = "; the other values follow from these" + " and the prevalence" * setup.population.knows(PREVALENCE)
    return Grid(
        ("Test", *(capital(setup.design.terms[e].label) for e in keys)), rows, f"* As entered{follow * derived}."
    )


def cells(population: Population, wording: Wording, most: int = 16) -> Grid | None:
    """The chance of each pattern of paired results. With many tests, the commonest patterns."""
    names, overall = labels(len(population.tests)), population.joint.sum(axis=0)
    columns = {
        capital(name): g.cells for name, g in zip(wording.adjectives, population.groups, strict=True) if g.stated
    }
    if not columns:
        return None
    if len(columns) == 2 and population.knows(PREVALENCE):
        columns["Population"] = tuple(overall.tolist())
    weights = list(columns.values())[-1]
    shown = sorted(sorted(range(len(names)), key=lambda k: -weights[k])[:most])
    rows = tuple((" ".join(names[k]), *(rate(column[k], 2) for column in columns.values())) for k in shown)
    note = "Results are in the order of the tests, with + for positive."
    note += f" These are the {most} commonest of {len(names)} patterns." if len(names) > most else ""
    return Grid(("Results", *columns), rows, note)


def pairwise_dependence(setup: Setup) -> Grid | None:
    """Only where the pairs differ."""
    groups = setup.population.stated_groups
    if all(len(set(group.values)) == 1 for group in groups):
        return None
    rows = tuple(
        (f"{a} with {b}", *(phrases.signed(group.values[k], 6) for group in groups))
        for k, (a, b) in enumerate(combinations(setup.design.names, 2))
    )
    return Grid(
        (capital(phrases.dependence_name(setup)), *(capital(phrases.among(setup, group)) for group in groups)), rows
    )
