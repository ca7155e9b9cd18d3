"""ThermoML for the top level and the command line."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from types import MappingProxyType
from typing import TYPE_CHECKING

from ...generated.thermoml.binding import BINDING
from ...generated.thermoml.classes import DataReport
from ...runtime.reading.places import Finding
from ..format import Evaluation, XmlFormat

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.figure import Figure

    from ..common.subjects import Criterion, Subject

_ROW_FOR_EACH_VALUE = ("values", "flat")
"""The other kinds have a row for each point of an equilibrium."""


class ThermoML(XmlFormat[DataReport]):
    name = "thermoml"
    title = "ThermoML"
    table_kinds = ("values", "flat", "vle", "lle", "sle", "ternary-vle")
    options = MappingProxyType({"table": ("identify",), "plot": ("kind",)})
    binding = BINDING
    json_order_key = "tml_elements"
    json_remark_keys = ("THERMOML_MD5_CHECKSUM",)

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

    def criteria(self, kind: str) -> Collection[Criterion]:
        of_points: list[Criterion] = ["compound", "components", "temperature", "pressure", "DOI"]
        return [*of_points, "property", "phase"] if kind in _ROW_FOR_EACH_VALUE else of_points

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
