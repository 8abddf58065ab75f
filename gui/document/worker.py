"""Runs slow work off the main thread, so that only the latest request is ever answered."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from planner.common.errors import Cancelled, InputError

# Called with the share that is done, and the name of the stage.
Progress = Callable[[float, str], None]
Job = Callable[[Progress, threading.Event], object]

_PROGRESS_STEPS = 200


class Worker(QObject):
    done = Signal(object)
    # With an InputError. Any other exception is raised again on the main thread, after `crashed`.
    refused = Signal(object)
    crashed = Signal()
    progressed = Signal(float, str)
    _posted = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1, thread_name_prefix="pvplanner-worker")
        # The current job's cancel flag, which is also how its messages are told from a stale job's.
        self._current: threading.Event | None = None
        self._closed = False
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, job: Job) -> None:
        """Run `job(progress, cancel)`, in place of any earlier job."""
        self.cancel()
        if not self._closed:
            self._current = threading.Event()
            self._pool.submit(self._run, job, self._current)

    def cancel(self) -> None:
        if self._current is not None:
            self._current.set()
            self._current = None

    def post(self, cancel: threading.Event, announce: Callable[[], None]) -> None:
        """From the job with this flag: call `announce` on the main thread, unless the job is stale by then."""
        self._posted.emit(cancel, announce)

    def close(self) -> None:
        """Cancel, and wait until the thread has ended."""
        self._closed = True
        self.cancel()
        self._pool.shutdown()

    def _run(self, job: Job, cancel: threading.Event) -> None:
        last_shown: tuple[int, str] | None = None

        def progress(share: float, stage: str) -> None:
            nonlocal last_shown
            step = int(_PROGRESS_STEPS * share)
            if (step, stage) != last_shown:
                last_shown = (step, stage)
                self.post(cancel, partial(self.progressed.emit, share, stage))

        try:
            if not cancel.is_set():
                self.post(cancel, partial(self._finish, job(progress, cancel)))
        except Cancelled:
            pass
        except Exception as error:
            self.post(cancel, partial(self._fail, error))

    def _deliver(self, cancel: threading.Event, announce: Callable[[], None]) -> None:
        if cancel is self._current:
            announce()

    def _finish(self, result: object) -> None:
        self._current = None
        self.done.emit(result)

    def _fail(self, error: Exception) -> None:
        self._current = None
        if not isinstance(error, InputError):
            self.crashed.emit()
            raise error
        self.refused.emit(error)
