"""Worker processes that start as fresh interpreters, and that can be stopped at any moment.

`ProcessPoolExecutor` offers neither. It forks, which is unsafe once pyarrow has started threads,
or else runs the user's script again in each worker. And if one of its workers is killed while it
sends a result, the parent waits for the rest of that result for ever.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_LENGTH_BYTES = 8


def can_start_workers() -> bool:
    """A frozen or embedding program has no interpreter to start."""
    name = os.path.basename(sys.executable or "").lower()
    return name.startswith(("python", "pypy")) and not getattr(sys, "frozen", False)


class Workers(Executor):
    """Each worker has a thread here, which sends it one call at a time and awaits the answer."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count, "chemschema-worker")
        self._local = threading.local()
        self._lock = threading.Lock()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._is_shut_down = False

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return self._threads.submit(self._call, fn, args, kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Always ends the calls that are under way, too. Workers hold nothing worth saving."""
        with self._lock:
            self._is_shut_down = True
        for process in self._processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            with suppress(OSError), process:  # Closes its pipes, and waits.
                pass

    def _call(self, function: Callable[..., T], args: Any, kwargs: Any) -> T:
        process = self._process()
        assert process.stdin and process.stdout
        try:
            _send(process.stdin, pickle.dumps((function, args, kwargs), pickle.HIGHEST_PROTOCOL))
            answer = _receive(process.stdout)
        except (OSError, EOFError) as error:
            raise BrokenExecutor from error
        if not answer:
            return function(*args, **kwargs)
        result: T
        result, raised = pickle.loads(answer)
        if raised is not None:
            raise raised
        return result

    def _process(self) -> subprocess.Popen[bytes]:
        """This thread's worker, which starts when it is first needed."""
        with self._lock:
            if self._is_shut_down:
                raise BrokenExecutor
            if not hasattr(self._local, "process"):
                self._local.process = _started()
                self._processes.append(self._local.process)
        process: subprocess.Popen[bytes] = self._local.process
        return process


def _started() -> subprocess.Popen[bytes]:
    # In a group of its own, so that Ctrl-C reaches only the parent, which then stops it.
    return subprocess.Popen(
        [sys.executable, "-c", _START, *(path for path in sys.path if isinstance(path, str))],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def serve() -> None:
    """A worker's whole life: answer the calls on standard input until the parent is gone."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What Cantera prints must not get among the answers.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    calls: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                calls.put(_receive(requests))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError):
        while True:
            _send(answers, _answer(calls.get()))


def _answer(request: bytes) -> bytes:
    """Empty if the call names a class of the user's script. The parent then makes it itself."""
    try:
        function, args, kwargs = pickle.loads(request)
    except (AttributeError, ImportError):
        return b""
    try:
        return pickle.dumps((function(*args, **kwargs), None), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        return pickle.dumps((None, error))


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    head = pipe.read(_LENGTH_BYTES)
    length = int.from_bytes(head)
    message = pipe.read(length)
    if len(head) < _LENGTH_BYTES or len(message) < length:
        raise EOFError
    return message
