"""The functions that scripts call. `planner` exports them."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from planner.analysis.as_planned import planned_counts, planned_settings
from planner.analysis.compute import analyse
from planner.analysis.interim.compute import analyse_interim, staged_setup
from planner.analysis.interim.earlier import Earlier
from planner.analysis.interim.reading import count_for, named_as
from planner.analysis.interim.results import Look, NewSize
from planner.analysis.marginal import covariate_columns
from planner.analysis.of_reads import analyse_reads
from planner.analysis.of_reads.as_planned import check_kind, planned_reads
from planner.analysis.results import Analysis
from planner.analysis.settings import names_in, read_settings
from planner.analysis.widths import with_planned_widths
from planner.common.errors import DesignError, InputError, Problem
from planner.common.files import PathLike
from planner.comparison.names import ComparedDesignError, check_count, told_apart
from planner.comparison.results import Comparison
from planner.data.coding import Coding
from planner.data.counts import count_sheet, group_of_everyone, typed_counts
from planner.data.crossed import reads_in
from planner.data.doubts import reader_column
from planner.data.scores import read_cutoff
from planner.data.sheet import Sheet, read_sheet
from planner.design.document import checked_design, validated, vary
from planner.design.endpoints import OUTCOME_RATE
from planner.design.file import Warn, read_document
from planner.design.grid import saved_grid
from planner.design.schema import Design, Goal
from planner.report.words.full_paragraph import full_paragraph
from planner.report.words.monitoring import conclusion
from planner.report.words.short_paragraph import short_paragraph
from planner.scenarios.run import with_scenarios
from planner.solver import planning, sizing
from planner.solver.formula.allocation import set_up
from planner.solver.kinds.stated import later_problems, stated_setup
from planner.solver.results import Formula, Plan, Power
from planner.solver.simulation.runner import Progress, Runner

Names = str | Sequence[str] | None


def load_design(path: PathLike, *, warn: Warn | None = None) -> Design:
    """Read a design file, or the design that is attached to a report's PDF.

    Parameters
    ----------
    path : str or path-like
        The file.
    warn : callable, optional
        Called with a Caution if the file is not in Unicode, so that its code page had to be assumed.

    Returns
    -------
    Design
        The design.

    Raises
    ------
    InputError
        If the file cannot be read.
    DesignError
        If it states something impossible. Its `problems` name the fields at fault.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> design.names
    ('Rapid test', 'Standard assay')
    """
    design = checked_design(read_document(path, warn), later_problems)
    stated_setup(design)
    saved_grid(design)
    return design


def closed_form(design: Design) -> Formula:
    """Find the size by formula alone, with no simulation.

    Parameters
    ----------
    design : Design
        The study and its goal.

    Returns
    -------
    Formula
        `n` subjects with usable results, how many to `enrol`, and the formula's `power` or `half_width` there.

    Raises
    ------
    DesignError
        If no population has the design's values, or no size would meet its goal.

    Notes
    -----
    For the power of one comparison, by a test that is not exact,

        n = (z_alpha * std_null + z_beta * std_alternative)**2 / effect**2

    rounded up. `effect` is the difference or log ratio less its null value. `z_alpha` and `z_beta` are the normal
    quantiles at 1 - alpha / sides and at the power. The two standard deviations are for one subject, by the delta
    method. The restricted score test takes `std_null` at the nearest table that obeys the null hypothesis. A Wald
    test has `std_null = std_alternative`, which for a ratio of predictive values gives equations 6 and 7 of [1]_.
    A global test uses the noncentral chi-square, and other rules the multivariate normal.

    References
    ----------
    .. [1] Moskowitz and Pepe, "Comparing the predictive values of diagnostic tests: sample size and analysis for
       paired study designs", Clinical Trials 3, 2006.

    Examples
    --------
    The example of [1]_:

    >>> import planner
    >>> from planner.examples import examples
    >>> planner.closed_form(planner.load_design(examples()["moskowitz-pepe"])).n
    192
    """
    return sizing.closed_form(set_up(design))


def plan(
    design: Design,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    scenarios: bool = True,
    on_size: sizing.OnSize | None = None,
) -> Plan:
    """Find the size of a study, check it by simulation, and justify it.

    The search starts from the size of `closed_form`, and uses the power of the planned test as `simulate` finds it.

    Parameters
    ----------
    design : Design
        The study and its goal. Its seed fixes the result.
    threads : int, optional
        How many to use. It never changes the result.
    progress : callable, optional
        Called as the work goes on, with the share done and the name of the stage.
    cancel : threading.Event, optional
        Set it to stop the work.
    scenarios : bool, optional
        Plan the design's own [scenarios] too.
    on_size : callable, optional
        Called with the recommended size, and its `enrol`, as soon as that is found. Not called for a given size.

    Returns
    -------
    Plan
        The `recommended` size, with its `warnings` and `justification`.

    Raises
    ------
    DesignError
        If no population has the design's values, or no size would meet its goal.
    Cancelled
        If `cancel` is set.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> size = planner.plan(design).recommended
    >>> print(f"Enrol {size.enrol} to leave {size.n}, for a power of {size.power:.0%}.")
    Enrol 385 to leave 346, for a power of 80%.
    """
    if scenarios:
        saved_grid(design)
    with Runner(threads=threads, progress=progress, cancel=cancel) as runner:
        result = planning.make_plan(design, runner, on_size)
    result = replace(result, justification=full_paragraph(result), short_justification=short_paragraph(result))
    return with_scenarios(result, progress=progress, cancel=cancel) if scenarios else result


def compare(
    designs: Iterable[Design | Plan],
    *,
    names: Sequence[str] | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Comparison:
    """Plan two to six designs, and set them side by side.

    Parameters
    ----------
    designs : iterable of Design or Plan
        A design is planned as by `plan`, but for its [scenarios]. A plan is taken as it is.
    names : sequence of str, optional
        One for each. The default is its title, or else its position. Names that are equal are told apart.
    progress : callable, optional
        Called as the work goes on, with the share done and the name of the stage.
    cancel : threading.Event, optional
        Set it to stop the work.

    Returns
    -------
    Comparison
        The `plans`, their `names`, and the dotted keys that are their `differences`.

    Raises
    ------
    InputError
        If there are too few designs or too many, or not one name for each.
    DesignError
        If one cannot be planned. Its `design` is that one's position, from 0, and its message gives the name.
    Cancelled
        If `cancel` is set.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> surer = planner.vary(design, {"goal.power": 0.9})
    >>> comparison = planner.compare([design, surer], names=["80% power", "90% power"])
    >>> comparison.differences
    ('goal.power',)
    >>> comparison.plans[0].recommended.enrol
    385
    """
    given = list(designs)
    check_count(len(given))
    if not all(isinstance(each, Design | Plan) for each in given):
        raise TypeError("Each must be a Design or a Plan. Read a file with load_design.")
    if names is None:
        names = [each.design.title if isinstance(each, Plan) else each.title for each in given]
    elif isinstance(names, str) or len(names) != len(given):
        raise InputError(f"names: Give a list of {len(given)} names, one for each design.")
    names = told_apart(names)

    unplanned = {position: each for position, each in enumerate(given) if isinstance(each, Design)}
    # A fault that can be seen at once should not wait for the designs before it to be simulated.
    for position, design in unplanned.items():
        with _blaming(position, names[position]):
            stated_setup(design)
    plans = {position: each for position, each in enumerate(given) if isinstance(each, Plan)}
    for done, (position, design) in enumerate(unplanned.items()):
        its_part = partial(_report_part, progress, done, len(unplanned)) if progress else None
        with _blaming(position, names[position]):
            plans[position] = plan(design, progress=its_part, cancel=cancel, scenarios=False)
    return Comparison.of([plans[position] for position in sorted(plans)], names)


@contextmanager
def _blaming(position: int, name: str) -> Iterator[None]:
    try:
        yield
    except DesignError as error:
        raise ComparedDesignError(position, name, *error.problems) from None


def _report_part(progress: Progress, done: int, count: int, share: float, stage: str) -> None:
    progress((done + share) / count, f"Design {done + 1} of {count}: {stage}")


def simulate(
    design: Design,
    n: int,
    *,
    replicates: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Power:
    """Find the power at one size.

    The power is the share of simulated studies in which the planned test succeeds. By default a study that cannot be
    analysed is a failure. Where the power can be summed over every possible study it is, and `exact` is then true.

    Parameters
    ----------
    design : Design
        The study.
    n : int
        The number of subjects with usable results.
    replicates : int, optional
        How many studies to simulate. The default is the design's.
    seed : int, optional
        Of the random numbers. The default is the design's.
    threads : int, optional
        How many to use. It never changes the result.
    progress : callable, optional
        Called as the work goes on, with the share done and the name of the stage.
    cancel : threading.Event, optional
        Set it to stop the work.

    Returns
    -------
    Power
        The `power` and its Monte Carlo error `power_se`; or for an interval, its `half_width`.

    Raises
    ------
    DesignError
        If an argument is out of range, or no population has the design's values.
    Cancelled
        If `cancel` is set.

    Examples
    --------
    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.load_design(examples()["paired"])
    >>> round(planner.simulate(design, 346, replicates=5000).power, 1)
    0.8
    """
    changes = {"simulation.replicates": replicates, "simulation.seed": seed}
    try:
        size = validated(Goal, {"n": n}).n
        design = vary(design, {key: value for key, value in changes.items() if value is not None})
    except DesignError as error:
        # These are arguments here, not keys of the file.
        raise DesignError(*(Problem(p.field.rpartition(".")[2], p.message) for p in error.problems)) from None
    assert size is not None
    with Runner(threads=threads, progress=progress, cancel=cancel) as runner:
        return planning.power_at(set_up(design), size, runner)


def analyze(
    path: PathLike,
    *,
    design: Design | None = None,
    tests: Names = None,
    scores: Names = None,
    lower: Names = None,
    reader: str | None = None,
    reference: str | None = None,
    only: str | None = None,
    count: str | None = None,
    arm: str | None = None,
    arms: Names = None,
    cluster: str | None = None,
    subject: str | None = None,
    long: str | None = None,
    positive: Names = None,
    negative: Names = None,
    ignore: Names = None,
    unverified: Names = None,
    cutoff: str | Sequence[str] | None = None,
    row: str | int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> Analysis:
    """Analyse a pilot or a finished study from its data file.

    Every option of `pvplanner analyze` for reading and analysing is a keyword here, with underscores for hyphens.
    A list of names may be one text with commas between them.

    Parameters
    ----------
    path : str or path-like
        A text file, a workbook or a statistics package's file, with a row for each subject or a column of counts.
    design : Design, optional
        The study's own. It settles the question and the method, in place of `options`, and the order of the tests.
    tests : str or sequence of str, optional
        The tests' columns, the comparator last, or the outcome's. The default is the other binary columns.
    scores : str or sequence of str, optional
        In place of `tests`, the columns of one score or two, the comparator last. The endpoint is then the AUC.
    lower : str or sequence of str, optional
        Those of `scores` in which lower is more suspicious. With `arm` or `long` it may name an arm or a test.
    reader : str, optional
        The column that names each row's reader, in a study where every reader reads every subject with each test.
    reference : str, optional
        The reference standard's column. The default is the one whose name says so. For a typed 2 x 2 table, "columns"
        or "rows".
    only : str, optional
        "cases" or "controls", for a file that has no reference standard because everyone in it is one.
    count : str, optional
        The column of counts, or "none". The default is one named count or freq.
    arm : str, optional
        For separate arms, the column that says which test each subject had.
    arms : str or sequence of str, optional
        The arms in order, the comparator last. The default is as they first appear.
    cluster : str, optional
        The column that says whose each row is, or "none" for independent rows. The default is a column named as a
        patient's or subject's ID, if its values repeat.
    subject : str, optional
        The column that joins one unit's rows, or "none". The default is the one named as an ID, with any lesion's.
    long : str, optional
        For a row for each subject and test, the column that names the test. `tests` or `scores` is then the one column
        of results, and `arms` orders the tests.
    positive, negative, ignore : str or sequence of str, optional
        Values that are positive, that are negative, and that leave their row out. "COL=VALUE" is for one column.
        Among scores, a positive value ranks as the most suspicious and a negative one as the least.
    unverified : str or sequence of str, optional
        Values of the reference standard which say that it was not done. Their rows are kept, as unverified.
    cutoff : str or sequence of str, optional
        Makes a score a result, positive where this holds: "marker>=40".
    row : str or int, optional
        Which row of a file of TP, FP, FN and TN, by its name or number.
    sheet : str, optional
        The sheet of a workbook.
    encoding : str, optional
        The code page of a file that is not in Unicode, such as "cp1251".
    **options
        Those of `analyze_counts`, which also gives the formulas. Besides, `covariates` names the terms of a marginal
        regression, such as "age,test:age", and `link` is "logit" or "log". With readers, `succeed` is how many of them
        must each succeed when tested alone.

    Returns
    -------
    Analysis
        The estimates, tests and warnings.

    Raises
    ------
    InputError
        If the file cannot be read, holds something that would have to be guessed, or does not suit the options.
    TypeError
        If an option is unknown.

    Examples
    --------
    >>> import planner
    >>> with open("pilot.csv", "w") as file:
    ...     print("rapid,disease,count", "1,1,46", "0,1,4", "1,0,7", "0,0,143", sep="\\n", file=file)
    >>> analysis = planner.analyze("pilot.csv", reference="disease")
    >>> analysis.estimates["sensitivity"][0].value
    0.92
    """
    setup = None if design is None else set_up(design)
    settings = read_settings(options) if setup is None else planned_settings(setup, options)
    table = read_sheet(path, sheet=sheet, encoding=encoding)
    coding = Coding(_values(positive), _values(negative), _values(ignore), _values(unverified))
    cutoffs = [read_cutoff(text) for text in _values(cutoff)]
    everyone = group_of_everyone(only=only, reference=reference, of_outcome=settings.of_outcome)
    order_given = bool(arms if arm or long else tests or scores)
    tests = names_in(tests)
    scores = names_in(scores)
    if design is not None:
        tests, scores, reader = _planned_columns(design, table, tests, scores, reader, in_one_column=bool(arm or long))
    if scores or lower or reader is not None:
        if row is not None:
            raise InputError("--row chooses among published tables, which have neither scores nor readers.")
        reads = reads_in(
            table,
            scores=scores,
            lower=names_in(lower),
            reader=reader,
            tests=tests,
            reference=reference,
            count=count,
            arm=arm,
            arms=names_in(arms),
            cluster=cluster,
            subject=subject,
            long=long,
            coding=coding,
            cutoffs=cutoffs,
            everyone=everyone,
        )
        if setup is None:
            return analyse_reads(reads, settings)
        reads = planned_reads(setup.design, reads, order_given=order_given)
        return with_planned_widths(analyse_reads(reads, settings), setup)

    if setup is None:
        count_rows = partial(count_sheet, table, besides=list(covariate_columns(table, settings).values()))
    else:
        count_rows = partial(count_for, setup, table)
    counts = count_rows(
        tests=tests,
        reference=reference,
        count=count,
        arm=arm,
        arms=names_in(arms),
        cluster=cluster,
        subject=subject,
        long=long,
        coding=coding,
        cutoffs=cutoffs,
        row=None if row is None else str(row),
        everyone=everyone,
    )
    if setup is None:
        return analyse(counts, settings)
    counts = planned_counts(setup, counts, order_given=bool(arms) if counts.in_arms else order_given)
    return with_planned_widths(analyse(counts, settings), setup)


def _planned_columns(
    design: Design,
    sheet: Sheet,
    tests: tuple[str, ...],
    scores: tuple[str, ...],
    reader: str | None,
    *,
    in_one_column: bool,
) -> tuple[tuple[str, ...], tuple[str, ...], str | None]:
    """The tests, the scores and the readers. Those that the design has, and that were not named, are sought by name."""
    if design.readers and reader is None and (column := reader_column(sheet)):
        reader = column.name
    if not (tests or scores or in_one_column):
        if design.has_scores:
            scores = named_as(sheet, design.names)
        elif design.readers:
            tests = named_as(sheet, design.names)
    check_kind(design, scored=bool(scores), with_readers=reader is not None)
    return tests, scores, reader


def interim(
    design: Design,
    path: PathLike,
    *,
    earlier: Earlier = None,
    last: bool = False,
    tests: Names = None,
    reference: str | None = None,
    only: str | None = None,
    count: str | None = None,
    arm: str | None = None,
    arms: Names = None,
    cluster: str | None = None,
    subject: str | None = None,
    long: str | None = None,
    positive: Names = None,
    negative: Names = None,
    ignore: Names = None,
    unverified: Names = None,
    cutoff: str | Sequence[str] | None = None,
    row: str | int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> NewSize | Look:
    """Give the new size, or the decision at a look, from a design in stages and the data so far.

    The planned size and level are found again as `plan` finds them, so the design must be the protocol's, seed and all.
    The data's columns, or arms, are matched to its tests by name where the names agree, and otherwise in order.

    Parameters
    ----------
    design : Design
        The study, with its [interim] table.
    path : str or path-like
        A data file as for `analyze`, with all the subjects so far. Where only the diseased are counted, the reference
        standard's column is enough.
    earlier : str or sequence of int, optional
        For looks, the sizes at the earlier ones: [120, 240] or "120,240". Where groups have planned sizes, each may be
        given by its groups: [(30, 90)] or "30+90". [] or "none" says that there were none. The default is the planned
        looks before this one, with a warning.
    last : bool, optional
        The study ends at this look, which spends all the alpha that is left. Reaching the largest size implies it.
    tests, reference, only, count, arm, arms, cluster, subject, long : optional
        The roles of the file's columns, as for `analyze`.
    positive, negative, ignore, unverified, cutoff, row, sheet, encoding : optional
        How to read its values, as for `analyze`.
    progress : callable, optional
        Called as the work goes on, with the share done and the name of the stage.
    cancel : threading.Event, optional
        Set it to stop the work.

    Returns
    -------
    InterimAnalysis
        For re-estimation: `n_so_far`, `prevalence`, `discordance`, and the new `n` and `enrol`. It holds no accuracy
        and no difference. For a look: `information`, `z`, `bound`, the repeated `interval`, and a `decision` of
        "success", "opposite", "futile", "continue" or "failure".

    Raises
    ------
    InputError
        If the file cannot be read, or the data do not fit the design.
    DesignError
        If the design has no stages, or `earlier` is impossible.
    Cancelled
        If `cancel` is set.

    Notes
    -----
    With N the planned size, re-estimation gives

        n = N * formula(estimates) / formula(assumptions)

    rounded up, and kept between N and the design's `most` times N. Each estimate counts one more subject, at the
    assumed value. A look spends alpha by the function of [1]_, at the share of the largest size that has really been
    reached. Where groups have planned sizes, that is the smallest share among those that the endpoints need.

    References
    ----------
    .. [1] Lan and DeMets, "Discrete sequential boundaries for clinical trials", Biometrika 70, 1983.

    Examples
    --------
    A study that assumed a prevalence of 30% finds 40% half way:

    >>> import planner
    >>> from planner.examples import examples
    >>> design = planner.vary(planner.load_design(examples()["paired"]), {"interim.reestimate": ["prevalence"]})
    >>> with open("so-far.csv", "w") as file:
    ...     print("disease,count", "1,69", "0,104", sep="\\n", file=file)
    >>> result = planner.interim(design, "so-far.csv")
    >>> round(result.prevalence, 2), result.planned_n, result.n > result.planned_n
    (0.4, 346, True)
    """
    setup = staged_setup(design)
    of_outcome = OUTCOME_RATE in design.hypothesis.endpoints
    counts = count_for(
        setup,
        read_sheet(path, sheet=sheet, encoding=encoding),
        tests=names_in(tests),
        reference=reference,
        count=count,
        arm=arm,
        arms=names_in(arms),
        cluster=cluster,
        subject=subject,
        long=long,
        coding=Coding(_values(positive), _values(negative), _values(ignore), _values(unverified)),
        cutoffs=[read_cutoff(text) for text in _values(cutoff)],
        row=None if row is None else str(row),
        everyone=group_of_everyone(only=only, reference=reference, of_outcome=of_outcome),
    )
    order_given = bool(arms if counts.in_arms or long else tests)
    with Runner(progress=progress, cancel=cancel) as runner:
        result = analyse_interim(setup, counts, runner, earlier=earlier, last=last, order_given=order_given)
    return replace(result, conclusion=conclusion(result))


def _values(given: object) -> tuple[str, ...]:
    """One value, or several, as text. Unlike a list of names, a value may hold a comma."""
    if given is None:
        return ()
    if isinstance(given, list | tuple | set):
        return tuple(map(str, given))
    return (str(given),)


def analyze_counts(
    diseased: Sequence[int],
    non_diseased: Sequence[int],
    unverified: Sequence[int] | None = None,
    *,
    names: Sequence[str] | None = None,
    in_arms: bool = False,
    **options: Any,
) -> Analysis:
    """Analyse a pilot or a finished study from its table of counts.

    Parameters
    ----------
    diseased, non_diseased : sequence of int
        The counts by pattern of results: + and - for one test; ++, +-, -+ and -- for two; and so on. The last test
        is the comparator.
    unverified : sequence of int, optional
        The same for subjects who did not have the reference standard.
    names : sequence of str, optional
        The tests' names.
    in_arms : bool, optional
        Each test had subjects of its own. A row then holds the first arm's positives and negatives, then the next's.
    **options
        As for `pvplanner analyze`. The question is set by `endpoints`, `margin`, `target`, `minimum_observed`,
        `rule`, `comparisons`, `sides`, `alpha`, `agreement`, `outcome` and `outcome_better`; the method by `scale`,
        `statistic` and `multiplicity`; the treatment of the unverified by `missing`, `imputations`,
        `imputation_model` and `seed`. A `prevalence`, with any `prevalence_sample`, makes it a case-control analysis.
        For an outcome rate the rows are added together.

    Returns
    -------
    Analysis
        The estimates, tests and warnings.

    Raises
    ------
    InputError
        If the counts are not a table, or do not suit the options.
    TypeError
        If an option is unknown.

    Notes
    -----
    The default for a comparison is the restricted score test,

        chi2 = sum((observed - fitted)**2 / fitted)

    where `fitted` is the likeliest table that obeys the null hypothesis. Its interval is every null value that it
    does not reject. The Wald test is z = (estimate - null) / se, with the standard error by the delta method; it and
    its adjusted and pooled forms are those of [1]_. After m imputations, Rubin's rules give the variance
    W + (1 + 1/m) B from those within and between the completed tables, and Student's t replaces the normal.

    References
    ----------
    .. [1] Martín Andrés and Femia Marzo, "Comparison of predictive values with paired samples".

    Examples
    --------
    The coronary artery surgery study, as analysed in [1]_:

    >>> import planner
    >>> analysis = planner.analyze_counts([473, 81, 29, 25], [22, 44, 46, 151], statistic="wald")
    >>> for compared in analysis.comparisons:
    ...     print(compared.endpoint, round(compared.estimate, 3), round(compared.chi2, 2))
    ppv 0.013 0.8
    npv 0.137 23.73
    """
    rows = [None if row is None else list(row) for row in (diseased, non_diseased, unverified)]
    return analyse(typed_counts(rows, names, in_arms=in_arms), read_settings(options))
