"""The Gibbs phase rule: C components in P phases have C - P + 2 degrees of freedom."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ....runtime.reading.places import Finding
from ....runtime.wording import plural
from ..data.blocks import Block, Column

_NO_STATE = ("Wavelength", "Frequency", "Amount", "Mass")
_OTHER_END = ("Lower temperature", "Lower pressure", "Initial ")
_OPEN_SYSTEM = ("pH", "pC", "Solvent: pC", "Ionic strength")
_AMBIENT = ("Eutectic", "Peritectic", "Monotectic")

_IMPLIED = {
    "critical": 2,
    "consolute": 2,
    "normal ": 1,
    "azeotropic": 1,
    "virial": 2,
    "henry": 2,
    "bunsen": 1,
    "ostwald": 1,
    "cryoscopic": 2,
    "standard state": 2,
    "saturation": 1,
    "lattice energy": 2,
}
"""By a word in a property's name, how many conditions its definition may fix."""


def findings(block: Block) -> Iterator[Finding]:
    conditions = block.variables + block.constraints
    names = [column.name for column in block.properties + conditions if column.name]
    if not (block.phases and block.components) or block.auxiliaries:
        return
    if len(names) < len(block.properties + conditions) or not block.properties:
        return
    if any(name.startswith(_OPEN_SYSTEM) for name in names):
        return
    components, phases = len(block.components), len(block.phases)
    freedom = components - phases + 2
    phase_names = {phase.name for phase in block.phases}
    properties = " ".join(names[: len(block.properties)])
    implied = [count for word, count in _IMPLIED.items() if word in properties.lower()]
    # The energies of an ideal gas do not depend on pressure.
    least = freedom - max(implied, default=0) - ("Ideal gas" in phase_names)
    # The pressure of the surrounding air may be stated as well as implied.
    most = freedom + ("Air at 1 atmosphere" in phase_names or properties.startswith(_AMBIENT))
    stated = _independent(conditions, components)
    if not least <= stated <= most:
        message = (
            f"by the phase rule, a system of {plural(components, 'component')} in"
            f" {plural(phases, 'phase')} has {plural(freedom, 'degree')}"
            f" of freedom, but the variables and constraints fix {stated}"
        )
        yield Finding("warning", "phase-rule", message, block.node)


def _independent(conditions: list[Column], components: int) -> int:
    """The last of a full set of fractions follows from the others."""
    counted = Counter(
        (name, column.phases, len(column.solvent) if name.startswith("Solvent: ") else components)
        for column in conditions
        if (name := column.name or "") not in _NO_STATE and not name.startswith(_OTHER_END)
    )
    full = [name for (name, _, size), count in counted.items() if count == (size or components)]
    return counted.total() - sum(name.endswith(" fraction") for name in full)
