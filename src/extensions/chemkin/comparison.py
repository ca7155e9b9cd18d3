"""All that a comparison of two files shows: a table, the unshared names, and a plot."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...generated.chemkin import ThermoDocument
from .comparing import find_differences

if TYPE_CHECKING:
    import pyarrow as pa
    from matplotlib.figure import Figure


class Comparison:
    """Two thermo files or mechanisms, compared species by species.

    Example:
        >>> first = chemkin.read("examples/chemkin-thermo.dat")
        >>> comparison = chemkin.Comparison(first, chemkin.subset(first, ["H2", "O2"]))
        >>> comparison.shared, comparison.table.num_rows, "AR" in comparison.only_first
        (2, 0, True)
    """

    def __init__(self, first: ThermoDocument, second: ThermoDocument) -> None:
        result = find_differences(first, second)
        self._differences = result.differences
        self.table: pa.Table = result.table()
        """The species that differ, as `compare` gives them."""
        self.shared: int = result.shared
        """How many species both files have."""
        self.only_first: list[str] = result.only_first
        """The species that only the first file has."""
        self.only_second: list[str] = result.only_second
        """The species that only the second file has."""

    @property
    def can_draw(self) -> bool:
        """Whether any species differs over temperatures that both files cover."""
        return any(difference.largest for difference in self._differences)

    def draw(self, figure: Figure, labels: tuple[str, str] = ("first", "second")) -> None:
        """Draw the species that differ most into an empty matplotlib figure."""
        from .plot import plot_differences

        plot_differences(self._differences, labels, figure)
