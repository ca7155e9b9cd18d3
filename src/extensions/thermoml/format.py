"""ThermoML for the top level and the command line."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING

from ...generated.thermoml.binding import BINDING
from ...generated.thermoml.classes import DataReport
from ...runtime.problems import Problem
from ...runtime.reading.places import Finding
from ..format import Evaluation, XmlFormat
from .data.versions import suggesting_upgrade

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.figure import Figure

    from ..common.subjects import Criterion, Subject
    from .data.uncertainty import Floats

_ROW_FOR_EACH_VALUE = ("values", "flat")
"""The other kinds have a row for each point of an equilibrium."""
_OF_POINTS: tuple[Criterion, ...] = (
    "compound",
    "components",
    "structure",
    "temperature",
    "pressure",
    "DOI",
    "origin",
)


class ThermoML(XmlFormat[DataReport]):
    name = "thermoml"
    title = "ThermoML"
    table_kinds = ("values", "flat", "vle", "lle", "sle", "ternary-vle")
    options = MappingProxyType({"table": ("identify",), "plot": ("kind",)})
    binding = BINDING
    adjusts_by_root = True
    json_order_key = "tml_elements"
    json_remark_keys = ("THERMOML_MD5_CHECKSUM",)

    def adjust(self, document: DataReport, problems: list[Problem]) -> list[Problem]:
        return suggesting_upgrade(problems)

    def findings(self, document: DataReport) -> Iterable[Finding]:
        from .rules import findings

        return findings(document)

    def summary(self, document: DataReport) -> dict[str, str]:
        from .summary import summary

        return summary(document)

    def table(self, document: DataReport, kind: str, *, identify: bool = False) -> pa.Table:
        from .table import table

        return table(document, kind, identify=identify)

    def stored_as(self, stored_kind: str, table: pa.Table, kind: str) -> pa.Table:
        from .table import as_kind

        if stored_kind != "values":
            return super().stored_as(stored_kind, table, kind)
        return as_kind(table, kind)

    def has_same_rows(self, stored_kind: str, kind: str) -> bool:
        return stored_kind == kind or (stored_kind == "values" and kind in _ROW_FOR_EACH_VALUE)

    def stored_identified(self, table: pa.Table) -> pa.Table:
        from .identity.stored import identified_table

        return identified_table(table)

    def criteria(self, kind: str) -> Collection[Criterion]:
        return (*_OF_POINTS, "property", "phase") if kind in _ROW_FOR_EACH_VALUE else _OF_POINTS

    def deciding_columns(self, kind: str) -> Mapping[Criterion, Collection[str]]:
        from .table.subjects import deciding_columns

        return deciding_columns()

    def measures(self, kind: str, table: pa.Table) -> Mapping[Criterion, Floats]:
        from .table.subjects import measures

        # `flat` has no vle_point to take a temperature from, so neither do rows on their way to it.
        if kind == "flat" and "vle_point" in table.column_names:
            table = table.drop_columns("vle_point")
        return measures(table)

    def subjects(self, document: DataReport, kind: str, table: pa.Table) -> list[Subject]:
        from .table.subjects import subjects

        return subjects(table, document if kind == "flat" else None)

    def stored_subjects(self, kind: str, table: pa.Table) -> list[Subject]:
        from .table.subjects import subjects

        return subjects(table)

    def pint_unit(self, text: str) -> str:
        from ..units import UnitError
        from ..units.thermoml import expression_of

        if (expression := expression_of(text)) is None:
            raise UnitError(f"the unit {text!r} is not known")
        return expression

    def plot(self, document: DataReport, figure: Figure, *, kind: str | None = None) -> None:
        from .plot.report import plot

        if kind is None:
            plot(document, figure)
        else:
            self.plot_table(kind, self.table(document, self.table_kind(kind)), figure)

    def plot_table(self, kind: str, table: pa.Table, figure: Figure) -> None:
        from .plot.sources import plot

        plot(kind, table, figure)

    def evaluate(self, document: DataReport, request: Evaluation) -> pa.Table:
        from .equations.command import evaluate

        return evaluate(document, request)

    def export(self, document: DataReport, suffix: str) -> bytes | None:
        from .citations import bibtex

        return bibtex(document).encode() if suffix == ".bib" else None


FORMAT = ThermoML()
