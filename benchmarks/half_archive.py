"""Half of NIST's ThermoML archive, unpacked, to one Parquet table with one worker."""

import tarfile
import tempfile
from pathlib import Path

from lxml import etree

from chemschema import batch

from .measure import TURNS, Result, multiples, reference


def run():
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(reference("archives", "nist-half.tar.xz")) as archive:
            archive.extractall(folder, filter="data")
        yield to_parquet(sorted(Path(folder).rglob("*.xml")), Path(folder, "table.parquet"))


def to_parquet(paths, output):
    def parse(part):
        for path in part:
            etree.fromstring(path.read_bytes())

    def convert(part):
        batch.convert(part, output, workers=1, on_file=lambda _: None)

    parts = [paths[turn::TURNS] for turn in range(TURNS)]
    (ratio,) = multiples((parse, parts), (convert, parts), rounds=1)
    work = f"Half of NIST's archive ({len(paths):,} files) to Parquet, one worker"
    return Result(work, ratio, "x a bare lxml parse", at_most=5)
