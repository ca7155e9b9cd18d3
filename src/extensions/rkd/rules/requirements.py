"""The properties that each experiment type needs, and where they go."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ..data import vocabulary as names
from ..data.blocks import Block
from ..data.reporting import error, warning
from ..data.series import Series
from ..data.sheet import Sheet

Place = Literal["C", "V", "C/V"]
"""Common, varied, or either."""

_MIXTURE = names.MIXTURE
_SPECIES = "composition or concentration"
_INFLOW = "flow rate or inlet velocity"
_STATE: dict[str, Place] = {"temperature": "C/V", "pressure": "C/V", _MIXTURE: "C/V"}
_FIXED_STATE: dict[str, Place] = {"temperature": "C", "pressure": "C", _MIXTURE: "C/V"}
_TUBE: dict[str, Place] = {"reactor length": "C", "reactor diameter": "C"}
_TUBE_FLOW: dict[str, Place] = {"volumetric flow rate": "C/V"}
_MICRO_TUBE: dict[str, Place] = {"inlet velocity": "C", "Nusselt number": "C"}
_HEAT_LOSS: dict[str, Place] = {"environment temperature": "C/V", "exchange area": "C"}

_MANDATORY: dict[str, dict[str, Place]] = {
    names.IGNITION: {**_STATE, "ignition delay": "V"},
    names.BURNING_VELOCITY: {**_STATE, "laminar burning velocity": "V"},
    names.TIME_PROFILE: {**_FIXED_STATE, "time": "V", _SPECIES: "V"},
    names.OUTLET: {**_STATE, "residence time": "C/V", _SPECIES: "V"},
    names.BURNER_FLAME: {**_FIXED_STATE, _INFLOW: "C", "distance": "V", _SPECIES: "V"},
    names.MICRO_REACTOR: {**_FIXED_STATE, **_TUBE, **_MICRO_TUBE, "distance": "V", _SPECIES: "V"},
    names.STAGNATION_FLAME: {
        **_STATE,
        "plate distance": "C",
        "stagnation plate temperature": "V",
        _INFLOW: "C/V",
        "distance": "C/V",
        _SPECIES: "V",
    },
    names.STIRRED_REACTOR: {**_STATE, "residence time": "C/V", "volume": "C/V", _SPECIES: "V"},
    names.RATE: {"temperature": "C/V", "rate coefficient or branching ratio": "V"},
}
_OPTIONAL: dict[str, dict[str, Place]] = {
    names.IGNITION: {"pressure rise": "C"},
    names.OUTLET: {
        **_TUBE,
        "temperature in reference state": "C",
        "pressure in reference state": "C",
    },
    names.BURNER_FLAME: {"environment temperature": "C"},
    names.STIRRED_REACTOR: {"global heat exchange coefficient": "C"},
}
"""Those that may stand in one place only."""


class Need(NamedTuple):
    name: str
    """Alternatives are joined by "or"."""
    place: Place
    is_mandatory: bool

    def met_by(self, sheet: Sheet, block: Block) -> list[Series]:
        """The series that give this property to a group's points, wherever they stand."""
        if self.name == _MIXTURE:
            return block.mixture
        wanted = self.name.split(" or ")
        return [s for s in (*block.columns, *sheet.common) if s.name in wanted]


def needs(sheet: Sheet, block: Block) -> list[Need]:
    """The table of the experiment type, with its conditions applied to this file."""
    mandatory = dict(_MANDATORY.get(sheet.type or "", {}))
    optional = dict(_OPTIONAL.get(sheet.type or "", {}))
    if sheet.type == names.OUTLET:
        is_micro = _is_micro_reactor(sheet)
        if is_micro or sheet.has_temperature_profile:
            del mandatory["temperature"], mandatory["residence time"]
            mandatory |= _TUBE | (_MICRO_TUBE if is_micro else _TUBE_FLOW)
        if is_micro:
            optional["maximum wall temperature"] = "V"
    elif sheet.type == names.BURNER_FLAME and sheet.has_temperature_profile:
        del mandatory["temperature"]
    elif sheet.type == names.STIRRED_REACTOR:
        mandatory |= _HEAT_LOSS if "global heat exchange coefficient" in block.conditions else {}
    places = optional | mandatory
    return [Need(name, place, name in mandatory) for name, place in places.items()]


def check_needs(sheet: Sheet, block: Block) -> Iterator[Finding]:
    """What a group of measured points lacks, or has in the wrong place."""
    for need in needs(sheet, block):
        met = need.met_by(sheet, block)
        places = {"C" if series.is_common else "V" for series in met}
        wanted = "a column" if need.place == "V" else "a common property"
        if not met and need.is_mandatory:
            message = f"the {sheet.type} lacks {need.name}"
            if any(need.met_by(sheet, other) for other in sheet.measured[:2]):
                message += f" for the group {quote(block.name)}"
            yield error("missing-property", message, block.source)
        elif met and need.place != "C/V" and need.place not in places:
            report = error if need.is_mandatory else warning
            message = f"{met[0].title} must be {wanted} in this type of file"
            yield report("misplaced-property", message, met[0].source)
    needs_profile = sheet.type == names.MICRO_REACTOR or (
        sheet.type == names.OUTLET and _is_micro_reactor(sheet)
    )
    if needs_profile and not sheet.has_temperature_profile:
        message = "the micro flow reactor lacks a profile of wall temperature against distance"
        yield error("missing-property", message, block.source)


def _is_micro_reactor(sheet: Sheet) -> bool:
    """RKD has no mark for this, so it is told by the apparatus, or by data only it needs."""
    if any("micro" in text.lower() for text in names.apparatus_of(sheet.document)):
        return True
    return any(s.name == "Nusselt number" for s in sheet.common) and sheet.has_temperature_profile
