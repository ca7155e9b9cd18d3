"""Costly files that all of pytest-xdist's workers share."""

import os
from contextlib import contextmanager

try:
    import fcntl
except ImportError:  # On Windows each worker makes its own.
    fcntl = None


def shared_folder(tmp_path_factory, name, fill):
    """A folder that the first worker to ask has filled, by calling `fill` with it."""
    base = tmp_path_factory.getbasetemp()
    if fcntl and "PYTEST_XDIST_WORKER" in os.environ:
        base = base.parent
    folder, done = base / name, base / f"{name}.done"
    with _locked(base / f"{name}.lock"):
        if not done.exists():
            folder.mkdir(exist_ok=True)
            fill(folder)
            done.touch()
    return folder


@contextmanager
def _locked(path):
    with path.open("w") as file:
        if fcntl:
            fcntl.flock(file, fcntl.LOCK_EX)
        yield
