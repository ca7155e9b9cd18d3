"""What a long run of the generator is doing, on standard error."""

from __future__ import annotations

import time
from collections.abc import Callable

Progress = Callable[[str], None]
"""Is told each step as it begins."""

QUIET_SECONDS = 3.0


def unreported(step: str) -> None:
    """The `Progress` that shows nothing."""


def when_slow(say: Callable[[str], None]) -> Progress:
    """Says the current step every few seconds, so that a short run says nothing."""
    start = last = time.monotonic()

    def tell(step: str) -> None:
        nonlocal last
        now = time.monotonic()
        if now - last >= QUIET_SECONDS:
            last = now
            say(f"{now - start:.0f} s: {step}")

    return tell
