"""The forms that are built in: from an equation's name and symbols to a numpy function."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...common.constants import GAS_CONSTANT
from ...equations import correlations, heat_capacity, helmholtz, tde
from ...equations.arguments import EquationError
from ...equations.correlations import positive
from ...equations.functions import Array
from ...equations.heat_capacity import Caloric
from .symbols import Key, Symbols

STANDARD_PRESSURE = 100.0
"""In kPa. ThermoData Engine's ideal-gas entropies are at this pressure."""


@dataclass(frozen=True, slots=True)
class Form:
    compute: Callable[[Symbols], Array]
    result: str = ""
    """The symbol for what it gives, where the form fixes that."""
    variable: str = "T"
    """What the variable of an equation that has only one is taken for."""
    unit: str | None = None
    """That of the result, where it does not follow the coefficients."""
    needs_kelvin: bool = True
    needs_kilopascal: bool = False
    caloric: Callable[[Symbols], Caloric] | None = None
    """For a form that can stand for a heat capacity: the same with its integrals."""
    is_heat_capacity: bool = False
    is_built_in: bool = True
    """A user's form gets each number in the unit that the file states for it."""
    check: Callable[[Symbols], object] | None = None
    """Asks for the same symbols as `compute`, where that should not be run just to find out."""
    covariance_scale: Callable[[Symbols], Mapping[str, float]] | None = None
    """Factors for the rows and columns that the file's writer gives in other terms."""


def gas_constant(symbols: Symbols) -> float:
    """R in J/(K mol). Files give it in J or in kJ."""
    stated = symbols.number("R")
    for factor in (1.0, 1000.0):
        if abs(stated * factor / GAS_CONSTANT - 1) < 0.01:
            return stated * factor
    raise EquationError(f"R = {stated:g} is not the gas constant in J or in kJ per K and mol")


def _coefficients(s: Symbols, symbol: str = "A", counter: str = "nTerms", least: int = 1) -> Array:
    """ThermoData Engine leaves out the trailing ones that it did not fit."""
    count = s.count(counter, of=symbol, least=least)
    return s.padded(symbol, count) if s.by_tde else s.vector(symbol, count)


def _custom_expansion(s: Symbols) -> Array:
    a = _coefficients(s)
    return correlations.custom_expansion(s["X"], a, s.vector("n", len(a)))


def _wagner(exponents: tuple[float, ...] | None, s: Symbols) -> Array:
    a = s.padded("A", len(exponents)) if exponents else _coefficients(s)
    n = exponents or s.vector("n", len(a))
    ln_pc = np.log(positive(s["PC"])) if "PC" in s and "lnPC" not in s else s["lnPC"]
    return correlations.wagner_linear(s["T"], s["TC"], ln_pc, a, n)


def _terms(s: Symbols, *symbols: str) -> list[Array]:
    count = s.count("nTerms", of="n")
    return [s.vector(symbol, count) for symbol in symbols]


RESIDUALS: Mapping[str, Callable[[Symbols], helmholtz.Residual]] = {
    "ThermoML.Helmholtz3General.EOS": lambda s: helmholtz.helmholtz3_general(
        *_terms(s, "n", "d", "t", "e", "p")
    ),
    "ThermoML.Helmholtz4General.EOS": lambda s: helmholtz.helmholtz4_general(
        *_terms(s, "n", "d", "t", "ed", "p", "et", "q")
    ),
    "ThermoML.SpanWagner12Nonpolar.EOS": lambda s: helmholtz.span_wagner12_nonpolar(
        s.vector("n", 12)
    ),
    "ThermoML.SpanWagner12Polar.EOS": lambda s: helmholtz.span_wagner12_polar(s.vector("n", 12)),
}
IDEAL_GAS = "ThermoML.HelmholtzIG.EOS"


def ideal_gas(s: Symbols) -> helmholtz.IdealGas:
    powers, einsteins = s.count("nA", of="a", least=0), s.count("nB", of="b", least=0)
    return helmholtz.helmholtz_ig(
        s.number("t"),
        s.vector("a", powers),
        s.vector("n", powers),
        s.vector("b", einsteins),
        s.vector("c", einsteins),
    )


def _helmholtz(build: Callable[[Symbols], Callable[[Array, Array], Array]], result: str) -> Form:
    def energy(s: Symbols) -> Array:
        alpha = build(s)(positive(s["TC"]) / s["T"], s["Density"] / positive(s["DC"]))
        return alpha * s["T"] * (gas_constant(s) / 1000)

    return Form(energy, result, variable="", unit="kJ/mol")


def _heat_capacity(caloric: Callable[[Symbols], Caloric], unit: str | None = None) -> Form:
    return Form(
        lambda s: caloric(s).heat_capacity, unit=unit, caloric=caloric, is_heat_capacity=True
    )


def _wilhoit(s: Symbols) -> Caloric:
    # The files hold a1 and a5 as TRC's tables print them, without their powers of ten.
    a = np.array([s.number(f"A{index}") for index in range(8)]) * [1, 1e5, 1, 1, 1, 1e6, 1, 1]
    i, j = (s.number(symbol) if symbol in s else np.nan for symbol in ("parI", "parJ"))
    return heat_capacity.wilhoit(s["T"], a, i, j, gas_constant(s))


def _pv_expansion(s: Symbols) -> Array:
    count = min(s.count("nTerms", of="A"), tde.PV_EXPANSION_TERMS)
    return tde.pv_expansion(s["T"], s.padded("A", count))


def _rix_expansion(s: Symbols) -> Array:
    # nTerms counts the terms in wavelength, and is -1 in some files that have none.
    c = s.padded("C", max(0, s.count("nTerms", of="C", least=-1)))
    return tde.rix_expansion(s["WL"], s["T"], s["A"], s["B"], c)


def _ppds14(s: Symbols) -> Array:
    if "a2" not in s:
        s.omitted.append(Key("a2"))
    a = [s.number("a0"), s.number("a1"), s.number("a2") if "a2" in s else 0.0]
    return tde.ppds14(s["T"], s["TC"], a)


def debye_coefficient(s: Symbols) -> float | None:
    """That of the T³ law below a spline's first node, for a phase that starts at 0 K."""
    coefficient = s.elements("D1").get((1,)) if "D1" in s else None
    return None if coefficient is None else float(coefficient)


def _spline(s: Symbols) -> Caloric:
    x, y = (s.vector(symbol, max(s.length("X"), s.length("Y"), 2)) for symbol in "XY")
    if not (np.isfinite(x).all() and (np.diff(x, prepend=0) > 0).all()):
        raise EquationError("the temperatures X of its nodes must be above zero, and rise")
    low, high, debye = _end_condition(s, 1), _end_condition(s, 2), debye_coefficient(s)
    if debye is not None and abs(debye * x[0] ** 3 - y[0]) > 0.01 * abs(y[0]):
        raise EquationError("D1[1] is not Y[1]/X[1]³, so its meaning is unknown")
    return heat_capacity.spline(s["T"], x, y, low, high, debye)


def _end_condition(s: Symbols, end: int) -> tuple[int, float]:
    stated = {order: s.elements(f"D{order}") for order in (1, 2) if f"D{order}" in s}
    conditions = [(order, float(own[(end,)])) for order, own in stated.items() if (end,) in own]
    if len(conditions) != 1:
        raise EquationError(f"it needs either D1[{end}] or D2[{end}]")
    return conditions[0]


def tait_form(density: Callable[[Array], Array], pressure: Callable[[Array], Array]) -> Form:
    """With the saturated liquid's density in kg/m³ and its vapour pressure in kPa."""

    def compute(s: Symbols) -> Array:
        t, b, c = s["T"], _coefficients(s, "B", "nB"), _coefficients(s, "C", "nC")
        return tde.tait(t, s["P"], density(t), pressure(t), s["Tcenter"], b, c)

    return Form(compute, variable="", unit="kg/m**3", needs_kilopascal=True)


def _virial(s: Symbols) -> Array:
    b, c = _coefficients(s, "B", "nB"), _coefficients(s, "C", "nC", least=0)
    return tde.virial_v3(s["T"], s["P"], b, c, s["M"], gas_constant(s))


def _watson_covariance(s: Symbols) -> dict[str, float]:
    """The matrix is for the coefficients of powers of T, while the values are those of T/Tc."""
    terms = range(3, s.length("A") + 1)
    return {f"A[{index}]": float(s["TC"] ** (index - 2)) for index in terms}


def _ppds9_covariance(s: Symbols) -> dict[str, float]:
    raise EquationError(
        "the covariance that ThermoData Engine writes for PPDS9 is not that of its parameters"
    )


def _wagner_form(exponents: tuple[float, ...] | None) -> Form:
    return Form(partial(_wagner, exponents), "P")


FORMS: Mapping[str, Form] = {
    "ThermoML.PolynomialExpansion": Form(
        lambda s: correlations.polynomial_expansion(s["X"], _coefficients(s)),
        "Y",
        variable="X",
        needs_kelvin=False,
        caloric=lambda s: heat_capacity.polynomial(s["X"], _coefficients(s)),
    ),
    "ThermoML.CustomExpansion": Form(_custom_expansion, "Y", variable="X", needs_kelvin=False),
    "ThermoML.Antoine.VaporPressure": Form(
        lambda s: correlations.antoine(s["T"], s["A"], s["B"], s["C"]), "P", needs_kelvin=False
    ),
    "ThermoML.WagnerLinear.VaporPressure": _wagner_form(None),
    "ThermoML.Wagner25Linear.VaporPressure": _wagner_form(correlations.WAGNER_25_EXPONENTS),
    "ThermoML.Wagner36Linear.VaporPressure": _wagner_form(correlations.WAGNER_36_EXPONENTS),
    **{name: _helmholtz(build, "Anid") for name, build in RESIDUALS.items()},
    IDEAL_GAS: _helmholtz(ideal_gas, "A0"),
    "TDE.VDNSExpansion.SaturatedDensity": Form(
        lambda s: tde.vdns_expansion(s["T"], s["TC"], s["VDC"], _coefficients(s))
    ),
    "TDE.Watson": Form(
        lambda s: tde.watson(s["T"], s["TC"], _coefficients(s)), covariance_scale=_watson_covariance
    ),
    "TDE.CSExpansion.HeatCapacity": _heat_capacity(
        lambda s: heat_capacity.cs_expansion(s["T"], s["TC"], _coefficients(s), s["B"])
    ),
    "TDE.WilhoitIG.EOS": _heat_capacity(_wilhoit, "J/K/mol"),
    "TDE.NVCLSExpansion.Version1": Form(lambda s: tde.nvcls_expansion(s["T"], _coefficients(s))),
    "TDE.PPDS9": Form(
        lambda s: tde.ppds9(s["T"], [s.number(f"a{index}") for index in range(1, 6)]),
        covariance_scale=_ppds9_covariance,
    ),
    "TDE.PPDS14": Form(_ppds14),
    "TDE.PVExpansion": Form(_pv_expansion, "P"),
    "TDE.RIXExpansion.Version1": Form(_rix_expansion, variable=""),
    "TDE.Spline": _heat_capacity(_spline, "J/K/mol"),
    "TDE.VirialV3.Density": Form(_virial, variable="", unit="kg/m**3", needs_kilopascal=True),
}

_STANDARD_NAMES = {name.split(".")[1]: name for name in FORMS if name.startswith("ThermoML.")}


def full_name(name: str) -> str:
    """A standard form's name as NIST spells it, also from "Antoine" or "ThermoML.Antoine"."""
    return _STANDARD_NAMES.get(name.removeprefix("ThermoML."), name)
