"""A report from the sheets of a workbook, or from a CSV file."""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Literal, overload

import numpy as np

from .....generated.thermoml import classes
from .....runtime.errors import ChemSchemaError
from .....runtime.node import Node
from .....runtime.problems import collecting_warnings, warn
from .....runtime.source import SourceLike
from .....runtime.wording import plural
from ....common.authoring import AuthoringError
from ....common.bindings import original, view
from .. import frames, roles
from ..blocks import add_dataset
from ..data import Data, lacks_coverage, plain_numbers
from ..frames import Quantity
from ..headings import HeadingReader
from ..links import Links
from ..names import names_of
from ..reports import Bindings, R_co, new_report
from .about import About, Constant, add_compounds, citation_of, key_of, read_about
from .columns import cells_by_heading, labelled
from .grids import Cell, read_grids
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
        if (layout := lay_out(grid)).points:
            tables.append((grid.name, layout))
        elif any(key_of(cell.text) for row in grid.rows for cell in row[:2]):
            common += grid.rows
        elif grid.rows:
            warn(f"{grid.name} has no table of numbers, and is left out")
    name = grids[0].name.partition(", sheet ")[0] if grids else "the workbook"
    if not tables:
        raise AuthoringError(f"{name}: found no numbers under a row of headings")
    shared = read_about(common, is_strict=True)
    owns = [read_about(layout.above, is_strict=False) for _, layout in tables]
    for own in owns:
        shared.take_report(own)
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
    for (name, layout), own in zip(tables, owns, strict=True):
        used |= _Table(report, name, shared, own, numbers).add(layout)
    methods = [pair for each in (shared, *owns) for pair in each.methods.items()]
    for text, cell in [*shared.constants, *methods]:
        if cell.place not in used:
            warn(f"{cell.place}: no sheet has a use for {text!r}")
    return original(report)


class _Table:
    """The data of one sheet, with its own settings before those of all sheets."""

    def __init__(
        self,
        report: classes.DataReport,
        name: str,
        shared: About,
        own: About,
        numbers: NumberReader,
    ) -> None:
        self._report, self._name, self._shared, self._numbers = report, name, shared, numbers
        self._about = About(shared.values | own.values, own.methods, own.constants)
        self._used: set[str] = set()
        self._settings: set[str] = set()
        self._phases = self._about.items("phases")
        with self._placed():
            if not self._phases:
                raise AuthoringError("found no row for the phases, such as: phases, Liquid")
            self._components = self._find_components()
            self._links = Links(report, names_of(report), self._components, self._phases)
            self._members = self._links.substances[: len(self._components)]
            vocabulary, phases = self._links.names.vocabulary, self._links.phase_names
        self._reader = HeadingReader(vocabulary, self._members, phases, needs_units=True)

    def add(self, layout: Layout) -> set[str]:
        """Returns the places of the settings that were used."""
        columns = cells_by_heading(layout.headings, layout.points, self._about.texts("ignore"))
        starts = {each.heading: each.cell for each in self._readable(self._about.constants)}
        sections = [starts | point.section for point in layout.points]
        for text, cell in sections[-1].items():
            self._settings.add(cell.place)
            gaps = (Cell("", point.cells[0].place) for point in layout.points)
            columns[Cell(text, cell.place)] = [
                s.get(text, g) for s, g in zip(sections, gaps, strict=True)
            ]
        heading = next((each for each in columns if key_of(each.text) == "method"), None)
        methods = [cell.text for cell in columns.pop(heading)] if heading else [""] * len(sections)
        for method in dict.fromkeys(methods):
            rows = [n for n, each in enumerate(methods) if each == method]
            self._add_rows({h: [cells[n] for n in rows] for h, cells in columns.items()}, method)
        return self._used

    def _add_rows(self, cells: dict[Cell, list[Cell]], method: str) -> None:
        quantities, names = self._quantities(cells), self._links.names
        with self._placed():
            quantities = roles.with_compounds(quantities, names, self._members)
            quantities = [each._replace(data=self._settled(each, method)) for each in quantities]
            properties, conditions = roles.split(
                quantities, names, len(self._members), self._links.phase_names
            )
            if not properties:
                raise AuthoringError("none of its columns is a property")
        held = [(e.values, e.lower_limit, e.upper_limit) for e in properties]
        is_empty = np.all(
            [np.isnan(plain_numbers(c)) for own in held for c in own if c is not None], axis=0
        )
        if is_empty.any():
            first = next(iter(cells.values()))[int(is_empty.argmax())]
            rows = plural(int(is_empty.sum()), "row")
            warn(f"{first.place}: left out {rows} without a property's value")
            if not is_empty.all():
                kept = np.flatnonzero(~is_empty)
                self._add_rows({h: [own[n] for n in kept] for h, own in cells.items()}, method)
            return
        self._check_conditions(quantities, conditions, cells)
        with self._placed():
            properties, conditions = roles.with_phases(properties, conditions, self._links)
            add_dataset(self._report, self._components, properties, conditions, phases=self._phases)

    def _quantities(self, cells: dict[Cell, list[Cell]]) -> list[Quantity]:
        size = len(next(iter(cells.values()), ()))
        columns = [c for h, own in cells.items() for c in labelled(h, own, self._numbers)]
        columns = [each._replace(is_setting=each.place in self._settings) for each in columns]
        for text, cell in self._shared.constants:
            if all(text != each.heading for each in columns):
                own = labelled(Cell(text, cell.place), [cell] * size, self._numbers)
                columns += [each._replace(is_setting=True, is_default=True) for each in own]
        quantities = frames.quantities(columns, self._reader, self._members)
        self._used.update(place for each in quantities for place in each.places)
        return quantities

    def _readable(self, constants: Sequence[Constant]) -> list[Constant]:
        """A title may look like a constant."""
        readable = [each for each in constants if frames.is_heading(each.heading, self._reader)]
        for each in constants:
            if each not in readable:
                warn(f"{each.cell.place}: the row {each.heading[:60]!r} is left out")
        return readable

    def _settled(self, quantity: Quantity, method: str) -> Data:
        """With the method and the coverage that the settings give."""
        data, heading = quantity.data, quantity.heading
        for words, cell in (self._shared.methods | self._about.methods).items():
            if heading and self._reader.may_mean(words, heading):
                self._used.add(cell.place)
                data = replace(data, method=cell.text)
        data = replace(data, method=method or data.method or self._about.text("method"))
        if lacks_coverage(data):
            factor, level = map(self._number, ("coverage factor", "level of confidence"))
            data = replace(data, coverage_factor=factor, level_of_confidence=level)
        if lacks_coverage(data):
            raise AuthoringError(
                f"the expanded uncertainty of {data.name} needs a coverage factor or a level of"
                " confidence: a row of that name, or (k = 2) or (95 %) in its heading"
            )
        return data

    def _number(self, key: str) -> float | None:
        cells = [cell for cell in self._about.values.get(key, ()) if cell.text]
        if len(cells) > 1:
            raise AuthoringError(f"the {key} is one number")
        value = self._numbers.read(cells[0]).value if cells else math.nan
        return None if math.isnan(value) else value

    def _check_conditions(
        self,
        quantities: Sequence[Quantity],
        conditions: Sequence[Data],
        cells: dict[Cell, list[Cell]],
    ) -> None:
        by_place = {heading.place: own for heading, own in cells.items()}
        seen: set[tuple[object, ...]] = set()
        for data, _, _, places in quantities:
            key = data.name, id(data.compound), str(data.phase)
            if not any(key == (c.name, id(c.compound), str(c.phase)) for c in conditions):
                continue
            if key in seen:
                raise AuthoringError(f"{places[0]}: {data.name} is given twice; ignore one of them")
            seen.add(key)
            for n in np.flatnonzero(np.isnan(plain_numbers(data.values)))[:1]:
                place = by_place[places[0]][n].place if places[0] in by_place else places[0]
                raise AuthoringError(f"{place}: {data.name} needs a number in every row")

    def _find_components(self) -> list[classes.Compound]:
        every = Links(self._report, names_of(self._report), self._report.compound, []).substances
        pairs = list(zip(self._report.compound, every, strict=True))
        compounds: list[classes.Compound] = []
        for name in self._about.items("components"):
            own = [c for c, each in pairs if name.casefold() in map(str.casefold, each.identifiers)]
            if len(own) != 1:
                raise AuthoringError(f"the component {name!r} fits {len(own)} of the compounds")
            compounds += own
        return compounds or list(self._report.compound)

    @contextmanager
    def _placed(self) -> Generator[None]:
        """Errors and warnings name the sheet."""
        try:
            with collecting_warnings() as messages:
                yield
        except ChemSchemaError as error:
            raise AuthoringError(f"{self._name}: {error}") from error
        for message in messages:
            warn(f"{self._name}: {message}")
