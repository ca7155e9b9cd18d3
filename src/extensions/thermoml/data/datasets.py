"""Data sets: the blocks of a report with all their numbers resolved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

import numpy as np

from ....generated.thermoml.classes import DataReport, PureOrMixtureData, ReactionData
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ....runtime.pickling import opens_old_pickles
from ...common.bindings import original, view
from ...units.differences import as_difference
from ...units.thermoml import ONE
from .blocks import Block
from .reactions import Reaction
from .resolution import Resolution
from .series import PropertySeries, Series
from .substances import Phase, Substance
from .uncertainty import Floats

if TYPE_CHECKING:
    import pyarrow as pa

_OWN_UNITS = {"temperature, K": "K", "pressure, kPa": "kPa"}


class SeriesLookupError(ChemSchemaError, LookupError):
    """A data set has no quantity that fits a description, or several."""


@opens_old_pickles
@dataclass(frozen=True, slots=True, eq=False, repr=False)
class DataSet:
    """One PureOrMixtureData or ReactionData block. Its length is its number of points."""

    number: int
    """The position in the report from 1, as in the table's column `dataset`."""
    node: PureOrMixtureData | ReactionData
    components: tuple[Substance, ...]
    """For a reaction, its participants."""
    auxiliary_substances: tuple[Substance, ...]
    phases: tuple[Phase, ...]
    """All that are in equilibrium; empty for a reaction."""
    reaction: Reaction | None
    properties: tuple[PropertySeries, ...]
    variables: tuple[Series, ...]
    constraints: tuple[Series, ...]
    report: DataReport = cast("DataReport", None)  # noqa: RUF009
    """The report that it is a part of."""

    @property
    def system(self) -> str:
        """The components, as in "ethanol + water", or the equation of the reaction."""
        names = " + ".join(each.name for each in self.components)
        return self.reaction.equation if self.reaction else names

    def series(self, name: str, compound: str | None = None, phase: str | None = None) -> Series:
        """The one variable, constraint or property of a name, with or without its unit.

        Args:
            name: Such as "Mole fraction" or "Temperature, K", in any letter case.
            compound: Where there are several: any identifier of its compound.
            phase: Where there are several: the name of its phase.

        Raises:
            SeriesLookupError: If none fits, or several do.

        Example:
            >>> (data,) = thermoml.datasets(thermoml.read("examples/thermoml-density.xml"))
            >>> data.series("Mole fraction", compound="ethanol").values[:3].tolist()
            [0.25, 0.5, 0.75]
        """
        for given in (name, *filter(None, (compound, phase))):
            if not isinstance(cast("object", given), str):
                raise ChemSchemaError(f"expected a name as text, not {type(given).__name__}")
        everything = self._everything()
        wanted = name.casefold()
        matches = [
            each
            for each in everything
            if wanted in (each.name.casefold(), f"{each.name}, {each.unit}".casefold())
            and (compound is None or (each.compound and compound in each.compound.identifiers))
            and (phase is None or any(phase in (own.name, str(own)) for own in each.phases))
        ]
        if len(matches) != 1:
            asked = ", ".join(map(repr, filter(None, (name, compound, phase))))
            choices = "; ".join(_headings(matches or everything))
            cause = "several quantities fit" if matches else "no quantity fits"
            raise SeriesLookupError(f"data set {self.number}: {cause} {asked}; it has {choices}")
        return matches[0]

    def table(self) -> pa.Table:
        """One row for each point and one column for each quantity.

        Uncertainties, limits and a reaction's own conditions get columns where there are any.
        The metadata give each unit for `chemschema.quantity`, and `add_dataset` takes the table.

        Example:
            >>> (data,) = thermoml.datasets(thermoml.read("examples/thermoml-density.xml"))
            >>> data.table()["Mass density, kg/m3"][0].as_py()
            918.6
        """
        import pyarrow as pa

        from ...common.tables import with_unit
        from ..authoring.declared import with_declaration

        everything = self._everything()
        fields, arrays = [], []
        for heading, each in zip(_headings(everything), everything, strict=True):
            for name, values in (("", each.values), *_companions(each)):
                if not name or not np.isnan(values).all():
                    field = pa.field(f"{heading}: {name}" if name else heading, pa.float64())
                    if unit := _OWN_UNITS.get(name, each.pint_unit):
                        unit = as_difference(unit) if "uncertainty" in name else unit
                        field = with_unit(field.name, "" if unit == ONE.expression else unit)
                    fields.append(field if name else with_declaration(field, each, self.components))
                    arrays.append(pa.array(values, mask=np.isnan(values)))
        return pa.Table.from_arrays(arrays, schema=pa.schema(fields))

    def _everything(self) -> list[Series]:
        return [*self.variables, *self.constraints, *self.properties]

    def __len__(self) -> int:
        return len(view(self.node, PureOrMixtureData, ReactionData).num_values)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        names = ", ".join(each.label for each in self.properties)
        return f"<DataSet {self.number}: {names}; {self.system}; {len(self)} points>"

    def _repr_html_(self) -> str:
        from ...common.tables import to_html

        return to_html(self.table(), f"Data set {self.number}: {self.system}")


def datasets(report: Node) -> list[DataSet]:
    """List a report's data sets: one for each PureOrMixtureData and ReactionData block.

    Numbers that lead nowhere give one `DocumentWarning`, and all else is still resolved.
    After editing the report, ask again.

    Args:
        report: A `DataReport`, of the bundled bindings or of your own.

    Example:
        >>> (data,) = thermoml.datasets(thermoml.read("examples/thermoml-density.xml"))
        >>> data.system, data.properties[0].unit, float(data.properties[0].values[0])
        ('ethanol + water', 'kg/m3', 918.6)
    """
    document = view(report, DataReport)
    resolution = Resolution(document)
    resolution.warn()
    return [_dataset(block, document) for block in resolution.blocks]


def _dataset(block: Block, report: DataReport) -> DataSet:
    return DataSet(
        number=block.position,
        node=original(block.node),
        components=block.components,
        auxiliary_substances=block.auxiliaries,
        phases=block.phases,
        reaction=block.reaction,
        properties=tuple(PropertySeries(column, block) for column in block.properties),
        variables=tuple(map(Series, block.variables)),
        constraints=tuple(map(Series, block.constraints)),
        report=original(report),
    )


def _companions(series: Series) -> Iterator[tuple[str, Floats]]:
    """What may stand beside a quantity's values in the wide table."""
    both = {"standard": series.standard_uncertainty, "expanded": series.expanded_uncertainty}
    for kind, symmetric in both.items():
        yield f"{kind} uncertainty", symmetric
        sides = series.error_bars(expanded=kind == "expanded")
        for side, sizes in zip(("below", "above"), sides, strict=True):
            yield f"{kind} uncertainty {side}", np.where(np.isnan(symmetric), sizes, np.nan)
    if isinstance(series, PropertySeries):
        yield "lower limit", series.lower_limits
        yield "upper limit", series.upper_limits
        if getattr(series.node, "n_temperature_k", None) is not None:
            yield "temperature, K", series.temperature
        if getattr(series.node, "n_pressure_k_pa", None) is not None:
            yield "pressure, kPa", series.pressure


def _headings(everything: list[Series]) -> list[str]:
    """Distinct names, with the phase where the system has several or the name is taken twice."""
    labels = Counter(each.label for each in everything)
    several_phases = len({phase for each in everything for phase in each.phases}) > 1
    seen: Counter[str] = Counter()
    headings = []
    for each in everything:
        heading = each.label
        if each.phases and (labels[heading] > 1 or (several_phases and each.compound)):
            heading += f" in {' + '.join(map(str, each.phases))}"
        if each.unit not in (None, "1"):
            heading += f", {each.unit}"
        seen[heading] += 1
        headings.append(heading if seen[heading] == 1 else f"{heading} ({seen[heading]})")
    return headings
