"""The tables that state a design's assumptions."""

from itertools import combinations

from planner.common.text import capital, in_words, percent, rate, sentences
from planner.design.endpoints import (
    AUC,
    ENDPOINTS,
    LIKELIHOOD_RATIOS,
    OUTCOME_RATE,
    PREDICTIVE_VALUES,
    RATES,
    SCREENING_RATES,
    SENSITIVITY_SPECIFICITY,
)
from planner.design.needs import PREVALENCE
from planner.design.schema import DISCORDANT_RATE, Design, Section
from planner.design.wording import Wording
from planner.model.group import Group
from planner.model.patterns import labels
from planner.model.population import Population
from planner.report.blocks import Grid
from planner.report.words import clusters, digits, method_names, phrases, values
from planner.report.words.designs import Row, words_for
from planner.report.words.hypotheses import hypotheses
from planner.report.words.kinds import kind_words
from planner.report.words.schedules import schedule_words
from planner.sentences.plan import assumptions as notes
from planner.sentences.questions import minimum
from planner.sentences.studies import outcome, paired
from planner.solver.expected import profiles
from planner.solver.level import newer_default
from planner.solver.results import Profile
from planner.solver.setup import Setup

NULL_HYPOTHESIS = "Null hypothesis"


def _default(section: Section, *keys: str) -> str:
    return "" if set(keys) & section.model_fields_set else " (default)"


def _default_method(setup: Setup) -> str:
    if not setup.kind.tabulated:
        return ""
    default = _default(setup.design.hypothesis, "statistic", "scale")
    return " (the default when this design was saved)" if default and newer_default(setup) else default


def _interval_rows(setup: Setup) -> list[Row]:
    goal = setup.design.goal
    rows = [
        ("Interval", method_names.interval_label(setup.procedure, setup.sampling)),
        ("Confidence level", percent(1 - setup.procedure.interval_alpha)),
    ]
    if goal.half_width:
        width = values.width_goal(setup)
        rows.append(("Half-width", f"{width}, with a chance of {percent(goal.chance)}"))
    return rows


def _level(setup: Setup) -> str:
    hypothesis = setup.hypothesis
    terms = [percent(hypothesis.alpha) + _default(setup.design.hypothesis, "alpha")]
    terms.append("global test" if hypothesis.joint else f"{in_words(hypothesis.sides)}-sided")
    if hypothesis.rule == "any" and not hypothesis.single_comparison:
        terms.append(f"with {phrases.MULTIPLICITY_NAMES[phrases.multiplicity(setup)]} adjustment")
    if setup.procedure.nominal_alpha != hypothesis.alpha:
        terms.append(f"calibrated to a nominal {percent(setup.procedure.nominal_alpha)}")
    return ", ".join(terms)


def _question_rows(setup: Setup) -> list[Row]:
    if setup.design.for_precision:
        return _interval_rows(setup)
    method = method_names.method_label(setup.procedure, setup.sampling) + _default_method(setup)
    null, alternative = hypotheses(setup.procedure, setup.design, setup)
    return [
        (NULL_HYPOTHESIS, null),
        ("Alternative", alternative),
        ("Method", method),
        ("Significance level", _level(setup)),
    ]


def _minimum_rows(setup: Setup) -> list[Row]:
    if setup.hypothesis.minimum_observed is None:
        return []
    return [(minimum.ROW_BESIDE_TARGET if setup.hypothesis.testable else minimum.ROW, capital(values.minimums(setup)))]


def _implied_prevalence_rows(setup: Setup) -> list[Row]:
    design, population = setup.design, setup.population
    if design.study.prevalence is not None or not population.knows(PREVALENCE):
        return []
    name = design.wording.fill(notes.ROW_PREVALENCE, name=capital(phrases.prevalence_name(design)))
    return [(name, notes.ROW_IMPLIED_PREVALENCE.format(value=percent(population.prevalence, 3)))]


def _dependence_rows(setup: Setup) -> list[Row]:
    if not phrases.stated_dependence(setup):
        return []
    if setup.design.dependence.scale == DISCORDANT_RATE:
        return [("Dependence", paired.ROW_DISCORDANT_RATE.format(values=phrases.dependence_phrase(setup)))]
    return [("Dependence", capital(f"{phrases.dependence_name(setup)}: {phrases.dependence_phrase(setup)}"))]


def _sources(design: Design) -> Row:
    if len(design.tests) == 1:
        null = "the target"
    else:
        null = "the hypothesis" if design.hypothesis.margin is None else "the margin"
    sections = [
        (
            "the outcome" if phrases.is_about_an_outcome(design) else f"the {phrases.prevalence_name(design)}",
            design.study,
        ),
        *zip(design.names, design.tests, strict=True),
        ("the dependence", design.dependence),
        (null, design.hypothesis),
    ]
    sources = [*((what, getattr(part, "source", "")) for what, part in sections), *kind_words(design).sources()]
    given = [f"For {what}: {source.strip()}" for what, source in sources if source.strip()]
    return "Sources", "\n".join(given) or "Not stated"


def assumptions(setup: Setup) -> Grid:
    return Grid((), (*assumption_rows(setup), _sources(setup.design)), text_columns=2)


def assumption_rows(setup: Setup) -> tuple[Row, ...]:
    study = words_for(setup)
    return (
        ("Design", capital(study.label)),
        *study.prevalence_rows(),
        *_implied_prevalence_rows(setup),
        *_dependence_rows(setup),
        *kind_words(setup.design).rows(),
        *clusters.rows(setup),
        *study.allocation_rows(setup),
        *_question_rows(setup),
        *_minimum_rows(setup),
        *schedule_words(setup.design).rows(setup),
    )


def _measures_shown(setup: Setup) -> list[str]:
    """The rates take the place of the likelihood ratios in a study that is about them."""
    design = setup.design
    if phrases.is_about_an_outcome(design):
        return [OUTCOME_RATE]
    if design.has_scores:
        return [AUC]
    used = {*setup.hypothesis.endpoints, *(key for test in design.tests for key in test.given)}
    usual = {
        *SENSITIVITY_SPECIFICITY,
        *PREDICTIVE_VALUES,
        *(SCREENING_RATES if used & set(RATES) else LIKELIHOOD_RATIOS),
    }
    wanted = used | (set(SENSITIVITY_SPECIFICITY) if design.study.agreement else usual)
    known = [e for e in ENDPOINTS if e in wanted and any(e in test.known for test in setup.population.tests)]
    if "positive_rate" in used and "recall_rate" not in used:
        known = [e for e in known if e != "recall_rate"]
    return [*known, *(key for key in notes.SHARE_OF_RESULTS if key in used)]


def _accuracy_cell(setup: Setup, profile: Profile, test: int, key: str) -> str:
    typed = setup.design.tests[test]
    measure = "recall_rate" if key == "positive_rate" else key
    if measure in typed.facts:
        return f"{values.stated(setup, phrases.written_like(key), typed.facts[measure])}*"
    if key == AUC:
        return f"{values.of_test(setup, AUC, test)}*"
    if key == "negative_rate":
        negative_rate = None if profile.recall_rate is None else 1 - profile.recall_rate
        return rate(negative_rate)
    return digits.shown(setup, measure, getattr(profile, measure))


def accuracy(setup: Setup) -> Grid:
    keys = _measures_shown(setup)
    rows = tuple(
        (profile.name, *(_accuracy_cell(setup, profile, test, key) for key in keys))
        for test, profile in enumerate(profiles(setup))
    )
    if all(cell.endswith("*") for _, *cells in rows for cell in cells):
        note = notes.ENTERED
    elif setup.design.study.prevalence is not None:
        note = notes.ENTERED_AND_DERIVED_WITH_PREVALENCE
    else:
        note = notes.ENTERED_AND_DERIVED
    note = sentences(note, kind_words(setup.design).accuracy_note)
    corner = setup.design.wording.fill(
        outcome.CORNER if phrases.is_about_an_outcome(setup.design) else notes.ACCURACY_CORNER
    )
    return Grid((corner, *(capital(phrases.fact_label(setup.design, key)) for key in keys)), rows, note)


def cells(population: Population, wording: Wording, most: int = 16) -> Grid | None:
    """The chance of each pattern of paired results. With many tests, the commonest patterns."""
    names = labels(len(population.tests))
    groups = zip(wording.adjectives, population.groups, SENSITIVITY_SPECIFICITY, strict=True)
    columns = {capital(name): g.cells for name, g, measure in groups if g.stated and population.knows(measure)}
    if not columns:
        return None
    if len(columns) == 2 and population.knows(PREVALENCE):
        columns["Population"] = tuple(population.joint.sum(axis=0).tolist())
    weights = list(columns.values())[-1]
    shown = sorted(sorted(range(len(names)), key=lambda k: -weights[k])[:most])
    rows = tuple((" ".join(names[k]), *(rate(column[k], 2) for column in columns.values())) for k in shown)
    note = notes.PATTERNS
    if len(names) > most:
        note = sentences(note, notes.COMMONEST_PATTERNS.format(shown=most, count=len(names)))
    return Grid(("Results", *columns), rows, note)


def _pair_value(group: Group, pair: int) -> str:
    value = group.as_stated[pair]
    return phrases.signed(value, 6) if group.share is None else phrases.value_in_group(group, value, 6)


def pairwise_dependence(setup: Setup) -> Grid | None:
    """Only where the pairs differ."""
    groups = setup.population.stated_groups
    if all(len(set(group.values)) == 1 for group in groups):
        return None
    rows = tuple(
        (f"{a} with {b}", *(_pair_value(group, k) for group in groups))
        for k, (a, b) in enumerate(combinations(setup.design.names, 2))
    )
    return Grid(
        (capital(phrases.dependence_name(setup)), *(capital(phrases.among(setup, group)) for group in groups)), rows
    )
