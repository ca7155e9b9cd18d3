"""The tables of phase equilibria from a stored archive: their cost, and how complete they are."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pyarrow.compute as pc
from pyarrow import parquet

from chemschema import batch
from chemschema.extensions.thermoml.data.phase_equilibria.kinds import KINDS
from chemschema.extensions.thermoml.table.stored_blocks import covered_rows

from .measure import PRINT_PEAK_KB, Result, reference

CONVERT = f"""
import sys
import time
from chemschema import batch
warnings = []
batch.convert(*sys.argv[1:3], kind=sys.argv[3], on_file=lambda r: warnings.extend(r.warnings))
print(*warnings, sep="\\n", file=sys.stderr)
print(time.process_time())
{PRINT_PEAK_KB}
"""


def run():
    with tempfile.TemporaryDirectory() as folder:
        stored = Path(folder, "half.parquet")
        batch.convert(reference("archives", "nist-half.tar.xz"), stored, on_file=lambda _: None)
        yield from of_stored(stored, Path(folder, "made.parquet"))


def of_stored(stored, output):
    copying, _, _ = convert(stored, output, "values")
    columns = ["components", "property", "unit", "presentation", "phases"]
    values = parquet.read_table(stored, columns=columns)
    counts = pc.list_value_length(values["components"]).to_numpy()
    for name, kind in KINDS.items():
        seconds, peak, warnings = convert(stored, output, name)
        work = f"Half of NIST's archive, stored, as `{name}`"
        yield Result(f"{work}, peak memory", peak, "MB", at_most=1000)
        yield Result(f"{work}, processor time", seconds / copying, "x copying the table")
        total = (covered_rows(values, kind) & (counts <= kind.component_counts[-1])).sum()
        left_out = number_in(warnings, r"leaves out ([\d,]+)")
        left_out -= number_in(warnings, r"([\d,]+) with too many components")
        share = 100 * (1 - left_out / total)
        yield Result(f"{work}, values in the table", share, f"% of {total:,}", at_least=90)


def convert(stored, output, kind):
    """In a process of its own: its seconds, its peak in MB, and its warnings."""
    command = [sys.executable, "-c", CONVERT, stored, output, kind]
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    seconds, peak_kb = map(float, done.stdout.split())
    return seconds, peak_kb / 1000, done.stderr


def number_in(text, pattern):
    match = re.search(pattern, text)
    return int(match[1].replace(",", "")) if match else 0
