"""The command line's grammar. It imports nothing heavy, so that --help answers at once."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from planner.common.errors import InputError
from planner.common.text import capital
from planner.version import VERSION

# The options of `analyze` and `interim` that take a value: the flag, its placeholder and its help.
_READING = (
    ("--tests", "A,B", "the test columns, the comparator last (default: the other binary columns)"),
    ("--reference", "COL", "the reference standard (default: the column whose name says so)"),
    ("--only", "cases|controls", "for a file with no reference standard: everyone in it is a case, or a control"),
    ("--count", "COL", 'the column of counts, or "none" (default: one named count or freq)'),
    ("--arm", "COL", "for separate arms: the column that says which test each subject had"),
    ("--arms", "A,B", "their order, the comparator last (default: as they first appear)"),
    ("--long", "COL", "for a row for each subject and test: the column that names the test; --arms orders them"),
    ("--subject", "COL", 'the column that joins one unit\'s rows, or "none" (default: the one named as an ID)'),
    ("--cluster", "COL", 'the column that says whose each row is, or "none" (default: a patient ID that repeats)'),
    ("--cutoff", '"COL>=X"', "make a score a result, positive where this holds; also >, <=, <; repeatable"),
    ("--row", "NAME", "which row of a file of TP, FP, FN and TN, by its name or number"),
    ("--sheet", "NAME", "the sheet of a workbook"),
    ("--encoding", "NAME", "the code page of a file that is not Unicode, such as cp1251"),
)
_SCORES_AND_READERS = (
    ("--scores", "A[,B]", "the columns of scores, the comparator last, in place of --tests: gives their AUCs"),
    ("--lower", "A[,B]", "those of them in which lower is more suspicious (default: higher is)"),
    ("--reader", "COL", "for a row for each subject and reader: the column that names the reader"),
    ("--succeed", "K", "test each reader alone; the study succeeds if K of them do (default: test their mean)"),
)
_ANALYSIS = (
    ("--design", "FILE", "the study's design, which settles the question and the method in place of these options"),
    ("--prevalence", "P", "makes it a case-control analysis"),
    ("--prevalence-sample", "N", "the size of the survey that the prevalence comes from"),
    (
        "--endpoints",
        "E[,E]",
        "any of ppv, npv (the default pair), sensitivity, specificity, lr_positive, lr_negative, "
        "detection_rate, recall_rate, missed_rate and accuracy; or outcome_rate; or with --scores, auc",
    ),
    ("--scale", "NAME", "difference, log_ratio or ratio; or for one test, logit"),
    (
        "--statistic",
        "NAME",
        "restricted (default), exact (the default against a target), wald, adjusted, pooled, score, "
        "discordant, bennett, bennett_unrestricted or wu",
    ),
    ("--alpha", "A", "default: 0.05, or 0.025 for a one-sided restricted or exact test"),
    ("--margin", "M", "the null difference or ratio, such as -0.05, or ppv=0,npv=-0.05"),
    ("--target", "T", "for one test, the value to beat: 0.8, or sensitivity=0.8,specificity=0.9"),
    ("--minimum-observed", "M", "for one test, what the estimate itself must reach; written as a target is"),
    ("--rule", "all|any", "judge the study: every comparison must pass, unadjusted; or any one will do"),
    ("--comparisons", "NAME", "all_pairs (default) or against_last"),
    (
        "--outcome",
        "WORDS",
        "in arms: what the column of results counts, if it is an outcome with no reference standard",
    ),
    ("--outcome-better", "higher|lower", "which rate of that outcome is better (default: higher)"),
    ("--sides", "1|2", "default: 2, or 1 with a margin or a target"),
    ("--multiplicity", "NAME", "holm (default), bonferroni, hochberg or none"),
    ("--missing", "ml|em|mi", "how unverified subjects are handled (default: ml)"),
    ("--imputations", "M", "default: 20"),
    ("--imputation-model", "NAME", "saturated (default) or main_effects"),
    ("--seed", "S", "for the imputations (default: 1)"),
    ("--covariates", "X,Y,test:X", "terms of a marginal regression"),
    ("--link", "logit|log", "default: logit"),
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="pvplanner",
        description="Plan and analyse studies that compare the predictive values of diagnostic tests.",
        epilog="pvplanner-gui opens the desktop app.",
    )
    top.add_argument("--version", action="version", version=f"pvplanner {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *, design: bool = True, json: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=f"{capital(summary)}.")
        if design:
            sub.add_argument("design", metavar="DESIGN", help="the design file, or a report's PDF")
        if json:
            sub.add_argument("--json", action="store_true", help="print the result as JSON")
        return sub

    plan = command("plan", "find the sample size, check it by simulation and write the justification")

    simulate = command("simulate", "simulate the power at one size")
    simulate.add_argument("--n", required=True, help="subjects with usable results")
    simulate.add_argument("--replicates", metavar="R", help="studies to simulate (default: the design's)")
    simulate.add_argument("--seed", metavar="S", help="of the random numbers (default: the design's)")

    report = command("report", "write the design report", json=False)
    report.add_argument("-o", "--output", required=True, metavar="OUT", help="a .pdf or .docx file")
    report.add_argument("--paper", default="a4", type=str.lower, choices=("a4", "letter"), help="default: a4")
    for sub in (plan, report):
        sub.add_argument("--compare-methods", action="store_true", help="also compare every statistic that applies")

    compare = command("compare", "set 2 to 6 designs side by side", design=False)
    compare.add_argument("designs", nargs="+", metavar="DESIGN", help="a design file, or a report's PDF")
    compare.add_argument("-o", "--output", metavar="OUT", help="a .pdf, .docx or .xlsx file, in place of the text")
    compare.add_argument("--paper", default="a4", type=str.lower, choices=("a4", "letter"), help="default: a4")

    sweep = command("sweep", "plan the design under every combination of some values", json=False)
    sweep.add_argument(
        "--vary",
        required=True,
        action="append",
        metavar="KEY=A,B,C",
        help="a dotted key, such as study.prevalence or tests.1.ppv, and its values; repeatable",
    )
    sweep.add_argument("-o", "--output", required=True, metavar="OUT", help="a .csv or .xlsx file")
    sweep.add_argument(
        "--hold",
        choices=("accuracy", "stated"),
        help="what each test keeps as the prevalence is varied: its sensitivity and specificity, or its stated values "
        "(default: the design's [scenarios] hold, or else stated)",
    )
    sweep.add_argument("--formula-only", action="store_true", help="skip the simulation, which is far quicker")

    _analyze_options(command("analyze", "analyse a pilot or a finished study", design=False))
    _interim_options(command("interim", "give the new size, or the decision at a look, from the data so far"))
    command("validate", "recompute the published values on this installation", design=False)
    return top


def _reading_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "data", metavar="DATA", help="CSV, TSV or a workbook: a row for each subject, or with a count column"
    )
    reading = command.add_argument_group("reading the file")
    for flag, metavar, summary in _READING:
        reading.add_argument(flag, metavar=metavar, help=summary, action="append" if flag == "--cutoff" else "store")
    coding = command.add_argument_group(
        "unclear values", "Each may be repeated. COL=VALUE applies to one column alone."
    )
    coding.add_argument("--positive", metavar="VALUE", action="append", help="a result that is positive")
    coding.add_argument("--negative", metavar="VALUE", action="append", help="a result that is negative")
    coding.add_argument("--unverified", metavar="VALUE", action="append", help="in the reference: it was not done")
    coding.add_argument("--ignore", metavar="VALUE", action="append", help="a result that leaves its row out")


def _analyze_options(analyze: argparse.ArgumentParser) -> None:
    _reading_options(analyze)
    reads = analyze.add_argument_group("scores and readers")
    for flag, metavar, summary in _SCORES_AND_READERS:
        reads.add_argument(flag, metavar=metavar, help=summary)
    analysis = analyze.add_argument_group("the analysis")
    for flag, metavar, summary in _ANALYSIS:
        analysis.add_argument(flag, metavar=metavar, help=summary)
    analysis.add_argument(
        "--agreement", action="store_const", const=True, help="the reference is only a comparator: report PPA and NPA"
    )
    outputs = analyze.add_argument_group("files to write")
    outputs.add_argument("--to-design", metavar="OUT.toml", help="a design that takes its assumptions from these data")
    outputs.add_argument("--report", metavar="OUT", help="the results as a .pdf or .docx file")
    aim = analyze.add_argument_group("the study that --to-design plans")
    aim.add_argument("--new-test", metavar="NAME", help="which test is the new one (default: all but the last)")
    aim.add_argument("--gain", metavar="X", help="the gain worth finding, such as ppv=0.1, in place of the pilot's")
    aim.add_argument("--no-worse-by", metavar="X", help="a margin, such as 0.05, for a test as good as the comparator")
    aim.add_argument("--half-width", metavar="X", help="plan for intervals of this half-width, in place of power")


def _interim_options(interim: argparse.ArgumentParser) -> None:
    interim.add_argument("-o", "--report", metavar="OUT", help="the result on one page, as a .pdf or .docx file")
    interim.add_argument("--paper", default="a4", type=str.lower, choices=("a4", "letter"), help="default: a4")
    looks = interim.add_argument_group("at a look")
    looks.add_argument(
        "--earlier",
        metavar="N,N",
        help='the sizes at the earlier looks, such as 120,240; by group, 30+90,60+180; or "none" (default: as planned)',
    )
    looks.add_argument("--last", action="store_true", help="the study ends here: spend all the alpha that is left")
    _reading_options(interim)


def joined(arguments: Sequence[str]) -> list[str]:
    """`--margin -5%` as `--margin=-5%`, since argparse would take such a value for another option."""
    result: list[str] = []
    for argument in arguments:
        takes_any = result and result[-1] in ("--margin", "--positive", "--negative", "--unverified", "--ignore")
        if takes_any and not argument.startswith("--"):
            result[-1] += f"={argument}"
        else:
            result.append(argument)
    return result
