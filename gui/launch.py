"""Starts the app, or says why it cannot start. Qt is not imported until a window is known to be possible."""

import argparse
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path

from gui.platform import log, system
from planner.cli import main as command
from planner.examples import FIRST, examples
from planner.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    streamless = log.stand_in_for_streams()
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
    unseen = not options.check and (streamless or (getattr(sys, "frozen", False) and not sys.stderr.isatty()))
    if advice := system.missing_libraries():
        log.show_failure(advice, unseen=unseen)
        return 1
    try:
        from gui.shell.app import run

        return run(options.design, options.check)
    except Exception as error:
        log.show_failure(
            f"pvplanner {'failed its check' if options.check else 'could not start'}: {error}",
            traceback.format_exc(),
            unseen=unseen,
        )
        return 1


def _without_screen(design: str | None) -> int:
    source = Path(design) if design else examples()[FIRST]
    stem = source.stem if design else "pvplanner-example"
    # No file was asked for, so none is overwritten.
    names = (Path(f"{stem}{f'-{i}' if i > 1 else ''}.pdf") for i in range(1, 10**6))
    output = next(name for name in names if not name.exists())
    what = source if design else "the example"
    print(f"There is no screen to open the app on, so here is the plan for {what}.\n", file=sys.stderr, flush=True)
    return command(["plan", str(source)]) or command(["report", str(source), "-o", str(output)])
