"""RKD's cases as ChemKED's data points, in the units that the file states."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ....generated.rkd.classes import SpeciesLink
from ....runtime.errors import ChemSchemaError
from ....runtime.problems import quote, warn
from ...units import rkd as units
from ..cases.case import Case
from ..data import vocabulary as names
from ..data.atoms import atoms_of
from ..data.blocks import Block
from ..data.criteria import LOWEST
from ..data.histories import History
from ..data.reporting import title_of
from ..data.series import Series
from ..data.sheet import Sheet
from ..data.uncertainties import value_at
from .comments import ABSENT_SPECIES, ATOMS, UNCERTAINTY_OF, Kept
from .quantities import NUMBER, computed
from .vocabulary import CRITERIA, LATER_CRITERIA, QUANTITIES, RCM_DATA, TARGETS

_KEYS = {name: key for key, name in QUANTITIES.items()}
_TARGETS = {target: name for name, target in TARGETS.items()} | {"OHEX": "OH*", "CHEX": "CH*"}
_RELEASED_TARGETS = (*TARGETS, "OH", "OH*", "CH", "CH*")
_RESTORED = (*QUANTITIES, *RCM_DATA, "first-stage-ignition-delay")


class Datapoints:
    def __init__(
        self, sheet: Sheet, atoms: dict[str, Any], comments: Iterable[Kept], left_out: list[str]
    ) -> None:
        """`atoms` and `comments` are what an import kept. `left_out` is added to."""
        self._title = title_of(sheet.document)
        self._blocks = {block.name: block for block in sheet.blocks}
        self._atoms = atoms
        self._left_out = left_out
        self._warnings: set[str] = set()
        self.unused = {each.point: each for each in comments if each.point}
        """The comments that no point has taken yet."""
        left_out += [f"the group {quote(b.name)}" for b in sheet.blocks if b.role == "other"]

    def entry(self, case: Case) -> dict[str, Any]:
        block, row = self._blocks[case.group], case.point - 1
        point: dict[str, Any] = {}
        results = [series for series in block.columns if series.role == "measured"]
        for series in (*block.conditions.values(), *results):
            key = _KEYS.get(series.name)
            if key is None or key in point or series.at(row) is None:
                self._left_out.append(series.title)
            elif key == "equivalence-ratio":
                point[key] = series.at(row)
                if series in block.errors:
                    self._left_out.append(f"the uncertainty of {series.title}")
            elif key != "pressure-rise" or series.is_common or series.at(row):
                point[key] = self._quantity(block, series, row)
        point["composition"] = self._composition(case, block)
        point["ignition-type"] = self._ignition_type(case)
        if case.histories:
            point["time-histories"] = list(map(self._history, case.histories))
        kept = self.unused.get(case.point)
        if kept and kept.delay == results[0].values[row]:
            self._restore(point, self.unused.pop(case.point).entries)
        if rcm_data := {key: point.pop(key) for key in RCM_DATA if key in point}:
            point["rcm-data"] = rcm_data
        return point

    def _quantity(self, block: Block, series: Series, row: int) -> list[Any]:
        unit = _unit(series)
        value = series.values[0 if series.is_common else row] or 0.0
        entries: list[Any] = [_with_unit(value, unit)]
        if uncertainty := self._uncertainty(block, series, row, unit):
            if uncertainty["uncertainty-type"] == "absolute":
                for key in uncertainty.keys() - {"uncertainty-type"}:
                    uncertainty[key] = _with_unit(uncertainty[key], unit)
            entries.append(uncertainty)
        return entries

    def _uncertainty(
        self, block: Block, series: Series, row: int, unit: units.RkdUnit
    ) -> dict[str, Any] | None:
        value = value_at(block, series, row)
        if value and value.standard_deviation:
            self._left_out.append(f"the {names.DEVIATION} of {series.title}")
        if value is None or not value.uncertainties:
            return None
        if value.plus is None or value.minus is None:
            self._left_out.append(f"the one-sided uncertainty of {series.title}")
            return None
        if any(each.sigma_range for each in value.uncertainties):
            self._left_out.append(f"the sigmarange of the uncertainty of {series.title}")
        sides = [
            next(each for each in value.uncertainties if each.bound != opposite)
            for opposite in ("minus", "plus")
        ]
        if all(each.kind == "relative" for each in sides):
            kind, plus, minus = "relative", sides[0].value, sides[1].value
        else:
            kind = "absolute"
            plus, minus = (float(computed(unit.from_si(x))) for x in (value.plus, value.minus))
        if plus == minus:
            return {"uncertainty-type": kind, "uncertainty": plus}
        return {"uncertainty-type": kind, "upper-uncertainty": plus, "lower-uncertainty": minus}

    def _composition(self, case: Case, block: Block) -> dict[str, Any]:
        if not case.mixture:
            raise ChemSchemaError(f"{self._title}: ChemKED needs one mixture, not separate streams")
        stated_units = {_unit(series) for series in block.mixture}
        is_percent = stated_units == {units.UNITS["percent"]}
        unit = units.UNITS["percent" if is_percent else "mole fraction"]
        entries: list[dict[str, Any]] = []
        for name, fraction in case.mixture.items():
            series, *repeats = (each for each in block.mixture if each.species == name)
            is_as_stated = _unit(series) == unit and not repeats
            stated = series.values[0 if series.is_common else case.point - 1]
            amount: list[Any] = [
                stated if is_as_stated else float(computed(unit.from_si(fraction)))
            ]
            if _unit(series).si != unit.si or repeats:
                self._left_out.append(f"the stated amounts of {name}, given as a mole fraction")
            elif uncertainty := self._uncertainty(block, series, case.point - 1, unit):
                amount.append(uncertainty)
            identifier = self._identifier(name, series.links)
            entries.append({"species-name": name, **identifier, "amount": amount})
        return {"kind": "mole percent" if is_percent else "mole fraction", "species": entries}

    def _identifier(self, name: str, links: list[SpeciesLink]) -> dict[str, Any]:
        """ChemKED takes exactly one."""
        link = links[0] if len(links) == 1 else SpeciesLink(preferred_key=name)
        inchi, smiles = (link.in_ch_i or "").strip(), (link.smiles or "").strip()
        if link.cas or link.chem_name or (inchi and smiles):
            self._left_out.append("the further names and identifiers of species")
        if inchi:
            return {"InChI": inchi.removeprefix("InChI=")}
        if smiles:
            return {"SMILES": smiles}
        if name in self._atoms:
            return {ATOMS: _with_numbers(self._atoms[name])}
        if atoms := atoms_of(link):
            return {ATOMS: [{"element": each, "amount": n} for each, n in atoms.items()]}
        self._warn(f"ChemKED needs an InChI, a SMILES or the atoms of {quote(name)}; fill that in")
        return {}

    def _ignition_type(self, case: Case) -> dict[str, Any]:
        ignition = case.ignition
        if ignition is None or len(ignition.targets) > 1:
            raise ChemSchemaError(f"{self._title}: ChemKED needs an ignition type with one target")
        target = _TARGETS.get(ignition.targets[0], ignition.targets[0])
        released = {meaning: name for name, meaning in CRITERIA.items()} | {(LOWEST, None): "min"}
        later = {criterion: name for name, criterion in LATER_CRITERIA.items()}
        name = released.get((ignition.type, ignition.amount))
        entry: dict[str, Any] = {"target": target, "type": name or later.get(ignition.type)}
        if entry["type"] is None:
            raise ChemSchemaError(f"{self._title}: ChemKED has no ignition type '{ignition.type}'")
        if name is None and ignition.amount is not None:
            entry["amount"] = ignition.amount
        if name is None or target not in _RELEASED_TARGETS:
            self._warn(
                f"the ignition type {entry['type']} of {target} is not in ChemKED 0.4.1;"
                " it is written as later versions of PyKED spell it"
            )
        return entry

    def _history(self, history: History) -> dict[str, Any]:
        block = self._blocks[history.group]
        time, quantity = block.coordinate, block.column(history.name)
        if time is None or quantity is None or history.coordinate != "time":
            raise ChemSchemaError(f"{self._title}: the group {quote(block.name)} has no time")
        if history.kind and (history.kind == "reactive") != (history.name == "pressure"):
            self._left_out.append(f"that the {history.name} history is {history.kind}")
        others = (each for each in block.columns if each.name not in (*names.STATES, "time"))
        self._left_out += [f"{each.title} in a history" for each in others]
        return {
            "type": history.name,
            "time": {"units": _unit(time).pint, "column": 0},
            "quantity": {"units": _unit(quantity).pint, "column": 1},
            "values": [
                row for row in zip(time.values, quantity.values, strict=True) if None not in row
            ],
        }

    def _restore(self, point: dict[str, Any], kept: dict[str, Any]) -> None:
        """Put back what an import kept in a comment, unless RKD now says something itself."""
        species = point["composition"]["species"]
        lists = point | {entry["species-name"]: entry["amount"] for entry in species}
        for key, value in kept.items():
            values = lists.get(key.removeprefix(UNCERTAINTY_OF))
            if key == ABSENT_SPECIES and isinstance(value, list):
                species[:] = [
                    e for e in species if e["amount"][0] or e["species-name"] not in value
                ]
            elif key.startswith(UNCERTAINTY_OF) and isinstance(values, list) and len(values) == 1:
                values.append(_with_numbers(value))
            elif key == "time-histories" and isinstance(value, list):
                point.setdefault(key, []).extend(_with_numbers(value))
            elif key == "ignition-type" or (key in _RESTORED and key not in point):
                point[key] = _with_numbers(value)
            else:
                self._left_out.append(key)

    def _warn(self, message: str) -> None:
        if message not in self._warnings:
            self._warnings.add(message)
            warn(f"{self._title}: {message}")


def _unit(series: Series) -> units.RkdUnit:
    """A series that gave a case its number has one."""
    return series.unit or units.UNITS["unitless"]


def _with_unit(value: float, unit: units.RkdUnit) -> str:
    return f"{repr(value).removesuffix('.0')} {unit.pint}"


def _with_numbers(tree: Any) -> Any:
    """An import keeps every value as text."""
    if isinstance(tree, dict):
        return {key: _with_numbers(value) for key, value in tree.items()}
    if isinstance(tree, list):
        return [_with_numbers(each) for each in tree]
    if isinstance(tree, str) and NUMBER.fullmatch(tree):
        return int(tree) if tree.isdigit() and len(tree) < 10 else float(tree)
    return tree
