"""Runs a simulation in chunks, on threads, with progress and cancellation.

Results are taken in order. So the answer does not depend on the number of threads, and memory does not depend on
the number of replicates.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Self, TypeVar

import numpy as np

from planner.common.errors import Cancelled
from planner.solver.simulation.tallies import Tallies

T = TypeVar("T")
U = TypeVar("U")

# Called with the share done so far and the name of the current stage.
Progress = Callable[[float, str], None]

_MOST_THREADS = 8


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_THREADS)


@cache
def _keep_freed_memory() -> None:
    """glibc gives freed memory back to the system once it is over twice the largest block yet freed, up to 32 MB.

    Each chunk would then fault its pages in again, which takes as long as its arithmetic. This block is never touched.
    """
    np.empty(31 * 2**20, dtype=np.uint8)


class Runner:
    def __init__(
        self, *, threads: int | None = None, progress: Progress | None = None, cancel: threading.Event | None = None
    ) -> None:
        _keep_freed_memory()
        self.tallies = Tallies()
        self._threads = threads or usable_cores()
        self._pool = ThreadPoolExecutor(self._threads, thread_name_prefix="pvplanner")
        self._progress = progress
        self._cancel = cancel
        self._closed = False
        self._local = threading.local()
        # Workers only queue what they have done, so that `progress` is always called on the caller's thread.
        self._unreported: deque[int] = deque()
        self._stage = ""
        self._start = self._end = 0.0
        self._tables_expected = 1
        self._tables_done = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._closed = True
        self._pool.shutdown(cancel_futures=True)

    @property
    def done(self) -> float:
        """The progress at the end of the present stage."""
        return self._end

    def stage(self, name: str, until: float, tables: int) -> None:
        """Begin a stage that draws about `tables` tables and takes the progress up to `until`."""
        self._stage = name
        self._start, self._end = self._end, until
        self._tables_expected = max(tables, 1)
        self._tables_done = 0
        self.advance(0)

    @property
    def in_worker_thread(self) -> bool:
        """Whether this thread is doing one of the jobs of `each`, which has no other thread to share its work."""
        return getattr(self._local, "in_worker_thread", False)

    def advance(self, tables: int) -> None:
        """Report work done; raises Cancelled if the caller has asked to stop."""
        if self._closed or (self._cancel is not None and self._cancel.is_set()):
            raise Cancelled
        self._unreported.append(tables)
        if self.in_worker_thread:
            return
        while self._unreported:
            self._tables_done += self._unreported.popleft()
        if self._progress is not None:
            share_of_stage = min(1, self._tables_done / self._tables_expected)
            self._progress(self._start + (self._end - self._start) * share_of_stage, self._stage)

    def each(self, job: Callable[[U], T], items: Iterable[U]) -> list[T]:
        """Whole simulations side by side. Each then needs fewer chunks, and so less of Python's own time."""
        if self.in_worker_thread:
            return [job(item) for item in items]

        def in_worker(item: U) -> T:
            self._local.in_worker_thread = True
            try:
                return job(item)
            finally:
                self._local.in_worker_thread = False

        futures = [self._pool.submit(in_worker, item) for item in items]
        for future in futures:
            while not wait([future], timeout=0.05).done:
                self.advance(0)
            self.advance(0)
        return [future.result() for future in futures]

    def chunks(self, job: Callable[[int, int], T], *, replicates: int, chunk: int, done: int = 0) -> Iterator[T]:
        """`job(start, size)` for each chunk, in order, but for the first `done` replicates."""
        waiting: deque[tuple[Future[T], int]] = deque()

        def collect() -> T:
            future, size = waiting.popleft()
            result = future.result()
            self.advance(size)
            return result

        self.advance(done)
        for start in range(done, replicates, chunk):
            size = min(chunk, replicates - start)
            if self.in_worker_thread:
                yield job(start, size)
                self.advance(size)
                continue
            waiting.append((self._pool.submit(job, start, size), size))
            if len(waiting) > 2 * self._threads:
                yield collect()
        while waiting:
            yield collect()
