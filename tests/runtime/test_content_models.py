"""Content models, with Python's regular expressions as the judge."""

import itertools
import random
import re

import pytest

from chemschema.runtime.children.content import ContentModel


def random_model(rng, depth=0):
    low = rng.choice([0, 1, 1, 2, 3])
    occurs = f"{{{low},{rng.choice([max(low, 1), low + 1, low + 2, ''])}}}"
    if depth == 2 or (depth and rng.random() < 0.4):
        return rng.choice("ab") + occurs
    parts = [random_model(rng, depth + 1) for _ in range(rng.randint(1, 2))]
    return f"({rng.choice([' ', ' | ']).join(parts)}){occurs}"


@pytest.mark.parametrize("seed", range(40))
def test_counts_within_counts_accept_what_a_regular_expression_does(seed):
    expression = random_model(random.Random(seed))
    model, pattern = ContentModel(expression), re.compile(expression.replace(" ", ""))
    for length in range(8):
        for names in itertools.product("ab", repeat=length):
            assert model.accepts(names) == bool(pattern.fullmatch("".join(names))), expression


@pytest.mark.parametrize(
    ("expression", "least", "most"),
    [
        ("(a? v{0,40}){1,30}", 0, 1200),
        ("(v{2,3}){200,300}", 400, 900),
        ("((v{1,9}){2,9}){3,9}", 6, 729),
    ],
)
def test_nested_counts_hold_at_their_limits_with_few_choices_open(expression, least, most):
    model = ContentModel(expression)
    assert model.accepts(["v"] * least)
    assert model.accepts(["v"] * most)
    assert not model.accepts(["v"] * (most + 1))
    assert not (least and model.accepts(["v"] * (least - 1)))
    assert max(map(len, model._moves)) < 30


def test_a_count_that_cannot_be_met_is_not_searched_to_its_end():
    gaps, dropped = ContentModel("a{99999999999,} b").mend(["a", "b"])
    assert ([set(gap.names) for gap in gaps], dropped) == ([{"a"}], [])
