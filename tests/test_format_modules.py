"""The four format modules offer the same basics."""

import pytest

import chemschema
from chemschema import ChemSchemaError, chemkin, rkd, thermoml, xsams
from tests.support.bindings import generated
from tests.support.reference import PROJECT

EXAMPLES = {
    thermoml: PROJECT / "examples" / "thermoml-density.xml",
    xsams: PROJECT / "examples" / "xsams-lines.xml",
    rkd: PROJECT / "examples" / "rkd-shock-tube.xml",
    chemkin: PROJECT / "examples" / "chemkin-thermo.dat",
}


@pytest.mark.parametrize("module", EXAMPLES, ids=lambda module: module.__name__)
def test_a_module_reads_validates_and_writes_its_format_and_no_other(module, tmp_path):
    path, target = EXAMPLES[module], tmp_path / EXAMPLES[module].name
    document = module.read(path)
    module.write(document, target, strict=True)
    assert module.dumps(document) == target.read_bytes() == path.read_bytes()
    assert module.validate(path) == module.validate(document) == []

    other_path = EXAMPLES[rkd if module is thermoml else thermoml]
    other = chemschema.read(other_path)
    for call, argument in (
        (module.dumps, other),
        (module.validate, other),
        (module.validate, other_path),
    ):
        with pytest.raises(ChemSchemaError, match=module.__name__.rpartition(".")[2]):
            call(argument)
    with pytest.raises(ChemSchemaError):
        module.write(other, target)
    assert target.read_bytes() == path.read_bytes()


def test_a_module_reads_with_a_users_bindings(tmp_path):
    package = generated(PROJECT / "schemas" / "rkd" / "rkd.xsd", tmp_path)
    document = rkd.read(EXAMPLES[rkd], bindings=package)
    assert isinstance(document, package.Experiment) and isinstance(document, chemschema.Node)
    assert rkd.dumps(document) == EXAMPLES[rkd].read_bytes()
    assert rkd.validate(EXAMPLES[rkd], bindings=package) == []


@pytest.mark.parametrize(
    ("columns", "also"),
    [
        ("temperature", ChemSchemaError),
        ([rkd.Data("temperature", [1000.0])], chemschema.UnitError),
        ([rkd.Data("temperature", [1000.0], "K")], chemschema.InvalidDocumentError),
    ],
)
def test_rkd_authoring_raises_the_error_that_thermoml_does(columns, also):
    with pytest.raises(thermoml.AuthoringError) as caught:
        rkd.new_experiment("ignition delay measurement", author="A", reference="R", columns=columns)
    assert isinstance(caught.value, rkd.AuthoringError) and isinstance(caught.value, also)
