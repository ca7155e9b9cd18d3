"""Runs each command in a process of its own, forked from one that has the libraries loaded.

Starting Python and importing them takes ten times as long as most of the commands under test.
Run as a script, this file is that server; `launch.py` is its client.
"""

import atexit
import json
import os
import runpy
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from functools import cache
from importlib import import_module
from pathlib import Path

IS_AVAILABLE = sys.platform == "linux"
FORMATS = ("thermoml", "xsams", "rkd", "chemkin")
PRELOADED = ["pandas", "pyarrow.compute", "pyarrow.csv", "pyarrow.parquet", "scipy.optimize"]
PRELOADED += ["matplotlib.figure", "matplotlib.backends.backend_agg", "xmlschema", "cantera"]
PRELOADED += ["chemschema.cli.commands", "chemschema_codegen.cli", "chemschema_codegen.generate"]
PRELOADED += [f"chemschema.extensions.{name}.public" for name in FORMATS]


def python():
    """The start of a command line that stands for `python`, with `-m` or `--` to follow."""
    if not IS_AVAILABLE:
        return [sys.executable]
    client = Path(__file__).with_name("launch.py")
    return [sys.executable, "-IS", str(client), str(_folder() / "socket")]


def scripts():
    """A folder for the front of PATH, with the project's commands."""
    return _folder() if IS_AVAILABLE else Path(sys.executable).parent


@cache
def _folder():
    folder = Path(tempfile.mkdtemp())
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    server = subprocess.Popen([sys.executable, "-P", __file__, folder / "socket"], **pipes)
    atexit.register(shutil.rmtree, folder)
    atexit.register(server.communicate)
    client = [sys.executable, "-IS", Path(__file__).with_name("launch.py"), folder / "socket"]
    for name in ("chemschema", "chemschema-codegen"):
        command = shlex.join([*map(str, client), "-m", name.replace("-", "_")])
        (folder / name).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        (folder / name).chmod(0o755)
    assert server.stdout.readline() == b"ready\n"
    return folder


def _serve(address):
    for name in PRELOADED:
        import_module(name)
    import_module("pint").get_application_registry().Unit("kPa")
    listener = socket.create_server(address, family=socket.AF_UNIX)
    # The tests' end closes standard input.
    threading.Thread(target=lambda: (os.read(0, 1), os._exit(0)), daemon=True).start()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    print("ready", flush=True)
    while True:
        with listener.accept()[0] as connection:
            if os.fork() == 0:
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                connection.sendall(bytes([_run(connection)]))
                os._exit(0)  # Spares tearing all those libraries down.


def _run(connection):
    _, streams, _, _ = socket.recv_fds(connection, 1, 3)
    (option, target, *arguments), cwd, environment = json.load(connection.makefile("rb"))
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.path.insert(0, cwd)
    sys.argv[:] = [target, *arguments]
    status = 0
    try:
        run = runpy.run_module if option == "-m" else runpy.run_path
        run(target, run_name="__main__")
    except SystemExit as end:
        status = end.code or 0
    except BaseException:
        traceback.print_exc()
        status = 1
    if not isinstance(status, int):
        print(status, file=sys.stderr)
        status = 1
    sys.stdout.flush()
    sys.stderr.flush()
    return status


if __name__ == "__main__":
    _serve(sys.argv[1])
