"""A stored table is read in parts and by few columns, and gives what its files give."""

import warnings

import pyarrow as pa
import pytest
from pyarrow import parquet

import chemschema
from chemschema import DocumentWarning, Selection, _stored, batch
from chemschema._selection.conditions import Conditions
from chemschema._selection.scanning import Scan
from chemschema._stored import StoredTable
from chemschema.extensions.common.distinct import distinct_rows
from tests.extensions.thermoml import fixtures as f
from tests.extensions.thermoml.fixtures import ETHANOL, WATER
from tests.support.reference import PROJECT

STORED = PROJECT / "tests" / "compatibility" / "stored" / "d3c3742" / "tables"
FIVE = f.mixture(
    range(1, 6),
    rest=f.AMBIENT
    + "".join(f.constraint("Mole fraction", 0.2, n, "Liquid") for n in range(1, 5))
    + f.ONE_POINT,
)
SALT_WATER = f.mixture((WATER, f.SALT))
REPEATED = f.equilibrium(f.BOILING, f.ISOBAR, (0.25, 355.5), (0.25, 355.6))
SPELT_OUT = f.compound(WATER, "water", "H2O") + f.compound(ETHANOL, "spirit", "C2H5OH")
FILES = {
    "a.xml": f.report(f.T_X, SALT_WATER, FIVE, f.Y_X),
    "b.xml": f.report(f.mixture(), f.T_X, compounds=SPELT_OUT),
    "c.xml": f.report(REPEATED, FIVE, f.Y_X),
    "d.xml": f.report(f.T_X, f.mixture(), f.Y_X, FIVE),
    "e.xml": f.report(REPEATED, f.Y_X),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The files, and their table in row groups of two rows, which cut through every file."""
    folder = tmp_path_factory.mktemp("stored")
    (folder / "files").mkdir()
    for name, data in FILES.items():
        (folder / "files" / name).write_bytes(data)
    rows = batch.table(folder / "files", workers=1)
    parquet.write_table(rows, folder / "all.parquet", row_group_size=2, write_page_checksum=True)
    parquet.write_table(rows.sort_by("value"), folder / "sorted.parquet", row_group_size=2)
    return folder


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(_stored, "_LEAST_ROWS_OF_A_PART", 1)


def outcome(path, **options):
    """The rows, and what the selection says."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rows = batch.table(path, workers=1, on_file=lambda result: None, **options)
    return rows.to_pylist(), [str(each.message) for each in caught]


@pytest.mark.parametrize(
    ("kind", "conditions", "count"),
    [
        (None, {"compounds": ["water"], "exact": True}, 2),
        ("flat", {"compounds": ["sodium chloride"], "phase": "Liquid"}, 4),
        ("flat", {"property": "Mole fraction", "temperature_K": (353, 356)}, 0),
        (None, {"property": "Mole fraction", "temperature_K": (353, 356)}, 4),
        # Only the file that has no compound of this very spelling takes it as any C2H6O.
        (None, {"compounds": ["C2H5OH", "H2O"], "exact": True}, 25),
        ("vle", {"compounds": ["ethanol", "water"], "temperature_K": (353, 356)}, 8),
        ("vle", {"compounds": ["ethanol", "water"], "components": 3}, 0),
    ],
)
def test_the_rows_and_warnings_are_those_of_the_files(folder, kind, conditions, count):
    options = {"kind": kind, "selection": Selection(**conditions)}
    rows, messages = outcome(folder / "all.parquet", **options)
    assert (rows, messages) == outcome(folder / "files", **options)
    assert len(rows) == count


def test_a_table_that_went_through_pandas(folder, tmp_path):
    parquet.read_table(folder / "all.parquet").to_pandas().to_parquet(tmp_path / "frame.parquet")
    selection = Selection(compounds=["water"], exact=True, temperature_K=(290, 300))
    assert batch.table(tmp_path / "frame.parquet", selection=selection).num_rows == 2


def test_a_compound_that_is_in_no_point_is_reported(folder):
    with pytest.raises(chemschema.ChemSchemaError, match="no row has the compound 'oxygen'$"):
        outcome(folder / "all.parquet", kind="vle", selection=Selection(compounds=["oxygen"]))


@pytest.mark.parametrize("name", ["all.parquet", "sorted.parquet"])
def test_no_point_is_split_or_doubled_by_the_parts(folder, name):
    points, _ = outcome(folder / name, kind="vle")
    assert sorted(map(repr, points)) == sorted(map(repr, outcome(folder / "files", kind="vle")[0]))


@pytest.mark.parametrize(
    ("kind", "total"), [("flat", "3 rows have more than 4"), ("vle", "6 vapour-liquid points")]
)
def test_the_parts_warn_once_with_their_total(folder, kind, total):
    results = list(batch.tables(folder / "all.parquet", kind=kind))
    (message,) = (text for result in results for text in result.warnings)
    assert len(results) >= len(FILES) and f"all.parquet: {total}" in message
    with pytest.warns(DocumentWarning, match="1 file: 0 with errors, 1 with warnings"):
        batch.table(folder / "all.parquet", kind=kind)


def test_whole_rows_are_read_only_where_one_is_kept(folder, monkeypatch):
    asked, read = [], parquet.ParquetFile.iter_batches

    def noting(self, size, groups, columns, **options):
        asked.append((*groups, columns))
        return read(self, size, groups, columns, **options)

    monkeypatch.setattr(parquet.ParquetFile, "iter_batches", noting)
    selection = Selection(property="Mass density", components=2)
    assert batch.table(folder / "all.parquet", selection=selection).num_rows == 1
    assert [group for group, columns in asked if columns is None] == [1]
    assert {name for _, columns in asked for name in columns or ()} == {"components", "property"}


def test_damage_in_a_late_part_gives_no_rows(folder, tmp_path):
    data = bytearray((folder / "all.parquet").read_bytes())
    metadata = parquet.read_metadata(folder / "all.parquet")
    chunk = metadata.row_group(metadata.num_row_groups - 1).column(0)
    data[chunk.dictionary_page_offset + chunk.total_compressed_size - 1] ^= 0xFF
    (tmp_path / "damaged.parquet").write_bytes(data)
    for selection in (None, Selection(compounds=["water"])):
        (result,) = batch.tables(tmp_path / "damaged.parquet", selection=selection)
        assert result.table is None and "cannot be read as Parquet" in result.error.cause


@pytest.mark.parametrize("path", sorted(STORED.glob("*.parquet")), ids=lambda path: path.stem)
def test_the_deciding_columns_of_every_format_tell_all_that_the_whole_rows_do(path):
    stored, whole = StoredTable(str(path)), parquet.read_table(path)
    file_format, kind = stored.format, stored.kind
    subjects = file_format.stored_subjects(kind, whole)
    fields = {"compound": "compounds", "DOI": "dois", "phase": "phases", "property": "property"}
    fields |= {"experiment type": "experiment_type", "origin": "origin"}
    for criterion in fields.keys() & set(file_format.criteria(kind)):
        cases = Scan(stored, Conditions(Selection()), identify=False, also=[criterion]).cases
        told = {getattr(each, fields[criterion]) for each in cases.subjects}
        assert told == {getattr(each, fields[criterion]) for each in subjects}
    ranges = {"temperature_K": (0, None), "pressure_kPa": (0, None), "wavenumber": (0, None)}
    ranges |= {"upper_energy": "0:K", "einstein_a": (0, None)}
    measures = file_format.measures(kind, whole)
    for name, bounds in ranges.items():
        conditions = Conditions(Selection(**{name: bounds}))
        if (criterion := conditions.windows[0].criterion) in file_format.criteria(kind):
            numbers = measures.get(criterion, [])
            numbers = numbers if len(numbers) else [getattr(each, criterion) for each in subjects]
            stated = [n is not None and "nan" not in str(n) for n in numbers]
            scan = Scan(stored, conditions, identify=False)
            assert scan.rows(scan.verdict.kept).tolist() == stated


def test_info_counts_files_rows_properties_and_compounds(folder):
    (result,) = batch.info(folder / "all.parquet")
    assert result.summary == {
        "format": "ThermoML",
        "Kind": "values",
        "Files": "5",
        "Rows": "31",
        "Properties": "Boiling temperature at pressure P (13); Mole fraction (12);"
        " Mass density (6)",
        "Compounds": "water (31); ethanol (25); sodium chloride (4); carbon dioxide (3);"
        " oxygen (3); spirit (3)",
    }


def test_info_describes_the_chosen_rows(folder):
    salty = Selection(compounds=["ClNa"], components=2)
    (stored,) = batch.info(folder / "all.parquet", selection=salty)
    first, *others = (r.summary for r in batch.info(folder / "files", selection=salty, workers=1))
    assert stored.summary == first | {"Files": "1"} and others == [{}] * 4
    assert (first["Rows"], first["Compounds"]) == ("1", "water (1); sodium chloride (1)")
    (points,) = batch.info(folder / "all.parquet", kind="vle", selection=Selection(components=2))
    assert (points.summary["Files"], points.summary["Rows"]) == ("5", "19")


def test_rows_are_told_apart_by_every_cell_and_by_where_a_list_ends():
    lists = [["a", "b"], ["a"], ["ab"], ["a", None], ["a", ""], ["a"], ["a"], ["a", "b"]]
    maps = [[("k", 1.0)]] * 6 + [[("k", 2.0)], [("k", 1.0)]]
    table = pa.table({"l": lists, "m": pa.array(maps, pa.map_(pa.string(), pa.float64()))})
    assert distinct_rows(table)[1].tolist() == [0, 1, 2, 3, 4, 1, 5, 0]
    assert distinct_rows(table.slice(4))[1].tolist() == [0, 1, 2, 3]
    long = pa.concat_tables([table.slice(0, 1).take([0] * 70_000), table])
    rows, indices = distinct_rows(long)
    assert rows.take(indices).equals(long) and rows.num_rows == 6
