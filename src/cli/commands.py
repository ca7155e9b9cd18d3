"""The commands of chemschema."""

from __future__ import annotations

from . import checking, chemked, chemkin, converting, evaluating, plotting, rkd, thermoml, xsams
from .app import new_app
from .help import CommandWithGroupedOptions
from .selecting import selecting

app = new_app("Read, check and convert ThermoML, XSAMS, RKD and Chemkin thermo files.")
app.command(cls=CommandWithGroupedOptions)(checking.info)
app.command()(checking.validate)
app.command(cls=CommandWithGroupedOptions)(converting.convert)
app.command()(evaluating.evaluate)
app.command(cls=CommandWithGroupedOptions)(plotting.plot)
app.command()(converting.schema)
app.add_typer(thermoml.app, name="thermoml")
app.add_typer(xsams.app, name="xsams")
rkd.app.command("import")(chemked.import_)
app.add_typer(rkd.app, name="rkd")
app.add_typer(chemkin.app, name="chemkin")

# Scripts still call the formats' commands by their earlier names.
app.command(hidden=True)(selecting(thermoml.fit))
app.command("import", hidden=True)(thermoml.import_)
app.command(hidden=True)(rkd.simulate)
app.command(hidden=True)(chemkin.refit)
app.command(hidden=True)(chemkin.compare)
