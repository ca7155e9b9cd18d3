"""bind:was, and what follows it: diff, migrate, old pickles, and the names of a package."""

import copy
import gzip
import importlib
import pickle
import sys

import pytest
from typer.testing import CliRunner

from chemschema import ChemSchemaError, DocumentWarning
from chemschema_codegen import migrate
from chemschema_codegen.cli import app
from chemschema_codegen.diff import compare_files
from chemschema_codegen.errors import CodegenError
from chemschema_codegen.generate import analyse, standalone_files
from chemschema_codegen.output import write_files
from chemschema_codegen.passes.renames import is_other_unit
from tests.support.bindings import import_from, schema_file

BIND = 'xmlns:bind="urn:chemschema:binding"'
V1 = """<xs:element name="run"><xs:complexType><xs:sequence>
  <xs:element name="m" type="xs:double"/>
  <xs:element name="probe" minOccurs="0" maxOccurs="9"><xs:complexType>
    <xs:sequence><xs:element name="m" type="xs:double"/>
      <xs:element name="state" type="State" minOccurs="0"/></xs:sequence>
    <xs:attribute name="tag" type="xs:string"/><xs:attribute name="unit" type="Unit"/>
  </xs:complexType></xs:element>
  <!-- more -->
</xs:sequence></xs:complexType></xs:element>
<xs:simpleType name="State"><xs:restriction base="xs:string">
  <xs:enumeration value="dry &amp; cold"/><xs:enumeration value="wet"/>
</xs:restriction></xs:simpleType>
<xs:simpleType name="Unit"><xs:restriction base="xs:string">
  <xs:enumeration value="kg"/>
</xs:restriction></xs:simpleType>"""
RENAMES = [
    ('name="run"', 'name="trial" bind:was="run"'),
    ('name="m"', 'name="mass" bind:was="m"'),
    ('name="probe"', 'name="sensor" bind:was="probe"'),
    ('name="tag"', 'name="label" bind:was="mark tag"'),
    ('value="dry &amp; cold"', 'value="frozen" bind:was="icy | dry &amp; cold"'),
]
GROWTH = (
    "<!-- more -->",
    '<xs:element name="n" type="xs:int" minOccurs="0"/>'
    '<xs:element name="note" type="xs:string" minOccurs="0" maxOccurs="2"/>',
)
OLD = """<?xml version='1.0'{encoding}?>\r
<!-- <run><m>1</m> é -->\r
<run ><m>1.50</m >
\t<probe unit = 'kg' tag='m > "run"'><m><![CDATA[2.0e0]]></m><state>dry &amp; cold</state></probe>
<?probe m?><probe><m>3</m></probe></run>"""
NEW = """<?xml version='1.0'{encoding}?>\r
<!-- <run><m>1</m> é -->\r
<trial ><mass>1.50</mass >
\t<sensor unit = 'kg' label='m > "run"'><m><![CDATA[2.0e0]]></m><state>frozen</state></sensor>
<?probe m?><sensor><m>3</m></sensor></trial>"""
OLD_BYTES, NEW_BYTES = (text.format(encoding="").encode() for text in (OLD, NEW))


def version(folder, name, *changes, attributes=""):
    body = V1
    for old, new in changes:
        assert old in body
        body = body.replace(old, new, 1)
    return schema_file(folder, body, f"{name}.xsd", f"{BIND} {attributes}")


def written(path, data):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)
    return path


def command(*arguments):
    result = CliRunner().invoke(app, ["migrate", *map(str, arguments)])
    return result.exit_code, result.output


def test_migrate_changes_the_names_and_no_other_byte(tmp_path):
    expected = {"plain.xml": NEW_BYTES}
    written(tmp_path / "in" / "plain.xml", OLD_BYTES)
    for encoding in ("latin-1", "utf-16", "utf-8-sig"):
        declared = f" encoding='{encoding.removesuffix('-sig').replace('latin', 'iso-8859')}'"
        before, after = (text.format(encoding=declared).encode(encoding) for text in (OLD, NEW))
        written(tmp_path / "in" / "deep" / f"{encoding}.xml", before)
        expected[f"deep/{encoding}.xml"] = after
    written(tmp_path / "in" / "packed.xml.gz", gzip.compress(OLD_BYTES))
    output = tmp_path / "out"
    results = migrate(
        version(tmp_path, "a"), version(tmp_path, "b", *RENAMES), tmp_path / "in", output
    )
    assert [result.written for result in results] == [True] * 5
    assert {name: (output / name).read_bytes() for name in expected} == expected
    assert gzip.decompress((output / "packed.xml.gz").read_bytes()) == NEW_BYTES


QUALIFIED = 'targetNamespace="urn:{0}" xmlns="urn:{0}" elementFormDefault="qualified"'.format
HINT = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:{} a.xsd"'
PREFIXED = f"<p:run xmlns:p='urn:{{0}}' {HINT.format('{0}')}><p:m>1</p:m><!-- urn:a --></p:run>"


@pytest.mark.parametrize(
    ("old", "new", "before", "after"),
    [
        (QUALIFIED("a"), QUALIFIED("b"), PREFIXED.format("a"), PREFIXED.format("b")),
        ("", QUALIFIED("b"), "<run><m>1</m></run>", '<run xmlns="urn:b"><m>1</m></run>'),
        (QUALIFIED("a"), "", '<run xmlns="urn:a"><m>1</m></run>', "<run><m>1</m></run>"),
    ],
)
def test_migrate_follows_the_namespace(tmp_path, old, new, before, after):
    schemas = version(tmp_path, "a", attributes=old), version(tmp_path, "b", attributes=new)
    (result,) = migrate(*schemas, written(tmp_path / "x.xml", before.encode()), tmp_path / "out")
    assert result.target.read_text() == after


def test_an_inferred_rename_waits_to_be_confirmed(tmp_path):
    schemas = version(tmp_path, "a"), version(tmp_path, "b", ('value="kg"', 'value="g"'))
    paths = (
        written(tmp_path / "x.xml", OLD_BYTES),
        written(tmp_path / "y.xml", b"<run><m>1</m></run>"),
    )
    broken = written(tmp_path / "z.xml", b"<run><m>1</run>")
    status, said = command(*schemas, *paths, broken, "--output", tmp_path / "out")
    assert status == 1 and "--rename kg=g" in said and "1 file written" in said
    assert (
        "x.xml: line 4: error unknown-value" in said and "z.xml: line 1: error unreadable" in said
    )
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["y.xml"]

    assert command(*schemas, *paths, "-o", tmp_path / "out", "--rename", "kg=g")[0] == 0
    assert (tmp_path / "out" / "x.xml").read_bytes() == OLD_BYTES.replace(b"'kg'", b"'g'")


def test_an_old_name_does_not_pass_as_unknown_content(tmp_path):
    opened = 'bind:open="true"'
    new = version(tmp_path, "b", ('name="tag"', 'name="tags"'), attributes=opened)
    (result,) = migrate(
        version(tmp_path, "a"), new, written(tmp_path / "x.xml", OLD_BYTES), tmp_path / "out"
    )
    assert [(p.code, p.line) for p in result.problems] == [("unconfirmed-rename", 4)]
    assert result.unconfirmed == (("tag", "tags"),) and not result.target.exists()


def test_inputs_are_never_overwritten(tmp_path):
    schemas = version(tmp_path, "a"), version(tmp_path, "b", *RENAMES)
    first, second = (written(tmp_path / name / "x.xml", OLD_BYTES) for name in ("one", "two"))
    (tmp_path / "link").symlink_to(first.parent)
    for paths, output, cause in (
        ([first], first.parent, "never overwritten"),
        ([first], tmp_path / "link", "never overwritten"),
        ([first, second], tmp_path / "out", "would both become"),
    ):
        with pytest.raises(ChemSchemaError, match=cause):
            migrate(*schemas, paths, output)
    assert command(*schemas, first, "-o", tmp_path / "out", "--rename", "m=typo")[0] == 2
    assert first.read_bytes() == OLD_BYTES and not (tmp_path / "out").exists()


def test_diff_follows_declarations(tmp_path):
    swapped = ('name="tag" type="xs:string"', 'name="tags" type="xs:string" bind:was=""')
    moved = ('<xs:element name="m" type="xs:double"/>', "")
    added = ("<!-- more -->", '<xs:element name="weight" type="xs:float" bind:was="m"/>')
    changes = compare_files(version(tmp_path, "a"), version(tmp_path, "b", swapped, moved, added))
    said = [change.effect.what for change in changes]
    assert "renamed, as declared: element m becomes weight (weight)" in said
    assert "field is removed" in said and not any(change.effect.inferred for change in changes)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (('name="probe"', 'name="probe" bind:was="m"'), "'probe' cannot have been 'm'"),
        (('value="wet"', 'value="wet" bind:was="dry &amp; cold"'), "is still in use"),
        (('name="State"', 'name="State" bind:was="Old"'), "line 11: bind:was belongs on"),
    ],
)
def test_a_declaration_that_cannot_hold_is_refused(tmp_path, change, cause):
    with pytest.raises(CodegenError, match=cause):
        analyse(version(tmp_path, "a", change))


@pytest.mark.filterwarnings("default")
def test_a_change_of_unit_is_no_rename_even_if_declared(tmp_path):
    new = version(tmp_path, "b", ('value="kg"', 'value="g" bind:was="kg"'))
    path = written(tmp_path / "x.xml", OLD_BYTES)
    with pytest.warns(DocumentWarning, match="'g' has another unit than 'kg'"):
        (result,) = migrate(version(tmp_path, "a"), new, path, tmp_path / "out")
    assert not result.written


def test_which_values_differ_in_their_unit():
    other = [
        ("kg", "g"),
        ("eV", "THz"),
        ("T, K", "T, degC"),
        ("Share", "Share, %"),
        ("m, kg", "m, x"),
    ]
    same = [
        ("kg", "kilogram"),
        ("1/cm", "cm-1"),
        ("T, K", "Heat, K"),
        ("Gas", "Gas, ideal"),
        ("a", "b"),
    ]
    assert [pair for pair in other + same if is_other_unit(*pair)] == other


@pytest.fixture
def regenerate(tmp_path):
    """Each call generates into the same folder, and imports that afresh."""

    def forget():
        for name in [name for name in sys.modules if name.partition(".")[0] == "changing"]:
            del sys.modules[name]

    def regenerated(*changes):
        folder = tmp_path / "changing"
        write_files(folder, standalone_files(version(tmp_path, "run", *changes), into=folder))
        forget()
        importlib.invalidate_caches()
        return import_from(tmp_path, "changing")

    with pytest.MonkeyPatch.context() as patch:
        # A module that is rewritten within a second would be loaded from its cache.
        patch.setattr(sys, "dont_write_bytecode", True)
        yield regenerated
    forget()


def test_old_pickles_get_defaults_and_follow_renames(regenerate):
    first = regenerate()
    document = first.read(OLD_BYTES.replace(b"<state>", b"<!-- c --><state>"))
    made, stored = pickle.dumps(first.Run(m=1.0)), pickle.dumps(document)

    grown = regenerate(GROWTH)
    assert pickle.loads(made) == grown.Run(m=1.0, n=None, note=[])
    assert pickle.loads(made).note is not pickle.loads(made).note

    for _ in range(2):
        renamed = regenerate(GROWTH, *RENAMES)
        run = pickle.loads(stored)
        assert (run.mass, run.sensor[0].label, run.sensor[0].m) == (1.5, 'm > "run"', 2)
        assert run.sensor[0].state is renamed.State.FROZEN
        assert renamed.dumps(run) == NEW_BYTES.replace(b"<state>", b"<!-- c --><state>")
        assert pickle.loads(pickle.dumps(run)) == run

    run.sensor[0].state = renamed.State("icy")
    assert copy.deepcopy(run) == run


def test_a_pickle_loses_no_value_in_silence(regenerate):
    stored = pickle.dumps(regenerate().read(OLD_BYTES))
    regenerate(("<!-- more -->", '<xs:element name="n" type="xs:int"/>'))
    with pytest.warns(DocumentWarning, match="before the schema required n"):
        assert pickle.loads(stored).n is None
    regenerate(('name="tag"', 'name="label"'))
    with pytest.raises(ChemSchemaError, match="has a value for the field tag.*bind:was"):
        pickle.loads(stored)
