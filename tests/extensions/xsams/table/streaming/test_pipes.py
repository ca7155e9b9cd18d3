"""A pipe gives the same rows as its file, also where the file is parsed twice."""

import io

import pytest

import chemschema
from chemschema import xsams
from tests.support.reference import PROJECT


class Pipe(io.BytesIO):
    def seekable(self):
        return False


@pytest.mark.bundled_only
@pytest.mark.parametrize("kind", ["lines", "states"])
def test_a_pipe(kind):
    data = (PROJECT / "examples" / "xsams-lines.xml").read_bytes()
    rows = [row for part in xsams.stream_table(Pipe(data), kind) for row in part.to_pylist()]
    assert rows == chemschema.table(chemschema.read(data), kind).to_pylist()
