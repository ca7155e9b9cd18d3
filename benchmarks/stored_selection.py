"""Queries on the stored table of half of NIST's ThermoML archive, each as a whole process."""

import subprocess
import sys
import tempfile
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from chemschema import batch

from .measure import PRINT_PEAK_KB, Result, best_times, reference

SYSTEM = ("--compound", "methanol", "--compound", "water", "--exact")
COMMAND = f"""
from chemschema.cli import main
try:
    main()
except SystemExit as end:
    assert not end.code
{PRINT_PEAK_KB}
"""
# It matches only the first names, and leaves the rows nested and their components unordered.
DUCKDB = """
import sys, duckdb
duckdb.read_parquet(sys.argv[1]).filter(
    "len(components) = 2 AND list_contains(components, 'methanol')"
    " AND list_contains(components, 'water')"
).write_parquet(sys.argv[2])
"""


def run():
    with tempfile.TemporaryDirectory() as folder:
        whole = Path(folder, "half.parquet")
        batch.convert(reference("archives", "nist-half.tar.xz"), whole, on_file=lambda _: None)
        yield from queries(whole, Path(folder))


def queries(whole, folder):
    ours, theirs = folder / "ours.parquet", folder / "theirs.parquet"
    tenth = every_tenth_group(whole, folder / "tenth.parquet")

    def flat(table, *options):
        return peak_megabytes(COMMAND, "convert", table, *options, "--kind", "flat", "-o", ours)

    peer, system, info = best_times(
        lambda: subprocess.run([sys.executable, "-c", DUCKDB, whole, theirs], check=True),
        lambda: flat(whole, *SYSTEM),
        lambda: peak_megabytes(COMMAND, "info", whole),
    )
    rows = parquet.read_metadata(ours).num_rows
    assert rows == parquet.read_metadata(theirs).num_rows > 0
    stored = f"a stored table of {parquet.read_metadata(whole).num_rows:,} rows"
    work = f"Methanol + water ({rows:,} rows) as flat, from {stored}"
    yield Result(work, system / peer, "x DuckDB's filter", at_most=4)
    yield Result("info on that table", info / peer, "x DuckDB's filter")
    for what, options, most in (("That system", SYSTEM, 500), ("The whole table", (), 1000)):
        peak, peak_of_tenth = flat(whole, *options), flat(tenth, *options)
        yield Result(f"{what} as flat, peak memory", peak, "MB", at_most=most)
        yield Result(f"{what} as flat, peak memory", peak / peak_of_tenth, "x that for a tenth")
    yield Result("Its compounds with a SMILES after --identify", smiles(whole), "%", at_least=97)


def every_tenth_group(whole, path):
    file = parquet.ParquetFile(whole)
    with parquet.ParquetWriter(path, file.schema_arrow, compression="zstd") as writer:
        for group in range(0, file.num_row_groups, 10):
            writer.write_table(file.read_row_group(group))
    return path


def peak_megabytes(program, *arguments):
    command = [sys.executable, "-c", program, *arguments]
    output = subprocess.run(command, check=True, capture_output=True).stdout
    return int(output.split()[-1]) / 1000


def smiles(table):
    """Compounds are counted by name and InChIKey."""
    has_smiles = {}
    for result in batch.tables(table, identify=True):
        names = ("components", "inchikeys", "smiles")
        listed = pa.table({name: pc.list_flatten(result.table[name]) for name in names})
        for row in listed.group_by(names).aggregate([]).to_pylist():
            has_smiles[row["components"], row["inchikeys"]] = row["smiles"] is not None
    return 100 * sum(has_smiles.values()) / len(has_smiles)
