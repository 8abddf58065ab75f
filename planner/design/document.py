"""A design as nested dicts and lists, which is what a file or the app's fields hold before they are checked."""

import copy
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from planner.common import limits
from planner.common.errors import DesignError, Problem, refuse, suggestion
from planner.common.text import listed, printable, quoted
from planner.design import coherence, needs, readers, schema, scores, values
from planner.design.schema import Design
from planner.design.stated import fit_of_each

Document = dict[str, Any]
S = TypeVar("S", bound=schema.Section)

SECTIONS: dict[str, type[schema.Section]] = {
    "study": schema.Study,
    "tests": schema.DiagnosticTest,
    "dependence": schema.Dependence,
    "hypothesis": schema.StatedHypothesis,
    "goal": schema.Goal,
    "simulation": schema.Simulation,
    "costs": schema.Costs,
    "uncertainty": schema.Uncertainty,
    "interim": schema.Interim,
    "clusters": schema.Clusters,
    "readers": schema.Readers,
}
TOO_DEEP = f"The design is nested too deeply: at most {limits.DESIGN_DEPTH} levels are allowed."
# A file of nonsense must not bring a message without end.
_MOST_PROBLEMS = 20
_MOST_KEYS_CHECKED = 50
# Without one of these, it cannot be told which assumptions the study needs.
_SAYS_WHAT_IS_NEEDED = re.compile(
    r"format|study\.(design|verification)|hypothesis\.(endpoints|scale)|dependence\.scale"
)
# Without one of these a design is still the same kind of study, with the same question.
_AN_ASSUMPTION = re.compile(
    r"tests\.\d\.\w+|dependence\.\w*diseased|study\.(prevalence|loss)|hypothesis\.alpha|goal\.power|(costs|simulation)\.\w+"
)


def parse_design(document: Mapping[str, Any]) -> Design:
    """Make a design from nested dicts and lists.

    Parameters
    ----------
    document : mapping
        Laid out like the design file, with a dict for each of its tables and a list of dicts for "tests".

    Returns
    -------
    Design
        Each value has been checked. Whether any population has these values is checked when it is planned.

    Raises
    ------
    DesignError
        If a key is unknown, or a value is missing or out of range. Its `problems` name the fields at fault.

    Examples
    --------
    >>> import planner
    >>> design = planner.parse_design(
    ...     {
    ...         "study": {"design": "cohort", "prevalence": "10%"},
    ...         "tests": [{"sensitivity": 0.8}],
    ...         "hypothesis": {"endpoints": ["sensitivity"]},
    ...         "goal": {"half_width": 0.07},
    ...     }
    ... )
    >>> design.study.prevalence
    0.1
    """
    return checked_design(document)


def checked_design(document: Mapping[str, Any], further: Callable[[Design], list[Problem]] = lambda _: []) -> Design:
    """As `parse_design`, with every problem that can be told at once.

    `further` gives the problems that later layers find. It is asked only where the design is refused anyway, and must
    bear with one that is incomplete.
    """
    tidied = tidy(document)
    try:
        design = validated(Design, tidied)
    except DesignError as error:
        raise DesignError(*error.problems, *_beside_bad_values(tidied, error.problems, further)) from None
    if problems := _problems_of(design, further):
        raise DesignError(*problems)
    return design


def _problems_of(design: Design, further: Callable[[Design], list[Problem]], *, refused: bool = False) -> list[Problem]:
    clashes = coherence.clashes(design)
    problems = [*clashes, *_missing(design)]
    if problems or refused:
        # By themselves these wait until the design is planned, since a scenario may yet restate its tests.
        problems += [each for each in fit_of_each(design) if isinstance(each, Problem)]
    # Where keys clash it is not clear which study is meant, so later checks could only mislead.
    if (problems or refused) and not clashes:
        problems += further(design)
    by_field = {problem.field: problem for problem in reversed(problems)}
    return [problem for problem in dict.fromkeys(problems) if problem in clashes or by_field[problem.field] is problem]


def _missing(design: Design) -> list[Problem]:
    of_tests = scores.missing(design) if design.has_scores else needs.missing(design)
    return [*of_tests, *readers.missing(design)]


def _beside_bad_values(
    document: Document, bad: Sequence[Problem], further: Callable[[Design], list[Problem]]
) -> list[Problem]:
    """The problems of the rest of the design, but for those that may only come of leaving the bad values out."""
    fields = [problem.field for problem in bad]
    if any(map(_SAYS_WHAT_IS_NEEDED.match, fields)):
        return []
    try:
        # A table that this leaves empty is removed, and a design must have a goal.
        rest = validated(Design, {"goal": {}} | with_values(document, dict.fromkeys(fields)))
    except DesignError:
        return []
    affected = {_bears_on(field) for field in fields}
    same_question = all(map(_AN_ASSUMPTION.fullmatch, fields))
    others = _problems_of(rest, further, refused=True) if same_question else _missing(rest)
    return [problem for problem in others if _bears_on(problem.field) not in affected]


def _bears_on(field: str) -> str:
    """The part of the design whose problems go together. The prevalence bears on every test, and they on the rest."""
    section = field.partition(".")[0]
    return "population" if section in ("tests", "dependence") or field == "study.prevalence" else section


def validated(kind: type[S], content: Mapping[str, Any]) -> S:
    try:
        return kind.model_validate(content)
    except ValidationError as error:
        raise DesignError(*map(_problem, error.errors()[:_MOST_PROBLEMS])) from None


def to_document(design: Design) -> Document:
    """The inverse of `parse_design`. Defaults that the user left out stay out."""
    document: Document = design.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    return {"format": design.format} | document


def tidy(document: Mapping[str, Any]) -> Document:
    """`document` with its keys in standard form. Its layout is checked, its values are not."""
    result: Document = _tidy_keys(document, depth=1)
    stated = result.get("format")
    if isinstance(stated, int | float) and stated > schema.FORMAT:
        raise refuse(
            "format",
            f"This file has format {quoted(stated)}, from a newer pvplanner; this version reads up to format "
            f"{schema.FORMAT}. Update pvplanner to open it.",
        )
    problems = []
    for place, section, table in _tables(result):
        if isinstance(table, dict):
            unknown = [key for key in list(table)[:_MOST_KEYS_CHECKED] if key not in _keys(section)]
            problems += [_unknown_key(place, section, key) for key in unknown]
        else:
            problems.append(Problem(place, f"This must be a table of keys and values, not {quoted(table)}."))
    if problems:
        raise DesignError(*problems[:_MOST_PROBLEMS])
    return result


def _tables(document: Document) -> list[tuple[str, str, Any]]:
    """Each table's dotted key, its section and its content. The top of the file has an empty key and section."""
    tables = [("", "", document)]
    for section in SECTIONS.keys() & document.keys():
        content = document[section]
        if section != "tests":
            tables.append((section, section, content))
        elif not isinstance(content, list):
            raise refuse("tests", "Write each test as a table under its own [[tests]] line.")
        elif not 1 <= len(content) <= limits.TESTS:
            raise refuse("tests", f"Found {len(content)}; a design needs 1 to {limits.TESTS} tests.")
        else:
            tables += [(f"tests.{i}", section, test) for i, test in enumerate(content, 1)]
    return sorted(tables, key=lambda entry: entry[0])


def _keys(section: str) -> list[str]:
    return list(SECTIONS.get(section, Design).model_fields)


def _unknown_key(place: str, section: str, key: str) -> Problem:
    key = printable(key[:60])
    homes = [f"under [{name}]" for name in SECTIONS if key in _keys(name)]
    if key in _keys("") and key not in SECTIONS:
        homes.append("at the top of the file")
    if homes:
        hint = f" It belongs {listed(homes, 'or')}."
    else:
        hint = suggestion(key, _keys(section)) or f" The keys here are {listed(_keys(section))}."
    return Problem(f"{place}.{key}".lstrip("."), f"Unknown key.{hint}")


def _tidy_keys(value: Any, depth: int) -> Any:
    if depth > limits.DESIGN_DEPTH:
        raise refuse("", TOO_DEEP)
    if isinstance(value, list | tuple):
        return [_tidy_keys(item, depth + 1) for item in value]
    if not isinstance(value, Mapping):
        return value
    result = {}
    for key, item in value.items():
        name = values.keyword(str(key))
        if name in result:
            raise refuse(printable(name[:60]), "This key is given twice, in different spellings.")
        if item is not None:
            result[name] = _tidy_keys(item, depth + 1)
    return result


def _problem(error: ErrorDetails) -> Problem:
    field = ".".join(str(part + 1) if isinstance(part, int) else part for part in error["loc"])
    if error["type"] == "missing":
        return Problem(field, "This table is missing." if field in SECTIONS else "A value is needed here.")
    return Problem(field, str(error.get("ctx", {}).get("error", error["msg"])))


def get_value(document: Document, key: str) -> Any:
    """The value at a dotted key, or None. List items count from 1: `tests.1.ppv`."""
    node: Any = document
    for part in key.split("."):
        if isinstance(node, list) and part.isdecimal() and 1 <= int(part) <= len(node):
            node = node[int(part) - 1]
        elif isinstance(node, dict):
            node = node.get(part)
        else:
            return None
    return node


def with_values(document: Document, changes: Mapping[str, Any]) -> Document:
    """A copy of `document` with new values at dotted keys. None removes a key, and a table left empty."""
    result = copy.deepcopy(document)
    for key, value in changes.items():
        _put(result, [values.keyword(part) for part in key.split(".")], copy.deepcopy(value), key)
    return result


def _put(node: Any, path: list[str], value: Any, key: str) -> None:
    part, *rest = path
    if isinstance(node, list):
        if not (part.isdecimal() and 1 <= int(part) <= len(node)):
            raise refuse(key, f"{quoted(part)} must be a position from 1 to {len(node)}.")
        if rest:
            _put(node[int(part) - 1], rest, value, key)
        else:
            node[int(part) - 1] = value
    elif not isinstance(node, dict):
        raise refuse(key, f"The design holds a single value here, so it has no part {quoted(part)}.")
    elif rest:
        _put(node.setdefault(part, {}), rest, value, key)
        if node[part] == {}:
            del node[part]
    elif value is None:
        node.pop(part, None)
    else:
        node[part] = value


def vary(design: Design, changes: Mapping[str, Any]) -> Design:
    """Copy a design with some values changed.

    Parameters
    ----------
    design : Design
        It is left as it is.
    changes : mapping
        New values by dotted key. Tests count from 1, as in "tests.1.ppv". None removes a key.

    Returns
    -------
    Design
        The copy, checked as by `parse_design`.

    Raises
    ------
    DesignError
        If a key is unknown, or a value is missing or out of range.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> rarer = planner.vary(design, {"study.prevalence": 0.2})
    >>> design.study.prevalence, rarer.study.prevalence
    (0.3, 0.2)
    """
    return parse_design(with_values(to_document(design), changes))
