"""Wide trees are validated as a stream, and must get the complaints that other trees get."""

import re

import pytest
from lxml import etree

from chemschema import ChemSchemaError
from chemschema.runtime.checking import schema_errors
from chemschema.runtime.checking.validation import refusing_ids

SCHEMA = """<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType>
<sequence><element name="b" maxOccurs="unbounded"><complexType>
  <sequence><element name="c" type="positiveInteger"/></sequence>
  <attribute name="d" type="boolean"/>
</complexType></element></sequence></complexType></element></schema>"""
GOOD = "<b><c>1</c></b>"
FAULTY = ["<b><c>0</c></b>", '<b d="x"><c>1</c></b>', "<b><c>1</c>text</b>", "<b><!-- --></b>"]


@pytest.fixture
def schema():
    return etree.XMLSchema(etree.fromstring(SCHEMA))


def test_each_of_many_complaints_is_at_the_element_that_libxml2_names_in_a_tree(schema):
    root = etree.fromstring(f"<a>{GOOD.join(FAULTY) * (schema_errors.MANY // 3)}</a>")
    found = schema_errors.complaints(schema, root, lambda: schema)
    assert len(schema.error_log) == 0
    assert not schema.validate(root)
    expected = [(re.findall(r"\d+|c", entry.path), entry.message) for entry in schema.error_log]
    positions = {child: str(number) for number, child in enumerate(root, start=1)}
    assert expected == [
        ([positions[at]] if at.tag == "b" else [positions[at.getparent()], "c"], message)
        for at, message in found
    ]


@pytest.mark.parametrize("last", [GOOD, *FAULTY])
def test_the_verdict_on_a_wide_tree(schema, last):
    text = f"<a>{GOOD * 10_000}{last}</a>"
    assert schema_errors.accepts(schema, etree.fromstring(text), len(text)) == (last == GOOD)


def test_a_validation_that_libxml2_gives_up_is_our_error():
    class Exhausted:
        def validate(self, root):
            raise etree.XMLSchemaValidateError("Internal error in XML Schema validation.")

    with pytest.raises(ChemSchemaError, match="out of memory"):
        schema_errors.accepts(Exhausted(), etree.fromstring("<a/>"), 4)


def test_repeated_ids_among_many_complaints_are_those_that_libxml2_finds_in_a_tree(tmp_path):
    folder = tmp_path / "a b"
    folder.mkdir()
    (folder / "key.xsd").write_text("""<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema">
    <x:simpleType name="Key"><x:restriction base="x:ID"><x:pattern value="k.*"/></x:restriction>
    </x:simpleType></x:schema>""")
    (folder / "main.xsd").write_text("""<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema">
    <x:include schemaLocation="key.xsd"/><x:element name="a"><x:complexType>
    <x:choice maxOccurs="unbounded"><x:element name="n" type="x:int"/>
    <x:element name="b"><x:complexType><x:attribute name="id" type="x:ID"/></x:complexType>
    </x:element><x:element name="c"><x:complexType><x:attribute name="key" type="Key"/>
    <x:attribute name="id" type="x:string"/></x:complexType></x:element>
    </x:choice></x:complexType></x:element></x:schema>""")
    path = str(folder / "main.xsd")
    schema = etree.XMLSchema(etree.parse(path))
    keyed = '<b id="k1"/><c key="k2" id="k1"/><c key=" k1"/><b id="k2"/><b id="1"/><b id="1"/>'
    root = etree.fromstring(f"<a>{'<n>x</n>' * schema_errors.MANY}{keyed}</a>")
    found = schema_errors.complaints(schema, root, lambda: refusing_ids(path, ""))
    assert not schema.validate(root)
    paths = [root.getroottree().getpath(element) for element, _ in found]
    assert sorted(paths) == sorted(entry.path for entry in schema.error_log)
    assert len(found) == schema_errors.MANY + 4
