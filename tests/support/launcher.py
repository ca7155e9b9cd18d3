"""Runs each command in a process of its own, forked from one that has the libraries loaded.

Starting Python and importing them takes ten times as long as most of the commands under test.
"""

import atexit
import json
import os
import runpy
import subprocess
import sys
import tempfile
from functools import cache
from importlib import import_module
from pathlib import Path

# None of chemschema's own modules, so that a command still has to import all that it needs.
LIBRARIES = ["lxml.etree", "numpy", "pandas", "pyarrow.compute", "pyarrow.csv", "pyarrow.parquet"]
LIBRARIES += ["pydantic.main", "typer", "matplotlib.figure", "scipy.optimize", "xmlschema"]


def run_module(module, arguments, cwd=None):
    """As `subprocess.run([python, "-m", module, *arguments], capture_output=True, text=True)`."""
    server = _server()
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        request = [module, arguments, str(cwd or Path.cwd()), [*map(str, outputs)], {**os.environ}]
        print(json.dumps(request), file=server.stdin, flush=True)
        status = int(server.stdout.readline())
        stdout, stderr = (path.read_text("utf-8") for path in outputs)
    return subprocess.CompletedProcess([module, *arguments], status, stdout, stderr)


@cache
def _server():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    server = subprocess.Popen([sys.executable, "-P", __file__], text=True, **pipes)
    atexit.register(server.communicate)
    return server


def _serve():
    for name in LIBRARIES:
        import_module(name)
    import_module("pint").get_application_registry().Unit("kPa")
    for line in sys.stdin:
        if child := os.fork():
            print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
        else:
            _become(*json.loads(line))
            return


def _become(module, arguments, cwd, outputs, environment):
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for number, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    sys.path.insert(0, cwd)
    sys.argv[1:] = arguments
    try:
        runpy.run_module(module, run_name="__main__", alter_sys=True)
        status = 0
    except SystemExit as end:
        if not isinstance(end.code, int | None):
            raise
        status = end.code or 0
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)  # Spares tearing all those libraries down.


if __name__ == "__main__":
    _serve()
