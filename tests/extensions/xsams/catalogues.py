"""Line lists and sets of rates, laid out as the servers of CDMS and BASECOL write them."""

import pyarrow as pa

import chemschema
from chemschema import xsams
from chemschema.runtime.problems import collecting_warnings
from tests.extensions.xsams import snippets as s

CO_RATES = s.CO.with_name("xsams-co-rates.xml")
CO_KEY = "UGFAIRIUMAVXCW-UHFFFAOYSA-N"


def optional(name, text):
    return "" if text is None else f"<{name}>{text}</{name}>"


def level(key, energy=None, weight=None, *, origin="S0", isomer=None, case="dcs", **numbers):
    """`isomer` is a name and the id of its lowest state."""
    about = ""
    if energy is not None:
        about += s.datum("StateEnergy", energy, "1/cm", f'energyOrigin="{origin}"')
    about += optional("TotalStatisticalWeight", weight)
    if isomer:
        about += spin_isomer(*isomer)
    elements = "".join(
        f"<c:{name}{attribute}>{value}</c:{name}>"
        for name, value in numbers.items()
        for attribute in [' nuclearSpinRef="N1"' if name.startswith("F") else ""]
    )
    return (
        f'<MolecularState stateID="{key}"><MolecularStateCharacterisation>{about}'
        f"</MolecularStateCharacterisation>{s.case(case, elements) if numbers else ''}"
        "</MolecularState>"
    )


def atomic_level(key, energy, j, weight=None, more="", attributes=""):
    data = s.datum("StateEnergy", energy, "1/cm") + optional("StatisticalWeight", weight)
    return (
        f'<AtomicState stateID="{key}" {attributes}><AtomicNumericalData>{data}'
        f"</AtomicNumericalData><AtomicQuantumNumbers>{optional('TotalAngularMomentum', j)}{more}"
        "</AtomicQuantumNumbers></AtomicState>"
    )


def spin_isomer(name, lowest):
    return (
        f'<NuclearSpinIsomer lowestEnergyStateRef="{lowest}"><Name>{name}</Name>'
        "</NuclearSpinIsomer>"
    )


def molecule(key, formula, states="", *, structural=None, inchi=None, inchikey="", about=""):
    written = optional("OrdinaryStructuralFormula", structural and optional("Value", structural))
    return (
        f'<Molecule speciesID="{key}"><MolecularChemicalSpecies>{written}'
        f"<StoichiometricFormula>{formula}</StoichiometricFormula>{optional('InChI', inchi)}"
        f"<InChIKey>{inchikey}</InChIKey>{about}</MolecularChemicalSpecies>{states}</Molecule>"
    )


def line(key, upper, lower, megahertz, rate=1e-5, more=""):
    return (
        f'<RadiativeTransition id="{key}"><EnergyWavelength>'
        f"{s.datum('Frequency', megahertz, 'MHz')}</EnergyWavelength>"
        f"<UpperStateRef>{upper}</UpperStateRef><LowerStateRef>{lower}</LowerStateRef>"
        f"<Probability>{s.datum('TransitionProbabilityA', rate, '1/s')}{more}</Probability>"
        "</RadiativeTransition>"
    )


def collision(key, before, after, values, kelvins="10 20", unit="cm3/s", method="M1", of=None):
    """`before` and `after` are ids of states or species, with spaces between."""

    def side(name, ids):
        kinds = ((key, "StateRef" if key[0] == "S" else "SpeciesRef") for key in ids.split())
        return "".join(optional(name, optional(kind, key)) for key, kind in kinds)

    table = s.series("X", kelvins, "K") + s.series("Y", values, unit)
    return (
        f'<CollisionalTransition id="{key}" groupLabel="{method}"><ProcessClass/>'
        f"{side('Reactant', before)}{side('Product', after)}<DataSets>"
        f'<DataSet dataDescription="{of or "rateCoefficient"}"><TabulatedData>{table}'
        "</TabulatedData></DataSet></DataSets></CollisionalTransition>"
    )


def method(key, inside="", category="theory"):
    return (
        f'<Method methodID="{key}">{inside}<Category>{category}</Category><Description/></Method>'
    )


def document(molecules="", lines="", collisions="", others="", methods=""):
    processes = optional("Radiative", lines or None) + optional("Collisions", collisions or None)
    species = others + optional("Molecules", molecules or None)
    return s.document(species, processes, optional("Methods", methods or None))


def rows(data, kind="lines"):
    """The rows of a table, which streaming must give too, and its warning."""
    document = s.read(data)
    with collecting_warnings() as messages:
        table = chemschema.table(document, kind)
    with collecting_warnings() as streamed_messages:
        streamed = pa.Table.from_batches(list(xsams.stream_table(data, kind, 2)))
    assert streamed.to_pylist() == table.to_pylist()
    assert all(message in "".join(streamed_messages) for message in messages)
    return table.to_pylist(), "".join(messages)


def column(data, name, kind="lines"):
    return [row[name] for row in rows(data, kind)[0]]
