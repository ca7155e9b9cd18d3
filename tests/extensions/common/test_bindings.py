"""Views of a user's classes, under schemas that were changed in each way."""

import copy
import dataclasses
import pickle

import pytest

import chemschema
from chemschema import ChemSchemaError, SchemaMismatchError, thermoml, xsams
from chemschema.extensions.common.bindings import added_fields, in_bindings, original, view
from tests.support.documents import read_quietly
from tests.support.kinds import changed_package, package_of
from tests.support.reference import PROJECT

EXAMPLE = (PROJECT / "examples" / "thermoml-density.xml").read_bytes()
VALUE = '<xs:element name="nPropValue" type="xs:float"'
TAGGED = """<xs:element name="nPropValue"><xs:complexType><xs:simpleContent>
<xs:extension base="xs:double"><xs:attribute name="run" type="xs:int"/></xs:extension>
</xs:simpleContent></xs:complexType></xs:element>"""
DENSITIES = chemschema.table(thermoml.read(EXAMPLE))


@pytest.fixture(scope="module")
def same(tmp_path_factory):
    return package_of("thermoml", "regenerated", tmp_path_factory)


def with_value_as(declaration, tmp_path):
    """The old declaration stays, under another name and optional."""
    old = VALUE.replace("nPropValue", "nOld") + ' minOccurs="0"'
    return changed_package("thermoml", tmp_path, ("points.xsd", VALUE, declaration + old))


def test_a_view_is_the_bundled_class_and_writes_through(same):
    own = same.read(EXAMPLE)
    report = view(own, thermoml.DataReport)
    assert original(report) is own and view(own, thermoml.DataReport) is report
    assert report == thermoml.read(EXAMPLE) and thermoml.read(EXAMPLE) == report
    assert report.citation.e_type is thermoml.PublicationType(own.citation.e_type.value)

    report.citation.e_type = thermoml.PublicationType.BOOK
    report.compound.append(thermoml.Compound(s_common_name=["neon"]))
    del report.compound[0]
    assert own.citation.e_type is same.PublicationType.BOOK
    assert [(type(c), c.s_common_name[0]) for c in own.compound] == [
        (same.Compound, "water"),
        (same.Compound, "neon"),
    ]
    own.compound.reverse()
    assert [c.s_common_name[0] for c in report.compound] == ["neon", "water"]


def test_copies_of_a_view(same):
    own = same.read(EXAMPLE)
    report = view(own, thermoml.DataReport)
    for copied in (copy.deepcopy(report), pickle.loads(pickle.dumps(report))):
        copied.citation.s_title = "other"
        assert type(original(copied)) is same.DataReport
        assert original(copied).citation.s_title == "other" != own.citation.s_title
    loose = dataclasses.replace(report.citation, s_title="loose")
    assert (type(loose), loose.s_doi) == (thermoml.Citation, own.citation.s_doi)


def test_children_keep_their_order_and_comments_in_both_directions(same):
    text = EXAMPLE.replace(b"</Citation>", b"<!-- a --><sAuthor>Last, A.</sAuthor></Citation>")
    bundled, own = read_quietly(text), read_quietly(text, same.read)
    seen = view(own, thermoml.DataReport)
    assert list(chemschema.children(seen.citation)) == list(chemschema.children(bundled.citation))
    converted = original(in_bindings(bundled, same))
    assert converted == own
    assert chemschema.dumps(converted, reformat=True) == chemschema.dumps(bundled, reformat=True)


def test_anything_else_is_refused_by_name(same):
    with pytest.raises(ChemSchemaError, match="expected a DataReport, not str"):
        view("file.xml", thermoml.DataReport)
    with pytest.raises(ChemSchemaError, match="expected an XSAMSData, not DataReport"):
        view(same.read(EXAMPLE), xsams.XSAMSData)
    with pytest.raises(ChemSchemaError, match="expected a DataReport, not Citation"):
        view(same.read(EXAMPLE).citation, thermoml.DataReport)
    with pytest.raises(SchemaMismatchError, match="lacks the format's root XSAMSData"):
        in_bindings(xsams.read(PROJECT / "examples" / "xsams-lines.xml"), same)


def test_a_number_that_gained_an_attribute_is_still_that_number(tmp_path):
    own = with_value_as(TAGGED, tmp_path).read(
        EXAMPLE.replace(b"<nPropValue", b'<nPropValue run="1"')
    )
    assert chemschema.table(own) == DENSITIES


@pytest.mark.parametrize("kind", ["decimal", "string"])
def test_a_number_of_another_type_is_converted_or_refused(tmp_path, kind):
    bindings = with_value_as(VALUE.replace("float", kind) + "/>", tmp_path)
    own = bindings.read(EXAMPLE)
    assert chemschema.table(own) == DENSITIES
    own.pure_or_mixture_data[0].num_values[0].property_value[0].n_prop_value = "n/a"
    with pytest.raises(SchemaMismatchError, match="nPropValue of PropertyValue has another type"):
        chemschema.table(own)


def test_a_number_that_may_be_repeated_is_never_chosen_among_several(tmp_path):
    own = with_value_as(VALUE + ' maxOccurs="2"/>', tmp_path).read(EXAMPLE)
    assert chemschema.table(own) == DENSITIES
    own.pure_or_mixture_data[0].num_values[0].property_value[0].n_prop_value.append(1.0)
    with pytest.raises(SchemaMismatchError, match="nPropValue .* this document has 2"):
        chemschema.table(own)


def test_what_the_schema_lacks_is_named_once_it_matters(tmp_path):
    bindings = changed_package("thermoml", tmp_path, ("citation.xsd", '"sDOI"', '"sHandle"'))
    renamed = bindings.read(EXAMPLE.replace(b"sDOI>", b"sHandle>"))
    citation = view(renamed, thermoml.DataReport).citation
    assert added_fields(citation) == {"s_handle": "10.5555/example.density"}
    with pytest.raises(
        SchemaMismatchError, match='lacks the element sDOI .* has sHandle .*was="sDOI"'
    ):
        chemschema.table(renamed)
    renamed.citation.s_handle = None
    assert chemschema.table(renamed)["doi"].null_count == DENSITIES.num_rows
    with pytest.raises(SchemaMismatchError, match="lacks the element sDOI in Citation"):
        citation.s_doi = "10.5555/x"
    with pytest.raises(SchemaMismatchError, match="lacks the element sDOI in Citation"):
        chemschema.table(read_quietly(EXAMPLE, bindings.read))
