"""The `pvplanner` command. Results go to standard output; progress, warnings and errors to standard error."""

import io
import os
import sys
from collections.abc import Sequence

from planner.common.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected stream would otherwise take a legacy code page, and fail on a name in another script.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        from planner.cli.arguments import joined, parser

        options = parser().parse_args(joined(sys.argv[1:] if arguments is None else arguments))
        from planner.cli import commands

        status: int = getattr(commands, options.command)(options) or 0
        sys.stdout.flush()
    except InputError as error:
        print(f"pvplanner: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("pvplanner: stopped.", file=sys.stderr)
        return INTERRUPTED
    except OSError as error:
        # Files are reported where they are read and written, so this is standard output. Python flushes it
        # once more at exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        print(f"pvplanner: {error.strerror or error}.", file=sys.stderr)
        return BAD_INPUT
    return status
