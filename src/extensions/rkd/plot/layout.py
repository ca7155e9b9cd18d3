"""Which series go in which panel, and on what scales."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ....generated.rkd.classes import Axis, PlottingInfo, Xmlinfo
from ...common.plotting import LARGEST, label
from ...units import rkd as units
from ...units.rkd import RkdUnit
from ..data import vocabulary as names
from ..data.axes import axes_of
from ..data.blocks import Block
from ..data.series import Series
from ..data.sheet import Sheet

_ARRHENIUS = ("ignition delay", "rate coefficient")
_ABSCISSAS = (
    "compressed temperature",
    "maximum wall temperature",
    "equivalence ratio",
    "temperature",
    "pressure",
    "residence time",
    "time",
    "distance",
)
_SLIGHT_COMPRESSION = 0.9
_MOST_CURVES = 6
_DECADES_IN_A_PANEL = 1.5


@dataclass(frozen=True, slots=True)
class Scale:
    """How a series is shown along one axis."""

    title: str
    unit: RkdUnit
    kind: str = "lin"

    @property
    def _numerator(self) -> int:
        return 1000 if self.unit.si == units.KELVIN else 1

    def place(self, si_value: float) -> float:
        """NaN for a value that this axis cannot show."""
        value = self.unit.from_si(si_value)
        if not abs(value) < LARGEST or (self.kind != "lin" and not value > 1 / LARGEST):
            return math.nan
        if self.kind == "inv":
            return self._numerator / value
        return math.log(value) if self.kind == "ln" else value

    @property
    def label(self) -> str:
        unit = "" if self.unit.name == "unitless" else self.unit.name
        if self.kind == "inv":
            return label(f"{self._numerator} / {self.title}" + (f" (1/{unit})" if unit else ""))
        if self.kind == "ln":
            return label(f"ln({self.title} / {unit})" if unit else f"ln({self.title})")
        return label(f"{self.title} ({unit})" if unit else self.title, width=48)


@dataclass(frozen=True, slots=True)
class Curve:
    block: Block
    x: Series
    y: Series


@dataclass(slots=True)
class Panel:
    x: Scale
    y: Scale
    curves: list[Curve] = field(default_factory=list[Curve])


def layout(sheet: Sheet, info: Xmlinfo | None) -> list[Panel]:
    plots = info.plotting_info if info else []
    panels = [panel for plot in plots for panel in _suggested(sheet, plot)] or _usual(sheet)
    if _starts_uncompressed(sheet):
        for panel in panels:
            if panel.curves[0].x.name in ("temperature", "pressure"):
                panel.x = replace(panel.x, title=f"{panel.x.title} before compression")
    return panels + _histories(sheet)


def _starts_uncompressed(sheet: Sheet) -> bool:
    """A machine's state is that at the start of its history, which mostly has the stroke in it."""
    apparatus = names.apparatus_of(sheet.document)
    if sheet.type != names.IGNITION or "shock" in " ".join(apparatus).lower():
        return False
    share = _SLIGHT_COMPRESSION if names.is_compression_machine(apparatus) else names.STROKE
    for block in sheet.blocks:
        trace = block.column("volume", "pressure") if block.role == "history" else None
        if trace and (values := _finite(trace)):
            if trace.name == "volume" and min(values) < share * values[0]:
                return True
            if trace.name == "pressure" and trace.source.kind != "reactive":
                return share * max(values) > values[0]
    return False


def _suggested(sheet: Sheet, plot: PlottingInfo) -> list[Panel]:
    axes = [(axis, species) for axis, species in axes_of(plot) if axis.name not in names.ERRORS]
    across = {id(axis) for axis in plot.xaxis}
    x_axis = next((pair for pair in axes if id(pair[0]) in across), None)
    if x_axis is None:
        return []
    panels: dict[tuple[Scale, Scale], Panel] = {}
    for y_axis in (pair for pair in axes if id(pair[0]) not in across):
        for block in sheet.measured:
            x = _find(sheet, block, *x_axis)
            y = _find(sheet, block, *y_axis)
            if x and y:
                scales = _scale(x, x_axis[0], x.species), _scale(y, y_axis[0])
                panels.setdefault(scales, Panel(*scales)).curves.append(Curve(block, x, y))
    return list(panels.values())


def _find(sheet: Sheet, block: Block, axis: Axis, species: str | None) -> Series | None:
    def parts(text: str | None) -> list[str]:
        return sorted((text or "").split("+"))

    name = names.current_name(axis.name)
    matches = (s for s in (*block.columns, *sheet.common) if s.name == name and s.fits)
    return next((s for s in matches if species is None or parts(s.species) == parts(species)), None)


def _scale(series: Series, axis: Axis | None = None, species: str | None = None) -> Scale:
    assert series.unit is not None
    title = f"{series.name} of {species}" if species else series.name
    if axis is None:
        return Scale(title, series.unit)
    wanted = units.find_unit(axis.units or "")
    unit = wanted if wanted and wanted.si == series.unit.si else series.unit
    if axis.label and species == series.species:
        # Labels in real files are at times another axis's, so the name stays where it fits.
        title = axis.label if axis.scale in ("inv", "ln") else f"{title}, {axis.label}"
    return Scale(title, unit, str(axis.scale) if axis.scale in ("inv", "log10", "ln") else "lin")


def _usual(sheet: Sheet) -> list[Panel]:
    panels: dict[tuple[str, str, str], Panel] = {}
    for block in sheet.measured:
        if (x := _abscissa(sheet, block)) is None:
            continue
        for y in block.columns:
            if y.role == "measured" and y.unit and y.fits and y is not x:
                x_scale, y_scale = _scale(x, species=x.species), _scale(y)
                if y.name in _ARRHENIUS:
                    y_scale = Scale(y_scale.title, y_scale.unit, "log10")
                    if x_scale.unit.si == units.KELVIN:
                        x_scale = Scale(x_scale.title, x_scale.unit, "inv")
                key = (x_scale.title, y.name, y.unit.si)
                panels.setdefault(key, Panel(x_scale, y_scale)).curves.append(Curve(block, x, y))
    return [part for panel in panels.values() for part in _by_size(panel)]


def _abscissa(sheet: Sheet, block: Block) -> Series | None:
    """The condition that the experiment varies."""

    def spread(series: Series) -> float:
        values = _finite(series)
        largest = max(map(abs, values), default=0.0)
        return (max(values) - min(values)) / largest if largest else 0.0

    usable = [s for s in block.columns if s.fits and s.role in ("condition", "mixture")]
    is_thermal = sheet.type in (names.IGNITION, names.RATE)
    order = [name for name in _ABSCISSAS if name != "equivalence ratio" or not is_thermal]
    order.insert(0, names.COORDINATES.get(sheet.type or "", ""))
    known = [series for name in order for series in usable if series.name == name]
    # Conditions that are meant to be fixed still scatter a little.
    scatter = 0.01 if is_thermal else 0.03
    varied = next((series for series in known if spread(series) > scatter), None)
    widest = max([*known, *usable], key=spread, default=None)
    return varied or widest or next((s for s in sheet.common if s.name in order and s.fits), None)


def _by_size(panel: Panel) -> Iterator[Panel]:
    """Major and minor species go in separate panels, so that each can be seen."""
    peaks = [(max(map(abs, _finite(curve.y)), default=0.0), curve) for curve in panel.curves]
    part, floor = Panel(panel.x, panel.y), 0.0
    for peak, curve in sorted(peaks, key=lambda pair: -pair[0]):
        if (
            part.curves
            and curve.y.species
            and (0 < peak < floor or len(part.curves) == _MOST_CURVES)
        ):
            yield part
            part = Panel(panel.x, panel.y)
        if not part.curves:
            floor = peak / 10**_DECADES_IN_A_PANEL
        part.curves.append(curve)
    yield part


def _histories(sheet: Sheet) -> list[Panel]:
    panels: dict[tuple[str, str], Panel] = {}
    for block in sheet.blocks:
        x = block.coordinate
        for y in block.columns if block.role == "history" else []:
            if x and x.fits and y.fits and y.name in names.STATES:
                panel = panels.setdefault((x.name, y.name), Panel(_scale(x), _scale(y)))
                panel.curves.append(Curve(block, x, y))
    return list(panels.values())


def _finite(series: Series) -> list[float]:
    values = (series.at(row) for row in range(len(series.values)))
    return [value for value in values if value is not None and abs(value) < LARGEST]
