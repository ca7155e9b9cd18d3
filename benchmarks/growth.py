"""What ten times the input costs, for the shapes of input that invite more than ten times."""

import io
import random
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import chemschema
from chemschema import thermoml
from chemschema.batch import inputs

from .measure import PRINT_PEAK_KB, Result, best_times

REPORT = (Path(__file__).parents[1] / "examples" / "thermoml-density.xml").read_bytes()
UNIT = "x that of a tenth"
AT_MOST = 15
MEMBER_BYTES = 6 << 20
READ = f"""
import sys, warnings, chemschema
warnings.simplefilter("ignore")
chemschema.read(sys.argv[1])
{PRINT_PEAK_KB}
"""


def run():
    for work, count, make, use in [
        ("Read {:,} comments before the root", 50_000, comments, chemschema.read),
        ("Read {:,} unknown elements", 200_000, unknown_elements, chemschema.read),
        ("Read {:,} bare ampersands", 100_000, ampersands, chemschema.read),
        ("Validate {:,} bad values", 20_000, bad_values, chemschema.validate),
        ("{:,} properties in one ThermoML block to a table", 2000, properties, to_table),
        ("Author {:,} data sets, each with a new compound", 1000, int, author),
    ]:
        yield Result(work.format(count), growth(use, make(count // 10), make(count)), UNIT, AT_MOST)
    with tempfile.TemporaryDirectory() as folder:
        few, many = (large_members(Path(folder, f"{count}.tgz"), count) for count in (3, 30))
        ratio = growth(open_each_twice, few, many)
        yield Result("Open 30 streamed members of one .tgz, each twice", ratio, UNIT, AT_MOST)

        path = Path(folder, "unknown.xml")
        path.write_bytes(unknown_elements(1_000_000))
        done = subprocess.run([sys.executable, "-c", READ, path], check=True, capture_output=True)
        yield Result("Read a million unknown elements, peak memory", int(done.stdout) >> 10, "MB")


def author(count):
    report = thermoml.new_report(thermoml.cite("Invented"))
    table = {"T/K": [290, 300, 310], "p/kPa": 100, "Density/(kg/m3)": [800.1, 790.2, 780.3]}
    for number in range(count):
        compound = thermoml.add_compound(report, f"compound {number}")
        thermoml.add_dataset(report, compound, table, phases="Liquid")


def growth(use, small, large):
    short, long = best_times(lambda: use(small), lambda: use(large), rounds=2)
    return long / short


def comments(count):
    return REPORT.replace(b"<DataReport", b"<!-- note -->\n" * count + b"<DataReport", 1)


def unknown_elements(count):
    return REPORT.replace(b"</DataReport>", b"<a/>" * count + b"</DataReport>")


def ampersands(count):
    return REPORT.replace(b"<sTitle>", b"<sTitle>" + b"R&D " * count, 1)


def first(tag):
    return re.search(rb"<%b>.*?</%b>" % (tag, tag), REPORT, re.DOTALL)[0]


def bad_values(count):
    point = first(b"NumValues")
    return REPORT.replace(point, point.replace(b"918.6", b"NG") * count, 1)


def properties(count):
    """Each further property has one point of its own."""

    def numbered(tag):
        number = b"<nPropNumber>%d<"
        return b"".join(first(tag).replace(number % 1, number % n) for n in range(1, count + 1))

    tags = (b"Property", b"NumValues")
    return REPORT.replace(first(tags[0]), numbered(tags[0]), 1).replace(
        first(tags[1]), numbered(tags[1]), 1
    )


def to_table(data):
    return chemschema.table(chemschema.read(data))


def large_members(path, count):
    words = [b"<v>%d</v>" % number for number in range(50)]
    content = b"".join(random.Random(0).choices(words, k=MEMBER_BYTES // 8))
    with tarfile.open(path, "w:gz", compresslevel=1) as archive:
        for number in range(count):
            header = tarfile.TarInfo(f"{number}.xml")
            header.size = len(content)
            archive.addfile(header, io.BytesIO(content))
    return path


def open_each_twice(path):
    """As for XSAMS files whose lines come before their species, without the cost of parsing."""
    usual, inputs.LARGE_BYTES = inputs.LARGE_BYTES, MEMBER_BYTES
    try:
        for member in inputs.find_inputs([path]):
            for _ in range(2):
                with member.open() as file:
                    file.seek(0, io.SEEK_END)
    finally:
        inputs.LARGE_BYTES = usual
