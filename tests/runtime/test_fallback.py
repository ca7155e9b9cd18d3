"""A document whose original text cannot be kept is written afresh, and never in silence."""

import pytest

import chemschema
from chemschema import DocumentWarning, WriteError
from chemschema.runtime import splicing
from tests.support.bindings import log, run


@pytest.mark.parametrize("fault", [TypeError("a bug"), AttributeError("a bug"), None])
def test_the_fallback_warns_that_it_respells(lab, monkeypatch, fault):
    def broken(*arguments, **options):
        if fault:
            raise fault

    document = lab.read(log(run(value="1.50")))
    monkeypatch.setattr(splicing, "spliced", broken)
    with pytest.warns(DocumentWarning, match="written afresh.*" + ("a bug" if fault else "edits")):
        data = chemschema.dumps(document)
    assert b"<value>1.5</value>" in data
    assert chemschema.dumps(document, reformat=True) == data


def test_a_value_that_cannot_be_written_is_an_error_and_no_warning(lab):
    document = lab.read(log(run()))
    document.run[0].value = object()
    with pytest.raises(WriteError, match="value"):
        chemschema.dumps(document)
