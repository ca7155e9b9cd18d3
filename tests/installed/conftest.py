import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from tests.support.reference import PROJECT
from tests.support.sharing import shared_folder


@pytest.fixture(scope="session")
def python(tmp_path_factory):
    """An interpreter that has chemschema from a wheel, and borrows our dependencies."""
    return shared_folder(tmp_path_factory, "installed", _install) / "venv" / "bin" / "python"


def _install(folder):
    for name in ("src", "schemas", "codegen"):
        shutil.copytree(PROJECT / name, folder / "project" / name)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(PROJECT / name, folder / "project")
    pip = [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index"]
    build = [*pip, "wheel", *offline, "--no-build-isolation", "./project"]
    subprocess.run(build, cwd=folder, check=True)
    venv.create(folder / "venv")
    interpreter = folder / "venv" / "bin" / "python"
    (wheel,) = folder.glob("*.whl")
    subprocess.run([*pip, "--python", interpreter, "install", *offline, wheel], check=True)
    (packages,) = Path(folder, "venv").glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
