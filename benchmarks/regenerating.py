"""Generating from a very large schema against xsdata, and the memory of `iter_read`."""

import os
import resource
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from .measure import PRINT_PEAK_KB, Result, reference
from .xsams import LIST_BYTES, write_line_list

COUNT_LINES = """
import sys
from chemschema import xsams
print(sum(1 for _ in xsams.iter_read(sys.argv[1], xsams.RadiativeTransition)))
"""


def processor_seconds(folder, *arguments):
    """Of a Python command with its children. xsdata looks for ruff on the path."""
    path = str(Path(sys.executable).parent) + os.pathsep + os.environ["PATH"]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        check=True,
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def netex():
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(reference("archives", "netex.tar.xz")) as archive:
            archive.extractall(folder, filter="data")
        schema = next(Path(folder).rglob("NeTEx_publication.xsd"))
        generate = "generate", "--schema", schema, "--output", "ours"
        ours = processor_seconds(folder, "chemschema_codegen", *generate)
        # With a module for each file, its default, xsdata stops at circular imports.
        style = "--structure-style", "single-package"
        peer = processor_seconds(folder, "xsdata", "generate", schema, "--package", "peer", *style)
    return Result("Generate NeTEx, with no --root", ours / peer, "x xsdata's processor time", 1.5)


def streaming(size):
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "lines.xsams")
        expected = write_line_list(source, size)[0]
        command = [sys.executable, "-c", COUNT_LINES + PRINT_PEAK_KB, source]
        count, kilobytes = map(int, subprocess.check_output(command).split())
    if count != expected:
        raise SystemExit(f"iter_read gave {count} lines, not {expected}")
    work = "XSAMS: iter_read over the lines of a 1 GB list"
    return Result(work, kilobytes * 1024 / 1e6, "MB at peak", 200)


def run():
    yield netex()
    yield streaming(LIST_BYTES)
