"""Matrices in every form and value type."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....generated.xsams import classes as xs
from ....runtime.node import Node
from ....runtime.problems import quote
from ....runtime.values import DOUBLE, INTEGER
from ...common.bindings import view
from ..data.values import unit_name
from .series import MAX_GENERATED_NUMBERS, ArrayError

Entries = NDArray[np.int64 | np.float64 | np.complex128]

_FULL_FORMS = ("arbitrary", "asymmetric")
_SQUARE_FORMS = ("symmetric", "diagonal", "antidiagonal")
_PAIR = re.compile(r"\(([^(),]+),([^(),]+)\)")
_PARENTHESES_OR_WORD = re.compile(r"\([^()]*\)|\S+")


@dataclass(frozen=True, slots=True, eq=False)
class Matrix:
    """A whole matrix, with the names of its rows and columns."""

    values: Entries
    """All rows and columns. Binary entries are the integers 0 and 1."""
    row_names: tuple[str, ...]
    column_names: tuple[str, ...]
    unit: str | None


def matrix(data: Node) -> Matrix:
    """The whole matrix, with the entries that its form implies filled in.

    Args:
        data: A MatrixData.

    Example:
        >>> data = xsams.MatrixData(
        ...     row_refs=["x", "y"], col_refs=["x", "y"], matrix=["1", "2", "3"], nrows=2, ncols=2,
        ...     form="symmetric", values=xsams.MatrixValues.REAL, units=xsams.Units("au"),
        ... )
        >>> xsams.matrix(data).values.tolist()
        [[1.0, 2.0], [2.0, 3.0]]
    """
    data = view(data, xs.MatrixData)
    form, entries = checked_entries(data)
    if form in _FULL_FORMS:
        values = entries.reshape(data.nrows, data.ncols)
    elif form == "symmetric":
        values = np.zeros((data.nrows, data.ncols), dtype=entries.dtype)
        rows, columns = np.triu_indices(data.nrows)
        values[rows, columns] = values[columns, rows] = entries
    else:
        # An antidiagonal is listed from left to right, which is from the bottom up.
        values = np.diag(entries)[:: 1 if form == "diagonal" else -1]
    names = tuple(data.row_refs or ()), tuple(data.col_refs or ())
    return Matrix(values, *names, unit_name(data.units))


def checked_entries(data: xs.MatrixData) -> tuple[str, Entries]:
    """The form and the entries as listed, once all counts and limits have been checked."""
    form = (data.form or "").strip()
    expected = _entry_count(form, data.nrows, data.ncols)
    for names, count, what in (
        (data.row_refs, data.nrows, "row"),
        (data.col_refs, data.ncols, "column"),
    ):
        if names and len(names) != count:
            cause = f"the matrix has {count} {what}s, but {len(names)} {what} names"
            raise ArrayError(cause, "count-mismatch")
    if data.values not in _READERS or data.matrix is None:
        raise ArrayError("the matrix lacks its entries, or a known kind of value")
    words = data.matrix
    if data.values == "complex":
        words = _complex_words(words, expected)
    if len(words) != expected:
        shape = f"a {data.nrows} by {data.ncols} matrix of the form {form}"
        raise ArrayError(f"{shape} needs {expected} entries, not {len(words)}", "count-mismatch")
    read, dtype = _READERS[data.values]
    entries = np.empty(expected, dtype=dtype)
    for position, word in enumerate(words):
        try:
            entries[position] = read(word)
        except (ValueError, OverflowError):
            cause = f"entry {position + 1} of the matrix, {quote(word)}, is not {data.values}"
            raise ArrayError(cause, "bad-matrix") from None
    return form, entries


def _entry_count(form: str, nrows: int | None, ncols: int | None) -> int:
    if nrows is None or ncols is None:
        raise ArrayError("the matrix lacks its number of rows or of columns")
    if min(nrows, ncols) < 0:
        raise ArrayError("the matrix has a negative number of rows or of columns", "bad-matrix")
    if max(nrows, 1) * max(ncols, 1) > MAX_GENERATED_NUMBERS:
        cause = f"the matrix passes the limit of {MAX_GENERATED_NUMBERS:,} entries"
        raise ArrayError(cause, "too-large")
    if form in _FULL_FORMS:
        return nrows * ncols
    if form not in _SQUARE_FORMS:
        forms = ", ".join(_FULL_FORMS + _SQUARE_FORMS)
        raise ArrayError(
            f"the matrix has the form {quote(form)}, which is not one of {forms}", "bad-matrix"
        )
    if nrows != ncols:
        raise ArrayError(f"a {form} matrix is square, not {nrows} by {ncols}", "count-mismatch")
    return nrows * (nrows + 1) // 2 if form == "symmetric" else nrows


def _complex_words(words: list[str], expected: int) -> list[str]:
    """One word for each entry, from `(1, 2)` and from a list of real and imaginary parts."""
    words = _PARENTHESES_OR_WORD.findall(" ".join(words))
    if len(words) == 2 * expected and not re.search(r"[ijJ(]", "".join(words)):
        return [f"({a},{b})" for a, b in zip(words[::2], words[1::2], strict=True)]
    return words


def _real(word: str) -> float:
    return DOUBLE.parse(word.replace("D", "e").replace("d", "e"))


def _imaginary(word: str) -> complex:
    return complex(0, _real(word[:-1] if word[-1] in {"i", "j", "I", "J"} else word))


def _complex(word: str) -> complex:
    if pair := _PAIR.fullmatch(word):
        return complex(_real(pair[1]), _real(pair[2]))
    if "_" in word:
        raise ValueError
    return complex(re.sub(r"i(?=\)?$)", "j", word.lower().replace("d", "e")))


_READERS: dict[
    str, tuple[Callable[[str], complex], type[np.int64 | np.float64 | np.complex128]]
] = {
    "binary": (("0", "1").index, np.int64),
    "integer": (INTEGER.parse, np.int64),
    "real": (_real, np.float64),
    "imaginary": (_imaginary, np.complex128),
    "complex": (_complex, np.complex128),
}
