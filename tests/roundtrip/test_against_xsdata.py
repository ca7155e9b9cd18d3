"""On valid files our objects hold what xsdata reads, into its own classes or into ours."""

import dataclasses
import enum

import pytest
from lxml import etree
from xsdata.exceptions import ParserError
from xsdata.formats.dataclass.context import XmlContext
from xsdata.formats.dataclass.parsers import XmlParser
from xsdata.formats.dataclass.serializers import XmlSerializer

import chemschema
from chemschema.runtime.node import Node, field_names
from chemschema.runtime.reading.collector import collection_paused
from tests.support.bindings import generated, schema_file
from tests.support.kinds import OFFICIAL, SCHEMAS
from tests.support.reference import PROJECT, corpus, reference
from tests.support.stock_xsdata import stock_classes


def plain(value):
    """Nested dicts of lists of values, whichever generator made the classes."""
    if isinstance(value, Node) and type(value).__name__ == "AnyContent":
        return value.value or ""
    if dataclasses.is_dataclass(value):
        is_ours = isinstance(value, Node)
        names = field_names(type(value)) if is_ours else [f.name for f in dataclasses.fields(value)]
        held = {name.removesuffix("_value").rstrip("_"): getattr(value, name) for name in names}
        assert len(held) == len(names)
        lists = {
            name: v if isinstance(v, list) else [v] for name, v in held.items() if v is not None
        }
        return {name: [*map(plain, items)] for name, items in lists.items() if items}
    if isinstance(value, enum.Enum):
        return value.value
    return value if isinstance(value, int | float) else str(getattr(value, "text", value))


def test_thermoml_objects_agree(tmp_path):
    schema = reference("official", "thermoml-4.0", "ThermoML.xsd")
    stock = stock_classes(schema, tmp_path, "stock_thermoml")
    parser = XmlParser()
    for path in corpus("thermoml", schema_valid="yes"):
        assert plain(chemschema.read(path)) == plain(parser.parse(str(path), stock.DataReport)), (
            path
        )


def through_xsdata(xml, package):
    """What xsdata reads into our classes, and what it writes from ours."""
    document = package.read(xml)
    # Other tests leave classes with the same XML names behind.
    context = XmlContext(models_package=type(document).__module__.partition("classes")[0])
    assert XmlParser(context=context).from_bytes(xml, type(document)) == document
    return XmlSerializer(context=context).render(document).encode()


@pytest.mark.parametrize("name", ["thermoml-density.xml", "xsams-lines.xml"])
def test_xsdata_takes_the_bundled_classes(name):
    xml = (PROJECT / "examples" / name).read_bytes()
    assert chemschema.read(through_xsdata(xml, chemschema), strict=True) == chemschema.read(xml)


@pytest.mark.parametrize("name", OFFICIAL)
def test_what_it_writes_of_real_files_passes_the_official_schema(name):
    official = etree.XMLSchema(etree.parse(reference("official", OFFICIAL[name], SCHEMAS[name])))
    small = [path for path in corpus(name, schema_valid="yes") if path.stat().st_size < 40_000]
    current = [path for path in small if official.validate(etree.parse(path))]
    assert len(current) >= 5
    for path in current[:: len(current) // 8 + 1]:
        official.assertValid(etree.fromstring(through_xsdata(path.read_bytes(), chemschema)))


def test_xsdata_takes_a_users_classes(tmp_path):
    body = """
    <xs:complexType name="Meta"><xs:attribute name="by" type="xs:string"/></xs:complexType>
    <xs:complexType name="Signed"><xs:complexContent><xs:extension base="Meta">
      <xs:attribute name="key" type="xs:int" form="qualified"/>
    </xs:extension></xs:complexContent></xs:complexType>
    <xs:element name="scan"><xs:complexType><xs:sequence>
      <xs:element name="meta" type="Meta" form="qualified"/>
      <xs:element name="gain" type="xs:double" default="2.5"/>
      <xs:element name="offset" type="xs:double" nillable="true"/>
      <xs:element name="trace">
        <xs:simpleType><xs:list itemType="xs:int"/></xs:simpleType>
      </xs:element>
      <xs:sequence maxOccurs="unbounded">
        <xs:element name="t" type="xs:int"/><xs:element name="y" type="xs:int"/>
      </xs:sequence>
    </xs:sequence></xs:complexType></xs:element>"""
    schema = schema_file(tmp_path, body, attributes='xmlns="urn:s" targetNamespace="urn:s"')
    xml = b"""<s:scan xmlns:s="urn:s" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <s:meta xsi:type="s:Signed" by="me" s:key="7"/><gain/><offset xsi:nil="true"/>
      <trace>1 2</trace><t>1</t><y>10</y><t>2</t><y>20</y></s:scan>"""
    # The collector would remove the drafts that `slots=True` leaves of each class.
    with collection_paused():
        package = generated(schema, tmp_path)
        written = through_xsdata(xml, package)
    etree.XMLSchema(etree.parse(schema)).assertValid(etree.fromstring(written))
    assert package.read(written) == package.read(xml)


def test_xsdata_does_not_drop_the_cells_of_rkd_in_silence():
    path = PROJECT / "examples" / "rkd-shock-tube.xml"
    document = chemschema.read(path)
    with pytest.raises(ParserError, match="x1"):
        XmlParser().from_path(path, type(document))
    written = XmlSerializer().render(document)
    assert '<cell name="x1">1050.0</cell>' in written
    assert XmlParser().from_string(written, type(document)) == document
