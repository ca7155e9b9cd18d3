"""Runs the examples of a Markdown page, in order."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support import launcher
from tests.support.reference import PROJECT

PREAMBLE = """
import subprocess as _subprocess, warnings as _warnings, chemschema as _chemschema
_warnings.simplefilter("error", _chemschema.DocumentWarning)
"""


def blocks(page):
    """(language, code) for each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def run_page(page, folder, python=None):
    """Run the `python` and `sh` blocks beside a copy of the examples; return the output."""
    shutil.copytree(PROJECT / "examples", folder / "examples")
    script = PREAMBLE
    for language, code in blocks(page):
        if language == "python":
            script += code
        elif language == "sh":
            script += f"_subprocess.run(['sh', '-ec', {code!r}], check=True)\n"
    (folder / "page.py").write_text(script, "utf-8")
    tools = [Path(python).parent] if python else [launcher.scripts(), Path(sys.executable).parent]
    path = os.pathsep.join([*map(str, tools), os.environ["PATH"]])
    done = subprocess.run(
        [*([python] if python else launcher.python()), "--", "page.py"],
        cwd=folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
