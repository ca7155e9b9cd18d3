"""The data points of a ChemKED file, each with all that holds for it."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ....runtime.errors import ReadError
from ....runtime.problems import warn
from ....runtime.wording import plural
from . import histories
from .histories import History, read_histories
from .mixtures import Mixture, read_mixture
from .quantities import Quantity, read_quantity
from .tree import Section, Tree
from .vocabulary import QUANTITIES, REQUIRED

KEYS = (*QUANTITIES, *REQUIRED, *histories.KEYS, "rcm-data")


class Point(NamedTuple):
    stated: Section
    quantities: dict[str, Quantity]
    """By ChemKED's key."""
    mixture: Mixture
    histories: list[History]
    kept: dict[str, Tree]
    """What RKD cannot hold."""


def read_points(root: Section, folder: Path | None) -> list[Point]:
    points = [_flattened(each) for each in root.sections("datapoints")]
    common = _flattened(root.section("common-properties")) if "common-properties" in root else {}
    for key in (key for key in KEYS if key in common):
        lacking = [point for point in points if key not in point]
        for point in lacking:
            point[key] = common[key]
        if lacking and key not in REQUIRED:
            warn(
                f"{root.file}: the common {key} is also taken for the"
                f" {plural(len(lacking), 'point')} without one"
            )
    return [_point(each, folder) for each in points]


def _flattened(point: Section) -> Section:
    """A copy, with the entries of `rcm-data` beside the others, as before version 0.4."""
    flat = Section(point.file, point.line)
    flat.update(point.others("rcm-data"))
    for key, value in point.section("rcm-data").items() if "rcm-data" in point else ():
        if flat.setdefault(key, value) != value:
            raise point.error(f"{key} has another value in rcm-data")
    return flat


def _point(stated: Section, folder: Path | None) -> Point:
    for key in REQUIRED:
        stated.required(key)
    kept = stated.others(*KEYS)
    quantities: dict[str, Quantity] = {}
    for key in (key for key in QUANTITIES if key in stated):
        unit = "unitless" if key == "equivalence-ratio" else None
        try:
            quantities[key] = read_quantity(stated, key, QUANTITIES[key], unit)
        except ReadError as error:
            if key in REQUIRED:
                raise
            warn(f"{error}; it is not used")
            kept[key] = stated[key]
    mixture = read_mixture(stated.section("composition"), kept)
    return Point(stated, quantities, mixture, read_histories(stated, kept, folder), kept)
