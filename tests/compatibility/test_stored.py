"""What the releases stored opens whole. Nothing under stored/ is ever written again.

From the XML and .dat files in documents/, commit 67bd21e wrote the JSON and the pickles beside
them and tables/, and generated `released_notes`. What commit d3c3742 made of them is in d3c3742/.
"""

import json
import pickle
from decimal import Decimal
from pathlib import Path

import pytest
from pyarrow import parquet

import chemschema
from chemschema import Selection, batch
from tests.support.bindings import import_from
from tests.support.documents import canonical, read_quietly

pytestmark = pytest.mark.filterwarnings("ignore::chemschema.DocumentWarning")

STORED = Path(__file__).with_name("stored")
SECOND = STORED / "d3c3742"
FORMATS = ["thermoml", "xsams", "rkd", "chemkin"]


@pytest.fixture(params=[STORED, SECOND], ids=["67bd21e", "d3c3742"])
def release(request):
    return request.param


@pytest.fixture
def notes(release):
    return import_from(release, "released_notes" if release == STORED else "stamped_notes")


def source(name):
    return next((STORED / "documents").glob(f"{name}.[xd]??"))


@pytest.mark.parametrize("form", ["json", "pickle"])
@pytest.mark.parametrize("name", [*FORMATS, "notes"])
def test_a_document_opens_with_its_comments_and_unknown_content(name, form, notes, release):
    read = notes.read if name == "notes" else chemschema.read
    stored = release / "documents" / f"{name}.{form}"
    opened = pickle.loads(stored.read_bytes()) if form == "pickle" else read(stored)
    fresh = read(source(name))
    assert opened == fresh
    if name == "chemkin":
        assert chemschema.dumps(opened) == source(name).read_bytes()
    else:
        written = (chemschema.dumps(each, reformat=True) for each in (opened, fresh))
        assert len(set(map(canonical, written))) == 1


@pytest.mark.parametrize("name", FORMATS)
def test_the_json_form_is_unchanged(name, release):
    stored = json.loads((release / "documents" / f"{name}.json").read_bytes())
    assert json.loads(chemschema.to_json(read_quietly(source(name)))) == stored


@pytest.mark.parametrize(
    ("name", "compound"),
    [("thermoml", "water"), ("xsams", "CO"), ("rkd", "H2"), ("chemkin", "CH4")],
)
def test_a_table_opens_and_is_the_start_of_todays(name, compound):
    path = STORED / "tables" / f"{name}.parquet"
    stored = parquet.read_table(path).drop_columns("source_file")
    today = chemschema.table(read_quietly(source(name)))
    assert today.select(range(stored.num_columns)).to_pylist() == stored.to_pylist()
    assert batch.table(path).drop_columns("source_file") == stored
    selection = Selection(compounds=[compound])
    chosen = chemschema.select(read_quietly(source(name)), selection)
    assert batch.table(path, selection=selection).num_rows == chosen.num_rows > 0


def test_a_generated_package_reads_edits_validates_and_writes(notes, tmp_path):
    document = notes.read(source("notes"), strict=True)
    first, second = document.reading
    assert (first.value, first.unit, document.runs) == (298.15, "K", [1, 2])
    assert (type(second), second.value, second.passed) == (notes.Checked, None, True)
    assert (document.t, document.err) == ([100, 200], [Decimal("0.5")])
    assert notes.dumps(document) == source("notes").read_bytes()

    first.value = 300.5
    notes.write(document, tmp_path / "notes.xml", strict=True)
    edited = source("notes").read_bytes().replace(b"298.150", b"300.5")
    assert (tmp_path / "notes.xml").read_bytes() == edited
    faulty = edited.replace(b'unit="K"', b'unit="F"')
    assert [problem.code for problem in notes.validate(faulty)] == ["unknown-value"]


@pytest.mark.parametrize("name", [*FORMATS, "notes"])
def test_a_pickle_of_the_second_release_gives_back_its_source(name):
    import_from(SECOND, "stamped_notes")
    opened = pickle.loads((SECOND / "documents" / f"{name}.pickle").read_bytes())
    assert chemschema.dumps(opened) == source(name).read_bytes()


@pytest.mark.parametrize("path", sorted((SECOND / "tables").iterdir()), ids=lambda path: path.stem)
def test_a_marked_table_of_each_kind_opens_and_is_the_start_of_todays(path):
    stored = parquet.read_table(path)
    kind, file = path.stem.partition(".")[2], stored["source_file"][0].as_py()
    rows = stored.drop_columns("source_file")
    today = chemschema.table(read_quietly(STORED / "documents" / file), kind)
    assert today.select(range(rows.num_columns)).to_pylist() == rows.to_pylist()
    assert batch.table(path).select(stored.column_names).to_pylist() == stored.to_pylist()


def test_a_package_from_a_json_schema_reads_refuses_and_writes():
    sample = import_from(SECOND, "stamped_sample")
    document = sample.read(b'{"label": "a", "mass": 1.5}')
    assert json.loads(sample.dumps(document)) == {"label": "a", "mass": 1.5}
    with pytest.raises(chemschema.ChemSchemaError, match="mass"):
        sample.read(b'{"label": "a", "mass": -1}')
