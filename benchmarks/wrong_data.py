"""What the rules for wrong data cost and find, and how near robust fits come to CoolProp."""

import tarfile
import warnings
from collections import Counter, defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from CoolProp import CoolProp

import chemschema
from chemschema import thermoml
from chemschema.extensions.common.plausibility import without_plausibility
from chemschema.extensions.thermoml.format import FORMAT

from .measure import Result, corpus, multiples, reference

SWAPPED = "swapped-components"
CODES = ["equation-misfit", SWAPPED, "conflicting-values", "identifier-mismatch"]
VAPOR_PRESSURE = "Vapor or sublimation pressure"
FRACTIONS = ("Mole fraction", "Mass fraction", "Volume fraction")
LEAST_PAPERS = 4
FLUIDS = {
    CoolProp.get_fluid_param_string(name, "INCHIKEY"): name
    for name in reversed(CoolProp.get_global_param_string("fluids_list").split(","))
}


def run():
    for name, title in (("thermoml", "ThermoML"), ("rkd", "RKD")):
        files = [path.read_bytes() for path in corpus(name) if path.suffix == ".xml"]
        (ratio,) = multiples((validate_without, files), (chemschema.validate, files), rounds=3)
        yield Result(f"Validate {title}", ratio, "x that without plausibility rules", at_most=1.2)

    flagged, swaps, rows, count = Counter(), Counter(), defaultdict(list), 0
    for report in half_archive():
        count += 1
        flagged.update({finding.code for finding in FORMAT.findings(report)})
        sets = thermoml.datasets(report)
        for key, part in pure_fluids(report, sets):
            rows[key].append(part)
        swaps.update(injected_swaps(report, sets))
    for code in CODES:
        most = count // 300 if code == SWAPPED else None
        yield Result(f"`{code}` in NIST's half archive", flagged[code], f"of {count} files", most)
    work = f"`{SWAPPED}` on {swaps.total()} injected swaps"
    yield Result(work, 100 * swaps[True] / swaps.total(), "% caught", at_least=90)
    yield from fits({key: pa.concat_tables(parts) for key, parts in rows.items()})


def validate_without(data):
    with without_plausibility():
        return chemschema.validate(data)


def half_archive():
    with tarfile.open(reference("archives", "nist-half.tar.xz"), "r|xz") as archive:
        for member in archive:
            if member.name.endswith(".xml"):
                yield chemschema.read(archive.extractfile(member).read())


def pure_fluids(report, sets):
    """The rows on each pure fluid that CoolProp knows."""
    numbers = defaultdict(list)
    for data in sets:
        if len(data.components) == 1 and data.components[0].inchikey in FLUIDS:
            numbers[data.components[0].inchikey].append(data.number)
    table = chemschema.table(report) if numbers else None
    for key, chosen in numbers.items():
        yield key, table.filter(pc.field("dataset").isin(chosen))


def injected_swaps(report, sets):
    """Give each binary series' fraction to the other component; is each one flagged then?"""
    pure = {(d.system, p.name) for d in sets if len(d.components) == 1 for p in d.properties}
    swapped = []
    for data in sets:
        fractions = [each for each in data.variables if each.name in FRACTIONS and each.compound]
        name = data.properties[0].name
        has_ends = len(data.components) == 2 and all(
            (c.name, name) in pure for c in data.components
        )
        if has_ends and len(fractions) == 1 and len(set(fractions[0].values)) >= 3:
            is_first = fractions[0].compound is data.components[0]
            other = data.node.component[1 if is_first else 0]
            fractions[0].node.variable_id.reg_num = other.reg_num
            swapped.append(data.node)
    findings = FORMAT.findings(report) if swapped else ()
    caught = {id(finding.node) for finding in findings if finding.code == SWAPPED}
    return [id(node) in caught for node in swapped]


def fits(tables):
    for robust, title in ((True, "Robust"), (False, "Plain")):
        errors = [fit_error(FLUIDS[key], rows, robust) for key, rows in tables.items()]
        errors = np.array([each for each in errors if each is not None])
        work = f"{title} Wagner fits of {len(errors)} fluids"
        within, most = 100 * (errors <= 2).mean(), errors.max()
        least_within, highest = (85, 12) if robust else (None, None)
        yield Result(work, within, "% within 2 % of CoolProp", at_least=least_within)
        yield Result(f"{work}, the worst", most, "% from CoolProp", at_most=highest)


def fit_error(fluid, rows, robust):
    """In percent, between the 5th and 95th percentile of the temperatures."""
    measured = [
        row
        for row in rows.filter(pc.field("property") == VAPOR_PRESSURE).to_pylist()
        if sorted(row["phases"]) == ["Gas", "Liquid"]
    ]
    # Four coefficients need five points.
    if len({row["doi"] for row in measured}) < LEAST_PAPERS or len(measured) <= 4:
        return None
    with warnings.catch_warnings(action="ignore"):
        equation = thermoml.fit_equation(rows, "Wagner", robust=robust)
        t = np.linspace(*np.percentile([row["temperature_K"] for row in measured], [5, 95]), 40)
        expected = CoolProp.PropsSI("P", "T", t, "Q", 0, fluid) / 1000
        return 100 * np.abs(equation(t) / expected - 1)[np.isfinite(expected)].max()
