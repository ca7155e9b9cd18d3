"""Schemas that rename a field or a value, or change a unit: the same numbers, or an error."""

import os
import re
import shutil
from dataclasses import replace

import pytest

import chemschema
from chemschema import SchemaMismatchError, rkd, thermoml, xsams
from chemschema._formats import format_of
from chemschema.extensions.common.bindings import view
from chemschema.runtime import binding as bindings
from chemschema.runtime.model import Model
from chemschema.runtime.node import Node
from chemschema.runtime.problems import collecting_warnings
from chemschema.runtime.renaming import with_declared_names
from tests.extensions.thermoml.fixtures import (
    constraint,
    mixture,
    point,
    prop,
    report,
    setting,
    value,
    variable,
)
from tests.extensions.xsams.snippets import datum
from tests.extensions.xsams.snippets import document as xsams_document
from tests.support.bindings import generated
from tests.support.documents import read_quietly
from tests.support.kinds import SCHEMAS, changed_package, package_of
from tests.support.reference import PROJECT, corpus, needs_reference, reference

BIND = 'xmlns:bind="urn:chemschema:binding"'
EVERY_FIELD = bool(os.environ.get("CHEMSCHEMA_EVERY_FIELD"))
EXAMPLES = PROJECT / "examples"


def examples(name):
    paths = [path for path in sorted(EXAMPLES.glob(f"{name}-*.xml")) if "_info" not in path.name]
    if EVERY_FIELD and os.environ.get("CHEMSCHEMA_REFERENCE_DATA"):
        small = [path for path in corpus(name) if path.stat().st_size < 20_000]
        paths += small[:: len(small) // 12] + sorted(reference("cases", name).glob("*.xml"))[::3]
    return paths


def tables(document):
    """Every kind, as text, in which NaN equals NaN."""
    with collecting_warnings():
        kinds = format_of(document).table_kinds
        return [str(chemschema.table(document, kind).to_pydict()) for kind in kinds]


def held_fields(node, binding):
    """The elements and attributes that have a value at or below an object."""
    for field in binding.models[type(node)].fields:
        value = getattr(node, field.name)
        if field.kind in ("element", "attribute") and value is not None and value != []:
            yield type(node), field.name
        for child in value if field.repeated else [value]:
            if isinstance(child, Node):
                yield from held_fields(child, binding)


def with_one_rename(binding, cls, name, *, declared):
    """What the generator gives for a rename that keeps the Python name: only the tables differ."""

    def changed(model):
        fields = [
            replace(
                f,
                xml_name=f"{f.xml_name}Q"[::-1] if ":" not in f.xml_name else f"{f.xml_name}Q",
                was=(f.local_name,) if declared else None,
            )
            if f.name == name and issubclass(model.cls, cls)
            else f
            for f in model.fields
        ]
        if not issubclass(model.cls, cls):
            return model
        options = {"mixed": model.mixed, "named": model.named, "type_name": model.type_name}
        return Model(model.cls, *fields, content=model._content, **options)

    other = object.__new__(type(binding))
    vars(other).update(vars(binding), models={c: changed(m) for c, m in binding.models.items()})
    return other


@pytest.mark.parametrize("name", SCHEMAS)
def test_each_field_renamed_alone_gives_the_same_tables_or_the_error(
    name, tmp_path_factory, monkeypatch
):
    """A field that no document holds changes no table. CHEMSCHEMA_EVERY_FIELD tries all others."""
    package = package_of(name, "regenerated", tmp_path_factory)
    holders = {}
    for path in examples(name):
        try:
            document, expected = read_quietly(path, package.read), tables(read_quietly(path))
        except chemschema.ChemSchemaError:
            continue
        for field in dict.fromkeys(held_fields(document, package.BINDING)):
            holders.setdefault(field, []).append((document, expected))
    refusals = 0
    for cls, field in list(holders)[:: 1 if EVERY_FIELD else len(holders) // 5]:
        for declared in (False, True):
            changed = with_one_rename(package.BINDING, cls, field, declared=declared)
            for each in changed.models:
                monkeypatch.setitem(bindings._bindings, each, changed)
            monkeypatch.setattr(f"{view.__module__}.views._views", {})
            for document, expected in holders[cls, field][: 3 if EVERY_FIELD else 1]:
                try:
                    assert tables(document) == expected, (cls.__name__, field, declared)
                except SchemaMismatchError as error:
                    assert not declared and "bind:was" in str(error), (cls.__name__, field)
                    refusals += 1
    assert refusals


@pytest.mark.parametrize("name", SCHEMAS if EVERY_FIELD else ["rkd"])
def test_a_schema_that_renames_everything_and_says_so(name, tmp_path):
    """Through the generator: each element, attribute and value, and the root, gets a new name."""
    folder = shutil.copytree(PROJECT / "schemas" / name, tmp_path / "schema")
    texts = {path: path.read_text("utf-8") for path in folder.rglob("*.xsd")}
    referred = set(
        re.findall(r'(?:ref="(?:\w+:)?|xpath="@?(?:\w+:)?)([\w-]+)', "".join(texts.values()))
    )

    def renamed(match):
        kind, old = match[1], match[2]
        is_fixed = old in referred or old in ("caseID", "")
        new = f'{kind}="x{old}" {BIND} bind:was="{old}"'
        return match[0] if is_fixed else new

    for path, text in texts.items():
        text = re.sub(r'(<xs:(?:element|attribute) name)="([^"]*)"', renamed, text)
        if path.name in ("conditions.xsd", "properties.xsd", "rkd.xsd"):
            text = re.sub(r'(<xs:enumeration value)="([^"]{6,})"', renamed, text)
        path.write_text(text, "utf-8")
    package = generated(folder / SCHEMAS[name], tmp_path)
    for path in examples(name):
        migrated = with_declared_names(package.BINDING, path.read_bytes())
        if migrated == path.read_bytes():
            assert path.parent != EXAMPLES  # Only a file that is not well-formed stays as it is.
            continue
        assert tables(read_quietly(migrated, package.read)) == tables(read_quietly(path)), path


WAVELENGTH = datum("Wavelength", 0.5, "um", 'inVacuum="false"', "<Accuracy>0.001</Accuracy>")
AIR = xsams_document(
    processes=f'<Radiative><RadiativeTransition id="P1"><EnergyWavelength>{WAVELENGTH}'
    "</EnergyWavelength></RadiativeTransition></Radiative>"
)


@pytest.fixture(scope="module")
def changed_xsams(tmp_path_factory):
    return changed_package(
        "xsams",
        tmp_path_factory.mktemp("changed"),
        ("radiative.xsd", 'name="vacuum"', 'name="inVacuum"'),
        ("units.xsd", 'value="nm"', 'value="um"'),
        ("units.xsd", 'value="MHz"', 'value="wiggles"'),
    )


def test_air_does_not_pass_for_vacuum(changed_xsams):
    with pytest.raises(SchemaMismatchError, match='vacuum in Wavelength.* inVacuum .*was="vacuum"'):
        chemschema.table(changed_xsams.read(AIR))


def test_another_unit_of_xsams_is_converted_or_refused(changed_xsams):
    own = changed_xsams.read(AIR.replace(b' inVacuum="false"', b""))
    line = own.processes.radiative.radiative_transition[0]
    wavelength = xsams.measurement(line.energy_wavelength.wavelength[0])
    assert (wavelength.value, wavelength.unit, wavelength.uncertainty) == (500, "nm", 1)
    standard = AIR.replace(b' inVacuum="false"', b"").replace(b'um">0.5', b'nm">500')
    assert tables(own) == tables(xsams.read(standard.replace(b"0.001", b"1")))
    assert line.energy_wavelength.wavelength[0].value.value == 0.5

    line.energy_wavelength.wavelength[0].value.units = changed_xsams.Units("wiggles")
    with pytest.raises(SchemaMismatchError, match="lacks the value 'MHz'.* 'wiggles'"):
        chemschema.table(own)


@pytest.fixture(scope="module")
def changed_thermoml(tmp_path_factory):
    grant = '<xs:element name="sGrant" type="xs:string" minOccurs="0"/><xs:element name="sAuthor"'
    return changed_package(
        "thermoml",
        tmp_path_factory.mktemp("changed"),
        ("conditions.xsd", '"Temperature, K"', '"Temperature, degC"'),
        ("conditions.xsd", '"Pressure, kPa"', '"Pressure, hogsheads"'),
        ("conditions.xsd", '"Wavelength, nm"', '"Colour, nm"'),
        ("properties.xsd", '"Mass density, kg/m3"', '"Mass density, g/cm3"'),
        ("conditions.xsd", 'name="eTemperature"', f'name="eHeat" {BIND} bind:was="eTemperature"'),
        ("citation.xsd", '"sDOI"', '"sHandle" bind:was=""'),
        ("citation.xsd", '<xs:element name="sAuthor"', grant),
    )


def in_celsius(condition=""):
    uncertainty = (
        "<{0}Uncertainty><nUncertAssessNum>1</nUncertAssessNum>{1}</{0}Uncertainty>".format
    )
    stated = "<nStdUncertValue>{}</nStdUncertValue>".format
    return report(
        mixture(
            properties=prop("Mass density, g/cm3", more=uncertainty("Prop", "")),
            rest=condition
            + variable(1, more=uncertainty("Var", ""))
            .replace(", K", ", degC")
            .replace("eTemperature", "eHeat")
            + point(
                setting(1, 25, uncertainty("Var", stated(0.01))),
                value(1, 0.99705, uncertainty("Prop", stated(0.00002))),
            ),
        ),
        citation="",
    )


def test_another_unit_of_thermoml_is_converted_with_its_uncertainties(changed_thermoml):
    own = changed_thermoml.read(data := in_celsius())
    (row,) = chemschema.table(own).to_pylist()
    assert (row["temperature_K"], row["value"], row["unit"]) == (298.15, 997.05, "kg/m3")
    (dataset,) = thermoml.datasets(own)
    assert dataset.variables[0].uncertainties[0].standard.tolist() == [0.01]
    assert dataset.properties[0].uncertainties[0].standard.tolist() == [0.02]
    assert dataset.node is own.pure_or_mixture_data[0]
    assert chemschema.dumps(own) == data


def test_authoring_writes_the_changed_unit(changed_thermoml):
    own = changed_thermoml.read(in_celsius())
    density = thermoml.Data("Mass density", [995.65], "kg/m3")
    water = thermoml.datasets(own)[0].components[0]
    thermoml.add_dataset(
        own,
        water,
        density,
        [thermoml.Data("Temperature", [303.15], "K")],
        phases="Liquid",
    )
    first, second = (block.num_values[0] for block in own.pure_or_mixture_data)
    assert [each.variable_value[0].n_var_value for each in (first, second)] == [25, 30]
    assert chemschema.table(own)["value"].to_pylist() == [997.05, 995.65]


@pytest.mark.parametrize(
    ("old", "new"), [("Pressure, kPa", "Pressure, hogsheads"), ("Wavelength, nm", "Colour, nm")]
)
def test_a_value_that_cannot_be_understood_is_refused(changed_thermoml, old, new):
    own = changed_thermoml.read(in_celsius(constraint(old, 1).replace(old, new)))
    with pytest.raises(SchemaMismatchError, match=f"lacks the value '{old}'.* has '{new}'"):
        chemschema.table(own)


def test_an_equation_is_never_taken_into_other_units(changed_thermoml):
    equation = b"<Equation><sEqName>a</sEqName><urlMathSource>b</urlMathSource></Equation>"
    own = read_quietly(
        in_celsius().replace(b"</NumValues>", b"</NumValues>" + equation), changed_thermoml.read
    )
    with pytest.raises(SchemaMismatchError, match="cannot convert an equation"):
        thermoml.equations(own)


def test_a_field_that_is_added_elsewhere_or_declared_new_replaces_nothing(changed_thermoml):
    own = changed_thermoml.read(in_celsius())
    own.citation.s_grant, own.citation.s_handle = "A-1", "hdl:1"
    assert chemschema.table(own)["doi"].to_pylist() == [None]


def test_plain_reading_needs_no_declaration(tmp_path):
    package = changed_package("rkd", tmp_path, ("rkd.xsd", 'name="dataPoint"', 'name="row"'))
    data = (EXAMPLES / "rkd-shock-tube.xml").read_bytes().replace(b"dataPoint>", b"row>")
    for own in (package.read(data), rkd.read(data, bindings=package)):
        assert own.data_group[0].row
        with pytest.raises(SchemaMismatchError, match="dataPoint.* has row"):
            chemschema.table(own)


@needs_reference
@pytest.mark.skipif(not EVERY_FIELD, reason="CHEMSCHEMA_EVERY_FIELD is not set")
@pytest.mark.parametrize(("name", "version"), [("thermoml", "2010"), ("xsams", "0.3")])
def test_the_formats_own_earlier_schemas_are_no_mismatch(name, version, tmp_path):
    package = generated(reference("official", f"{name}-{version}", SCHEMAS[name]), tmp_path)
    paths = [path for path in corpus(name, schema_valid="yes") if path.stat().st_size < 100_000]
    fitting = [path for path in paths if not package.validate(path)]
    assert fitting
    for path in fitting[:40]:
        assert tables(package.read(path)) == tables(read_quietly(path)), path
