"""Help that lists the options of each format under a heading of their own."""

from __future__ import annotations

from typing import Any

from .overwriting import ProtectingInputs

SELECTION = "Options that select rows"
THERMOML = "ThermoML options"
XSAMS = "XSAMS options"
RKD = "RKD options"
CHEMKIN = "Chemkin options"

_HEADINGS = ("Arguments", "Options", SELECTION, THERMOML, XSAMS, RKD, CHEMKIN)


class CommandWithGroupedOptions(ProtectingInputs):
    """Groups by `rich_help_panel`, which typer itself heeds only in its boxed help."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        records: dict[str, list[tuple[str, str]]] = {heading: [] for heading in _HEADINGS}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                records[getattr(parameter, "rich_help_panel", None) or usual].append(record)
        for heading, rows in records.items():
            if rows:
                with formatter.section(heading):
                    formatter.write_dl(rows)
