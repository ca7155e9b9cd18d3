"""Mechanisms with closed forms, and files to run them on. A, B and C are argon in disguise."""

import math

from chemschema import rkd
from tests.extensions.rkd import files as f
from tests.extensions.rkd.files import prop

R = 8.314462618


def mechanism(folder, *reactions, heat=0.0, name="toy.yaml", more=""):
    """Reactions are (equation, A, Ea/R). Making B gives off `heat`, as a temperature of h/R."""
    # Each later species has more entropy, so that equilibrium lies where the reactions lead.
    kinds = ("A", "Ar", 0, 0), ("B", "Ar", -heat, 20), ("C", "Ar", -heat, 40), ("HE", "He", 0, 0)
    kinds += tuple((key, "Ar", -heat, 50 + 10 * n) for n, key in enumerate(more))
    species = "".join(
        f"- {{name: {key}, composition: {{{atom}: 1}}, thermo: {{model: NASA7,"
        f" temperature-ranges: [100, 9000], data: [[2.5, 0, 0, 0, 0, {enthalpy}, {entropy}]]}}}}\n"
        for key, atom, enthalpy, entropy in kinds
    )
    steps = "".join(
        f"- {{equation: {equation}, rate-constant: {{A: {factor}, b: 0, Ea: {activation}}}}}\n"
        for equation, factor, activation in reactions
    )
    path = folder / name
    path.write_text(
        "units: {quantity: mol, activation-energy: K}\n"
        "phases: [{name: gas, thermo: ideal-gas, kinetics: gas, species: all}]\n"
        f"species:\n{species}reactions:\n{steps}"
    )
    return path


def read(text):
    return rkd.read(text.encode())


def rows(text, mechanism, **options):
    return rkd.simulate(read(text), mechanism, **options).to_pylist()


def apparatus(kind, more=""):
    return f"<apparatus><kind>{kind}</kind>{more}</apparatus>"


def delay_file(criterion, *more, gas=None, kelvin=1000, atm=1, ms=1, kind="shock tube"):
    return f.document(
        "ignition delay measurement",
        prop("pressure", "atm", atm),
        f.mixture(**gas or {"A": 0.1, "HE": 0.9}),
        prop("temperature", "K", [kelvin]),
        prop("ignition delay", "ms", [ms]),
        f"<ignitionType {criterion}/>",
        apparatus(kind) if kind else "",
        *more,
    )


def trace(name, units, times, values, id="dg2", **attributes):
    columns = prop("time", "ms", list(times)), prop(name, units, list(values), **attributes)
    return f.group(*columns, id=id, link="all")


def molar_density(kelvin=1000, pascal=101325):
    return pascal / (R * kelvin)


def arrhenius(factor, activation, kelvin):
    return factor * math.exp(-activation / kelvin)
