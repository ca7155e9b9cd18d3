"""Users' code under mypy and pyright, against the installed wheel."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from chemschema_codegen.generate import standalone_files
from chemschema_codegen.output import write_files
from tests.support.bindings import LAB_SCHEMA
from tests.support.pages import run_page
from tests.support.reference import PROJECT

USAGE = Path(__file__).with_name("usage")
FORMATS = ["thermoml", "xsams", "rkd", "chemkin"]


def output(command, folder):
    done = subprocess.run(
        [sys.executable, "-m", *command], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode in (0, 1), done.stdout + done.stderr
    return done.stdout


def mypy(python, folder, paths):
    """(file, line, message) for each error."""
    # Most of its time would go into chemschema and its dependencies, which never change.
    cache = ["--cache-dir", python.parents[2] / f"mypy-cache-{os.getpid()}"]
    command = ["mypy", "--strict", *cache, "--python-executable", python, *paths]
    found = re.findall(r"^(.*?):(\d+): error: (.*)", output(command, folder), re.MULTILINE)
    return [(Path(file).name, int(line), message) for file, line, message in found]


def pyright(python, folder, paths):
    (folder / "pyrightconfig.json").write_text('{"typeCheckingMode": "strict"}')
    report = json.loads(output(["pyright", "--outputjson", "--pythonpath", python, *paths], folder))
    assert report["summary"]["filesAnalyzed"] >= len(paths)
    return [
        (Path(item["file"]).name, item["range"]["start"]["line"] + 1, item["message"])
        for item in report["generalDiagnostics"]
        if item["severity"] == "error"
    ]


@pytest.mark.parametrize("check", [mypy, pyright])
def test_right_code_passes_with_no_any_and_each_mistake_is_flagged(python, tmp_path, check):
    files = sorted(USAGE.glob("*.py"))
    marked = set()
    for file in files:
        shutil.copy(file, tmp_path)
        lines = enumerate(file.read_text().splitlines(), start=1)
        marked |= {(file.name, number) for number, line in lines if "# mistake" in line}
    assert len(marked) >= 4 * len(FORMATS)
    errors = check(python, tmp_path, [file.name for file in files])
    assert [error for error in errors if error[:2] not in marked] == []
    assert {error[:2] for error in errors} == marked


@pytest.mark.parametrize("name", FORMATS)
def test_the_right_code_also_runs(python, name):
    subprocess.run([python, USAGE / f"use_{name}.py"], cwd=PROJECT, check=True)


def test_every_function_takes_a_users_classes_and_gives_them_back(python, tmp_path):
    """On the packages that the manual generates."""
    for page in ("tutorials/regenerating.md", "own-bindings.md"):
        shutil.rmtree(tmp_path / "examples", ignore_errors=True)
        run_page(PROJECT / "docs" / page, tmp_path, python)
    script = Path(shutil.copy(USAGE.with_name("use_own_bindings.py"), tmp_path))
    subprocess.run([python, script.name], cwd=tmp_path, check=True)
    lines = enumerate(script.read_text().splitlines(), start=1)
    marked = {(script.name, number) for number, line in lines if "# mistake" in line}
    write_files(tmp_path / "lab", standalone_files(LAB_SCHEMA))
    for check in (mypy, pyright):
        errors = check(python, tmp_path, [script.name, "my_thermoml", "lab"])
        assert {error[:2] for error in errors} == marked, errors


def test_the_bundled_output_passes_pyright(python, tmp_path):
    (package,) = python.parents[1].glob("lib/*/site-packages/chemschema")
    shutil.copytree(package, tmp_path / "chemschema")
    assert pyright(python, tmp_path, ["chemschema/generated"]) == []
