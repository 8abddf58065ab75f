"""Runs a simulation in chunks, on threads, with progress and cancellation.

Results are taken in order. So the answer does not depend on the number of threads, and memory does not depend on
the number of replicates.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self, TypeVar

from planner.errors import Cancelled

T = TypeVar("T")

# Called with the share done so far and the name of the current stage.
Progress = Callable[[float, str], None]

_MOST_THREADS = 8


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_THREADS)


class Runner:
    def __init__(
        self, *, threads: int | None = None, progress: Progress | None = None, cancel: threading.Event | None = None
    ) -> None:
        self._threads = threads or usable_cores()
        self._pool = ThreadPoolExecutor(self._threads, thread_name_prefix="pvplanner")
        self._progress, self._cancel = progress, cancel
        self._stage, self._start, self._end, self._expected, self._done = "", 0.0, 0.0, 1, 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def stage(self, name: str, until: float, tables: int) -> None:
        """Begin a stage that draws about `tables` tables and takes the progress up to `until`."""
        self._stage, self._start, self._end, self._expected, self._done = name, self._end, until, max(tables, 1), 0
        self.advance(0)

    def advance(self, tables: int) -> None:
        """Report work done; raises Cancelled if the caller has asked to stop."""
        if self._cancel is not None and self._cancel.is_set():
            raise Cancelled
        self._done += tables
        if self._progress is not None:
            self._progress(self._start + (self._end - self._start) * min(1, self._done / self._expected), self._stage)

    def chunks(self, job: Callable[[int, int], T], *, replicates: int, chunk: int) -> Iterator[T]:
        """`job(start, size)` for each chunk, in order."""
        waiting: deque[tuple[Future[T], int]] = deque()

        def collect() -> T:
            future, size = waiting.popleft()
            result = future.result()
            self.advance(size)
            return result

        for start in range(0, replicates, chunk):
            size = min(chunk, replicates - start)
            waiting.append((self._pool.submit(job, start, size), size))
            if len(waiting) > 2 * self._threads:
                yield collect()
        while waiting:
            yield collect()
