"""The critical point for a Wagner equation on pooled rows, where the user gave none."""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from statistics import median

from .....runtime.problems import warn
from ....equations.arguments import EquationError, EquationWarning
from ...data.substances import Substance
from ...table.systems import System
from .pooling import Pool
from .problems import Request

_EVALUATED = ("HEOS", "IUPAC", "MATTHEWS", "CRC", "PSRK", "WEBBOOK")
"""The sources in `chemicals` that rest on measurements."""


def with_critical_point(request: Request, pool: Pool, system: System, first: Substance) -> Request:
    """From the table's own rows, or else from the `chemicals` package."""
    if request.critical_temperature is not None or not request.needs_critical_point:
        return request
    temperatures, pressures = (
        pool.values(system, f"Critical {n}") for n in ("temperature", "pressure")
    )
    looked_up: tuple[float | None, float | None] = None, None
    if len(system) == 1 and temperatures:
        looked_up, origin = (
            (median(temperatures), median(pressures) if pressures else None),
            "the rows",
        )
    elif len(system) == 1 and find_spec("chemicals"):
        looked_up, origin = _looked_up(first), "the chemicals package"
    if looked_up[0] is None:
        raise EquationError(
            "Wagner's equation needs a critical temperature in K, and none was found to use;"
            " give critical_temperature, or --critical-temperature"
        )
    pressure = looked_up[1] if request.critical_pressure is None else None
    stated = f"{looked_up[0]:g} K" + (f" and {pressure:g} kPa" if pressure else "")
    warn(f"the critical point, {stated}, is taken from {origin}", EquationWarning)
    return request._replace(
        critical_temperature=looked_up[0], critical_pressure=pressure or request.critical_pressure
    )


def _looked_up(substance: Substance) -> tuple[float | None, float | None]:
    from ...identity.matching import identified

    number = substance.cas_number or identified(substance).cas_number
    critical = import_module("chemicals.critical")
    if not number:
        return None, None
    # Its estimates from group contributions can be off by tens of kelvins.
    methods = [m for m in critical.Tc_methods(number) if m in _EVALUATED]
    if not methods:
        return None, None
    pressure = (
        critical.Pc(number, methods[0]) if methods[0] in critical.Pc_methods(number) else None
    )
    return critical.Tc(number, methods[0]), pressure and pressure / 1000
