"""RKD as the top level and the command line see it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ...generated.rkd.binding import BINDING
from ...generated.rkd.classes import Experiment, Kdetermination, Xmlinfo
from ...runtime.problems import Problem
from ...runtime.reading.places import Finding
from ..format import OptionError, XmlFormat

if TYPE_CHECKING:
    from pathlib import Path

    import pyarrow as pa
    from matplotlib.figure import Figure

    from ...runtime.binding import Binding
    from ...runtime.parsing import ParsedXml
    from ..common.subjects import Criterion, Subject
    from .data.vocabulary import Document
    from .simulation.mechanisms import MechanismLike


class RkdFormat(XmlFormat[Experiment | Kdetermination | Xmlinfo]):
    name = "rkd"
    title = "ReSpecTh RKD"
    table_kinds = ("data",)
    binding = BINDING
    options: Mapping[str, tuple[str, ...]] = {"plot": ("mechanism", "transport", "species")}

    def load(
        self, parsed: ParsedXml, *, thorough: bool, binding: Binding | None = None
    ) -> tuple[Document, list[Problem]]:
        document, problems = super().load(parsed, thorough=thorough, binding=binding)
        seen = self.prepared(document)
        groups = seen.data_group
        if [cell for g in groups for p in g.data_point for cell in p.cells if cell.value is None]:
            from .data.unhandled import set_aside_remarks

            set_aside_remarks(seen, parsed.whole())
        return document, problems

    def adjust(self, document: Document, problems: list[Problem]) -> list[Problem]:
        if not problems:
            return problems
        from .data.unhandled import tolerated

        return list(tolerated(document, problems))

    def findings(self, document: Document) -> Iterable[Finding]:
        from .rules import findings

        return findings(document)

    def summary(self, document: Document) -> dict[str, str]:
        from .summary import summary

        return summary(document)

    def table(self, document: Document, kind: str) -> pa.Table:
        from .table import table

        return table(document)

    def subjects(self, document: Document, kind: str, table: pa.Table) -> list[Subject]:
        from .summary import subjects

        return subjects(document, table)

    def stored_subjects(self, kind: str, table: pa.Table) -> list[Subject]:
        from .summary import stored_subjects

        return stored_subjects(table)

    def stored_gaps(self, kind: str) -> Mapping[Criterion, str | None]:
        return {"compound": "the species' keys", "DOI": "the publications' DOIs", "structure": None}

    def deciding_columns(self, kind: str) -> Mapping[Criterion, Collection[str]]:
        return {
            "compound": ("mixture", "species", "reaction", "experiment_type"),
            "property": ("property",),
            "temperature": ("temperature",),
            "pressure": ("pressure",),
            "DOI": ("doi",),
            "experiment type": ("experiment_type",),
        }

    def criteria(self, kind: str) -> Collection[Criterion]:
        return (*self.deciding_columns(kind), "structure")

    def pint_unit(self, text: str) -> str:
        from ..units import UnitError
        from ..units.rkd import find_unit

        if (unit := find_unit(text)) is None:
            raise UnitError(f"RKD has no unit {text!r}")
        return unit.pint

    def export(self, document: Document, suffix: str) -> bytes | None:
        from .citations import bibtex

        if suffix in (".yaml", ".yml"):
            from .chemked.exporting import to_chemked

            return to_chemked(document).encode()
        return bibtex(document).encode() if suffix == ".bib" else None

    def plot(self, document: Document, figure: Figure, **options: Any) -> None:
        _draw(document, None, figure, **options)

    def plot_file(self, document: Document, path: Path, figure: Figure, **options: Any) -> None:
        from .partners import pair_with

        _draw(*pair_with(document, path, self), figure, **options)


def _draw(
    document: Document,
    info: Xmlinfo | None,
    figure: Figure,
    *,
    mechanism: MechanismLike | None = None,
    transport: str | None = None,
    species: Mapping[str, str] | None = None,
) -> None:
    from .plot.drawing import draw
    from .plot.overlay import Overlay
    from .simulation.simulate import for_plot

    if mechanism is not None:
        results = for_plot(document, mechanism, transport, species)
        draw(document, info, figure, Overlay(results))
    elif transport or species:
        raise OptionError("transport and species apply only with a mechanism")
    else:
        draw(document, info, figure)


FORMAT = RkdFormat()
