"""The rule identifier-mismatch."""

import pytest

import chemschema
from tests.extensions.rkd import files

BUTENE = 'InChI="1S/C4H8/c1-3-4-2/h3H,1,4H2,2H3"'


def problems(link):
    document = files.edited(files.ignition(), 'preferredKey="H2"', link)
    return [
        (each.code, each.path.rpartition("@")[2]) for each in chemschema.validate(document.encode())
    ]


@pytest.mark.parametrize(
    ("link", "attribute"),
    [
        ('preferredKey="H2" InChI="1S/H2O/h1H2"', "InChI"),
        ('preferredKey="Ar" InChI="InChI=1S/He"', "InChI"),
        ('preferredKey="H2" InChI="hydrogen"', "InChI"),
        ('preferredKey="H2" CAS="1333-74-9"', "CAS"),
        ('preferredKey="H2" CAS="hydrogen"', "CAS"),
    ],
)
def test_a_contradiction_is_reported_at_its_attribute(link, attribute):
    assert problems(link) == [("identifier-mismatch", attribute)]


@pytest.mark.bundled_only
@pytest.mark.parametrize(
    "link",
    [
        'preferredKey="H2" InChI="1S/H2/h1H" CAS="1333-74-0"',
        'preferredKey="H2" InChI="" CAS=""',
        'preferredKey="CH2S" InChI="1S/CH2/h1H2"',
        f'preferredKey="C4H81" {BUTENE}',
        f'preferredKey="fuel" {BUTENE}',
    ],
)
def test_the_keys_of_mechanisms_pass(link):
    assert problems(link) == []


@pytest.mark.bundled_only
def test_a_count_is_not_taken_for_the_number_of_an_isomer():
    assert problems('preferredKey="CO2" InChI="1S/CO/c1-2"') == [("identifier-mismatch", "InChI")]
