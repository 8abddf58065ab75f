"""Runs a reader in a process of its own.

A damaged file can make a compiled reader crash, loop or take all memory, and only a process can be stopped from that.
"""

import contextlib
import json
import os
import subprocess
import sys
import threading
import warnings
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from planner.common.errors import InputError
from planner.data.formats.tab import damaged, reading

# The self-contained app has no Python to start, so it starts its own command with this.
FLAG = "--read-apart"
_START = (
    "import sys; sys.path.append(sys.argv.pop(1)); "
    "from planner.data.formats.reader_process import serve; serve(sys.argv[1])"
)
_READY = b"ready\n"
# A virus scanner can hold up a first start for long, which says nothing about the file.
_SECONDS_TO_START = 120
# The time to read a file is this much, and more for its size.
_SECONDS = 10
_BYTES_A_SECOND = 500_000


def _command(reader: str) -> list[str]:
    if getattr(sys, "frozen", False):
        program = Path(sys.executable)
        return [str(program.with_stem("pvplanner")), FLAG, reader]
    return [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[3]), reader]


def read_apart(reader: str, kind: str, content: bytes, extra: bytes = b"", **options: Any) -> Any:
    """What `read` in the module `reader` returns. `kind` names the format, for a message."""
    with subprocess.Popen(
        _command(reader),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as child:
        assert child.stdout is not None
        start_timer = threading.Timer(_SECONDS_TO_START, child.kill)
        seconds = _SECONDS + len(content) / _BYTES_A_SECOND
        try:
            start_timer.start()
            if child.stdout.readline() != _READY:
                raise InputError(f"The reader for {kind} did not start. Try again, or install pvplanner again.")
            start_timer.cancel()
            request = json.dumps([kind, len(content), options]).encode()
            answer, _ = child.communicate(b"".join((request, b"\n", content, extra)), timeout=seconds)
        except subprocess.TimeoutExpired:
            raise InputError(
                f"The file was not read within {seconds:.0f} seconds: it is damaged, or too large. Save it as CSV."
            ) from None
        finally:
            start_timer.cancel()
            start_timer.join()
            child.kill()
    if not answer.endswith(b"\n"):
        raise damaged(kind)
    found, refusal = json.loads(answer)
    if refusal:
        raise InputError(refusal)
    return found


def serve(reader: str) -> NoReturn:
    warnings.simplefilter("ignore")
    read = import_module(f"{__package__}.{reader}").read
    # A library's own printing must not get among the answer, and a windowed program has no sys.stdin.
    with os.fdopen(0, "rb") as source, os.fdopen(os.dup(1), "wb") as sink:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sink.write(_READY)
        sink.flush()
        kind, size, options = json.loads(source.readline())
        files = [source.read(size)]
        if extra := source.read():
            files.append(extra)
        _limit_memory(2 * 10**9 + 40 * size)
        try:
            with reading(kind):
                answer = json.dumps([read(*files, **options), None], default=str)
        except InputError as error:
            answer = json.dumps([None, str(error)])
        sink.write(f"{answer}\n".encode())
    # Tidying up would only keep the caller waiting.
    os._exit(0)


def _limit_memory(most: int) -> None:
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
