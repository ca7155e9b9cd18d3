"""`diff` on JSON Schemas. The jsonschema package says whether a document breaks."""

import copy
import json

import jsonschema
import pytest

from chemschema_codegen.diff import compare_files
from chemschema_codegen.errors import CodegenError
from tests.support.bindings import LAB_SCHEMA
from tests.support.documents import run_command
from tests.support.reference import PROJECT

SCHEMA = {
    "title": "Log",
    "type": "object",
    "required": ["samples"],
    "additionalProperties": False,
    "properties": {
        "samples": {"type": "array", "items": {"$ref": "#/$defs/Sample"}},
        "run count": {"type": "integer", "default": 1},
        "limits": {"type": "object", "additionalProperties": {"type": "number"}},
        "spare": {"anyOf": [{"$ref": "#/$defs/Sample"}, {"type": "null"}]},
    },
    "$defs": {
        "Sample": {
            "type": "object",
            "required": ["mass"],
            "properties": {
                "mass": {"type": "number", "minimum": 0},
                "phase": {"enum": ["gas", "liquid"]},
                "parts": {"type": "array", "items": {"$ref": "#/$defs/Sample"}},
            },
        }
    },
}
DOCUMENT = {
    "samples": [{"mass": 0.5, "phase": "liquid", "other": 1}, {"mass": 2}],
    "run count": 3,
    "limits": {"low": 0.5},
    "spare": None,
}
BOTH, DOCUMENTS, CODE = "documents and code", "documents", "code"
SAMPLE, MEMBERS = "$defs/Sample", "$defs/Sample/properties"


def changes(tmp_path, old, new):
    paths = [tmp_path / "old.json", tmp_path / "new.json"]
    for path, schema in zip(paths, (old, new), strict=True):
        path.write_text(json.dumps(schema))
    return compare_files(*paths)


def edited(path, value):
    """None removes the member."""
    schema = owner = copy.deepcopy(SCHEMA)
    *steps, last = path.split("/")
    for step in steps:
        owner = owner[step]
    owner[last] = value
    if value is None:
        del owner[last]
    return schema


@pytest.mark.parametrize(
    ("path", "value", "breaks", "words"),
    [
        (f"{MEMBERS}/mass/minimum", 1, DOCUMENTS, "$.samples[*].mass (Sample.mass): minimum 0 bec"),
        (f"{MEMBERS}/mass/minimum", -1, "", "minimum 0 becomes -1"),
        (f"{MEMBERS}/mass/minimum", None, "", "minimum 0 becomes (none)"),
        (f"{MEMBERS}/mass/exclusiveMaximum", 2, DOCUMENTS, "exclusiveMaximum (none) becomes 2"),
        (
            f"{MEMBERS}/mass/type",
            "integer",
            BOTH,
            "type number becomes integer (float becomes int)",
        ),
        (f"{MEMBERS}/mass/type", ["number", "null"], CODE, "number becomes null or number"),
        (f"{MEMBERS}/phase/enum", ["gas"], BOTH, 'value "liquid" is removed'),
        (f"{MEMBERS}/phase/enum", ["gas", "liquid", "glass"], "", 'value "glass" is added'),
        (f"{MEMBERS}/phase/enum", ["gas", "melt"], BOTH, 'renamed: value "liquid" becomes "melt"'),
        (f"{MEMBERS}/phase", None, CODE, "(Sample.phase): field is removed"),
        (f"{MEMBERS}/note", {"type": "string"}, "", "optional field is added: str | None"),
        (f"{SAMPLE}/required", ["mass", "phase"], BOTH, "optional becomes required"),
        (f"{SAMPLE}/required", [], CODE, "required becomes optional"),
        (f"{SAMPLE}/additionalProperties", False, DOCUMENTS, "unlisted members are no longer"),
        ("additionalProperties", True, "", "$ (Log): unlisted members are now allowed"),
        ("properties/limits", None, BOTH, "field is removed"),
        ("properties/limits/additionalProperties/minimum", 1, DOCUMENTS, "$.limits.* (Log.limits)"),
        ("properties/limits/propertyNames", {"maxLength": 2}, DOCUMENTS, "maxLength (none) bec"),
        ("properties/run count/type", "number", CODE, '$["run count"] (Log.run_count): type int'),
        ("properties/samples/maxItems", 1, DOCUMENTS, "maxItems (none) becomes 1"),
        ("properties/spare", {"$ref": "#/$defs/Sample"}, BOTH, "null or object becomes object"),
        ("title", "Book", CODE, "renamed: class Log becomes Book"),
    ],
)
def test_one_change_gives_one_line(tmp_path, path, value, breaks, words):
    new = edited(path, value)
    [change] = changes(tmp_path, SCHEMA, new)
    assert str(change).startswith(f"breaking for {breaks}: " if breaks else "compatible: ")
    assert words in str(change)
    jsonschema.validate(DOCUMENT, SCHEMA)
    assert jsonschema.Draft202012Validator(new).is_valid(DOCUMENT) != (DOCUMENTS in breaks)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"mass"', '"weight"', "$.samples[*].mass (Sample.mass): renamed: mass becomes weight"),
        ("Sample", "Specimen", "$.samples[*] (Sample): renamed: class Sample becomes Specimen"),
        ('"default": 1', '"default": 2', "default 1 becomes 2"),
    ],
)
def test_renames_and_defaults(tmp_path, old, new, words):
    [change] = changes(tmp_path, SCHEMA, json.loads(json.dumps(SCHEMA).replace(old, new)))
    assert (change.is_breaking, words in str(change)) == (True, True)


def test_how_a_schema_is_put_together_does_not_matter(tmp_path):
    flat = {"title": "A", "type": "object", "properties": {"n": {"type": "integer", "minimum": 1}}}
    (tmp_path / "n.json").write_text('{"type": "integer", "minimum": 1.0}')
    split = flat | {"properties": {"n": {"allOf": [{"$ref": "n.json"}], "description": "A count."}}}
    assert changes(tmp_path, flat, split) == []


def test_alternatives_are_told_apart_by_their_content(tmp_path):
    def schema(*kinds):
        shapes = [
            {"type": "object", "properties": {"kind": {"const": kind}, "size": {"type": "number"}}}
            for kind in kinds
        ]
        return {"title": "A", "type": "object", "properties": {"shape": {"oneOf": shapes}}}

    found = changes(tmp_path, schema("disc", "square"), schema("square"))
    assert [c.effect.what for c in found if c.effect.breaks_documents] == [
        "the alternative object [kind size] is removed"
    ]


def test_the_command_on_the_bundled_schema(tmp_path):
    old = PROJECT / "schemas" / "chemkin"
    text = (old / "chemkin.schema.json").read_text("utf-8")
    (tmp_path / "new.json").write_text(text.replace('"minItems": 1', '"minItems": 2'), "utf-8")
    done = run_command("diff", old, tmp_path, module="chemschema_codegen")
    assert (done.returncode, done.stdout) == (
        1,
        "breaking for documents: $.species[*].coefficients (Species.coefficients):"
        " minItems 1 becomes 2\n",
    )


def test_an_xsd_is_not_compared_with_a_json_schema():
    with pytest.raises(CodegenError, match="an XSD cannot be compared with a JSON Schema"):
        compare_files(LAB_SCHEMA, PROJECT / "schemas" / "chemkin")


def test_a_keyword_that_is_not_compared_is_refused(tmp_path):
    path = tmp_path / "conditional.json"
    path.write_text('{"properties": {"if": {"type": "number", "not": {"const": 0}}}}')
    with pytest.raises(CodegenError, match='#/properties/if: diff cannot compare .* "not"'):
        compare_files(path, path)
