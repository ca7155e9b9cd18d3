"""A comment at the end of a row's line stays with that row, and with a copy of it."""

import copy
import dataclasses
import pickle
import re

import pytest

import chemschema
from tests.support.reference import PROJECT

COPIES = {
    "same": list,
    "deepcopy": copy.deepcopy,
    "pickle": lambda rows: pickle.loads(pickle.dumps(rows)),
    "replace": lambda rows: [dataclasses.replace(row) for row in rows],
}
ORDERS = {
    "reversed": lambda rows: rows[::-1],
    "rotated": lambda rows: rows[2:] + rows[:2],
    "swapped": lambda rows: [rows[1], rows[0], *rows[2:]],
    "reversed and shorter": lambda rows: rows[-2::-1],
}


def commented(example, tag):
    """Each row on one line, which ends in a comment that repeats the row's numbers."""

    def one_line(match):
        row = re.sub(r">\s+<", "><", match[0])
        return f"{row} <!-- {numbers(row)} -->"

    text = (PROJECT / "examples" / example).read_text("utf-8")
    return re.sub(f"<{tag}>.*?</{tag}>", one_line, text, flags=re.DOTALL).encode()


def numbers(row):
    return [float(number) for number in re.findall(r">([\d.]+)<", row)]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("way", COPIES)
@pytest.mark.parametrize(
    ("example", "tag", "parent", "field"),
    [
        ("rkd-shock-tube.xml", "dataPoint", "data_group", "data_point"),
        ("thermoml-density.xml", "NumValues", "pure_or_mixture_data", "num_values"),
    ],
)
def test_a_comment_follows_its_row(example, tag, parent, field, way, order):
    document = chemschema.read(commented(example, tag))
    holder = getattr(document, parent)[0]
    rows = ORDERS[order](COPIES[way](getattr(holder, field)))
    setattr(holder, field, rows)
    for reformat in (False, True):
        text = chemschema.dumps(document, reformat=reformat).decode()
        pairs = re.findall(f"(<{tag}>.*?</{tag}>)\\s*<!-- (.*?) -->", text, re.DOTALL)
        assert len(pairs) >= len(rows)
        assert [str(numbers(row)) for row, _ in pairs] == [comment for _, comment in pairs]


def test_a_comment_follows_the_one_copy_that_was_also_edited():
    document = chemschema.read(commented("rkd-shock-tube.xml", "dataPoint"))
    group = document.data_group[0]
    group.data_point = copy.deepcopy(group.data_point)[::-1]
    group.data_point[-1].cells[1].value = 7.0
    assert re.search(
        r"<x1>1050</x1><x2>7.*<!-- \[1050.0, 520.0", chemschema.dumps(document).decode()
    )
