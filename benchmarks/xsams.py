"""XSAMS: reading and the table of lines against a bare parse, and the memory of a large list."""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import pyarrow.parquet as pq
from lxml import etree

import chemschema

from .measure import Result, best_times, corpus, for_each, reference

RATIO = "x a bare lxml parse"
LIST_BYTES = 10**9
STATES = 100_000
WINDOW = (4000, 7000)

HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<XSAMSData xmlns="http://vamdc.org/xml/xsams/1.0">
<Sources><Source sourceID="B1"><Category>database</Category><Year>2020</Year>
<Authors><Author><Name>Example, A.</Name></Author></Authors></Source></Sources>
<Species><Atoms><Atom><ChemicalElement><NuclearCharge>26</NuclearCharge></ChemicalElement>
<Isotope><Ion speciesID="X1"><IonCharge>1</IonCharge>
"""
STATE = """<AtomicState stateID="Sgenerated-{}"><AtomicNumericalData>
<StateEnergy><Value units="1/cm">{:.4f}</Value></StateEnergy></AtomicNumericalData>
<AtomicQuantumNumbers><Parity>odd</Parity><TotalAngularMomentum>{}.5</TotalAngularMomentum>
</AtomicQuantumNumbers></AtomicState>
"""
MIDDLE = "<InChIKey/></Ion></Isotope></Atom></Atoms></Species>\n<Processes><Radiative>\n"
LINE = """<RadiativeTransition id="Pgenerated-{}"><SourceRef>B1</SourceRef>
<EnergyWavelength><Wavelength><Value units="A">{:.4f}</Value></Wavelength></EnergyWavelength>
<UpperStateRef>Sgenerated-{}</UpperStateRef><LowerStateRef>Sgenerated-{}</LowerStateRef>
<SpeciesRef>X1</SpeciesRef><Probability>
<TransitionProbabilityA><Value units="1/s">{:.4e}</Value></TransitionProbabilityA></Probability>
</RadiativeTransition>
"""
TAIL = "</Radiative></Processes></XSAMSData>\n"
# A child's peak starts at that of its parent, so a small process stands between.
WATCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def write_line_list(path, size):
    """Random lines until the file has about `size` bytes. Returns how many, and those in WINDOW."""
    rng = random.Random(0)
    count = in_window = 0
    with open(path, "w", encoding="ascii") as file:
        written = file.write(HEAD)
        for number in range(STATES):
            written += file.write(STATE.format(number, rng.uniform(0, 1e5), rng.randrange(9)))
        written += file.write(MIDDLE)
        while written < size:
            ends = rng.randrange(STATES), rng.randrange(STATES)
            wavelength = round(rng.uniform(1e3, 1e5), 4)
            written += file.write(LINE.format(count, wavelength, *ends, 10 ** rng.uniform(0, 9)))
            in_window += WINDOW[0] <= wavelength <= WINDOW[1]
            count += 1
        file.write(TAIL)
    return count, in_window


def conversion(source, *options):
    """The rows that `chemschema convert` writes, and its peak resident memory in MB."""
    target = source.with_suffix(".parquet")
    command = [sys.executable, "-m", "chemschema", "convert", source, *options, "-o", target]
    peak = int(subprocess.check_output([sys.executable, "-c", WATCHER, *map(os.fspath, command)]))
    megabytes = peak / 1e6 * (1 if sys.platform == "darwin" else 1024)
    return pq.read_metadata(target).num_rows, megabytes


def large_list(size):
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "lines.xsams")
        count, in_window = write_line_list(source, size)
        window = ("--wavelength", "{}:{}A".format(*WINDOW), "--compound", "Fe II")
        for work, options, expected, target in [
            (f"a 1 GB line list with {STATES:,} states to Parquet", (), count, 300),
            ("a window of that list, by wavelength and species", window, in_window, 300),
            ("the states of that list", ("--kind", "states"), STATES, 300),
        ]:
            rows, megabytes = conversion(source, *options)
            if rows != expected:
                raise SystemExit(f"converting {work} gave {rows} rows, not {expected}")
            yield Result(f"XSAMS: convert {work}", megabytes, "MB at peak", target)


def run():
    data = reference("corpus", "xsams", "0.3_chianti_chianti-ti.xml").read_bytes()
    parse, tabulate = best_times(
        lambda: etree.fromstring(data), lambda: chemschema.table(chemschema.read(data)), rounds=20
    )
    yield Result("XSAMS: CHIANTI titanium file to table of lines", tabulate / parse, RATIO, 5)

    files = [path.read_bytes() for path in corpus("xsams", schema_valid="yes")]
    parse, read = best_times(
        for_each(etree.fromstring, files), for_each(chemschema.read, files), rounds=20
    )
    yield Result("XSAMS: read the valid corpus files", read / parse, RATIO)

    yield from large_list(LIST_BYTES)
