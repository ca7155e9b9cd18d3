"""The kinds lle, sle and ternary-vle on NIST's files, against an independent reader."""

import math
import tarfile
from collections import Counter
from itertools import islice, permutations

import pytest

import chemschema
from chemschema.extensions.thermoml.format import FORMAT
from chemschema.runtime.problems import collecting_warnings
from tests.support.reference import reference

pytest.importorskip("rdkit")
from tests.extensions.thermoml.xpath_equilibria import Paper, state

FILES = 50
COLUMNS = {"lle": ("x_{}_a", "x_{}_b"), "sle": ("x_{}",), "ternary-vle": ("x_{}", "y_{}")}
TOLERANCE = 2e-3
"""Relative. Tables of atomic weights differ this much for lithium and boron."""


@pytest.fixture(scope="module")
def sample():
    """The archive's first files, since reaching the others means decompressing these."""
    with tarfile.open(reference("archives", "nist-half.tar.xz"), "r|xz") as archive:
        members = (each for each in archive if each.name.endswith(".xml"))
        contents = [
            (each.name, archive.extractfile(each).read()) for each in islice(members, FILES)
        ]
    with collecting_warnings():
        return [(name, chemschema.read(data), Paper(data)) for name, data in contents]


def places(row):
    further = (
        map(int, each.split(":")) for each in (row["also_joined"] or "").split(" | ") if each
    )
    listed = (row["dataset"], row["point"]), (row["joined_dataset"], row["joined_point"]), *further
    return [(dataset, point) for dataset, point in listed if dataset]


def is_same(ours, theirs):
    return ours.keys() == theirs.keys() and all(
        math.isclose(ours[name], theirs[name], rel_tol=TOLERANCE, abs_tol=1e-13) for name in ours
    )


def check(kind, row, paper):
    """Whether the other reader could confirm all mole fractions. Raises if one is wrong."""
    numbers = {}
    for dataset, point in places(row):
        for quantity, value in paper.points(dataset)[point - 1].items():
            assert numbers.setdefault(quantity, value) == value, "joined, though they differ"
    assert {row["temperature_K"]} - {None} == state(numbers, "K")
    assert {row["pressure_kPa"]} - {None} == state(numbers, "kPa")

    names = list(filter(None, (row.get(f"component_{n}") for n in range(1, 5))))
    assert sorted(names) == sorted(paper.components(row["dataset"]))
    ours = [
        {name: row[each.format(n)] for n, name in enumerate(names, 1)} for each in COLUMNS[kind]
    ]
    theirs = paper.mole_fractions(row["dataset"], numbers)
    liquids = [each for phase, each in theirs.items() if phase[0].startswith("Liquid")]
    vapours = [each for phase, each in theirs.items() if phase[0].startswith(("Gas", "Fluid"))]
    if kind == "ternary-vle":
        pairs = zip(ours, (liquids, vapours), strict=True)
        whole = [(phase, known) for phase, known in pairs if None not in phase.values()]
        if any(None in known for _, known in whole):
            return False
        assert all(any(is_same(phase, each) for each in known) for phase, known in whole)
        return True
    whole = [phase for phase in ours if None not in phase.values()]
    liquids = list(filter(None, liquids))
    if len(liquids) < len(whole):
        return False
    assert any(all(map(is_same, whole, each)) for each in permutations(liquids))
    if kind == "lle":
        assert len(whole) == 1 or whole[0][names[0]] >= whole[1][names[0]]
    else:
        solids = {row[f"solid_compound_{n}"] for n in range(1, 5)} - {None}
        assert solids == set(paper.solids(row["dataset"]))
    return True


def plain_points(kind, paper):
    """The places of the points with two phases, a temperature, a pressure and a known phase."""
    for dataset in paper.blocks:
        phases, count = sorted(paper.phases(dataset)), len(paper.components(dataset))
        is_of_kind = {
            "lle": phases == ["Liquid mixture 1", "Liquid mixture 2"] and count in (2, 3),
            "sle": phases == ["Crystal", "Liquid"] and count in (2, 3, 4),
            "ternary-vle": phases == ["Gas", "Liquid"] and count == 3,
        }[kind]
        for point, numbers in enumerate(paper.points(dataset) if is_of_kind else (), 1):
            has_others = any(not q.endswith(("fraction", ", K", ", kPa")) for q, *_ in numbers)
            if state(numbers, "K") and state(numbers, "kPa") and not has_others:
                known = paper.mole_fractions(dataset, numbers)
                if any(each for phase, each in known.items() if phase[0].startswith("Liquid")):
                    yield dataset, point


@pytest.mark.parametrize("kind", COLUMNS)
def test_the_numbers_are_those_of_xpath_from_files_and_stored_tables(kind, sample):
    confirmed = Counter()
    for name, report, paper in sample:
        with collecting_warnings():
            rows = chemschema.table(report, kind).to_pylist()
            if rows:
                assert (
                    FORMAT.stored_as("values", chemschema.table(report), kind).to_pylist() == rows
                )
        confirmed.update(check(kind, row, paper) for row in rows)
        assert set(plain_points(kind, paper)) <= {at for row in rows for at in places(row)}, name
    assert confirmed[True] >= max(100, 0.9 * confirmed.total())
