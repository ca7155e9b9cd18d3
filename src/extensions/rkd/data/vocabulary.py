"""RKD's names in their current spelling, and what each one measures."""

from __future__ import annotations

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import TypeAlias

from ....generated.rkd.classes import Experiment, ExperimentType, Kdetermination, Xmlinfo
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node, OpenEnum
from ...common.bindings import view
from ...units import rkd as units

Document: TypeAlias = Experiment | Kdetermination | Xmlinfo

CURRENT_VERSION = (2, 5)

IGNITION = ExperimentType.IGNITION_DELAY.value
BURNING_VELOCITY = ExperimentType.LAMINAR_BURNING_VELOCITY.value
OUTLET = ExperimentType.OUTLET_CONCENTRATION.value
TIME_PROFILE = ExperimentType.CONCENTRATION_TIME_PROFILE.value
STIRRED_REACTOR = ExperimentType.JET_STIRRED_REACTOR.value
BURNER_FLAME = ExperimentType.BURNER_STABILIZED_FLAME.value
STAGNATION_FLAME = ExperimentType.STAGNATION_FLAME.value
MICRO_REACTOR = ExperimentType.MICRO_FLOW_REACTOR.value
RATE = "rate coefficient determination"
"""Stands in for the experiment type that a kdetermination does not have."""

UNCERTAINTY = "uncertainty"
DEVIATION = "evaluated standard deviation"
ERRORS = (UNCERTAINTY, DEVIATION)
MIXTURE = "initial composition"
SPECIES_AMOUNTS = ("composition", "concentration")
STATES = ("volume", "pressure", "temperature")
"""What a history can follow."""

STROKE = 0.5
"""A history that takes the volume below this share has a piston's stroke in it."""

RESULTS: dict[str, tuple[str, ...]] = {
    IGNITION: ("ignition delay",),
    BURNING_VELOCITY: ("laminar burning velocity",),
    OUTLET: SPECIES_AMOUNTS,
    TIME_PROFILE: SPECIES_AMOUNTS,
    STIRRED_REACTOR: SPECIES_AMOUNTS,
    BURNER_FLAME: SPECIES_AMOUNTS,
    STAGNATION_FLAME: SPECIES_AMOUNTS,
    MICRO_REACTOR: SPECIES_AMOUNTS,
    RATE: ("rate coefficient", "branching ratio"),
}
"""What each type measures. Where that is no species amount, a composition is the mixture."""

COORDINATES = {TIME_PROFILE: "time", BURNER_FLAME: "distance", MICRO_REACTOR: "distance"}
"""The types whose points lie along one run. A temperature column is then not the inlet's."""

OLD_NAMES = {"rate constant": "rate coefficient", "flame speed": "laminar burning velocity"}

_NAMES_BY_UNIT = {
    units.KELVIN: (
        "temperature",
        "compressed temperature",
        "environment temperature",
        "maximum wall temperature",
        "stagnation plate temperature",
        "temperature in reference state",
    ),
    units.PASCAL: ("pressure", "compressed pressure", "pressure in reference state"),
    units.SECOND: ("time", "residence time", "ignition delay"),
    units.METRE: ("distance", "length", "reactor length", "reactor diameter", "plate distance"),
    units.AREA: ("exchange area",),
    units.VOLUME: ("volume",),
    units.VELOCITY: ("inlet velocity", "laminar burning velocity"),
    units.DENSITY: ("density",),
    units.MASS_FLUX: ("flow rate",),
    units.VOLUME_FLOW: ("volumetric flow rate", "volumetric flow rate in reference state"),
    units.PER_SECOND: ("pressure rise",),
    units.HEAT_TRANSFER: ("global heat exchange coefficient",),
    units.MOLE_FRACTION: (MIXTURE, "composition"),
    units.CONCENTRATION: ("concentration",),
    units.ONE: ("equivalence ratio", "branching ratio", "Nusselt number"),
}
SI_UNITS = {name: unit for unit, names in _NAMES_BY_UNIT.items() for name in names}
"""For every property but errors and the rate coefficient, whose units depend on more."""

_TYPES = {name.replace("-", " "): name for name in RESULTS if name != RATE}
_TYPES["laminar flame speed measurement"] = BURNING_VELOCITY


def checked(document: object) -> Document:
    """What a user passed, in whatever bindings, as the bundled classes."""
    if not isinstance(document, Node):
        raise ChemSchemaError(f"expected an RKD document, not {type(document).__name__}")
    return view(document, Experiment, Kdetermination, Xmlinfo)


def is_added(member: OpenEnum | None) -> bool:
    """Whether a value is one that only a user's schema lists."""
    return isinstance(member, OpenEnum) and member.is_known and member not in list(type(member))


def current_name(name: str | None) -> str:
    """A property's name as version 2.5 has it."""
    text = str(name or "").strip()
    return OLD_NAMES.get(text, text)


def type_of(document: Document) -> str | None:
    """The experiment type, through older spellings and slips of a letter or two."""
    if not isinstance(document, Experiment):
        return RATE if isinstance(document, Kdetermination) else None
    text = " ".join(re.split(r"[\s-]+", (document.experiment_type or "").strip().lower()))
    if text in _TYPES:
        return _TYPES[text]
    if is_added(document.experiment_type):
        return str(document.experiment_type)
    return next((_TYPES[near] for near in get_close_matches(text[:200], _TYPES, 1, 0.95)), None)


def version_of(document: Document) -> tuple[int, int]:
    """A file that does not say is held to the current version."""
    version = document.re_spec_th_version
    if not version or not version.major:
        return CURRENT_VERSION
    return version.major, version.minor or 0


def apparatus_of(document: Document) -> list[str]:
    """The kind, modes and type of the apparatus, as far as they are given."""
    apparatus = None if isinstance(document, Xmlinfo) else document.apparatus
    texts = [apparatus.kind, *apparatus.mode, apparatus.type] if apparatus else []
    return [text.strip() for text in texts if text and text.strip()]


def is_compression_machine(apparatus: Iterable[str]) -> bool:
    """A shock tube's mode may speak of compression too."""
    text = " ".join(apparatus).lower()
    return "shock" not in text and ("compression" in text or "rcm" in text)
