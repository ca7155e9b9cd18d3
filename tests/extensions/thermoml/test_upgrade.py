"""From the tags of the specifications of 2003 and 2006 to version 4.0."""

import re

import pytest
from typer.testing import CliRunner

import chemschema
from chemschema import DocumentWarning, rkd, thermoml, xsams
from chemschema.cli.commands import app
from chemschema.extensions.thermoml.data.versions import FORMER_NAMES
from chemschema.generated.thermoml.binding import BINDING
from tests.extensions.thermoml import fixtures as f
from tests.extensions.xsams import snippets
from tests.support.documents import read_quietly
from tests.support.kinds import package_of
from tests.support.reference import PROJECT, reference

WATER = f.compound(1, "water", "H2O").replace("<nOrgNum>", "<nCASRNum>7732185</nCASRNum><nOrgNum>")
CURRENT = f.report(
    f.mixture((1,), rest=f.AMBIENT + f.point(f.value(1, "997.050"))),
    f.reaction([(-1, 1, "Liquid"), (1, 1, "Gas")]),
    compounds=WATER,
)


def in_old_tags(data):
    for name, (old, *_) in FORMER_NAMES.items():
        data = re.sub(f"(?<=[</]){name}>".encode(), f"{old}>".encode(), data)
    data = re.sub(rb"<Version>.*</Version>", b"", data, flags=re.DOTALL)
    return data.replace(f' xmlns="{f.NAMESPACE}"'.encode(), b"")


def test_each_old_tag_has_a_successor_in_the_schema():
    names = {field.local_name for model in BINDING.models.values() for field in model.fields}
    assert set(FORMER_NAMES) <= names
    assert names.isdisjoint(old for former in FORMER_NAMES.values() for old in former)


@pytest.mark.parametrize("kind", ["bundled", "regenerated"])
def test_old_tags_become_a_valid_report_with_the_same_digits(kind, tmp_path_factory):
    package = package_of("thermoml", kind, tmp_path_factory) or thermoml
    with pytest.warns(DocumentWarning, match="thermoml.upgrade"):
        old = package.read(in_old_tags(CURRENT))
    new = thermoml.upgrade(old)
    assert new == package.read(CURRENT) and b">997.050<" in chemschema.dumps(new)
    assert chemschema.dumps(old) == in_old_tags(CURRENT)
    assert chemschema.dumps(thermoml.upgrade(package.read(CURRENT))) == CURRENT


def test_what_cannot_be_supplied_is_reported():
    more = b"<sInChI>InChI=1/H2O/h1H2</sInChI><nCharge>-1</nCharge></Compound>"
    data = in_old_tags(CURRENT).replace(b"</Compound>", more)
    data = re.sub(rb"<nPropDigits>\d+</nPropDigits>", b"", data)
    data = data.replace(b"</Citation>", b"<eDataType>All data</eDataType></Citation>")
    expected = "no standard InChI.*no eDataType.*2 errors remain.*lacks the child nPropDigits"
    with pytest.warns(DocumentWarning, match=expected):
        new = thermoml.upgrade(read_quietly(data))
    assert (new.compound[0].ion.n_charge, new.compound[0].s_standard_in_ch_i) == (
        -1,
        "InChI=1/H2O/h1H2",
    )
    assert b"All data" in thermoml.dumps(new)


def test_the_examples_of_both_specifications():
    def upgraded(year):
        old = read_quietly(reference("cases", "thermoml", f"names-{year}.xml"))
        return read_quietly(old, thermoml.upgrade)

    (row,) = read_quietly(upgraded(2003), chemschema.table).to_pylist()
    assert (row["property"], row["value"], row["unit"]) == ("Enthalpy of reaction", -890, "kJ/mol")
    (water,) = upgraded(2006).compound
    assert (water.reg_num.n_casrnum, water.ion.n_charge) == (7732185, 1)


def test_the_command_upgrades_all_three_formats(tmp_path):
    def converted(data):
        (tmp_path / "old").write_bytes(data)
        arguments = ["convert", str(tmp_path / "old"), "--upgrade", "-o", str(tmp_path / "new.xml")]
        result = CliRunner().invoke(app, arguments)
        assert (result.exit_code, result.output) == (0, "")
        return (tmp_path / "new.xml").read_bytes()

    assert thermoml.read(converted(in_old_tags(CURRENT))) == thermoml.read(CURRENT)
    assert converted(snippets.document(version="0.3")) == xsams.dumps(
        xsams.read(snippets.document())
    )
    (tmp_path / "old.xml").write_bytes(in_old_tags(CURRENT))
    (result,) = chemschema.batch.tables(tmp_path / "old.xml", upgrade=True, workers=1)
    assert result.table["property"].to_pylist() == ["Mass density", "Molar enthalpy of reaction"]
    assert result.warnings == ()
    old = (PROJECT / "examples" / "rkd-rate-1.0.xml").read_bytes()
    assert rkd.read(converted(old)).respecth_version.minor == 5
