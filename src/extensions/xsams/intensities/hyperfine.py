"""Lines that a list has twice: unsplit, and as their hyperfine components."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote
from ....runtime.wording import and_more
from ..data.hyperfine import WIDEST_SPLITTING_PER_CM, split_text
from ..table.cells import numbers
from ..table.species import without_tag

Hyperfine: TypeAlias = Literal["components", "unsplit"]

_NAMING_COLUMNS = ("id", "label", "inchikey", "lower_quantum_numbers", "upper_quantum_numbers")
_ATOMIC_COLUMNS = ("lower_configuration", "upper_configuration", "lower_term", "upper_term")
_MOST_DISAGREEMENT = 0.05


@dataclass(slots=True)
class _Line:
    """All rows that are of one transition between two levels."""

    name: str
    wavenumber: float
    lower_energy: float
    intensities: dict[int, float] = field(default_factory=dict[int, float])
    """The sum of its rows for each number of nuclei that are coupled; 0 is the unsplit line."""

    def is_near(self, wavenumber: float, lower_energy: float) -> bool:
        """What is not known does not tell lines apart."""
        distances = (wavenumber - self.wavenumber, lower_energy - self.lower_energy)
        return not any(abs(distance) > WIDEST_SPLITTING_PER_CM for distance in distances)


def check_choice(hyperfine: object) -> None:
    if hyperfine not in (None, "components", "unsplit"):
        raise ChemSchemaError(f"hyperfine must be 'components' or 'unsplit', not {hyperfine!r:.40}")


def has_hyperfine_states(
    quantum_numbers: pa.Array[pa.StringScalar] | pa.ChunkedArray[pa.StringScalar],
) -> bool:
    return bool(pc.any(pc.match_substring_regex(quantum_numbers, r"(^|; )F\d*=")).as_py())


class HyperfineCensus:
    """Add all rows of a table of lines first, and only then ask."""

    def __init__(self) -> None:
        self._lines: dict[object, list[_Line]] = {}

    def add(self, rows: pa.Table) -> None:
        has_intensities = "intensity_nm2_MHz" in rows.column_names
        intensities = numbers(rows, "intensity_nm2_MHz") if has_intensities else None
        for row, line, depth in self._placed(rows):
            intensity = math.nan if intensities is None else float(intensities[row])
            line.intensities[depth] = line.intensities.get(depth, 0.0) + intensity

    def counted_once(self, rows: pa.Table, keep: Hyperfine) -> pa.Table:
        """Each line in its most split form, or in its least split one."""
        choose = max if keep == "components" else min
        stays: NDArray[np.bool_] = np.ones(rows.num_rows, dtype=np.bool_)
        for row, line, depth in self._placed(rows):
            stays[row] = depth == choose(line.intensities)
        return rows.filter(pa.array(stays))

    def listed_twice(self) -> str | None:
        """For a warning; None if each line is listed once."""
        doubled = self._doubled()
        if not doubled:
            return None
        names = doubled[0].name + and_more(len(doubled) - 1)
        return f"a line is listed both unsplit and as hyperfine components: {names}"

    def disagreements(self, kept: Hyperfine) -> list[str]:
        """Warnings where the components of a line do not add up to the unsplit line."""
        weaker: list[str] = []
        stronger: list[str] = []
        for line in self._doubled():
            whole, parts = (line.intensities[choose(line.intensities)] for choose in (min, max))
            if whole > 0 and abs(parts / whole - 1) > _MOST_DISAGREEMENT:
                share = f"{line.name} add up to {100 * parts / whole:.0f} % of the unsplit line"
                (weaker if parts < whole else stronger).append(share)
        causes = [(stronger, "their weights may count the nuclear spin differently")]
        if kept == "components":
            causes.append((weaker, "some may be missing"))
        return [
            f"the hyperfine components of {shares[0]}{and_more(len(shares) - 1)}, so {cause}"
            for shares, cause in causes
            if shares
        ]

    def _doubled(self) -> list[_Line]:
        all_lines = (line for alike in self._lines.values() for line in alike)
        return [line for line in all_lines if len(line.intensities) > 1]

    def _placed(self, rows: pa.Table) -> Iterator[tuple[int, _Line, int]]:
        """For each row whose states have quantum numbers: its line, and how far it is split."""
        cells = zip(
            *(rows[name].to_pylist() for name in (*_NAMING_COLUMNS, *_ATOMIC_COLUMNS)), strict=True
        )
        wavenumbers = numbers(rows, "wavenumber_per_cm").tolist()
        energies = numbers(rows, "lower_energy_per_cm").tolist()
        for row, (key, label, inchikey, lower_text, upper_text, *atomic) in enumerate(cells):
            lower, upper = split_text(lower_text), split_text(upper_text)
            if not (lower.level and upper.level):
                continue
            alike = self._lines.setdefault(
                (without_tag(label), inchikey, lower.level, upper.level, *atomic), []
            )
            place = (wavenumbers[row], energies[row])
            line = next((each for each in alike if each.is_near(*place)), None)
            if line is None:
                line = _Line(f"{quote(key or '')} of {label or '?'}", *place)
                alike.append(line)
            yield row, line, max(len(lower.hyperfine), len(upper.hyperfine))


def census_of(rows: pa.Table) -> HyperfineCensus | None:
    """Of a whole table; None if it has no hyperfine components."""
    if not any(has_hyperfine_states(rows[f"{end}_quantum_numbers"]) for end in ("lower", "upper")):
        return None
    census = HyperfineCensus()
    census.add(rows)
    return census
