"""Chemkin thermo files, for the top level and the command line."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from ...runtime.errors import ChemSchemaError, WriteError
from ...runtime.problems import Problem
from ...runtime.text.decoding import Text
from ..common.subjects import Criterion, Subject
from ..format import Evaluation, OptionError, TextFormat

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.figure import Figure

    from ...generated.chemkin import ThermoDocument
    from .data.evaluation import Array


class Chemkin(TextFormat["ThermoDocument"]):
    name = "chemkin"
    title = "Chemkin thermo"
    suffix = ".dat"
    table_kinds = ("species",)
    options = {"export": ("species_of", "keep_all", "use", "reference_pressure")}

    def load(self, text: Text, *, thorough: bool) -> tuple[ThermoDocument, list[Problem]]:
        from .reading.loading import load

        return load(text, thorough=thorough)

    def load_json(self, text: Text, *, thorough: bool) -> tuple[ThermoDocument, list[Problem]]:
        from .reading.loading import load_json

        return load_json(text, thorough=thorough)

    def dumps(self, document: ThermoDocument) -> bytes:
        from .writing.writer import dumps

        return dumps(document)

    def to_json(self, document: ThermoDocument) -> str:
        copy = _checked(document, WriteError)
        try:
            return copy.model_dump_json()
        except ValueError as error:
            raise WriteError(
                f"the document holds text that is not valid Unicode: {error}"
            ) from None

    def json_schema(self) -> dict[str, object]:
        import json
        from importlib.resources import files

        from ... import schemas

        path = files(schemas) / "chemkin" / "chemkin.schema.json"
        return dict(json.loads(path.read_bytes()))

    def summary(self, document: ThermoDocument) -> dict[str, str]:
        from .summary import summary

        return summary(_checked(document))

    def table(self, document: ThermoDocument, kind: str) -> pa.Table:
        from .table import species_table

        return species_table(_checked(document))

    def subjects(self, document: ThermoDocument, kind: str, table: pa.Table) -> list[Subject]:
        return self.stored_subjects(kind, table)

    def stored_subjects(self, kind: str, table: pa.Table) -> list[Subject]:
        from .table import subjects

        return subjects(table)

    def criteria(self, kind: str) -> Collection[Criterion]:
        return ("compound", "phase", "temperature")

    def deciding_columns(self, kind: str) -> Mapping[Criterion, Collection[str]]:
        return {
            "compound": ("name", "formula", "note"),
            "phase": ("phase",),
            "temperature": ("t_low", "t_high"),
        }

    def has_one_compound(self, kind: str) -> bool:
        return True

    def measures(self, kind: str, table: pa.Table) -> Mapping[Criterion, Array]:
        from .table import temperature_ranges

        return {"temperature": temperature_ranges(table)}

    def plot(self, document: ThermoDocument, figure: Figure) -> None:
        from .plot import plot

        plot(_checked(document), figure)

    def export(
        self,
        document: ThermoDocument,
        suffix: str,
        *,
        species_of: str | None = None,
        keep_all: bool = False,
        use: list[str] | None = None,
        reference_pressure: str | None = None,
    ) -> bytes | None:
        from .choosing.merging import subset
        from .reading.loading import read_file
        from .writing.cantera_yaml import to_yaml

        is_yaml = suffix in (".yaml", ".yml")
        if use and species_of is None:
            raise OptionError("--use needs --species-of")
        if reference_pressure is not None and not is_yaml:
            raise OptionError("--reference-pressure is for .yaml; a Chemkin file cannot state one")
        if species_of is not None:
            document = subset(document, read_file(species_of), keep_all=keep_all, use=use)
        if is_yaml:
            text = to_yaml(document, keep_all=keep_all, reference_pressure=reference_pressure)
            return text.encode()
        if suffix == ".json":
            return self.to_json(document).encode() + b"\n"
        return self.dumps(document) if suffix == self.suffix else None

    def evaluate(self, document: ThermoDocument, request: Evaluation) -> pa.Table:
        from .table import evaluation_table

        return evaluation_table(_checked(document), request)


def _checked(
    document: ThermoDocument, error: type[ChemSchemaError] = ChemSchemaError
) -> ThermoDocument:
    from .data.checks import checked

    return checked(document, error)


FORMAT = Chemkin()
