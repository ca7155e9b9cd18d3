"""The data sets of one sheet."""

from __future__ import annotations

import math
import re
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from .....generated.thermoml import classes
from .....runtime.errors import ChemSchemaError
from .....runtime.problems import collecting_warnings, warn
from .....runtime.wording import plural
from ....common.authoring import AuthoringError
from .. import frames, roles
from ..blocks import add_dataset
from ..data import Data, lacks_coverage, plain_numbers
from ..frames import Quantity
from ..headings import HeadingReader
from ..links import Links
from ..names import names_of
from .about import About, key_of, read_about
from .cells import Cell, Columns, Constant
from .columns import labelled
from .layout import Layout
from .meanings import Meanings
from .notes import split_coverage
from .numbers import NumberReader, is_number
from .passes.blanks import is_blank, with_blanks_repeated
from .passes.factors import with_factors_first
from .passes.uncertainties import with_uncertainty_columns
from .plain import Flattener, PlainTable

_KIND = re.compile(r"((?:combined )?(?:standard|expanded))(?: uncertaint(?:y|ies))?[ ,;()]*")


def add_sheet(
    report: classes.DataReport,
    name: str,
    layout: Layout,
    shared: About,
    of_sheet: About,
    numbers: NumberReader,
) -> set[str]:
    """A sheet's settings come before the shared ones. Returns the places of those it used."""
    keys = About(shared.values | of_sheet.values)
    phases = keys.items("phases")
    with _placed(name):
        if not phases:
            raise AuthoringError("found no row for the phases, such as: phases, Liquid")
        links = Links(report, names_of(report), report.compound, phases)
        meanings = Meanings(links.names, links.substances, links.phase_names)
    flattener = Flattener(layout, keys.texts("ignore"), meanings, numbers)
    read_about(flattener.titles, is_strict=False, about=of_sheet)
    about = About(
        shared.values | of_sheet.values,
        shared.methods | of_sheet.methods,
        _readable(of_sheet.constants, meanings),
        _readable(of_sheet.defaults, meanings) + shared.constants + shared.defaults,
    )
    of_sheet.defaults = [each for each in of_sheet.defaults if each in about.defaults]
    used: set[str] = set()
    for table in flattener.tables(about.constants, shared.constants):
        _check_notes(table, of_sheet.defaults, meanings)
        with _placed(name):
            components = _components(report, table, about, meanings)
        used |= _Table(report, name, components, about, numbers).add(table)
    return used


def _readable(constants: Sequence[Constant], meanings: Meanings) -> list[Constant]:
    """A title may look like a constant."""
    readable = [each for each in constants if meanings.is_heading(each.heading)]
    for each in constants:
        if each not in readable:
            warn(f"{each.cell.place}: the row {each.heading[:60]!r} is left out")
    return readable


def _check_notes(table: PlainTable, notes: Sequence[Constant], meanings: Meanings) -> None:
    """If one stands below the last rows, those among the rows may be of the rows above too."""
    stated = {heading.text: heading.place for heading in table.settings}
    for heading, cell in notes:
        if heading in stated and not meanings.quantity(heading):
            raise AuthoringError(
                f"{cell.place}: {heading} is also given in {stated[heading]};"
                " write each above the rows that it holds for"
            )


def _components(
    report: classes.DataReport, table: PlainTable, about: About, meanings: Meanings
) -> list[classes.Compound]:
    if table.system:
        has_composition = any(meanings.is_composition(each.text) for each in table.columns)
        if len(table.system.compounds) == 1 and has_composition:
            raise AuthoringError(
                f"{table.system.place} names one compound, but the table has a composition;"
                " write the whole system, as in ethanol (1) + water (2)"
            )
        return [report.compound[position] for position in table.system.compounds]
    compounds: list[classes.Compound] = []
    for name in about.items("components"):
        if len(matches := meanings.compounds_named(name)) != 1:
            raise AuthoringError(f"the component {name!r} fits {len(matches)} of the compounds")
        compounds.append(report.compound[matches[0]])
    return compounds or list(report.compound)


class _Table:
    """The data of one system."""

    def __init__(
        self,
        report: classes.DataReport,
        name: str,
        components: list[classes.Compound],
        about: About,
        numbers: NumberReader,
    ) -> None:
        self._report, self._name, self._about, self._numbers = report, name, about, numbers
        self._components = components
        self._used: set[str] = set()
        self._settings: set[str] = set()
        self._phases = about.items("phases")
        self._kind, self._coverage = _kind_of_uncertainty(about)
        self._links = Links(report, names_of(report), components, self._phases)
        self._members = self._links.components
        vocabulary, phases = self._links.names.vocabulary, self._links.phase_names
        self._reader = HeadingReader(vocabulary, self._members, phases, needs_units=True)

    def add(self, table: PlainTable) -> set[str]:
        """Returns the places of the settings that were used."""
        columns = dict(table.columns)
        self._settings = {heading.place for heading in table.settings}
        self._used.update(cell.place for heading in table.settings for cell in columns[heading])
        heading = next((each for each in columns if key_of(each.text) == "method"), None)
        methods = [cell.text for cell in columns.pop(heading)] if heading else None
        if any(is_blank(cell) for cells in columns.values() for cell in cells):
            columns = with_blanks_repeated(columns, self._conditions(columns), table.points)
        by_method: dict[str, list[int]] = {}
        for n, point in enumerate(table.points):
            if not point.is_left_out:
                by_method.setdefault(methods[n] if methods else "", []).append(n)
        for method, rows in by_method.items():
            self._add_rows(self._plain(_rows_of(columns, rows)), method)
        return self._used

    def _plain(self, columns: Columns) -> Columns:
        columns = with_uncertainty_columns(columns, self._kind, self._numbers)
        return with_factors_first(columns, self._reader, self._links.phase_names, self._numbers)

    def _conditions(self, columns: Columns) -> list[Cell]:
        """The headings of the columns that are not measured, from a trial with their numbers."""
        trial = {
            heading: [cell if is_number(cell) else cell.with_text("") for cell in cells]
            for heading, cells in columns.items()
        }
        with collecting_warnings():
            quantities, _, conditions = self._split(self._quantities(self._plain(trial)), "")
        places = {each.places[0] for each in quantities if _is_among(each.data, conditions)}
        return [heading for heading in columns if heading.place in places - self._settings]

    def _split(
        self, quantities: Sequence[Quantity], method: str
    ) -> tuple[list[Quantity], list[Data], list[Data]]:
        """The completed quantities, and of them the properties and the conditions."""
        names = self._links.names
        with _placed(self._name):
            quantities = roles.with_compounds(quantities, names, self._members)
            quantities = [each._replace(data=self._settled(each, method)) for each in quantities]
            properties, conditions = roles.split(
                quantities, names, len(self._members), self._links.phase_names
            )
            if not properties:
                raise AuthoringError("none of its columns is a property")
        return quantities, properties, conditions

    def _add_rows(self, columns: Columns, method: str) -> None:
        quantities, properties, conditions = self._split(self._quantities(columns), method)
        held = [c for e in properties for c in (e.values, e.lower_limit, e.upper_limit)]
        is_empty = np.all([np.isnan(plain_numbers(c)) for c in held if c is not None], axis=0)
        if is_empty.any():
            cells = next(c for h, c in columns.items() if h.place not in self._settings)
            rows = plural(int(is_empty.sum()), "row")
            warn(
                f"{cells[int(is_empty.argmax())].place}: left out {rows} without a property's value"
            )
            if not is_empty.all():
                self._add_rows(_rows_of(columns, np.flatnonzero(~is_empty).tolist()), method)
            return
        _check_conditions(quantities, conditions, columns)
        with _placed(self._name):
            properties, conditions = roles.with_phases(properties, conditions, self._links)
            add_dataset(self._report, self._components, properties, conditions, phases=self._phases)

    def _quantities(self, cells: Columns) -> list[Quantity]:
        size = len(next(iter(cells.values()), ()))
        columns = [
            column._replace(is_setting=self._is_setting(heading))
            for heading, under in cells.items()
            for column in labelled(heading, under, self._numbers)
        ]
        for text, cell in self._about.defaults:
            if all(text != each.heading for each in columns):
                default = labelled(cell.with_text(text), [cell] * size, self._numbers)
                columns += [each._replace(is_setting=True, is_default=True) for each in default]
        quantities = frames.quantities(columns, self._reader, self._members)
        self._used.update(place for each in quantities for place in each.places)
        return quantities

    def _is_setting(self, heading: Cell) -> bool:
        """The ± of a setting has become a column, which belongs to the one before it."""
        is_split_off = heading.text == f"{self._kind or 'standard'} uncertainty"
        return heading.place in self._settings and not is_split_off

    def _settled(self, quantity: Quantity, method: str) -> Data:
        """With the method and the coverage that the settings give."""
        data, heading = quantity.data, quantity.heading
        for words, cell in self._about.methods.items():
            if heading and self._reader.may_mean(words, heading):
                self._used.add(cell.place)
                data = replace(data, method=cell.text)
        data = replace(data, method=method or data.method or self._about.text("method"))
        if lacks_coverage(data):
            factor, level = map(self._number, ("coverage factor", "level of confidence"))
            if level is not None and level < 1:
                level = round(100 * level, 10)
            data = replace(data, coverage_factor=factor, level_of_confidence=level)
        if lacks_coverage(data):
            raise AuthoringError(
                f"the expanded uncertainty of {data.name} needs a coverage factor or a level of"
                " confidence: a row of that name, or (k = 2) or (95 %) in its heading"
            )
        return data

    def _number(self, key: str) -> float | None:
        stated = [self._coverage[key]] if key in self._coverage else self._about.values.get(key, ())
        cells = [cell for cell in stated if cell.text]
        if len(cells) > 1:
            raise AuthoringError(f"the {key} is one number")
        value = self._numbers.read(cells[0]).value if cells else math.nan
        return None if math.isnan(value) else value


def _kind_of_uncertainty(about: About) -> tuple[str | None, dict[str, Cell]]:
    """What the key `uncertainty` says, and any coverage in it, as in `expanded (k = 2)`."""
    if not (text := about.text("uncertainty")):
        return None, {}
    cell = about.values["uncertainty"][0].with_text(text.casefold())
    with_words = re.sub(r"%(?! level| conf)", "% confidence", cell.text)
    rest, coverage = split_coverage(cell.with_text(with_words))
    if not (match := _KIND.fullmatch(rest)) or (coverage and "standard" in rest):
        raise AuthoringError(
            f"{cell.place}: the uncertainty is standard or expanded, not {text!r};"
            " a number needs its quantity, as in u(T)/K"
        )
    return match[1], coverage


def _rows_of(columns: Columns, rows: Sequence[int]) -> Columns:
    return {heading: [cells[n] for n in rows] for heading, cells in columns.items()}


def _identity(data: Data) -> tuple[object, ...]:
    return data.name, id(data.compound), str(data.phase)


def _is_among(data: Data, others: Sequence[Data]) -> bool:
    return _identity(data) in map(_identity, others)


def _check_conditions(
    quantities: Sequence[Quantity], conditions: Sequence[Data], columns: Columns
) -> None:
    seen: set[tuple[object, ...]] = set()
    for data, _, heading, places in quantities:
        if not _is_among(data, conditions):
            continue
        if _identity(data) in seen:
            raise AuthoringError(f"{places[0]}: {data.name} is given twice; ignore one of them")
        seen.add(_identity(data))
        for n in np.flatnonzero(np.isnan(plain_numbers(data.values)))[:1]:
            under = (c for h, c in columns.items() if heading and h.text == heading.text)
            place = next((cells[n].place for cells in under), places[0])
            raise AuthoringError(f"{place}: {data.name} needs a number in every row")


@contextmanager
def _placed(name: str) -> Generator[None]:
    """Errors and warnings name the sheet."""
    try:
        with collecting_warnings() as messages:
            yield
    except ChemSchemaError as error:
        raise AuthoringError(f"{name}: {error}") from error
    for message in messages:
        warn(f"{name}: {message}")
