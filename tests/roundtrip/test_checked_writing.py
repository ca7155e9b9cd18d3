"""`write` need not read sound bytes again. It must still find all that `validate` finds."""

import io
import warnings
from random import Random

import pytest
from lxml import etree

import chemschema
from chemschema import Markup, thermoml
from chemschema.generated.thermoml import BINDING
from chemschema.runtime.checking.schema_errors import accepts_text
from chemschema.runtime.checking.validation import compiled_schema
from chemschema.runtime.writing.saving import dumps_checked
from tests.roundtrip.edits import ACTIONS, Editor
from tests.roundtrip.test_fuzz import mutate_xml, seeds
from tests.support.documents import read_quietly
from tests.support.reference import PROJECT

EXAMPLES = PROJECT / "examples"
DENSITY = (EXAMPLES / "thermoml-density.xml").read_bytes()


def first_value(report):
    return report.pure_or_mixture_data[0].num_values[0].property_value[0]


def add_markup(report):
    xml = f'<sKeyword xmlns="{thermoml_namespace()}">k</sKeyword>'
    chemschema.set_content(report.citation, [*chemschema.content(report.citation), Markup(xml)])


def share_a_value(report):
    first, second, *_ = report.pure_or_mixture_data[0].num_values
    second.property_value[0] = first.property_value[0]


def thermoml_namespace():
    return etree.QName(etree.fromstring(DENSITY)).namespace


@pytest.mark.parametrize(
    ("edit", "is_sound"),
    [
        (lambda report: None, True),
        (lambda report: setattr(first_value(report), "n_prop_value", 900.5), True),
        (lambda report: setattr(first_value(report), "n_prop_value", 900), False),
        (lambda report: setattr(first_value(report), "n_prop_number", None), False),
        (lambda report: setattr(report.citation, "e_type", "book"), False),
        (lambda report: setattr(report.citation, "s_author", ("A",)), False),
        (add_markup, False),
        (share_a_value, False),
    ],
)
def test_sound_means_valid_and_with_the_types_that_reading_gives(edit, is_sound):
    report = thermoml.read(DENSITY)
    edit(report)
    assert dumps_checked(report) == (chemschema.dumps(report), is_sound)


def test_a_text_is_valid_just_if_its_tree_is():
    schema, originals, verdicts = compiled_schema(BINDING), seeds("thermoml"), set()
    for seed in range(300):
        random = Random(seed)
        xml = mutate_xml(random.choice(originals), random)
        verdicts.add(is_valid := schema.validate(etree.fromstring(xml)))
        assert accepts_text(schema, xml) == is_valid, seed
    assert verdicts == {True, False}


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_repeated_id_is_not_sound(is_edited):
    """Validating the text alone would miss it."""
    data = (EXAMPLES / "xsams-lines.xml").read_bytes()
    document = chemschema.read(data if is_edited else data.replace(b'"Eself"', b'"Eair"'))
    document.environments.environment[1].env_id = "Eair"
    assert not dumps_checked(document)[1]


def test_a_fault_that_the_schema_passes_is_not_sound():
    assert not dumps_checked(read_quietly(DENSITY.replace(b"918.6", b"1e999")))[1]


@pytest.mark.parametrize("name", ["thermoml-density", "xsams-lines", "rkd-shock-tube"])
def test_write_warns_of_the_errors_that_validate_finds(name):
    source, outcomes = (EXAMPLES / f"{name}.xml").read_bytes(), set()
    for seed in range(40):
        document, random = chemschema.read(source), Random(seed)
        Editor(document, etree.fromstring(source), random).apply(random.choice(ACTIONS))
        errors = [str(p) for p in chemschema.validate(document) if p.severity == "error"]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            chemschema.write(document, io.BytesIO())
        assert len(caught) == bool(errors), seed
        assert all(errors[0] in str(warning.message) for warning in caught), seed
        outcomes.add(bool(errors))
    assert outcomes == {True, False}


def repeat_a_value(report):
    values = report.pure_or_mixture_data[0].num_values[0].property_value
    values.append(values[0])


@pytest.mark.parametrize(
    ("name", "edit", "message"),
    [
        ("rkd-shock-tube", lambda doc: setattr(doc, "file_author", None), "lacks the child"),
        ("rkd-shock-tube_info", lambda doc: setattr(doc, "re_spec_th_version", None), "lacks"),
        (
            "rkd-shock-tube",
            lambda doc: setattr(doc.data_group[0].data_point[0].cells[0], "value", None),
            "is empty",
        ),
        ("thermoml-density", repeat_a_value, "more than one value"),
    ],
)
def test_strict_writing_refuses_errors_that_the_schema_passes(name, edit, message):
    document = chemschema.read(EXAMPLES / f"{name}.xml")
    edit(document)
    with pytest.raises(chemschema.ChemSchemaError, match=message):
        chemschema.write(document, io.BytesIO(), strict=True)
