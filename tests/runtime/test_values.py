"""Members of unions, and numpy's values in fields."""

import json

import numpy as np
import pytest

import chemschema
from chemschema import WriteError
from tests.support.bindings import generated, schema_file
from tests.support.documents import read_quietly


def restricted(name, base, facets):
    restriction = f'<xs:restriction base="{base}">{facets}</xs:restriction>'
    return f'<xs:simpleType name="{name}">{restriction}</xs:simpleType>'


UNIONS = {
    "steps": "Ref xs:unsignedInt",
    "share": "Fraction xs:integer",
    "when": "xs:gYear xs:date xs:double",
    "code": "Short xs:int",
    "pair": "Pair xs:string",
}
SCHEMA = f"""
{restricted("Ref", "xs:string", '<xs:pattern value="[$][a-z]+"/>')}
{restricted("Fraction", "xs:double", '<xs:maxInclusive value="1"/>')}
{restricted("Digits", "xs:token", '<xs:pattern value="[0-9]+"/><xs:pattern value="none"/>')}
{restricted("Short", "Digits", '<xs:pattern value=".{1,2}|none"/>')}
<xs:simpleType name="Numbers"><xs:list itemType="xs:double"/></xs:simpleType>
{restricted("Pair", "Numbers", '<xs:length value="2"/>')}
{"".join(f'<xs:simpleType name="{n}"><xs:union memberTypes="{m}"/></xs:simpleType>' for n, m in UNIONS.items())}
<xs:element name="scan"><xs:complexType><xs:sequence>
  <xs:element name="delay" type="xs:double" minOccurs="0" maxOccurs="unbounded"/>
  <xs:element name="done" type="xs:boolean" minOccurs="0"/>
  <xs:element name="trace" type="Numbers" minOccurs="0"/>
</xs:sequence>{"".join(f'<xs:attribute name="{n}" type="{n}"/>' for n in UNIONS)}
</xs:complexType></xs:element>
"""  # noqa: E501
SCAN = b"<scan><delay>1</delay><done>0</done><trace>1 2</trace></scan>"


@pytest.fixture(scope="module")
def scans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("values")
    return generated(schema_file(folder, SCHEMA), folder)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("steps", "12", 12),
        ("steps", "$step", "$step"),
        ("share", "1", 1.0),
        ("share", "5", 5),
        ("when", "2020", "2020"),
        ("when", "2020-02-29", "2020-02-29"),
        ("when", "20.5", 20.5),
        ("code", "07", "07"),
        ("code", "none", "none"),
        ("code", "123", 123),
        ("code", "-1", -1),
        ("pair", "1 2", [1.0, 2.0]),
        ("pair", "1 2 3", "1 2 3"),
    ],
)
def test_a_union_takes_the_first_member_whose_facets_are_met(scans, name, text, value):
    document = scans.read(f'<scan {name}="{text}"/>'.encode(), strict=True)
    built = scans.Scan(**{name: value})
    for xml in (scans.dumps(document), scans.dumps(built), chemschema.to_json(built).encode()):
        assert repr(getattr(scans.read(xml, strict=True), name)) == repr(value)


def test_a_text_that_no_member_takes_is_kept_and_reported(scans):
    xml = b'<scan steps="-3"/>'
    assert read_quietly(xml, scans.read).steps == "-3"
    assert [problem.code for problem in scans.validate(xml)] == ["bad-value"]


@pytest.mark.parametrize("delays", [[], [0.5], [0.5, 2.0]], ids=len)
@pytest.mark.parametrize("source", [SCAN, None], ids=["read", "built"])
def test_numpy_values_are_written_as_plain_ones(scans, source, delays):
    document = scans.read(source) if source else scans.Scan()
    document.delay, document.done = np.array(delays), np.True_
    document.trace = np.array([1.5, 2.5], dtype=np.float32)
    elements = "".join(f"<delay>{delay}</delay>" for delay in delays)
    expected = f"<scan>{elements}<done>true</done><trace>1.5 2.5</trace></scan>".encode()
    for reformat in (False, True):
        assert scans.read(scans.dumps(document, reformat=reformat)) == scans.read(expected)
    assert document == scans.read(expected)
    data = json.loads(chemschema.to_json(document))
    assert (data.get("delay", []), data["done"], data["trace"]) == (delays, True, [1.5, 2.5])


@pytest.mark.parametrize(
    "values",
    [
        np.ma.masked_array([1.0, 2.0], mask=[False, True]),
        np.array([1, 2], dtype="timedelta64[ns]"),
        np.array([True]),
        np.ones((2, 2)),
    ],
    ids=["masked", "durations", "booleans", "two dimensions"],
)
@pytest.mark.parametrize("name", ["delay", "trace"])
def test_an_array_of_anything_but_numbers_is_refused(scans, name, values):
    with pytest.raises(WriteError, match=name):
        scans.dumps(scans.Scan(**{name: values}))
