"""Packages from users' own JSON Schemas."""

import json
import pickle
import sys

import jsonschema
import pytest
from pydantic import TypeAdapter, ValidationError

from chemschema import ReadError, Valid, WriteError
from chemschema_codegen.errors import CodegenError
from chemschema_codegen.generate import standalone_files
from chemschema_codegen.output import write_files
from tests.support.bindings import generated, import_from
from tests.support.reference import reference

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


def holding(**properties):
    return {"type": "object", "properties": properties}


NUMBER, TEXT = {"type": "number"}, {"type": "string"}
DOSE = holding(mol=NUMBER, kg=NUMBER, vial=holding(size=NUMBER))
EITHER_AMOUNT = [{"required": ["mol"]}, {"required": ["kg"]}]
RULES = {
    "$id": "https://example.invalid/rules.json",
    "title": "Rules",
    **holding(
        dose={**DOSE, "oneOf": EITHER_AMOUNT},
        probe={
            **holding(kind=TEXT),
            "if": {"properties": {"kind": {"const": "rtd"}}},
            "then": {"properties": {"wires": {"type": "integer"}}, "required": ["wires"]},
            "unevaluatedProperties": False,
        },
        name={"type": "string", "not": {"const": "none"}, "pattern": "^(?!_)"},
        runs={"type": "array", "items": {"type": "integer"}, "contains": {"const": 1}},
        tags={"type": "array", "uniqueItems": True},
        probes={"type": "object", "patternProperties": {"^T": NUMBER, "^name": TEXT}},
        step={
            "oneOf": [
                holding(kind={"const": "wait"}),
                holding(kind={"const": "stir"}, turns={"type": "integer"}),
            ]
        },
        loose={"properties": {"sample": {"$ref": "sample.json"}}},
    ),
}
VERDICTS = [
    {"dose": {"mol": 1}},
    {"dose": {"mol": 1, "kg": 2}},
    {"dose": {}},
    {"dose": None},
    {"probe": {"kind": "rtd", "wires": 3}},
    {"probe": {"kind": "rtd"}},
    {"probe": {"kind": "tc", "wires": 3}},
    {"name": "none"},
    {"name": "_a"},
    {"name": "a"},
    {"runs": [2, 1.0]},
    {"runs": [2]},
    {"runs": [1, True]},
    {"tags": [1, 1.0]},
    {"tags": [1, True]},
    {"probes": {"T1": 300, "name1": "inlet", "other": [None]}},
    {"probes": {"T1": "hot"}},
    {"loose": 5, "dose": {"kg": 1, "note": "kept"}},
    {"loose": {"sample": {"mass": -1}}},
]


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    return generated(write_schema(folder, RULES), folder)


def verdict(package, text):
    try:
        document = package.read(text)
    except ReadError:
        return False
    assert json.loads(package.dumps(document)) == json.loads(text)
    return True


@pytest.mark.parametrize("document", VERDICTS, ids=json.dumps)
def test_the_verdict_is_that_of_the_jsonschema_package(rules, document):
    whole = {**RULES, "$defs": {"sample": {"$id": "sample.json", **SAMPLE}}}
    is_valid = jsonschema.Draft202012Validator(whole).is_valid(document)
    assert verdict(rules, json.dumps(document).encode()) == is_valid


def test_what_the_types_have_no_place_for_leaves_the_rest_typed(rules):
    document = rules.read(b'{"loose": 5, "runs": [1.0], "dose": {"kg": 2, "vial": {"size": 3}}}')
    assert (document.loose, repr(document.runs), document.dose.vial.size) == (5, "[1]", 3)
    assert type(document.dose) is rules.Dose


def test_a_whole_number_with_a_point_does_not_change_the_class_in_a_union(rules):
    plain, pointed = (b'{"step": {"kind": "stir", "turns": %b}}' % n for n in (b"3", b"3.0"))
    assert type(rules.read(pointed).step) is type(rules.read(plain).step)


def test_none_clears_a_field_that_may_not_be_null(rules):
    document = rules.read(b'{"dose": {"mol": 1}, "loose": {"sample": {"mass": 1, "note": null}}}')
    document.dose.mol, document.dose.kg = None, 2
    expected = {"dose": {"kg": 2}, "loose": {"sample": {"mass": 1, "note": None}}}
    assert json.loads(rules.dumps(document)) == expected
    document.probes = {"T1": None}
    with pytest.raises(WriteError, match="T1"):
        rules.dumps(document)


def test_valid_and_dumps_give_the_same_verdict(rules):
    document = rules.Rules(dose=rules.Dose(mol=1, kg=2))
    with pytest.raises(WriteError, match=r"at \$\.dose: "):
        rules.dumps(document)
    with pytest.raises(ValidationError) as raised:
        TypeAdapter(Valid[rules.Rules]).validate_python(document)
    assert [(error["type"], error["loc"]) for error in raised.value.errors()] == [
        ("oneOf", ("dose",))
    ]


def test_the_reference_cases(tmp_path):
    folder = reference("cases", "json-schema")
    for schema in folder.glob("*.schema.json"):
        package = generated(schema, tmp_path)
        name = schema.name.partition(".")[0]
        for path in [*folder.glob(f"{name}.good*"), *folder.glob(f"{name}.bad*")]:
            assert verdict(package, path.read_bytes()) == (".good" in path.name), path.name


def test_classes_that_become_one_keep_their_names_and_pickles(tmp_path):
    schema, folder = tmp_path / "dose.json", tmp_path / "merged_names"

    def regenerated(content):
        schema.write_text(json.dumps({"title": "Dose", **content}))
        write_files(folder, standalone_files(schema, into=folder))
        for name in [name for name in sys.modules if name.startswith(folder.name)]:
            del sys.modules[name]
        return import_from(tmp_path, folder.name)

    union = regenerated({"oneOf": [{**DOSE, **amount} for amount in EITHER_AMOUNT]})
    document = union.read(b'{"kg": 2, "vial": {"size": 3}}')
    assert type(document.root) is union.Dose2
    stored = pickle.dumps(document)
    for _ in range(2):
        plain = regenerated({**DOSE, "oneOf": EITHER_AMOUNT})
        assert plain.Dose1 is plain.Dose2 is plain.Dose
    assert pickle.loads(stored) == plain.Dose(kg=2, vial=plain.Vial(size=3))
