"""Whether the rules that judge plausibility run. They can only warn, and some load numpy."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar

_is_checked: ContextVar[bool] = ContextVar("is_checked", default=True)


def checks_plausibility() -> bool:
    return _is_checked.get()


@contextmanager
def without_plausibility() -> Generator[None]:
    """For callers that would drop the warnings, as `write` and a strict `read` do."""
    token = _is_checked.set(False)
    try:
        yield
    finally:
        _is_checked.reset(token)
