"""A command never replaces one of its inputs with less."""

import os
import shutil

import pytest

from chemschema import OptionError, Selection, batch
from tests.support.documents import run_command
from tests.support.reference import PROJECT

FILES = {
    "a.xml": "equation-antoine.xml",
    "db.dat": "chemkin-thermo.dat",
    "m.inp": "chemkin-mechanism.inp",
    "sheet.csv": "spreadsheet-densities.csv",
    "papers/b.xml": "equation-antoine.xml",
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "papers").mkdir()
    for name, example in FILES.items():
        shutil.copy(PROJECT / "examples" / example, tmp_path / name)
    batch.convert(tmp_path / "a.xml", tmp_path / "p.parquet")
    for link, target in (
        ("soft.xml", "a.xml"),
        ("soft.bib", "a.xml"),
        ("soft.csv", "a.xml"),
        ("sheet.xml", "sheet.csv"),
    ):
        (tmp_path / link).symlink_to(target)
    os.link(tmp_path / "a.xml", tmp_path / "hard.xml")
    return tmp_path


@pytest.mark.parametrize(
    "command",
    [
        "fit a.xml --form Antoine -o a.xml",
        "thermoml fit a.xml --form Antoine -o soft.xml",
        "thermoml fit hard.xml --form Antoine -o a.xml",
        "thermoml fit papers --form Antoine -o papers/b.xml",
        "thermoml import sheet.csv -o sheet.xml",
        "convert db.dat --species-of m.inp -o db.dat",
        "convert db.dat --species-of m.inp -o m.inp",
        "convert p.parquet --temperature :330 -o ./p.parquet",
        "convert p.parquet --kind flat -o p.parquet",
        "convert a.xml -o soft.bib",
        "convert a.xml -o soft.csv",
        "chemkin match db.dat m.inp -o db.dat",
    ],
)
def test_it_is_refused(folder, command):
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    done = run_command(*command.split(), cwd=folder)
    assert (done.returncode, "would replace the input" in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before


@pytest.mark.parametrize(
    "command",
    [
        "convert a.xml --reformat -o a.xml",
        "convert p.parquet papers -o p.parquet",
        "convert papers --temperature :330 -o papers/../p.parquet",
        "chemkin refit db.dat --t-mid 1100 -o db.dat",
    ],
)
def test_a_whole_document_or_table_may_be_rewritten(folder, command):
    assert run_command(*command.split(), cwd=folder).returncode == 0


def test_it_is_refused_in_python_too(folder):
    with pytest.raises(OptionError, match="would replace the input"):
        cold = Selection(temperature_K=":330")
        batch.convert([folder / "p.parquet"], f"{folder}/./p.parquet", selection=cold)
