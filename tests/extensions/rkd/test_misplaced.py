"""RKD's schema is open, but data in a place where they would not count are reported."""

import pytest

import chemschema
from chemschema import DocumentWarning, InvalidDocumentError
from tests.support.bindings import generated, schema_file
from tests.support.documents import codes
from tests.support.reference import PROJECT

TEXT = (PROJECT / "examples" / "rkd-shock-tube.xml").read_text("utf-8")
CELL = "<x2>230</x2>"
ROW = f"<dataPoint><x1>1150</x1>{CELL}<x3>10</x3></dataPoint>"
PROPERTY = '<property name="volume" units="m3" sourcetype="reported"><value>1</value></property>'
SLIPS = {
    "row in a row": (f"</dataPoint>\n    {ROW}", f"{ROW}</dataPoint>"),
    "row in another case": (ROW, ROW.replace("dataPoint", "datapoint")),
    "misspelt row": (ROW, ROW.replace("dataPoint", "dataPiont")),
    "wrapped row": (ROW, f"<extra>{ROW}</extra>"),
    "row outside its group": ("</dataGroup>", f"</dataGroup>{ROW}"),
    "row in a namespace": (ROW, ROW.replace("<dataPoint>", '<dataPoint xmlns="urn:x">')),
    "group in a group": (ROW, f'<dataGroup id="dg2">{ROW}</dataGroup>'),
    "cells as attributes": (ROW, '<dataPoint x1="1150" x2="230" x3="10"/>'),
    "cell in a namespace": (CELL, '<x2 xmlns="urn:x">230</x2>'),
    "wrapped cell": (CELL, f"<v>{CELL}</v>"),
    "cell outside its row": (ROW, ROW + CELL),
    "property outside": ("<commonProperties>", PROPERTY + "<commonProperties>"),
    "property in a property": ("<value>2</value>", "<value>2</value>" + PROPERTY),
    "property in a row": (CELL, CELL + PROPERTY),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_an_error_and_its_bytes_are_kept(slip):
    old, new = SLIPS[slip]
    assert old in TEXT
    data = TEXT.replace(old, new, 1).encode()
    assert "misplaced-element" in codes(
        p for p in chemschema.validate(data) if p.severity == "error"
    )
    with pytest.warns(DocumentWarning, match="misplaced-element"):
        assert chemschema.dumps(chemschema.read(data)) == data
    with pytest.raises(InvalidDocumentError):
        chemschema.read(data, strict=True)


def test_remarks_are_no_slips():
    text = TEXT.replace(CELL, "<x2>230<flag/></x2><comment>odd</comment>")
    text = text.replace("</dataGroup>", "<note><year>2020</year></note></dataGroup>")
    assert chemschema.validate(text.encode()) == []


@pytest.mark.bundled_only
def test_a_users_open_schema_reports_them_too(tmp_path):
    body = """<xs:element name="log"><xs:complexType><xs:sequence>
      <xs:element name="run" maxOccurs="unbounded"><xs:complexType><xs:sequence>
        <xs:element name="mass" type="xs:double"/></xs:sequence></xs:complexType></xs:element>
    </xs:sequence></xs:complexType></xs:element>"""
    attributes = 'xmlns:bind="urn:chemschema:binding" bind:open="true"'
    package = generated(schema_file(tmp_path, body, attributes=attributes), tmp_path)
    nested = b"<log><run><mass>1</mass><run><mass>2</mass></run></run><other/></log>"
    assert codes(package.validate(nested)) == ["misplaced-element"]
