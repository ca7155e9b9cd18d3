"""A report from the sheets of a workbook, or from a CSV file."""

from __future__ import annotations

from typing import Literal, overload

from .....generated.thermoml import classes
from .....runtime.node import Node
from .....runtime.problems import warn
from .....runtime.source import SourceLike
from ....common.authoring import AuthoringError
from ....common.bindings import original, view
from ..reports import Bindings, R_co, new_report
from .about import About, add_compounds, citation_of, key_of, read_about
from .cells import Constant
from .datasets import add_sheet
from .grids import read_grids
from .layout import Layout, lay_out
from .numbers import NumberReader

Mark = Literal[".", ","]


@overload
def read_spreadsheet(
    source: SourceLike,
    about: SourceLike | None = None,
    *,
    decimal: Mark | None = None,
    encoding: str | None = None,
    bindings: None = None,
) -> classes.DataReport: ...
@overload
def read_spreadsheet(
    source: SourceLike,
    about: SourceLike | None = None,
    *,
    decimal: Mark | None = None,
    encoding: str | None = None,
    bindings: Bindings[R_co],
) -> R_co: ...
def read_spreadsheet(
    source: SourceLike,
    about: SourceLike | None = None,
    *,
    decimal: Mark | None = None,
    encoding: str | None = None,
    bindings: Bindings[Node] | None = None,
) -> Node:
    """A new report with a data set for each table of a CSV file or a workbook.

    Args:
        source: A .csv or .xlsx file. Its headings give quantities and units, as `T (°C)` does.
        about: A file with the citation, the compounds and the phases, unless `source` has them.
            `chemschema thermoml import --template` prints one to fill in.
        decimal: The decimal mark, for a file whose numbers do not show it.
        encoding: That of a CSV file that is neither UTF-8 nor UTF-16.
        bindings: As in `new_report`.

    Example:
        >>> report = thermoml.read_spreadsheet("examples/spreadsheet-densities.csv")
        >>> thermoml.datasets(report)[0].system
        'ethanol + water'
    """
    if decimal not in (None, ".", ","):
        raise AuthoringError(f"the decimal mark is '.' or ',', not {decimal!r}")
    grids = read_grids(source, encoding)
    extra = [] if about is None else read_grids(about, encoding)
    numbers = NumberReader(grids + extra, decimal)
    common = [row for grid in extra for row in grid.rows]
    tables: list[tuple[str, Layout]] = []
    for grid in grids:
        if (layout := lay_out(grid)).body:
            tables.append((grid.name, layout))
        elif any(key_of(cell.text) for row in grid.rows for cell in row[:2]):
            common += grid.rows
        elif grid.rows:
            warn(f"{grid.name} has no table of numbers, and is left out")
    name = grids[0].name.partition(", sheet ")[0] if grids else "the workbook"
    if not tables:
        raise AuthoringError(f"{name}: found no numbers under a row of headings")
    shared = read_about(common, is_strict=True)
    of_sheets = [_about_sheet(layout) for _, layout in tables]
    for each in of_sheets:
        shared.take_report(each)
    if lacking := [key for key in ("title", "compounds") if not shared.texts(key)]:
        raise AuthoringError(
            f"{name}: found no row for the {' and the '.join(lacking)};"
            " fill in what `chemschema thermoml import --template` prints, and pass it with --about"
        )
    citation = citation_of(shared)
    new = new_report(citation) if bindings is None else new_report(citation, bindings=bindings)
    report = view(new, classes.DataReport)
    add_compounds(report, shared, numbers)
    used: set[str] = set()
    for (name, layout), of_sheet in zip(tables, of_sheets, strict=True):
        used |= add_sheet(report, name, layout, shared, of_sheet, numbers)
    optional = [*shared.constants]
    for each in (shared, *of_sheets):
        optional += [*each.defaults, *map(Constant._make, each.methods.items())]
    for text, cell in optional:
        if cell.place not in used:
            warn(f"{cell.place}: no sheet has a use for {text!r}")
    return original(report)


def _about_sheet(layout: Layout) -> About:
    about = read_about(layout.above, is_strict=False)
    count = len(about.constants)
    read_about(layout.below, is_strict=False, about=about)
    # Below the table a condition cannot be a subheading, so it yields to those.
    about.defaults += about.constants[count:]
    del about.constants[count:]
    return about
