"""`validate`, `dumps` and `to_json` on objects that are not whole documents."""

import json

import pytest
from lxml import etree
from pydantic import TypeAdapter

import chemschema
from chemschema import ChemSchemaError, WriteError, rkd, thermoml, xsams
from tests.roundtrip.edits import nodes_of
from tests.support.bindings import generated, schema_file
from tests.support.reference import PROJECT

EXAMPLES = PROJECT / "examples"
SCHEMA = """
<xs:complexType name="Range"><xs:attribute name="to" type="xs:positiveInteger"/></xs:complexType>
<xs:complexType name="Spare"><xs:attribute name="to" type="xs:positiveInteger"/></xs:complexType>
<xs:element name="log"><xs:complexType><xs:sequence>
  <xs:element name="low" type="Range"/><xs:element name="high" type="Range"/>
  <xs:element name="day"><xs:complexType><xs:sequence>
    <xs:element name="date" type="xs:date"/>
    <xs:element name="run" maxOccurs="unbounded"><xs:complexType><xs:sequence>
      <xs:element name="step" type="xs:positiveInteger" maxOccurs="unbounded"/>
    </xs:sequence><xs:attribute name="on" type="xs:date"/></xs:complexType>
      <xs:unique name="steps"><xs:selector xpath="step"/><xs:field xpath="."/></xs:unique>
    </xs:element>
  </xs:sequence></xs:complexType></xs:element>
</xs:sequence></xs:complexType>
  <xs:key name="days"><xs:selector xpath="day"/><xs:field xpath="date"/></xs:key>
  <xs:keyref name="on" refer="days">
    <xs:selector xpath="day/run"/><xs:field xpath="@on"/>
  </xs:keyref>
</xs:element>
"""


@pytest.fixture(scope="module")
def logs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    return generated(schema_file(folder, SCHEMA), folder)


def places(problems):
    return [(problem.code, problem.path, problem.line) for problem in problems]


@pytest.mark.parametrize("name", ["thermoml-density.xml", "xsams-lines.xml", "rkd-shock-tube.xml"])
def test_every_part_of_a_valid_document_is_valid(name):
    by_class = {type(node): node for node in nodes_of(chemschema.read(EXAMPLES / name))}
    assert len(by_class) > 10
    assert [problem for node in by_class.values() for problem in chemschema.validate(node)] == []


def test_a_citation():
    citation = thermoml.Citation(e_type="blog", s_title="On water")
    assert places(thermoml.validate(citation)) == [("unknown-value", "/Citation/eType", 3)]
    element = etree.fromstring(thermoml.dumps(citation))
    assert element.tag == "{http://www.iupac.org/namespaces/ThermoML}Citation"
    assert [(child.text, child.sourceline) for child in element] == [("blog", 3), ("On water", 4)]
    text = chemschema.to_json(citation)
    assert json.loads(text) == {"eType": "blog", "sTitle": "On water"}
    assert TypeAdapter(thermoml.Citation).validate_json(text) == citation
    with pytest.raises(ChemSchemaError, match="expected a document of xsams"):
        xsams.validate(citation)


def test_an_anonymous_type_has_its_facets_and_constraints_but_may_refer_outside(logs):
    assert logs.validate(logs.Run(step=[1, 2], on="2020-01-01")) == []
    assert places(logs.validate(logs.Run(step=[0, 2, 2]))) == [
        ("bad-value", "/run/step[1]", 3),
        ("identity-constraint", "/run/step[3]", 5),
    ]
    assert places(logs.validate(logs.Run(step=[]))) == [("missing-element", "/run", 2)]
    with pytest.raises(WriteError, match=r"cannot write Run\.step\[0\]"):
        logs.validate(logs.Run(step=["one"]))


@pytest.mark.parametrize("name", ["Range", "Spare"])
def test_a_type_with_several_element_names_or_none(logs, name):
    cls = getattr(logs, name)
    assert places(chemschema.validate(cls(to=0))) == [("bad-value", f"/{name}/@to", 2)]
    with pytest.raises(ChemSchemaError, match="give its element's name"):
        chemschema.dumps(cls(to=1))
    element = etree.fromstring(chemschema.dumps(cls(to=1), name="high"))
    assert (element.tag, element.items()) == ("high", [("to", "1")])


def test_a_name_that_the_schema_does_not_give(logs):
    with pytest.raises(ChemSchemaError, match="is called low or high, not 'day'"):
        chemschema.dumps(logs.Range(), name="day")


def test_a_cell_has_its_own_name():
    assert chemschema.dumps(rkd.Cell(xml_name="x1", value=1.5)).endswith(b"\n<x1>1.5</x1>\n")
