"""Numbers that a document keeps in other files. Nothing is ever fetched."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError, ReadError
from ....runtime.node import Node
from ....runtime.problems import Problem, quote, report
from ....runtime.reading.salvage import salvage
from ....runtime.source import load_source
from ....runtime.text.decoding import decode
from ....runtime.values import DOUBLE, ListOf
from ...equations.functions import Array
from ..data.contents import any_view, walk

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://([^?#]*)")
_NUMBERS = ListOf(DOUBLE)


class DataFileError(ChemSchemaError):
    """Numbers are in a file that cannot, or may not, be read."""


def data_files(item: Node) -> list[str]:
    """The name in each DataFile and ErrorFile, once. They are never fetched.

    Args:
        item: A document, or any part of one.

    Example:
        >>> xsams.data_files(xsams.DataSeries(data_file="sigma.txt"))
        ['sigma.txt']
    """
    return list(dict.fromkeys(name.strip() for name in _names(any_view(item))))


def read_numbers(name: str, folder: str | os.PathLike[str] | None) -> Array:
    """The numbers of a file in `folder`. Of a URL, only the last part is used."""
    if folder is None:
        raise DataFileError(
            f"the numbers are in the file {quote(name.strip())}, which is never fetched;"
            " name the folder that holds it"
        )
    if not isinstance(folder, str | os.PathLike):
        raise DataFileError(f"expected the path of a folder, not {type(folder).__name__}")
    path = _inside(Path(folder), name.strip())
    text = decode(load_source(path))
    problems = list(text.repairs)
    try:
        numbers: object = _NUMBERS.parse(text.utf8.decode())
    except ValueError:
        salvaged = salvage(_NUMBERS, text.utf8.decode())
        if salvaged.value is None:
            raise ReadError(salvaged.message, text.name) from None
        numbers = salvaged.value
        problems.append(Problem("warning", salvaged.code, salvaged.message))
    report(text.name, problems, strict=False)
    return np.array(numbers, dtype=np.float64)


def _names(item: Node) -> Iterator[str]:
    for node in walk(item):
        if isinstance(node, xs.DataSeries) and node.data_file is not None:
            yield node.data_file
        elif isinstance(node, xs.SeriesAccuracy) and node.error_file is not None:
            yield node.error_file


def _inside(folder: Path, name: str) -> Path:
    url = _URL.match(name)
    try:
        root = folder.resolve()
        path = (root / (unquote(url[1].rpartition("/")[2]) if url else name)).resolve()
        if not path.is_relative_to(root):
            raise DataFileError(f"the file name {quote(name)} leads out of the folder {folder}")
        if path.is_file():
            return path
    # Before Python 3.13, a loop of links is a RuntimeError.
    except (OSError, ValueError, RuntimeError) as error:
        raise DataFileError(f"{quote(name)} is not a usable file name") from error
    raise DataFileError(f"the folder {folder} has no file for {quote(name)}")
