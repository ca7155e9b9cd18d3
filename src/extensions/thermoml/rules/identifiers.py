"""Compounds whose formula, InChI and InChIKey contradict each other."""

from __future__ import annotations

from collections.abc import Iterator

from ....generated.thermoml.classes import DataReport
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ...common import identifiers
from ..data.resolution import Resolution


def findings(report: DataReport, resolution: Resolution) -> Iterator[Finding]:
    for compound in report.compound:
        substance = resolution.compounds.substance(compound)
        formula, inchi, inchikey = substance.formula, substance.inchi, substance.inchikey
        faults = {
            "s_standard_in_ch_i": inchi and identifiers.inchi_fault(inchi),
            "s_standard_in_ch_ikey": inchikey
            and identifiers.inchikey_against_inchi(inchikey, inchi or ""),
        }
        # A polymer's formula may be that of its repeating unit.
        if formula and inchi and not compound.polymer:
            faults["s_formula_molec"] = identifiers.formula_against_inchi(formula, inchi)
        for field, fault in faults.items():
            if fault:
                message = f"{quote(substance.name)}: {fault}"
                yield Finding("warning", identifiers.MISMATCH, message, compound, field)
