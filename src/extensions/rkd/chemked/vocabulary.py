"""ChemKED's names, and what RKD calls the same things."""

from __future__ import annotations

from ....generated.rkd.classes import IgnitionCriterion

VERSION = "0.4.1"
IGNITION = "ignition delay"

QUANTITIES = {
    "temperature": "temperature",
    "pressure": "pressure",
    "ignition-delay": "ignition delay",
    "pressure-rise": "pressure rise",
    "equivalence-ratio": "equivalence ratio",
    "compressed-temperature": "compressed temperature",
    "compressed-pressure": "compressed pressure",
}
REQUIRED = ("temperature", "pressure", "ignition-delay", "composition", "ignition-type")
RCM_DATA = (
    "compressed-temperature",
    "compressed-pressure",
    "compression-time",
    "stroke",
    "clearance",
    "compression-ratio",
)
"""From version 0.4 they stand under `rcm-data`."""

TARGETS = {"pressure": "p", "temperature": "T"}
CRITERIA: dict[str, tuple[IgnitionCriterion, float | None]] = {
    "max": (IgnitionCriterion.MAX, None),
    "d/dt max": (IgnitionCriterion.D_DT_MAX, None),
    "1/2 max": (IgnitionCriterion.RELATIVE_CONCENTRATION, 0.5),
    "d/dt max extrapolated": (IgnitionCriterion.BASELINE_MIN_INTERCEPT, None),
}
"""Each with RKD's amount."""
LATER_CRITERIA = {
    "d/dt min extrapolated": IgnitionCriterion.BASELINE_MAX_INTERCEPT,
    "relative concentration": IgnitionCriterion.RELATIVE_CONCENTRATION,
    "relative increase": IgnitionCriterion.RELATIVE_INCREASE,
}
"""Those that PyKED has added to the schema since version 0.4.1."""
