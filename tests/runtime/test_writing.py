"""Edits change only what was edited, and writing never damages."""

import dataclasses
import os

import numpy as np
import pytest

import chemschema
from chemschema import DocumentWarning, InvalidDocumentError, WriteError
from tests.support.bindings import log, run
from tests.support.documents import canonical, read_quietly

A, B, C = (run(number=number) for number in (1, 2, 3))


def assert_written_as(lab, document, body):
    for reformat in (False, True):
        assert canonical(lab.dumps(document, reformat=reformat)) == canonical(log(body))


def test_removing_an_item_leaves_the_comments_by_their_neighbours(lab):
    document = lab.read(log(f"<!--a-->{A}<!--b-->{B}<!--c-->{C}"))
    del document.run[0]
    assert_written_as(lab, document, f"<!--a--><!--b-->{B}<!--c-->{C}")


@pytest.mark.parametrize(
    ("position", "expected"),
    [(0, f"{C}{A}<!--b-->{B}"), (1, f"{A}{C}<!--b-->{B}"), (2, f"{A}<!--b-->{B}{C}")],
)
def test_inserting_an_item(lab, position, expected):
    document = lab.read(log(f"{A}<!--b-->{B}<stamp>s</stamp>"))
    document.run.insert(position, lab.Run(number=3, value=1.5, digits=2))
    assert_written_as(lab, document, expected + "<stamp>s</stamp>")


def test_a_new_field_goes_to_its_place_in_the_schema(lab):
    document = lab.read(log(run("<!--c--><purity>1.0</purity>")))
    document.run[0].reading.append(2.0)
    assert_written_as(lab, document, run("<reading>2.0</reading><!--c--><purity>1.0</purity>"))


def test_an_edit_keeps_wrong_order_and_unknown_content(lab):
    body = '<Run number="1" by="me"><digits>2</digits><x/><value note="n">{}<!--c--></value></Run>'
    document = read_quietly(log(body.format("NG")), lab.read)
    document.run[0].value = 4.5
    document.run[0] = dataclasses.replace(document.run[0], checked=None)
    assert_written_as(lab, document, body.format("4.5"))


def test_a_kept_spelling_lapses_when_the_value_changes(lab):
    document = read_quietly(log(run("<series>1D0 2</series>", value="1D0")), lab.read)
    document.run[0].value = 2.0
    document.run[0].series.append(3.0)
    assert_written_as(lab, document, run("<series>1.0 2.0 3.0</series>", value="2.0"))


def test_removing_a_value_that_had_a_comment_in_it(lab):
    document = lab.read(log(run("<purity>1<!--c--></purity>")))
    document.run[0].purity = None
    assert_written_as(lab, document, run())


def test_a_repeated_sequence_takes_turns_unless_told_otherwise(lab):
    def names(fit):
        return [name for name, _ in chemschema.children(lab.read(lab.dumps(document)).fit)]

    document = lab.Log(title="t", fit=lab.Fit(symbol=["a", "b"], index=[1, 2]))
    assert names(document.fit) == ["symbol", "index", "symbol", "index"]
    chemschema.set_child_order(document.fit, ["symbol", "index", "index", "symbol"])
    assert names(document.fit) == ["symbol", "index", "index", "symbol"]
    with pytest.raises(chemschema.ChemSchemaError, match="each child once"):
        chemschema.set_child_order(document.fit, ["symbol"])


def test_numpy_numbers_are_written_as_numbers(lab):
    item = lab.Run(number=np.int64(1), value=np.float64(1.5), digits=2, reading=(np.float32(2), 3))
    readings = "<reading>2.0</reading><reading>3.0</reading>"
    assert_written_as(lab, lab.Log(title="t", run=[item]), run(readings))


def test_text_comes_back_exactly(lab):
    text = " a\r\nb\t<&>\"' ]]> \u2028 "
    document = lab.Log(title=text, awkward=lab.Awkward(class_attribute=text))
    assert lab.read(lab.dumps(document)) == document


@pytest.mark.parametrize("write", [chemschema.dumps, chemschema.to_json])
@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("value", "1.5", "value: expected a number, not str"),
        ("value", True, "value: expected a number, not bool"),
        ("digits", 2.5, "digits: expected an integer, not float"),
        ("number", "1", "number: expected an integer"),
        ("checked", 1, "checked: expected true or false"),
        ("failure", "a\x00b", r"failure: XML cannot hold the character U\+0000"),
        ("failure", "\ud800", r"failure: XML cannot hold the character U\+D800"),
        ("reading", 0, "reading: expected a list, not int"),
        ("reading", "12", "reading: expected a list, not str"),
        ("reading", [1.0, "x"], r"reading\[1\]: expected a number"),
        ("series", [1.0, None], "series: expected a number, not NoneType"),
        ("length", 1.0, "length: expected a Length, not float"),
    ],
)
def test_a_wrong_value_is_an_error_that_names_the_field(lab, write, field, value, cause):
    document = lab.read(log(A + B))
    setattr(document.run[1], field, value)
    with pytest.raises(WriteError, match=rf"Log\.run\[1\]\.{cause}"):
        write(document)


def test_a_document_that_contains_itself(lab):
    document = lab.read(log(A))
    document.run[0].run = document.run[0]
    with pytest.raises(WriteError, match="contains itself"):
        lab.dumps(document)


def test_a_part_is_not_a_document(lab, tmp_path):
    with pytest.raises(chemschema.ChemSchemaError, match="not a whole document"):
        chemschema.write(lab.Run(number=1), tmp_path / "run.xml")


@pytest.fixture
def old_file(tmp_path):
    path = tmp_path / "out.xml"
    path.write_bytes(b"old")
    return path


def test_an_invalid_document_warns_or_is_refused(lab, old_file):
    document = lab.Log(title="t", run=[lab.Run(number=1)])
    with pytest.raises(InvalidDocumentError, match="out.xml.*missing-element"):
        chemschema.write(document, old_file, strict=True)
    assert old_file.read_bytes() == b"old"
    with pytest.warns(DocumentWarning, match="missing-element"):
        chemschema.write(document, old_file)
    assert read_quietly(old_file, lab.read) == document


def test_a_full_disk_leaves_the_old_file_whole(lab, old_file, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(WriteError, match="out.xml: cannot be written: No space left"):
        chemschema.write(lab.Log(title="t"), old_file)
    assert [path.read_bytes() for path in old_file.parent.iterdir()] == [b"old"]


def test_writing_keeps_a_link_and_the_permissions(lab, old_file):
    old_file.chmod(0o640)
    link = old_file.with_name("link.xml")
    link.symlink_to(old_file)
    chemschema.write(lab.Log(title="new"), link)
    assert link.is_symlink()
    assert (lab.read(old_file).title, old_file.stat().st_mode & 0o777) == ("new", 0o640)
