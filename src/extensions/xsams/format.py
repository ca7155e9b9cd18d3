"""XSAMS for the top level and the command line."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, BinaryIO

from ...generated.xsams import XSAMSData
from ...generated.xsams.binding import BINDING
from ...runtime.errors import ChemSchemaError
from ...runtime.parsing import ParsedXml
from ...runtime.problems import Problem
from ...runtime.reading.places import Finding
from ..format import Evaluation, OptionError, XmlFormat
from .data.notices import notices, outer_comments, refuse_error_reply
from .data.versions import is_allowed_in_0_3, refuse_drafts, version_of

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.figure import Figure

    from ..common.subjects import Criterion, Rows, Subject
    from ..equations.functions import Array
    from .intensities.hyperfine import Hyperfine

# All that libxml2 says of a well-formed id that is used twice; the rules say it plainly.
_REPEATED_ID = re.compile(
    r"/@(id|\w+ID): '[A-Za-z_][\w.-]*' is not a valid value of the atomic type"
    r" '(\w+Id|\w+IDType|xs:ID)'",
    re.ASCII,
)
_NAMES: tuple[Criterion, ...] = ("compound", "structure", "DOI")
_POSITIONS: tuple[Criterion, ...] = ("frequency", "wavelength", "wavenumber")
_CRITERIA: dict[str, tuple[Criterion, ...]] = {
    "lines": (*_NAMES, *_POSITIONS, "upper_energy", "einstein_a"),
    "states": (*_NAMES, "upper_energy"),
    "species": _NAMES,
    "collisions": (*_NAMES, "components", "property", "temperature"),
    "sources": ("DOI",),
    "line-shapes": (*_NAMES, "property", "temperature", "pressure", *_POSITIONS),
    "cross-sections": (*_NAMES, "components", "property", "temperature", "pressure", *_POSITIONS),
    "partition-functions": (*_NAMES, "temperature"),
    "rates": (*_NAMES, "components", "property", "temperature"),
}
_STORED_GAPS: dict[str, dict[Criterion, str | None]] = {
    "lines": {"DOI": None, "structure": None, "compound": "labels, formulas and InChIKeys"},
    "species": {"DOI": None},
    "sources": {},
}
_SPECIES_COLUMNS = ("label", "species", "inchikey", "reaction", "partner")
_DECIDING_COLUMNS: dict[Criterion, tuple[str, ...]] = {
    "compound": _SPECIES_COLUMNS,
    "components": _SPECIES_COLUMNS,
    "property": ("quantity", "effect", "process"),
    "temperature": ("temperature_K", "x_names", "x_units", "x", "x_min", "x_max"),
    "pressure": ("pressure_Pa",),
    "frequency": ("frequency_Hz", "wavenumber_per_cm"),
    "wavelength": ("wavelength_m",),
    "wavenumber": ("wavenumber_per_cm",),
    "upper_energy": ("upper_energy_per_cm", "energy_per_cm"),
    "einstein_a": ("einstein_a_per_s",),
}


class XsamsFormat(XmlFormat[XSAMSData]):
    name = "xsams"
    title = "XSAMS"
    table_kinds = tuple(_CRITERIA)
    options: Mapping[str, tuple[str, ...]] = {
        "plot": ("kind", "temperature", "rows"),
        "table": ("lte", "hyperfine"),
    }
    binding = BINDING
    adjusts_by_root = True

    def check_root(self, parsed: ParsedXml) -> None:
        refuse_drafts(parsed.root, parsed.name)

    def refuse_foreign(self, parsed: ParsedXml) -> None:
        refuse_error_reply(parsed.root, parsed.name)

    def adjust(self, document: XSAMSData, problems: list[Problem]) -> list[Problem]:
        problems = [p for p in problems if not _REPEATED_ID.search(p.message)]
        if version_of(document) == "0.3":
            problems = [p for p in problems if not is_allowed_in_0_3(p)]
        return [*notices(outer_comments(document)), *problems]

    def findings(self, document: XSAMSData) -> Iterable[Finding]:
        from .rules.findings import findings

        return findings(document)

    def summary(self, document: XSAMSData) -> dict[str, str]:
        from .summary import summary

        return summary(document)

    def table(
        self,
        document: XSAMSData,
        kind: str,
        *,
        lte: float | None = None,
        hyperfine: Hyperfine | None = None,
    ) -> pa.Table:
        from .intensities.lte import lte_lines
        from .table.whole import table

        if lte is None:
            return table(document, kind)
        return lte_lines(document, lte, hyperfine=hyperfine)

    def stream_table(
        self,
        open_file: Callable[[], BinaryIO],
        name: str,
        kind: str,
        *,
        lte: float | None = None,
        hyperfine: Hyperfine | None = None,
    ) -> Iterator[Rows]:
        from .intensities.streaming import stream_lte_rows
        from .table.streaming.batches import stream_rows

        if lte is None:
            return stream_rows(open_file, name, kind)
        return stream_lte_rows(open_file, name, lte, hyperfine)

    def check_lte(self, kind: str, lte: float | None, hyperfine: str | None) -> None:
        from .intensities.hyperfine import check_choice
        from .intensities.lte import in_kelvins

        if lte is None:
            raise OptionError("--hyperfine needs --lte (in Python, hyperfine= needs lte=)")
        if kind != "lines":
            raise OptionError(f"--lte is for the table of lines, and not for that of {kind}")
        try:
            in_kelvins(lte)
            check_choice(hyperfine)
        except ChemSchemaError as error:
            raise OptionError(str(error)) from None

    def criteria(self, kind: str) -> Collection[Criterion]:
        return _CRITERIA[kind]

    def has_one_compound(self, kind: str) -> bool:
        return "components" not in _CRITERIA[kind]

    def stored_gaps(self, kind: str) -> Mapping[Criterion, str | None]:
        usual: dict[Criterion, str | None] = {
            "DOI": None,
            "structure": None,
            "compound": "labels and formulas",
        }
        return _STORED_GAPS.get(kind, usual)

    def deciding_columns(self, kind: str) -> Mapping[Criterion, Collection[str]]:
        return {} if kind in ("species", "sources") else _DECIDING_COLUMNS

    def subjects(self, document: XSAMSData, kind: str, table: pa.Table) -> list[Subject]:
        from .table.subjects import Subjects
        from .table.whole import catalogue_of

        return Subjects(catalogue_of(document), kind).of(table)

    def stored_subjects(self, kind: str, table: pa.Table) -> list[Subject]:
        from .table.subjects import stored_subjects

        return stored_subjects(kind, table)

    def measures(self, kind: str, table: pa.Table) -> Mapping[Criterion, Array]:
        from .table.measures import measures

        return measures(kind, table)

    def pint_unit(self, text: str) -> str:
        from ..units.xsams import pint_unit

        return pint_unit(text)

    def export(self, document: XSAMSData, suffix: str) -> bytes | None:
        from .citations import bibtex

        return bibtex(document).encode() if suffix == ".bib" else None

    def evaluate(self, document: XSAMSData, request: Evaluation) -> pa.Table:
        from .fits.evaluation import evaluate

        return evaluate(document, request)

    def plot(
        self,
        document: XSAMSData,
        figure: Figure,
        *,
        kind: str | None = None,
        temperature: float | None = None,
        rows: pa.Table | None = None,
    ) -> None:
        from .plot.panels import plot

        plot(document, figure, kind and self.table_kind(kind), temperature, rows)

    def plot_table(self, kind: str, table: pa.Table, figure: Figure) -> None:
        from .plot.panels import plot_table

        plot_table(kind, table, figure)


FORMAT = XsamsFormat()
