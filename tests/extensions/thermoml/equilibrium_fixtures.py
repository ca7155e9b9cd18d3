"""Blocks of liquid-liquid, solid-liquid and ternary vapour-liquid equilibria. Data are invented."""

from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import ETHANOL, SALT, WATER

HEXANE, UREA = 6, 7
COMPOUNDS = f.COMPOUNDS + f.compound(HEXANE, "hexane", "C6H14") + f.compound(UREA, "urea", "CH4N2O")
MASSES = {WATER: 18.015, ETHANOL: 46.069, HEXANE: 86.178, UREA: 60.056, SALT: 58.44}
"""In g/mol, from IUPAC's atomic weights."""

L1, L2 = "Liquid mixture 1", "Liquid mixture 2"
TERNARY = (WATER, HEXANE, ETHANOL)
"""In tables the order is ethanol, hexane, water."""
ONE_BAR = f.constraint("Pressure, kPa", 100)
OVER_T = ONE_BAR + f.variable(1)


def temperature(name, number=1, phase="Liquid"):
    return f.prop(f"{name} temperature, K", "PhaseTransition", number=number, phase=phase)


def fraction(number, of, phase, basis="Mole"):
    return f.composition(f"{basis} fraction", number, of, phase)


def set_fraction(number, of, phase, basis="Mole"):
    return f.variable(number, f"{basis} fraction", of, phase)


def block(components, phases, properties, conditions, *points):
    """Each point is the variables' values and the properties'. A pair has an uncertainty too."""

    def value(number, cell):
        amount, size = cell if isinstance(cell, tuple) else (cell, None)
        return f.value(number, amount, f.own(nStdUncertValue=size) if size else "")

    def setting(number, cell):
        amount, size = cell if isinstance(cell, tuple) else (cell, None)
        uncertainty = f.xml(VarUncertainty=f.xml(nUncertAssessNum=1, nStdUncertValue=size))
        return f.setting(number, amount, uncertainty if size else "")

    rows = "".join(
        f.point(
            *(setting(n, cell) for n, cell in enumerate(settings, 1)),
            *(value(n, cell) for n, cell in enumerate(values, 1)),
        )
        for settings, values in points
    )
    return f.mixture(components, properties, conditions + rows, phases)


def tie_lines(*points, basis="Mole"):
    """Each point has ethanol and hexane in the first liquid, and then in the second."""
    places = (HEXANE, L1), (ETHANOL, L2), (HEXANE, L2)
    properties = "".join(fraction(n, *place, basis) for n, place in enumerate(places, 1))
    conditions = f.AMBIENT + set_fraction(1, ETHANOL, L1, basis)
    return block(TERNARY, (L1, L2), properties, conditions, *(([p[0]], p[1:]) for p in points))


def mutual_solubility(of, phase, *points):
    """Of hexane and water. Each point is a temperature and a mole fraction."""
    rows = (([t], [x]) for t, x in points)
    return block((WATER, HEXANE), (L1, L2), fraction(1, of, phase), OVER_T, *rows)


def cloud_points(phase, *points):
    """Each point is the mole fraction of hexane and a temperature."""
    properties = temperature("Liquid-liquid equilibrium", phase=phase)
    conditions = ONE_BAR + set_fraction(1, HEXANE, phase)
    return block(
        (WATER, HEXANE), (L1, L2), properties, conditions, *(([x], [t]) for x, t in points)
    )


def solubility(*points, solvent=WATER):
    """Of urea. Each point is a temperature and a mole fraction."""
    phases, rows = ("Liquid", ("Crystal", UREA)), (([t], [x]) for t, x in points)
    return block((solvent, UREA), phases, fraction(1, UREA, "Liquid"), OVER_T, *rows)


def in_mixed_solvent(*points):
    """Each point: a temperature, the mass fraction of ethanol in the solvent, and x of urea."""
    solvent = f.variable(2, "Solvent: Mass fraction", ETHANOL, "Liquid", (ETHANOL, WATER))
    phases, rows = ("Liquid", ("Crystal", UREA)), (([t, w], [x]) for t, w, x in points)
    properties = fraction(1, UREA, "Liquid")
    return block((WATER, UREA, ETHANOL), phases, properties, OVER_T + solvent, *rows)


def liquidus(solid, *points):
    """Of urea and water. Each point is the mole fraction of urea and a temperature."""
    properties = temperature("Solid-liquid equilibrium")
    conditions = ONE_BAR + set_fraction(1, UREA, "Liquid")
    phases, rows = ("Liquid", ("Crystal", solid)), (([x], [t]) for x, t in points)
    return block((WATER, UREA), phases, properties, conditions, *rows)


ICE = ("Crystal", WATER)
EUTECTIC_PHASES = (ICE, "Liquid", ("Crystal", UREA), "Air at 1 atmosphere")


def eutectic(kelvin, x_urea):
    """As NIST has it: in two blocks, and filed under a crystal."""
    share = f.composition("Eutectic composition: mole fraction", 1, UREA, ICE)
    properties = temperature("Eutectic", phase=ICE), share
    return [
        block((WATER, UREA), EUTECTIC_PHASES, each, "", ([], [number]))
        for each, number in zip(properties, (kelvin, x_urea), strict=True)
    ]


def over_a_ternary_liquid(properties, *points, components=TERNARY):
    """At 100 kPa. Each point: x of ethanol and of hexane, then the properties' values."""
    conditions = ONE_BAR + set_fraction(1, ETHANOL, "Liquid") + set_fraction(2, HEXANE, "Liquid")
    rows = ((p[:2], p[2:]) for p in points)
    return block(components, ("Liquid", "Gas"), properties, conditions, *rows)


BOILING = over_a_ternary_liquid(f.BOILING, (0.5, 0.1, 335.2), (0.7, 0.1, 337.9))
BOTH_IN_VAPOUR = fraction(1, ETHANOL, "Gas") + fraction(2, HEXANE, "Gas")
VAPOUR = over_a_ternary_liquid(BOTH_IN_VAPOUR, (0.7, 0.1, 0.4, 0.55), (0.5, 0.1, 0.3, 0.6))


def table(kind, *blocks, **options):
    return f.table(*blocks, kind=kind, **{"compounds": COMPOUNDS} | options)
