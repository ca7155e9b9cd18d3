"""iter_read gives what read does, whether it holds the file whole or not."""

import gzip
import io
from dataclasses import fields

import pytest

import chemschema
from chemschema import ChemSchemaError, DocumentWarning, rkd, thermoml, xsams
from chemschema.runtime import streaming
from chemschema.runtime.node import Node
from chemschema.runtime.reading import growing_tree
from tests.extensions.xsams import snippets
from tests.support.bindings import generated, schema_file
from tests.support.documents import read_quietly
from tests.support.kinds import package_of
from tests.support.reference import PROJECT

LINES = snippets.LINES.read_bytes()


@pytest.fixture(params=["whole", "streamed"])
def either_way(request, monkeypatch):
    if request.param == "streamed":
        monkeypatch.setattr(streaming, "WHOLE_BYTES", 10)
        monkeypatch.setattr(growing_tree, "_BLOCK_BYTES", 300)


def objects(node):
    yield node
    for field in fields(node):
        held = getattr(node, field.name)
        for child in held if isinstance(held, list) else [held]:
            if isinstance(child, Node):
                yield from objects(child)


@pytest.mark.parametrize(
    ("module", "name"),
    [(thermoml, "thermoml-vle.xml"), (xsams, "xsams-co.xml"), (rkd, "rkd-shock-tube.xml")],
)
def test_every_class_of_every_format(module, name, either_way):
    path = PROJECT / "examples" / name
    every = list(objects(module.read(path)))
    for cls in {base for node in every for base in type(node).__mro__[:-2]}:
        assert list(module.iter_read(path, cls)) == [n for n in every if isinstance(n, cls)], cls


def test_every_kind_of_source(either_way):
    document = xsams.read(LINES)
    expected = document.processes.radiative.radiative_transition
    wide = LINES.decode().replace("UTF-8", "UTF-16").encode("utf-16")
    for source in (
        io.BytesIO(LINES),
        gzip.compress(LINES),
        wide,
        chemschema.to_json(document).encode(),
    ):
        assert list(xsams.iter_read(source, xsams.RadiativeTransition)) == expected


def test_nested_objects_and_mixed_text_of_a_users_schema(tmp_path, either_way):
    body = """<xs:element name="p"><xs:complexType mixed="true"><xs:sequence>
    <xs:element ref="p" minOccurs="0" maxOccurs="9"/></xs:sequence></xs:complexType></xs:element>
    <xs:element name="page"><xs:complexType><xs:sequence><xs:element ref="p" maxOccurs="9"/>
    </xs:sequence></xs:complexType></xs:element>"""
    package = generated(schema_file(tmp_path, body), tmp_path)
    data = b"<page>\n <p><p>a</p> <p>b</p></p>\n <p>c</p>\n</page>"
    outer, *others = package.iter_read(data, package.P)
    assert [each.value for each in others] == ["a", "b", "c"]
    assert " " in chemschema.content(outer) and outer == package.read(data).p[0]
    with pytest.raises(ChemSchemaError, match="expected a class of"):
        package.iter_read(data, xsams.Source)


@pytest.mark.parametrize("kind", ["bundled", "regenerated"])
def test_the_usual_warnings_and_refusals(kind, either_way, tmp_path_factory):
    module = package_of("xsams", kind, tmp_path_factory) or xsams
    notice = b"<!-- truncated by the node, to represent 5 percent -->"
    cut = LINES.replace(b"</XSAMSData>", notice + b"</XSAMSData>")
    with pytest.warns(DocumentWarning, match="1 problem.*it sent 5 %"):
        assert list(module.iter_read(cut, module.RadiativeTransition))
    with pytest.warns(DocumentWarning, match=r"line \d+: error unknown-element.*Radiativ\)"):
        assert not list(
            module.iter_read(LINES.replace(b"Radiative>", b"Radiativ>"), module.RadiativeTransition)
        )
    # Neither its namespace nor its free-text origin is a problem in 0.3.
    energy = snippets.datum("StateEnergy", 1, "1/cm", 'energyOrigin="the ground state"')
    about = f"<MolecularStateCharacterisation>{energy}</MolecularStateCharacterisation>"
    state = f'<MolecularState stateID="S1">{about}</MolecularState>'
    old = snippets.document(snippets.molecule(state), version="0.3")
    assert len(list(xsams.iter_read(old, module.MolecularState))) == 1
    for data, cause in (
        (LINES[:-40], "ends early"),
        (LINES.replace(b"xsams/1.0", b"xsams/0.2"), "a draft"),
        (LINES.replace(b"<Species>", b"<Species>" + b"<a>" * 300 + b"</a>" * 300), "nested deeper"),
    ):
        with pytest.raises(ChemSchemaError, match=cause):
            read_quietly(data, lambda source: list(module.iter_read(source, module.Source)))


def test_a_faulty_object_is_warned_of_though_the_caller_stops(either_way):
    faulty = LINES.replace(b"<Year>", b"<Year>x</Year><Year>", 1)
    with pytest.warns(DocumentWarning, match="Year"):
        sources = xsams.iter_read(faulty, xsams.Source)
        next(sources)
        sources.close()


def test_another_format_is_refused(either_way):
    with pytest.raises(ChemSchemaError, match="expected a class of thermoml"):
        thermoml.iter_read(LINES, xsams.Source)
    with pytest.raises(
        ChemSchemaError, match="not for chemschema.thermoml|root element DataReport"
    ):
        list(thermoml.iter_read(LINES, thermoml.Compound))


def test_the_file_is_read_only_as_far_as_needed(monkeypatch):
    monkeypatch.setattr(streaming, "WHOLE_BYTES", 10)
    file = io.BytesIO(LINES.replace(b"</Sources>", b"</Sources>" + b"<!-- c -->\n" * 500_000))
    sources = xsams.iter_read(file, xsams.Source)
    assert next(sources).source_id == "B1" and file.tell() < 3_000_000
