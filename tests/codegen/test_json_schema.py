"""Packages from users' own JSON Schemas."""

import json

import pytest

from chemschema import ReadError, WriteError
from chemschema_codegen.errors import CodegenError
from chemschema_codegen.generate import standalone_files
from chemschema_codegen.output import write_files
from tests.support.bindings import generated, import_from

SCHEMA = {
    "title": "Sample list",
    "description": 'Says """hello""" and ends in a backslash \\',
    "type": "object",
    "required": ["samples"],
    "properties": {
        "samples": {"type": "array", "items": {"$ref": "sample.json"}},
        "class": {"type": "string"},
        "if": {"type": "integer"},
        "taken": {"type": "string", "format": "date-time"},
        "site": {"type": "string", "format": "uri"},
        "notes": {"type": "array", "items": {"type": "string"}, "default": []},
    },
}
SAMPLE = {
    "type": "object",
    "required": ["mass"],
    "properties": {
        "mass": {"type": "number", "minimum": 0},
        "phase": {"enum": ["gas", "liquid"], "default": "gas"},
        "note": {"type": ["string", "null"]},
    },
}
DOCUMENT = {
    "samples": [{"mass": 1.5, "note": None, "unlisted": {"a": [1, None]}}, {"mass": 2}],
    "class": "a",
    "if": 3,
    "taken": "2020-02-29T10:00:00.120+00:00",
    "site": "https://example.org",
}


def write_schema(folder, schema, sample=SAMPLE):
    (folder / "sample.json").write_text(json.dumps(sample, indent=1))
    (folder / "schema.json").write_text(json.dumps(schema, indent=1))
    return folder / "schema.json"


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("json")
    return generated(write_schema(folder, SCHEMA), folder)


def test_a_document_comes_back_with_nothing_lost_or_added(package):
    document = package.read(json.dumps(DOCUMENT).encode())
    assert isinstance(document, package.SampleList)
    assert (document.samples[0].mass, document.class_) == (1.5, "a")
    assert json.loads(package.dumps(document)) == DOCUMENT
    assert 'Says """hello"""' in package.SampleList.__doc__


@pytest.mark.parametrize(
    "document", [{}, {"class_": "unlisted"}, {"": 1, "model_dump": 2}, {"photo": "QQ=="}]
)
def test_awkward_members_come_back(tmp_path, document):
    properties = {name: {"type": "integer"} for name in ("class", "", "model_dump")}
    properties["photo"] = {"type": "string", "format": "binary"}
    properties["usual"] = {"$ref": "sample.json", "default": {"mass": 1}}
    awkward = generated(write_schema(tmp_path, {"properties": properties}), tmp_path)
    assert json.loads(awkward.dumps(awkward.read(json.dumps(document).encode()))) == document


def test_an_item_added_to_a_default_list_is_written(package):
    document = package.SampleList(samples=[])
    document.notes.append("kept")
    assert json.loads(package.dumps(document)) == {"samples": [], "notes": ["kept"]}


@pytest.mark.parametrize("mass", ["1.5", -1, True])
def test_a_bad_value_gets_its_path(package, mass):
    with pytest.raises(ReadError, match=r"at \$\.samples\[1\]\.mass: "):
        package.read(json.dumps({"samples": [{"mass": 1}, {"mass": mass}]}).encode())


@pytest.mark.parametrize("mass", ["heavy", float("nan")])
def test_a_value_that_the_schema_or_json_cannot_hold_is_not_written(package, mass):
    document = package.read(json.dumps(DOCUMENT).encode())
    document.samples[0].mass = mass
    with pytest.raises(WriteError, match="mass"):
        package.dumps(document)


def test_unlisted_members_are_refused_where_the_schema_forbids_them(tmp_path):
    closed = generated(
        write_schema(tmp_path, SCHEMA, {**SAMPLE, "additionalProperties": False}), tmp_path
    )
    with pytest.raises(ReadError, match=r"\$\.samples\[0\]\.unlisted"):
        closed.read(json.dumps(DOCUMENT).encode())


@pytest.mark.parametrize(
    ("member", "cause"),
    [
        ({"minProperties": "two"}, "not a correct JSON Schema"),
        ({"customTypePath": "os.system"}, 'the keyword "customTypePath" is not supported'),
        ({"$ref": "https://example.invalid/a.json"}, ".* is never fetched"),
        ({"pattern": "(open"}, "the pattern .* cannot be compiled"),
        ({"$ref": "missing.json"}, "cannot find"),
    ],
)
def test_what_is_not_supported_is_named_with_its_line(tmp_path, member, cause):
    with pytest.raises(CodegenError, match=f"sample.json: line 3: {cause}"):
        standalone_files(write_schema(tmp_path, SCHEMA, {"type": "object", **member}))


def test_regenerating_keeps_a_name_that_a_newcomer_would_take(tmp_path):
    def holder(member):
        item = {"type": "object", "properties": {member: {"type": "number"}}}
        return {"type": "object", "properties": {"item": item}}

    schema, folder = tmp_path / "log.json", tmp_path / "kept_names"
    first, second = {"runs": holder("mass")}, {"notes": holder("page"), "runs": holder("mass")}
    for members in (first, second):
        schema.write_text(json.dumps({"title": "Log", "type": "object", "properties": members}))
        write_files(folder, standalone_files(schema, into=folder))
    assert write_files(folder, standalone_files(schema, into=folder)) == []
    package = import_from(tmp_path, folder.name)
    log = package.read(b'{"runs": {"item": {"mass": 1.5}}, "notes": {"item": {"page": 2}}}')
    assert (type(log.runs.item), type(log.notes.item)) == (package.Item, package.Item1)
