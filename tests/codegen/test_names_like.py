"""generate --names-like, and the roots of large schemas."""

import re
from importlib import import_module

import pytest

from chemschema_codegen.errors import CodegenError
from chemschema_codegen.generate import analyse, standalone_files
from chemschema_codegen.output import write_files
from chemschema_codegen.progress import QUIET_SECONDS, when_slow
from tests.support.bindings import import_from, schema_file
from tests.support.kinds import OFFICIAL, SCHEMAS
from tests.support.reference import reference

NAMED = """<xs:element name="shelf" type="Rack"/>
<xs:complexType name="Rack"><xs:sequence>
  <xs:element name="top" type="Jar" bind:name="upper"/><xs:element name="bottom" type="Jar"/>
</xs:sequence></xs:complexType>
<xs:complexType name="Jar"><xs:attribute name="lid" type="Closure"/></xs:complexType>
<xs:simpleType name="Closure"><xs:restriction base="xs:string">
  <xs:enumeration value="c" bind:name="CORK"/></xs:restriction></xs:simpleType>"""
JAR = """<xs:complexType><xs:attribute name="lid"><xs:simpleType><xs:restriction base="xs:string">
<xs:enumeration value="c"/></xs:restriction></xs:simpleType></xs:attribute></xs:complexType>"""
ANONYMOUS = f"""<xs:element name="shelf"><xs:complexType><xs:sequence>
<xs:element name="top">{JAR}</xs:element><xs:element name="bottom">{JAR}</xs:element>
</xs:sequence></xs:complexType></xs:element>"""


def test_names_are_taken_from_a_folder_by_place_and_then_kept(tmp_path):
    model, folder = tmp_path / "model", tmp_path / "like_model"
    bind = 'xmlns:bind="urn:chemschema:binding"'
    write_files(model, standalone_files(schema_file(tmp_path, NAMED, "a.xsd", bind)))
    schema = schema_file(tmp_path, ANONYMOUS)
    write_files(folder, standalone_files(schema))
    write_files(folder, standalone_files(schema, into=folder, names_like=str(model)))
    assert write_files(folder, standalone_files(schema, into=folder)) == []

    package = import_from(tmp_path, "like_model")
    shelf = package.read(b'<shelf><top lid="c"/><bottom lid="c"/></shelf>')
    assert [type(each).__name__ for each in (shelf, shelf.upper, shelf.bottom)] == [
        "Rack",
        "Jar",
        "Bottom",
    ]
    assert shelf.upper.lid is shelf.bottom.lid is package.Closure.CORK
    for name, cause in (("rkd", "no root element in common"), (str(tmp_path), "is neither")):
        with pytest.raises(CodegenError, match=cause):
            standalone_files(schema, names_like=name)


@pytest.mark.parametrize("name", OFFICIAL)
def test_the_official_schemas_get_our_names(name):
    files = standalone_files(reference("official", OFFICIAL[name], SCHEMAS[name]), names_like=name)
    given = set(re.findall(r'"(\w+)",', files["classes/__init__.py"]))
    ours = set(import_module(f"chemschema.generated.{name}.classes").__all__)
    assert ours - given == set()


def test_the_roots_of_a_long_chain_and_of_a_circle(tmp_path):
    def holding(name, child):
        content = f'<xs:sequence><xs:element ref="{child}" minOccurs="0"/></xs:sequence>'
        return f'<xs:element name="{name}"><xs:complexType>{content}</xs:complexType></xs:element>'

    chain = [holding(f"e{n}", f"e{n + 1}") for n in range(300)] + [holding("e300", "e299")]
    schema = schema_file(tmp_path, "".join([*chain[::-1], holding("a", "b"), holding("b", "a")]))
    assert {name.local for name in analyse(schema).roots} == {"e0", "a", "b"}


def test_only_a_long_run_shows_progress(monkeypatch):
    moments = iter([0, 1, QUIET_SECONDS + 1, QUIET_SECONDS + 2])
    said = []
    with monkeypatch.context() as patch:
        patch.setattr("time.monotonic", lambda: next(moments))
        tell = when_slow(said.append)
        for step in ("first", "second", "third"):
            tell(step)
    assert said == ["4 s: second"]
