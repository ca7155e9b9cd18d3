"""Pausing the garbage collector while a document is built."""

import gc
from contextlib import AbstractContextManager, nullcontext


class _Pause:
    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        gc.enable()


_PAUSE, _NO_PAUSE = _Pause(), nullcontext()


def collection_paused() -> AbstractContextManager[None]:
    """Documents are trees, so looking for cycles while one is built or walked only costs time.

    It makes no object: after a `read`, the first one starts a collection over the whole document.
    """
    if not gc.isenabled():
        return _NO_PAUSE
    gc.disable()
    return _PAUSE
