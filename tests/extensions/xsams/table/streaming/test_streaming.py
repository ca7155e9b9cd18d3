import bz2
import gzip
import io
import lzma
import re

import pyarrow as pa
import pytest
from lxml import etree

import chemschema
from chemschema import xsams
from chemschema.runtime import limits
from chemschema.runtime.problems import collecting_warnings
from chemschema.runtime.reading import growing_tree
from tests.extensions.xsams import snippets as s

pytestmark = pytest.mark.bundled_only

TEXT = s.LINES.read_text().replace('"PD2"', '"PD2\u00e9"')
DATA = TEXT.encode()
SPECIES = re.search(rb"<Species>\n.*</Species>\n", DATA, re.DOTALL)[0]


@pytest.fixture(autouse=True, params=[101, 1 << 18])
def block_bytes(request, monkeypatch):
    monkeypatch.setattr(growing_tree, "_BLOCK_BYTES", request.param)


def streamed(source, **options):
    return pa.Table.from_batches(list(xsams.stream_lines(source, **options)))


def whole(data=DATA):
    return chemschema.table(s.read(data))


@pytest.mark.parametrize(
    "data",
    [
        DATA,
        DATA.replace(SPECIES, b"").replace(b"</Processes>", b"</Processes>" + SPECIES),
        DATA.replace(b"\n", b"\r"),
        DATA.replace(b">2147.08<", b"> <![CDATA[2147]]><!-- c -->.08<"),
        DATA.replace(b"<RadiativeTransition ", b"<!-- c --><?p i?><RadiativeTransition "),
        DATA.replace(b"xsams/1.0", b"xsams/0.3"),
        DATA.replace(
            b"<XSAMSData", b'<!DOCTYPE XSAMSData [<!ENTITY a "6.2e7">]><XSAMSData'
        ).replace(b">6.2e7<", b">&a;<"),
        re.sub(rb"<(/?)([A-Z]\w*[ >/])", rb"<\1x:\2", DATA).replace(b"xmlns=", b"xmlns:x="),
        b"\xef\xbb\xbf" + DATA,
        TEXT.replace("UTF-8", "UTF-16").encode("utf-16"),
        TEXT.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        gzip.compress(DATA),
        bz2.compress(DATA),
        lzma.compress(DATA),
    ],
    ids=range(14),
)
def test_gives_the_rows_of_the_table(data):
    assert streamed(data) == whole(data) == whole()


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (TEXT.encode("cp1252"), "encoding"),
        (b"\n\n" + DATA, "leading-text"),
        (b"This XML file has no style information.\n" + DATA, "leading-text"),
        (
            DATA.replace(b"6.2e7", b"6.2D7").replace(b">12<", b">1.2D1<"),
            "2 problems.*line 1\\d\\d.*'PD2",
        ),
        (DATA.replace(b"</Radiative>", b"</Radiative>" + s.line().encode()), "repeated-element"),
        (
            DATA.replace(b"</Radiative>", b"<Odd><RadiativeTransition/></Odd></Radiative>"),
            "unknown-element",
        ),
        (DATA.replace(b"xsams/1.0", b"xsams/1.1"), "namespace"),
        (DATA.replace(b"Na &amp; CO", b"Na & CO < &eacute;"), "unescaped-character"),
    ],
    ids=range(8),
)
def test_repairs_and_problems_give_one_warning(data, code):
    with pytest.warns(chemschema.DocumentWarning, match=code) as caught:
        assert streamed(data) == whole()
    assert len(caught) == 1


def test_problems_and_gaps_share_the_warning():
    with pytest.warns(
        chemschema.DocumentWarning, match="lacks the child Species.*; 5 gaps"
    ) as caught:
        assert streamed(DATA.replace(SPECIES, b""))["lower_weight"].to_pylist() == [None, None]
    assert len(caught) == 1


def test_batches_have_the_size_asked_for_and_there_is_always_one():
    assert [batch.num_rows for batch in xsams.stream_lines(s.LINES, batch_rows=1)] == [1, 1]
    (batch,) = xsams.stream_lines(s.COLLISIONS)
    assert (batch.num_rows, batch.schema) == (0, whole().schema)


def test_many_states_and_lines_in_a_tree_that_stays_small(monkeypatch):
    monkeypatch.setattr("chemschema.extensions.xsams.table.catalogue._LEVELS_AT_A_TIME", 70)
    monkeypatch.setattr(growing_tree, "_BLOCK_BYTES", 1000)
    sizes = []
    grow = growing_tree.GrowingTree._grow

    def watched(tree):
        sizes.append(sum(1 for _ in tree.root.iter()))
        return grow(tree)

    monkeypatch.setattr(growing_tree.GrowingTree, "_grow", watched)
    state = (
        '<AtomicState stateID="S{0}"><AtomicNumericalData><StatisticalWeight>{0}'
        "</StatisticalWeight></AtomicNumericalData></AtomicState>"
    )
    line = (
        '<RadiativeTransition id="P{0}"><EnergyWavelength/>'
        "<UpperStateRef>S{0}</UpperStateRef></RadiativeTransition>"
    )
    lines = "".join(map(line.format, reversed(range(500))))
    others = s.collision("<FitData><FitParameters/></FitData>" * 500)
    data = s.document(
        s.atom("".join(map(state.format, range(500)))), f"{others}<Radiative>{lines}</Radiative>"
    )
    assert streamed(data, batch_rows=64)["upper_weight"].to_pylist() == list(reversed(range(500)))
    assert max(sizes) < 100


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (DATA[:-500], "ends early"),
        (DATA[:-5], "ends early"),
        (DATA.replace(b"<Probability>", b"<Probability><u:a/>"), "prefix u"),
        (DATA + b"<more/>", "not well-formed"),
        (DATA.replace(b"</Probability>", b"</P>"), "line 1\\d\\d: not well-formed"),
        (gzip.compress(DATA)[:-100], "gzip data ends early"),
        (b"", "root element"),
        (b"<html><body>XSAMSData</body></html>", "root element"),
        (b"<a><XSAMSData/></a>", "root element"),
        (DATA.replace(b"xsams/1.0", b"xsams/0.2"), "XSAMS 0.2"),
        (
            s.document(processes="<a>" * 300 + "</a>" * 300 + s.line(rest="<a>" * 3000)),
            "nested deeper",
        ),
    ],
    ids=range(11),
)
def test_bad_files_raise(data, cause):
    with pytest.raises(chemschema.ChemSchemaError, match=f"<bytes>: .*{cause}"):
        streamed(data)


@pytest.mark.parametrize("place", [b"<Probability>", b"<Methods>", b"<AtomicNumericalData>"])
def test_the_limit_on_depth_is_that_of_reading(place):
    def nested(levels):
        return DATA.replace(place, place + b"<a>" * levels + b"</a>" * levels, 1)

    with pytest.raises(chemschema.ChemSchemaError, match="limit of 256 levels"):
        streamed(nested(260))
    with collecting_warnings():
        assert streamed(nested(240)).num_rows == 2


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_the_limit_on_compression_is_that_of_reading(compress, monkeypatch):
    monkeypatch.setattr(limits, "RATIO_FREE_BYTES", 100_000)
    monkeypatch.setattr(limits, "MAX_COMPRESSION_RATIO", 50)
    with pytest.raises(chemschema.ChemSchemaError, match="unpacks to more than"):
        streamed(compress(DATA.replace(b"<Methods>", b"<Methods>" + b"<a/>" * 100_000)))


def test_an_attribute_default_of_the_doctype_counts():
    doctype = b'<!DOCTYPE XSAMSData [<!ATTLIST Wavelength vacuum CDATA "false">]><XSAMSData'
    data = DATA.replace(b' vacuum="false"', b"").replace(b"<XSAMSData", doctype)
    assert streamed(data)["wavelength_m"][0].as_py() == pytest.approx(5.8915833e-7, abs=1e-14)


def parts_reversed(data):
    """The schema lets the root's children come in any order."""
    root = etree.fromstring(data)
    root[:] = root[::-1]
    return etree.tostring(root)


@pytest.mark.parametrize("arrange", [bytes, parts_reversed])
@pytest.mark.parametrize("kind", s.KINDS)
def test_every_kind_of_table_streams(kind, arrange):
    counts = []
    for path in (s.LINES, s.COLLISIONS, s.CO):
        with collecting_warnings() as expected:
            table = chemschema.table(xsams.read(path), kind)
        with collecting_warnings() as messages:
            batches = list(xsams.stream_table(arrange(path.read_bytes()), kind, batch_rows=2))
        assert pa.Table.from_batches(batches).equals(table, check_metadata=True)
        assert messages == [f"<bytes>: {message}" for message in expected]
        assert max(map(len, batches)) <= 2
        counts.append(table.num_rows + len(messages))
    assert any(counts)


def test_states_keep_their_species_though_ids_repeat_and_other_species_come_between():
    ion = '<Ion speciesID="X"><IonCharge>{}</IonCharge>{}<InChIKey/></Ion>'.format
    ions = (
        ion(0, "")
        + ion(1, '<AtomicState stateID="S1"/>' * 2)
        + ion(2, '<AtomicState stateID="S"/>')
    )
    atoms = re.sub("<Ion .*</Ion>", ions, s.atom())
    particle = '<Particles><Particle speciesID="Xe" name="electron"/></Particles>'
    data = s.document(atoms + particle + s.molecule(s.state("S9")))
    states, species = (
        pa.Table.from_batches(xsams.stream_table(data, kind)) for kind in ("states", "species")
    )
    assert states["label"].to_pylist() == ["Fe+", "Fe+", "Fe+2", "OCS"]
    assert species["state_count"].to_pylist() == [0, 2, 1, 0, 1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"kind": "levels"}, "it has lines, states"), ({"batch_rows": 0.5}, "whole number")],
)
def test_wrong_options_raise_at_once(options, cause):
    with pytest.raises(chemschema.ChemSchemaError, match=cause):
        xsams.stream_table(s.LINES, **options)


def test_an_external_entity_is_named_and_not_loaded(tmp_path):
    (tmp_path / "a.txt").write_text("12")
    doctype = f'<!DOCTYPE XSAMSData [<!ENTITY a SYSTEM "{tmp_path}/a.txt">]><XSAMSData'.encode()
    with pytest.raises(chemschema.ChemSchemaError, match="external entity 'a'"):
        streamed(DATA.replace(b"<XSAMSData", doctype).replace(b">12<", b">&a;<"))


def test_an_external_dtd_is_not_loaded(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY a "12">')
    doctype = f'<!DOCTYPE XSAMSData SYSTEM "{tmp_path}/a.dtd"><XSAMSData'.encode()
    data = DATA.replace(b"<XSAMSData", doctype)
    assert streamed(data) == whole()
    with pytest.raises(chemschema.ChemSchemaError, match="'a'"):
        streamed(data.replace(b">12<", b">&a;<"))


def test_entities_cannot_expand_without_end():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    doctype = f'<!DOCTYPE XSAMSData [<!ENTITY e0 "x">{entities}]><XSAMSData'.encode()
    with pytest.raises(chemschema.ChemSchemaError, match="entity expansion"):
        streamed(DATA.replace(b"<XSAMSData", doctype).replace(b">12<", b">&e12;<"))


def test_one_element_has_a_limit(monkeypatch):
    monkeypatch.setattr(growing_tree, "MAX_ELEMENT_BYTES", 1 << 18)
    with pytest.raises(chemschema.ChemSchemaError, match="limit of 262,144 bytes"):
        streamed(s.document(processes=s.line(rest="<Probability/>" * 60_000)))


def test_paths_and_open_files(tmp_path):
    with s.LINES.open("rb") as file:
        assert streamed(file) == streamed(s.LINES) == whole(s.LINES)
        assert not file.closed
    for source, cause in [
        (tmp_path / "no.xml", "no such file"),
        (tmp_path, "folder"),
        (io.StringIO(), "'rb'"),
    ]:
        with pytest.raises(chemschema.ChemSchemaError, match=cause):
            streamed(source)
