"""Reading and writing XML, beside a bare lxml parse and beside stock xsdata."""

import gc
import re
import tempfile
import warnings
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from types import SimpleNamespace

from lxml import etree
from xsdata.formats.dataclass.parsers import XmlParser
from xsdata.formats.dataclass.serializers import XmlSerializer

import chemschema
from tests.support.bindings import generated
from tests.support.reference import PROJECT
from tests.support.stock_xsdata import stock_classes

from .measure import Result, best_times, corpus, for_each, multiples, reference

BARE = "x a bare lxml parse"
FASTER = "x as fast as stock xsdata"


def run():
    with tempfile.TemporaryDirectory() as folder:
        yield from thermoml(Path(folder))
        yield from beside_xsdata(Path(folder))
        yield from growth()
        yield from xsams(Path(folder))


def valid_thermoml():
    return [path.read_bytes() for path in corpus("thermoml", schema_valid="yes")]


def edited(report):
    """With the value in the middle of the file changed."""
    blocks = [*report.pure_or_mixture_data, *report.reaction_data]
    points = (point for block in blocks for point in block.num_values)
    values = [v for point in points for v in point.property_value if v.n_prop_value is not None]
    if values:
        values[len(values) // 2].n_prop_value *= 1.001
    else:
        report.citation.s_title = "Another title"
    return report


def thermoml(folder):
    every_file = valid_thermoml()
    bare, held = (etree.fromstring, every_file), []

    def keep(data):
        # A new object wakes the collector, which must not happen in the peer's turn.
        held.append(SimpleNamespace(document=chemschema.read(data)))

    (read,) = multiples(bare, (chemschema.read, every_file))
    (kept,) = multiples(bare, (keep, every_file), after_round=held.clear)
    yield Result(f"ThermoML, {len(every_file)} valid files: read", read, BARE, at_most=3)
    yield Result("ThermoML: read, keeping every document", kept, BARE, at_most=3.5)

    invalid = [path.read_bytes() for path in corpus("thermoml", schema_valid="no")]
    (read,) = multiples((etree.fromstring, invalid), (chemschema.read, invalid))
    yield Result(f"ThermoML, {len(invalid)} invalid files: read", read, BARE, at_most=6)

    texts = [*every_file, *(path.read_bytes() for path in reference("equations").glob("*.xml"))]
    # There are few of them, and each turn needs some.
    fitted = 5 * [data for data in texts if b"<Equation>" in data and b"<DataReport" in data]
    (read,) = multiples((etree.fromstring, fitted), (chemschema.read, fitted))
    yield Result("ThermoML with equations: read", read, BARE, at_most=4)

    files = every_file[::4]
    official = generated(reference("official", "thermoml-4.0", "ThermoML.xsd"), folder)
    as_read = [chemschema.read(data) for data in files]
    changed = [edited(chemschema.read(data)) for data in files]
    as_json = [chemschema.to_json(report).encode() for report in as_read]
    write = partial(chemschema.write, path=folder / "written.xml")
    jobs = [
        ("read, bindings from the official XSD", official.read, files, None),
        ("read from JSON", chemschema.read, as_json, 8),
        ("dumps, unedited", chemschema.dumps, as_read, 6),
        ("dumps, one edit", chemschema.dumps, changed, 6),
        ("dumps, reformatted", partial(chemschema.dumps, reformat=True), as_read, 2),
        ("write, unedited", write, as_read, 10),
        ("write, one edit", write, changed, 10),
    ]
    with frozen(), warnings.catch_warnings(action="ignore", category=chemschema.DocumentWarning):
        work = [(function, inputs) for _, function, inputs, _ in jobs]
        ratios = multiples((etree.fromstring, files), *work)
    for (name, _, _, at_most), ratio in zip(jobs, ratios, strict=True):
        yield Result(f"ThermoML: {name}", ratio, BARE, at_most=at_most)


def beside_xsdata(folder):
    files = valid_thermoml()[::4]
    schema = reference("official", "thermoml-4.0", "ThermoML.xsd")
    root = stock_classes(schema, folder, "stock_thermoml").DataReport
    parser, serializer = XmlParser(), XmlSerializer()
    ours = [chemschema.read(data) for data in files]
    theirs = [parser.from_bytes(data, root) for data in files]
    with frozen():
        read, dumps, stock_read, stock_dumps = multiples(
            (etree.fromstring, files),
            (chemschema.read, files),
            (partial(chemschema.dumps, reformat=True), ours),
            (lambda data: parser.from_bytes(data, root), files),
            (serializer.render, theirs),
            rounds=3,
        )
    yield Result("ThermoML: read, by stock xsdata", stock_read, BARE)
    yield Result("ThermoML: dumps, by stock xsdata", stock_dumps, BARE)
    yield Result("ThermoML: read", stock_read / read, FASTER, at_least=6)
    yield Result("ThermoML: dumps, reformatted", stock_dumps / dumps, FASTER, at_least=6)


def growth():
    """One block with ever more points, which is the hardest shape."""
    example = (PROJECT / "examples" / "thermoml-density.xml").read_bytes()
    point = re.search(rb"\s*<NumValues>.*?</NumValues>", example, re.DOTALL)[0]

    def of_size(size):
        points = (
            point.replace(b"918.6", b"%.4f" % (900 + n / 1e4)) for n in range(size // len(point))
        )
        return example.replace(point, b"".join(points), 1)

    small, large = of_size(2_500_000), of_size(25_000_000)
    one, other = (edited(chemschema.read(data)) for data in (small, large))
    with frozen():
        # Ten of the small one, since the best of short runs would catch only quiet moments.
        ten, long, bare = best_times(
            for_each(chemschema.dumps, [one] * 10),
            partial(chemschema.dumps, other),
            partial(etree.fromstring, large),
        )
    ratio = long / (ten / 10)
    yield Result("ThermoML: dumps, one edit in 25 MB", ratio, "x that in 2.5 MB", at_most=13)
    yield Result("ThermoML: dumps, one edit in one block of 25 MB", long / bare, BARE)


@contextmanager
def frozen():
    """Documents that wait to be written must not weigh on the collector meanwhile."""
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def xsams(folder):
    paths = corpus("xsams", schema_valid="yes")
    files = [path.read_bytes() for path in paths if path.name.startswith("1.0")]
    stock_classes(reference("official", "xsams-1.0-r1", "xsams.xsd"), folder, "stock_xsams")
    parser = XmlParser()
    ours, stock = best_times(for_each(chemschema.read, files), for_each(parser.from_bytes, files))
    yield Result(f"XSAMS, {len(files)} valid 1.0 files: read", stock / ours, FASTER)
