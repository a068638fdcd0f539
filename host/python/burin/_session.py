"""Takes turns on one of the library's renderers."""

import os
import threading
from collections.abc import Callable
from typing import TypeVar

from ._library import Error, core, notify
from ._stages import Stages

T = TypeVar("T")


class Session:
    def __init__(self, backend: str, threads: int) -> None:
        if not isinstance(backend, str) or not isinstance(threads, int) or abs(threads) >= 2**31:
            raise Error('backend must be "auto", "cuda" or "cpu", and threads a whole number')
        self.options = (backend, threads)
        self._open()

    def _open(self) -> None:
        self._core = core.Renderer(*self.options)
        self._process = os.getpid()
        self._lock = threading.RLock()
        self._stages: Stages | None = None
        self.busy = False
        # Having no GPU is no cause for a warning.
        for line in self._core.take_notices():
            if not line.startswith("using the CPU"):
                notify(line)

    def call(self, job: Callable[[core.Renderer], T], stages: Stages | None = None) -> T:
        """Runs the job with those stages, and then gives its notices as warnings."""
        if self._process != os.getpid():  # A forked process has neither the threads nor the GPU of its parent.
            _inherited.append(self._core)
            self._open()
        with self._lock:
            if self.busy:
                raise Error("a stage cannot use the renderer that runs it")
            self.busy = True
            try:
                if stages is not self._stages:
                    self._core.replace_stages(stages)
                    self._stages = stages
                result = job(self._core)
            finally:
                self.busy = False
                notices = self._core.take_notices()
        for line in notices:
            notify(line)
        return result

    def __reduce__(self) -> tuple[Callable[[str, int], "Session"], tuple[str, int]]:
        return shared_session, self.options


_inherited: list[core.Renderer] = []
_of_thread = threading.local()


def shared_session(backend: str, threads: int) -> Session:
    """Each thread keeps its last session, and with it the last scan."""
    last: Session | None = getattr(_of_thread, "session", None)
    if last and last.busy:
        return Session(backend, threads)
    if not last or last.options != (backend, threads):
        last = _of_thread.session = Session(backend, threads)
    return last
