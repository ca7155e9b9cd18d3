"""Arguments and options that several commands take, and how their values are read."""

from __future__ import annotations

import math
from typing import Annotated

import typer

from .._registry import ENTRIES
from .help import THERMOML

_MOST_POINTS = 1_000_000


def _format_name(name: str | None) -> str | None:
    names = [entry.name for entry in ENTRIES]
    if name is not None and name not in names:
        raise typer.BadParameter(f"{name!r} is not one of {', '.join(names)}")
    return name


_NAMES = "|".join(entry.name for entry in ENTRIES)
FormatName = Annotated[str, typer.Argument(metavar=_NAMES, callback=_format_name)]
Paths = Annotated[
    list[str], typer.Argument(help="Files, folders or archives; - is standard input.")
]
File = Annotated[str, typer.Argument(help="A ThermoML, XSAMS or Chemkin file.")]
Only = Annotated[
    str | None,
    typer.Option(
        metavar=_NAMES,
        callback=_format_name,
        help="Read only files of this format, and skip the others.",
    ),
]
Bindings = Annotated[
    list[str] | None,
    typer.Option(
        metavar="PACKAGE", help="Read with a package that you generated: its name or its folder."
    ),
]
Identify = Annotated[
    bool,
    typer.Option(
        "--identify",
        help="Look up the CAS numbers, InChIKeys and SMILES that compounds lack.",
        rich_help_panel=THERMOML,
    ),
]
Workers = Annotated[
    int | None,
    typer.Option(
        "--workers", "-j", min=1, help="How many processes to use. By default, one for each core."
    ),
]


def parse_values(text: str, option: str) -> list[float]:
    """`a,b,c`, or `first:last:count` for evenly spaced values."""
    if ":" not in text:
        return [_number(part, option) for part in text.split(",")]
    parts = [_number(part, option) for part in text.split(":")]
    if len(parts) != 3 or not parts[2].is_integer() or not 2 <= parts[2] <= _MOST_POINTS:
        raise typer.BadParameter("expected FIRST:LAST:COUNT, such as 300:400:11", param_hint=option)
    first, last, steps = parts[0], parts[1], int(parts[2]) - 1
    return [first + (last - first) * step / steps for step in range(steps)] + [last]


def _number(text: str, option: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise typer.BadParameter(f"{text!r} is not a number", param_hint=option)
