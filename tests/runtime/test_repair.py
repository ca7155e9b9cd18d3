"""Characters that a server did not escape, and a DTD's defaults."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import chemschema
from chemschema import DocumentWarning, InvalidDocumentError, ReadError, xsams
from chemschema.runtime.reading.loading import parse_source
from chemschema.runtime.text import repair
from tests.support.bindings import log, run
from tests.support.documents import read_quietly
from tests.support.reference import PROJECT

EXAMPLES = PROJECT / "examples"
TITLES = {"thermoml-density": "sTitle", "rkd-shock-tube": "fileAuthor", "xsams-lines": "Title"}
LINES = (EXAMPLES / "xsams-lines.xml").read_text("utf-8")

# As written, as XML needs it, and the character that the warning names.
ONE_READING = [
    ("p?a=1&page=2&copy=3", "p?a=1&amp;page=2&amp;copy=3", "'&'"),
    ("Smith & Jones, R&D&", "Smith &amp; Jones, R&amp;D&amp;", "'&'"),
    ("Andr&eacute;&nbsp;&LT;", "André\xa0&lt;", "'&eacute;'"),
    ("f < 2e11 and n<=3 and x<>1", "f &lt; 2e11 and n&lt;=3 and x&lt;>1", "'<'"),
    ("for T<Tc and p>1, a<b", "for T&lt;Tc and p>1, a&lt;b", "'<'"),
    ("<!-- & < --><![CDATA[&<]]>&", "<!-- & < -->&amp;&lt;&amp;", "'&'"),
]
IN_DOUBT = [
    ("Andr&eacute et al.", "'&'"),
    ("&#233 ", "'&'"),
    ("&unheard;", "'&'"),
    ("a<b>c", "'<'"),
    ("< b/>", "'<'"),
    ('<b c="1"/ ', "'<'"),
    ('<b c="1><d e="2"/></b>', "'<'"),
]


def titled(name, text):
    tag = f"<{TITLES[name]}>"
    return (EXAMPLES / f"{name}.xml").read_text("utf-8").replace(tag, f"{tag}x {text} ", 1).encode()


@pytest.mark.parametrize("name", TITLES)
@pytest.mark.parametrize(("written", "escaped", "named"), ONE_READING)
def test_one_reading_is_read_with_a_warning(name, written, escaped, named):
    data = titled(name, written)
    line = data[: data.index(written.encode())].count(b"\n") + 1
    with pytest.warns(DocumentWarning, match=f"line {line}: warning unescaped-character.*{named}"):
        document = chemschema.read(data)
    assert document == chemschema.read(titled(name, escaped))
    assert chemschema.read(chemschema.dumps(document)) == document
    with pytest.raises(InvalidDocumentError):
        chemschema.read(data, strict=True)


@pytest.mark.parametrize(("written", "named"), IN_DOUBT)
def test_what_is_in_doubt_is_refused_and_named(written, named):
    data = titled("xsams-lines", "").replace(b"<Title>x ", b"<Title>" + written.encode())
    with pytest.raises(ReadError, match=f"line [0-9]+: not well-formed XML: .*{named}"):
        chemschema.read(data)


def test_a_user_s_own_bindings_repair_and_apply_defaults(lab):
    doctype = b'<!DOCTYPE Log [<!ATTLIST Run number CDATA "7">]>'
    data = doctype + log(run().replace(' number="1"', ""), "<title>R&D < 3</title>")
    with pytest.warns(DocumentWarning, match="2 problems.*unescaped-character"):
        document = lab.read(data)
    assert (document.title, document.run[0].number) == ("R&D < 3", 7)
    assert lab.dumps(document) == data.replace(b"R&D < 3", b"R&amp;D &lt; 3")


def test_in_attributes():
    parsed = parse_source(b"""<a b="x<5&y=&deg;" c='&'/>""")
    assert dict(parsed.root.attrib) == {"b": "x<5&y=°", "c": "&"}
    assert "(and 1 more)" in parsed.repairs[1].message


def test_an_upper_limit_is_not_taken_for_its_number():
    data = (EXAMPLES / "thermoml-density.xml").read_bytes().replace(b">918.6<", b"><918.6<")
    point = read_quietly(data).pure_or_mixture_data[0].num_values[0]
    assert point.property_value[0].n_prop_value is None


def test_a_dtd_decides_what_an_entity_means():
    inner = b'<!DOCTYPE a [<!ENTITY pi "3.14">]><a>&pi; &mu;</a>'
    assert parse_source(inner).root.text == "3.14 \u03bc"
    with pytest.raises(ReadError, match="'pi' not defined"):
        parse_source(b'<!DOCTYPE a SYSTEM "a.dtd"><a>&pi;</a>')


def test_streaming_makes_the_same_repairs():
    data = titled("xsams-lines", "a&b < &eacute;")
    with pytest.warns(DocumentWarning, match="3 problems.*unescaped-character"):
        (rows,) = xsams.stream_lines(data)
    assert rows.to_pylist() == chemschema.table(read_quietly(data)).to_pylist()


PIECES = ["<b>", "</b>", "<c d='", "'/>", "&", "<", ">", "amp;", "eacute;", "x", " ", "\n", "é"]
PIECES += ["<!--", "-->", "<![CDATA[", "]]>", "<?p ", "?>", "<e/>", "#38;", "="]
documents = st.lists(st.sampled_from(PIECES), max_size=12).map(lambda p: f"<a>{''.join(p)}</a>")


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(documents, st.integers(1, 9))
def test_blocks_give_the_same_and_sound_xml_is_left_alone(text, size):
    data, whole, streamed = (" " * 150 + text + " " * 150).encode(), [], []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(repair, "_CONTEXT_BYTES", 130)
        repaired = repair.repair_markup(data, whole)
        blocks = (data[at : at + size] for at in range(0, len(data), size))
        assert b"".join(repair.repair_blocks(blocks, streamed)) == repaired
    assert streamed == whole
    assert (repaired.count(b"\n"), repaired != data) == (data.count(b"\n"), bool(whole))
    if whole:
        with pytest.raises(etree.XMLSyntaxError):
            etree.fromstring(data)


IN_AIR = "wavelength in standard air"


def with_default():
    doctype = '<!DOCTYPE XSAMSData [<!ATTLIST Wavelength vacuum CDATA "false">]>\n<XSAMSData'
    assert ' vacuum="false"' in LINES
    return LINES.replace(' vacuum="false"', "").replace("<XSAMSData", doctype, 1).encode()


def test_a_default_in_the_internal_dtd_counts():
    """XML 1.0, section 5.1."""
    document = chemschema.read(with_default())
    assert chemschema.table(document)["position_stated_as"][0].as_py() == IN_AIR
    assert chemschema.read(chemschema.dumps(document)) == document
    (rows,) = xsams.stream_lines(with_default())
    assert rows["position_stated_as"][0].as_py() == IN_AIR


def test_defaults_do_not_make_an_outer_dtd_load(tmp_path):
    dtd = tmp_path / "outer.dtd"
    dtd.write_text('<!ATTLIST a leak CDATA "SECRET">')
    doctype = f'<!DOCTYPE a SYSTEM "{dtd.as_uri()}" [<!ATTLIST a b CDATA "1">]>'
    assert dict(parse_source(f"{doctype}<a/>".encode()).root.attrib) == {"b": "1"}
