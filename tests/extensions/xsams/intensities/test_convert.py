"""`convert --lte`."""

import pytest
from pyarrow import parquet

from chemschema import Selection, batch, xsams
from chemschema.extensions.format import OptionError
from tests.extensions.xsams import snippets as s
from tests.support.documents import run_command

pytestmark = pytest.mark.bundled_only


def test_the_command_adds_the_intensities_of_the_selected_lines(tmp_path):
    output = tmp_path / "cold.parquet"
    done = run_command("convert", s.CO, "--lte", 20, "--frequency", "340:350GHz", "-o", output)
    assert done.returncode == 0
    (row,) = parquet.read_table(output).drop_columns("source_file").to_pylist()
    assert row == xsams.lte_lines(s.read(s.CO), 20).to_pylist()[2]
    assert batch.table(output, selection=Selection(frequency="300:400GHz")).num_rows == 1
    with pytest.raises(OptionError, match="needs the files"):
        batch.table(output, lte=30)


@pytest.mark.parametrize(
    ("path", "options", "cause"),
    [
        (s.CO, {"lte": 0}, "above 0 K"),
        (s.CO, {"lte": 20, "kind": "states"}, "for the table of lines"),
        (s.CO, {"hyperfine": "unsplit"}, "needs --lte"),
        (s.CO, {"lte": 20, "hyperfine": "all"}, "'components' or 'unsplit'"),
        (s.CO.with_name("chemkin-thermo.dat"), {"lte": 20}, "does not apply"),
    ],
    ids=range(5),
)
def test_wrong_options(path, options, cause):
    with pytest.raises(OptionError, match=cause):
        batch.table(path, workers=1, **options)
