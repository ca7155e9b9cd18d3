"""From version 0.3 to 1.0."""

import pytest
from lxml import etree

import chemschema
from chemschema import DocumentWarning, xsams
from chemschema.runtime.problems import collecting_warnings
from tests.extensions.xsams import snippets as s
from tests.support.reference import corpus, reference


def state(key, inner="", isomer="", origin="Zero-point energy"):
    energy = s.datum("StateEnergy", "23.790", "1/cm", f'energyOrigin="{origin}"')
    about = f"<MolecularStateCharacterisation>{energy}{isomer}</MolecularStateCharacterisation>"
    return f'<MolecularState stateID="{key}">{about}{inner}</MolecularState>'


def series(name, more=""):
    return f'<{name} units="K">{more}<DataList count="2">1.0 2.0</DataList></{name}>'


def case(name, numbers):
    return s.case(name, numbers, "0.3")


BASIS = f'<BasisState coeff="0.60">{case("dcs", "<c:v>1</c:v>")}</BasisState>'
EXPANSION = f"<StateExpansion>{BASIS}</StateExpansion>"
STATES = (
    state("S1", case("dcs", "<c:J>1</c:J><c:v>0</c:v>") + EXPANSION)
    + state("S2", isomer="<NuclearSpinIsomer>ortho</NuclearSpinIsomer>")
    + state("S3", origin="S1")
)
PARTITION = (
    f'<PartitionFunction nuclearSpinIsomer="ortho">{series("T")}{series("Q")}</PartitionFunction>'
)
LINE = (
    '<Radiative><RadiativeTransition id="P1"><EnergyWavelength/><Probability>'
    "<TransitionKind>E2</TransitionKind></Probability></RadiativeTransition></Radiative>"
)
REACTANT = "<Reactant><SpeciesRef>X1</SpeciesRef></Reactant>"
AXES = series("X", "<DataDescription>energy</DataDescription>") + series("Y")
COLLISION = f"""<Collisions><CollisionalTransition id="P2">
<ProcessClass><UserDefinition>a <b>c</b></UserDefinition><Code/></ProcessClass>{REACTANT}{REACTANT}
<DataSets><DataSet dataDescription="crossSection"><Comments>of the set</Comments>
<SourceRef>B1</SourceRef><TabulatedData><Comments>own</Comments>{AXES}</TabulatedData>
</DataSet></DataSets></CollisionalTransition></Collisions>"""
OLD = s.document(s.molecule(STATES, PARTITION), LINE + COLLISION, version="0.3")


def tables(document):
    with collecting_warnings():
        return [chemschema.table(document, kind) for kind in ("lines", "collisions")]


def test_every_difference_is_carried_over():
    old = xsams.read(OLD)
    new = xsams.upgrade(old)
    assert type(new) is type(old) and xsams.dumps(old) == OLD
    assert [p for p in xsams.validate(new) if p.severity == "error"] == []
    assert tables(new) == tables(old)
    assert xsams.dumps(new).count(b">23.790<") == 3 and b">0.60<" in xsams.dumps(new)

    (molecule,) = new.species.molecules.molecule
    first, second, third, origin, lowest = molecule.molecular_state
    assert (origin.description, origin.auxillary) == ("Zero-point energy", True)
    origins = [
        each.molecular_state_characterisation.state_energy.energy_origin
        for each in (first, second, third)
    ]
    assert origins == [origin.state_id, origin.state_id, "S1"]
    isomer = second.molecular_state_characterisation.nuclear_spin_isomer
    assert (isomer.name, isomer.lowest_energy_state_ref) == ("ortho", lowest.state_id)
    (coefficient,) = first.state_expansion[0].coeff
    (basis,) = molecule.basis_states[0].basis_state
    assert (coefficient.value, coefficient.basis_state_ref) == (0.6, basis.basis_state_id)
    assert xsams.dumps(xsams.upgrade(new)) == xsams.dumps(new)


def test_what_cannot_be_supplied_is_reported():
    nameless = '<Particles><Particle speciesID="Xe"/></Particles>'
    inverted = state("S1", case("nltos", "<c:elecInv>g</c:elecInv>"))
    old = xsams.read(s.document(s.molecule(inverted) + nameless, version="0.3"))
    with pytest.warns(
        DocumentWarning, match="no elecInv.*1 error remains.*lacks the attribute name"
    ):
        assert b">g</c:elecInv> -->" in xsams.dumps(xsams.upgrade(old))


@pytest.mark.bundled_only
def test_the_corpus_passes_the_official_schema_with_the_same_tables():
    official = etree.XMLSchema(file=str(reference("official", "xsams-1.0-r1", "xsams.xsd")))
    paths = [path for path in corpus("xsams", schema_valid="yes") if path.name.startswith("0.3")]
    assert len(paths) > 10
    for path in paths:
        with collecting_warnings():
            old = xsams.read(path)
        new = xsams.upgrade(old)
        official.assertValid(etree.fromstring(xsams.dumps(new)))
        assert tables(new) == tables(old), path
