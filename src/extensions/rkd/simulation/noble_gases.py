"""Noble gases for a mechanism that lacks them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ...common.constants import ATMOSPHERE, ROOM_TEMPERATURE

if TYPE_CHECKING:
    import cantera as ct

LENNARD_JONES = {
    "He": (10.22, 2.551),
    "Ne": (32.8, 2.820),
    "Ar": (93.3, 3.542),
    "Kr": (178.9, 3.655),
    "Xe": (231.0, 4.047),
}
"""The well depth in K and the diameter in Å, from Svehla, NASA TR R-132 (1962)."""
_HOTTEST = 1e5


def noble_gas(symbol: str) -> ct.Species:
    """An ideal gas of atoms, with the entropy of the Sackur-Tetrode equation."""
    import cantera as ct

    mass, energy = ct.Element(symbol).weight / ct.avogadro, ct.boltzmann * ROOM_TEMPERATURE
    wavelength = ct.planck / math.sqrt(2 * math.pi * mass * energy)
    entropy = ct.gas_constant * (2.5 + math.log(energy / ATMOSPHERE / wavelength**3))
    species = ct.Species(symbol, {symbol: 1})
    at_room_temperature = [ROOM_TEMPERATURE, 0.0, entropy, 2.5 * ct.gas_constant]
    species.thermo = ct.ConstantCp(1.0, _HOTTEST, ATMOSPHERE, at_room_temperature)
    depth, diameter = LENNARD_JONES[symbol]
    transport = ct.GasTransportData()
    transport.set_customary_units("atom", diameter, depth)
    species.transport = transport
    return species
