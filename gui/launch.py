"""Starts the app, or says why it cannot start. Qt is not imported until a window is known to be possible."""

import argparse
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path

from gui.platform import log, system
from planner.examples import FIRST, examples
from planner.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    had_no_streams = log.stand_in_for_streams()
    parser = argparse.ArgumentParser(prog="pvplanner-gui", description="Open the pvplanner desktop app.")
    parser.add_argument("design", nargs="?", metavar="DESIGN", help="a design, a report or a data file to open")
    parser.add_argument(
        "--check", type=Path, metavar="FOLDER", help="plan in the window, write both reports there, and quit"
    )
    parser.add_argument("--version", action="version", version=f"pvplanner {VERSION}")
    options = parser.parse_args(arguments)
    if not system.has_screen() and not options.check:
        return _without_screen(options.design)
    # Started from an icon, no one reads what is printed.
    from_an_icon = had_no_streams or (getattr(sys, "frozen", False) and not sys.stderr.isatty())
    unseen = from_an_icon and not options.check
    if advice := system.missing_libraries():
        log.show_failure(advice, unseen=unseen)
        return 1
    try:
        from gui.shell.app import run

        return run(options.design, options.check)
    except Exception as error:
        message = f"pvplanner failed its check: {error}" if options.check else f"pvplanner could not start: {error}"
        log.show_failure(message, traceback.format_exc(), unseen=unseen)
        return 1


def _without_screen(design: str | None) -> int:
    from planner.cli import main as command

    if design:
        source = Path(design)
        report = _unused_pdf(source.stem)
        notice = f"There is no screen to open the app on, so here is the plan for {source}."
    else:
        source = examples()[FIRST]
        report = _unused_pdf("pvplanner-example")
        notice = "There is no screen to open the app on, so here is the plan for the example."
    print(notice, end="\n\n", file=sys.stderr, flush=True)
    if status := command(["plan", str(source)]):
        return status
    return command(["report", str(source), "-o", str(report)])


def _unused_pdf(stem: str) -> Path:
    """No file was asked for, so none is overwritten."""
    path = Path(f"{stem}.pdf")
    number = 1
    while path.exists():
        number += 1
        path = Path(f"{stem}-{number}.pdf")
    return path
