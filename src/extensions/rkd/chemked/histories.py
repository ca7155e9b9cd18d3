"""A point's histories, in any of ChemKED's three spellings."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ....runtime.problems import quote
from ..data import vocabulary as names
from .quantities import NUMBER, in_rkd_unit
from .tree import MAX_BYTES, Section, Tree

KEYS = ("time-histories", "time-history", "volume-history")


class History(NamedTuple):
    name: str
    time_unit: str
    unit: str
    times: tuple[str, ...]
    values: tuple[str, ...]


def read_histories(point: Section, kept: dict[str, Tree], folder: Path | None) -> list[History]:
    """What RKD cannot hold is added to `kept`. `folder` has the files that the histories name."""
    histories: list[History] = []
    unusable: list[Tree] = []
    for key in (key for key in KEYS if key in point):
        for stated in point.sections(key):
            holder, columns = _columns(stated)
            if not columns:
                unusable.append(stated)
                continue
            rows = _rows(holder, folder)
            times, time_unit = _column(holder, "time", "time", rows)
            for name, column_key in columns.items():
                values, unit = _column(holder, column_key, name, rows)
                histories.append(History(name, time_unit, unit, times, values))
            subject = f"the {' and '.join(columns)} history"
            others = holder.others("type", "time", "values", *columns.values())
            if "uncertainty" in others and "column" in holder.section("uncertainty"):
                others["rows"] = rows
            kept.update({f"{other} of {subject}": value for other, value in others.items()})
    if unusable:
        kept["time-histories"] = unusable
    return histories


def _columns(stated: Section) -> tuple[Section, dict[str, str]]:
    """What holds the values, and for each quantity that RKD has, the key of its column."""
    if "type" in stated and "values" in stated:
        name = stated.text("type")
        key = name if name in stated else "quantity"
        return stated, {name: key} if name in names.STATES else {}
    holder = stated if "values" in stated else stated.section("quantity")
    return holder, {name: name for name in names.STATES if name in holder}


def _rows(holder: Section, folder: Path | None) -> list[Tree]:
    values = holder.required("values")
    if not isinstance(values, Section):
        return holder.entries("values")
    name = values.text("filename")
    if folder is None:
        raise values.error(f"its history is in the file {quote(name)}, so give a path, not bytes")
    try:
        path = (folder / name).resolve()
        if not path.is_relative_to(folder.resolve()) or not path.is_file():
            raise values.error(f"the history {quote(name)} is not in this file's folder")
        if path.stat().st_size > MAX_BYTES:
            raise values.error(f"{quote(name)} is larger than the limit of {MAX_BYTES:,} bytes")
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, ValueError) as error:
        raise values.error(f"the history {quote(name)} cannot be read: {error}") from None
    filled = (line for line in map(str.strip, lines) if line and not line.startswith("#"))
    return [[cell.strip() for cell in line.split(",")] for line in filled]


def _column(holder: Section, key: str, name: str, rows: list[Tree]) -> tuple[tuple[str, ...], str]:
    column = holder.section(key)
    if not re.fullmatch("[0-9]{1,3}", column.text("column")):
        raise column.error("a column is a number from 0")
    if key != "time" and column.text("column") == holder.section("time").text("column"):
        raise column.error(f"the time and the {name} have the same column")
    position = int(column.text("column"))
    texts: list[str] = []
    for number, row in enumerate(rows, 1):
        text = row[position] if isinstance(row, list) and position < len(row) else None
        if not isinstance(text, str) or not NUMBER.fullmatch(text):
            raise holder.error(f"row {number} of the history has no number in column {position}")
        texts.append(text)
    texts, unit = in_rkd_unit(texts, column.text("units"), name, column)
    return tuple(texts), unit
