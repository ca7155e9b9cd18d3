"""The intensities of lines in local thermodynamic equilibrium."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ....generated.xsams import classes as xs
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.problems import collecting_warnings, quote, warn
from ...common.bindings import view
from ...common.constants import SPEED_OF_LIGHT
from ...equations.functions import Array
from ...units import magnitude
from ..data.spectroscopy import KELVINS_PER_WAVENUMBER
from ..table.balance import known_weights
from ..table.catalogue import Catalogue
from ..table.cells import PURE, Gaps, as_array, in_unit, numbers, schema
from ..table.whole import table_and_catalogue
from .choosing_q import GivenQ, PartitionFunctions
from .hyperfine import Hyperfine, HyperfineCensus, census_of, check_choice

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

_CM_PER_S = 100 * SPEED_OF_LIGHT
# 1 cm/molecule is 1 cm2 times 1/cm, and a cm2 is 1e14 nm2.
_NM2_MHZ_PER_CM = 1e14 * _CM_PER_S / 1e6
_ELECTRON_RADIUS_CM = 2.817_940_3205e-13
_ROUNDING_PER_CM = 1e-3
"""How far a state may lie below the lowest one of its isomer, which a file lists once more."""
_ADDED = schema(
    {
        "partition_function": PURE,
        "intensity_nm2_MHz": in_unit("nm**2*MHz"),
        "intensity_cm_per_molecule": in_unit("cm/particle"),
    }
)
_SEVERAL_RATES = "only the first Einstein A, or the recommended one, counts for {}"
_HOW_TO_CHOOSE = (
    "it counts twice unless you choose 'components' or 'unsplit' with --hyperfine"
    " (in Python, hyperfine=)"
)


def lte_lines(
    document: Node,
    temperature: float | PlainQuantity[Any],
    partition_function: float
    | Callable[[float], float]
    | Mapping[str, float | Callable[[float], float]]
    | None = None,
    *,
    hyperfine: Literal["components", "unsplit"] | None = None,
) -> pa.Table:
    """The table of lines, with the intensity of each in local thermodynamic equilibrium.

    With v the wavenumber, E the lower state's energy, g the upper state's weight and c2 = hc/k,
    the intensity is g A exp(-c2 E/T) (1 - exp(-c2 v/T)) / (8 pi c v^2 Q). A line without A may
    have an oscillator strength instead.

    Args:
        document: An XSAMS document.
        temperature: In K, or a pint quantity.
        partition_function: Q in place of the file's, as a number or a function of T in K. If the
            lines are of several species, a dict of those by label or species id. The curve of a
            spin isomer applies only to that isomer's lines.
        hyperfine: Which rows stay of a line that is listed both as its hyperfine components and
            unsplit. By default all stay, with a warning.

    Returns:
        The lines with `partition_function`, `intensity_nm2_MHz` (as in the CDMS and JPL
        catalogues, but not its logarithm) and `intensity_cm_per_molecule` (as in HITRAN, but
        without the isotopologue's abundance). Where something is missing they are null, and one
        warning says what.

    Example:
        >>> doc = xsams.read("examples/xsams-lines.xml")
        >>> lines = xsams.lte_lines(doc, 300, {"Na": 2.0})
        >>> f"{lines['intensity_cm_per_molecule'][1].as_py():.2e}"
        '9.52e-20'
    """
    document, kelvins = view(document, xs.XSAMSData), in_kelvins(temperature)
    check_choice(hyperfine)
    lines, catalogue = table_and_catalogue(document, "lines", Gaps())
    intensities = Intensities(catalogue, kelvins, partition_function)
    lines = intensities.added_to(lines)
    census = census_of(lines)
    if census and hyperfine:
        lines = census.counted_once(lines, hyperfine)
    messages = [*hyperfine_messages(census, hyperfine), *intensities.messages()]
    if messages := [*messages, *catalogue.gaps.messages()]:
        warn("; ".join(messages))
    return lines


def hyperfine_messages(census: HyperfineCensus | None, kept: Hyperfine | None) -> list[str]:
    if census is None:
        return []
    if kept is not None:
        return census.disagreements(kept)
    twice = census.listed_twice()
    return [f"{twice}; {_HOW_TO_CHOOSE}"] if twice else []


class Intensities:
    """Serves any number of batches of a document's lines, and counts what they lack."""

    def __init__(self, catalogue: Catalogue, kelvins: float, given: GivenQ = None) -> None:
        self._kelvins = kelvins
        self._partition_functions = PartitionFunctions(catalogue, kelvins, given)
        self._doubts: list[str] = []
        self._counts: Counter[str] = Counter()
        self._first_lines: dict[str, str] = {}

    def added_to(self, lines: pa.Table) -> pa.Table:
        with collecting_warnings() as doubts:
            q, origin = self._partition_functions.of(lines)
        self._doubts += doubts
        nu, lower = numbers(lines, "wavenumber_per_cm"), numbers(lines, "lower_energy_per_cm")
        with np.errstate(all="ignore"):
            area = weighted_area(lines, nu)
            reduced = KELVINS_PER_WAVENUMBER / self._kelvins
            intensity = area * np.exp(-reduced * (lower - origin)) * -np.expm1(-reduced * nu) / q
        strengths = [name for name in lines.column_names if name.endswith("oscillator_strength")]
        stated = [np.isfinite(numbers(lines, name)) for name in ("einstein_a_per_s", *strengths)]
        is_too_low = (lower < 0) | (lower < origin - _ROUNDING_PER_CM)
        faults = {
            "no partition function, which you can pass": np.isnan(q),
            "no position": ~(nu > 0),
            "no Einstein A or oscillator strength": ~np.any(stated, axis=0),
            "no statistical weight": np.isnan(area),
            "no lower energy": np.isnan(lower),
            "a negative lower energy, while Q counts from the lowest state": is_too_low,
            "an upper state below the lower one": numbers(lines, "upper_energy_per_cm") < lower,
            "a strength that is negative or not finite": ~(
                (intensity >= 0) & np.isfinite(intensity)
            ),
        }
        left = np.ones(lines.num_rows, dtype=np.bool_)
        for cause, rows in faults.items():
            self._count(f"no intensity for {{}}: {cause}", lines, rows & left)
            left &= ~rows
        several = np.asarray(pc.list_value_length(lines["other_einstein_a_per_s"]).to_numpy()) > 0
        self._count(_SEVERAL_RATES, lines, several & left)
        intensity = np.where(left, intensity, np.nan)
        for field, values in zip(_ADDED, (q, intensity * _NM2_MHZ_PER_CM, intensity), strict=True):
            lines = lines.append_column(field, as_array(values))
        return lines

    def messages(self) -> list[str]:
        """The parts of a warning, after the last batch."""
        with collecting_warnings() as unused:
            self._partition_functions.warn_of_unused()
        counted = [
            wording.format(
                f"1 line ({name})" if count == 1 else f"{count} lines (the first: {name})"
            )
            for wording, name in self._first_lines.items()
            if (count := self._counts[wording])
        ]
        return [*counted, *dict.fromkeys(self._doubts), *unused]

    def _count(self, wording: str, lines: pa.Table, rows: NDArray[np.bool_]) -> None:
        if not rows.any():
            return
        first = int(np.argmax(rows))
        key, label = (lines[name][first].as_py() for name in ("id", "label"))
        self._first_lines.setdefault(wording, f"{quote(key or '')} of {label or '?'}")
        self._counts[wording] += int(np.count_nonzero(rows))


def in_kelvins(temperature: float | PlainQuantity[Any]) -> float:
    kelvins = magnitude(temperature, "K")
    if kelvins.ndim or not 0 < kelvins < math.inf:
        raise ChemSchemaError(f"expected one temperature above 0 K, not {temperature!r}")
    return float(kelvins)


def weighted_area(lines: pa.Table, nu: Array) -> Array:
    """The lower state's weight times its cross section, integrated over wavenumber, in cm.

    What the file states goes before what needs a derived weight.
    """
    weights = [known_weights(lines, f"{end}_weight") for end in ("lower", "upper")]
    is_derived = [lines[f"{end}_weight_derived"].to_numpy() for end in ("lower", "upper")]
    stated = _area(lines, nu, *np.where(is_derived, np.nan, weights))
    return np.where(np.isnan(stated), _area(lines, nu, *weights), stated)


def _area(lines: pa.Table, nu: Array, lower_weights: Array, upper_weights: Array) -> Array:
    rate = upper_weights * numbers(lines, "einstein_a_per_s")
    area = rate / (8 * math.pi * _CM_PER_S * nu**2)
    for gf in (
        numbers(lines, "weighted_oscillator_strength"),
        10 ** numbers(lines, "log10_weighted_oscillator_strength"),
        lower_weights * numbers(lines, "oscillator_strength"),
    ):
        area = np.where(np.isnan(area), math.pi * _ELECTRON_RADIUS_CM * gf, area)
    return np.asarray(area)


def einstein_coefficients(lines: pa.Table) -> Array:
    """In 1/s: as stated, or else from an oscillator strength."""
    nu, stated = numbers(lines, "wavenumber_per_cm"), numbers(lines, "einstein_a_per_s")
    with np.errstate(all="ignore"):
        weighted = weighted_area(lines, nu) * 8 * math.pi * _CM_PER_S * nu**2
        return np.where(np.isnan(stated), weighted / known_weights(lines, "upper_weight"), stated)
