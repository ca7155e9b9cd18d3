"""Keeps a short command from loading what it will not use."""

from __future__ import annotations

import sys


class _NoPandas:
    def find_spec(self, name: str, *_: object) -> None:
        if name == "pandas":
            raise ImportError(name)


def start_arrow_without_pandas() -> None:
    """Arrow imports pandas for its first array, which takes a fifth of a query's time.

    It tries only once unless it is asked for a data frame, and others can still import pandas.
    """
    if "pyarrow" in sys.modules:
        return
    import pyarrow as pa

    finder = _NoPandas()
    sys.meta_path.insert(0, finder)
    try:
        pa.array([])
    finally:
        sys.meta_path.remove(finder)
