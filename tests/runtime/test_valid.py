"""`Valid[T]`, the strict JSON Schema, and what pydantic and `asdict` give out."""

import copy
import dataclasses
import json
import pickle
import re

import jsonschema
import pytest
from fastapi import FastAPI
from fastapi.encoders import jsonable_encoder
from fastapi.testclient import TestClient
from pydantic import BaseModel, TypeAdapter, ValidationError

import chemschema
from chemschema import Valid, chemkin, rkd, thermoml
from chemschema.runtime.facets import matcher
from chemschema.runtime.json.strict.patterns import translated
from tests.support.bindings import generated, import_from, schema_file
from tests.support.documents import read_quietly
from tests.support.reference import PROJECT

EXAMPLES = PROJECT / "examples"
STORED = PROJECT / "tests" / "compatibility" / "stored"
REPORT = (EXAMPLES / "thermoml-density.xml").read_bytes()
TITLE = "Invented densities of ethanol + water"
VALID_REPORT = TypeAdapter(Valid[thermoml.DataReport])
PLAIN_REPORT = TypeAdapter(thermoml.DataReport)

SAMPLE_SCHEMA = """
<xs:element name="sample"><xs:complexType><xs:sequence>
  <xs:element name="code"><xs:simpleType><xs:restriction base="xs:string">
    <xs:pattern value="[A-Z]{2}"/><xs:pattern value="[0-9]+"/><xs:maxLength value="3"/>
  </xs:restriction></xs:simpleType></xs:element>
  <xs:element name="purity" maxOccurs="2"><xs:simpleType><xs:restriction base="xs:double">
    <xs:minExclusive value="0"/><xs:maxInclusive value="1"/>
  </xs:restriction></xs:simpleType></xs:element>
  <xs:choice>
    <xs:element name="kg" type="xs:double"/>
    <xs:sequence>
      <xs:element name="mol" type="xs:double"/><xs:element name="formula" type="xs:NCName"/>
    </xs:sequence>
  </xs:choice>
</xs:sequence><xs:attribute name="shelf" type="xs:unsignedByte"/></xs:complexType></xs:element>
"""
SAMPLE = {"code": "AB", "purity": [0.5], "kg": 1.5}


@pytest.fixture
def report():
    return thermoml.read(REPORT)


@pytest.fixture
def data(report):
    return json.loads(chemschema.to_json(report))


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    return generated(schema_file(folder, SAMPLE_SCHEMA), folder)


@pytest.fixture(scope="module")
def strict():
    return jsonschema.Draft202012Validator(chemschema.json_schema("thermoml", strict=True))


def errors(adapter, value):
    try:
        adapter.validate_python(value)
    except ValidationError as error:
        return [(each["type"], *each["loc"]) for each in error.errors()]
    return []


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({}, None),
        ({"code": "123", "shelf": 255, "purity": [1, 0.1]}, None),
        ({"kg": None, "mol": 2, "formula": "H2O"}, None),
        ({"code": "A1"}, ("bad-value", "code")),
        ({"code": "AB\n"}, ("bad-value", "code")),
        ({"code": "1234"}, ("bad-value", "code")),
        ({"purity": [0.5, 0]}, ("bad-value", "purity", 1)),
        ({"purity": ["INF"]}, ("bad-value", "purity", 0)),
        ({"purity": []}, ("missing-element", "purity")),
        ({"purity": [1, 1, 1]}, ("unexpected-element", "purity", 2)),
        ({"shelf": 256}, ("bad-value", "shelf")),
        ({"kg": None}, ("missing-element", "kg")),
        ({"kg": None, "mol": 2}, ("missing-element", "formula")),
        ({"kg": None, "mol": 2, "formula": "2H"}, ("bad-value", "formula")),
        ({"mol": 2}, ("unexpected-element", "mol")),
        ({"xml_extras": {"attributes": {"lid": "on"}}}, ("unknown-attribute", "lid")),
        ({"xml_extras": {"layout": [{"markup": "<lid/>"}]}}, ("unknown-element", "lid")),
        ({"xml_extras": {"layout": [{"markup": "<!-- dry -->"}]}}, None),
        ({"xml_extras": {"layout": [{"text": "dry"}]}}, ("stray-text",)),
        ({"xml_extras": {"envelope": {"namespace": "urn:other"}}}, ("namespace",)),
    ],
)
def test_each_kind_of_rule_in_a_users_schema(samples, changes, error):
    given = {key: value for key, value in {**SAMPLE, **changes}.items() if value is not None}
    valid = TypeAdapter(Valid[samples.Sample])
    assert errors(valid, given) == ([error] if error else [])
    assert errors(TypeAdapter(samples.Sample), given) == []
    for schema in (chemschema.json_schema(samples, strict=True), valid.json_schema()):
        assert jsonschema.Draft202012Validator(schema).is_valid(given) == (error is None)


def test_loc_has_the_keys_of_the_input(report, data):
    report.compound[1].reg_num.n_org_num = "two"
    assert errors(VALID_REPORT, report) == [("bad-value", "compound", 1, "reg_num", "n_org_num")]
    data["Citation"]["eType"] = "blog"
    assert errors(VALID_REPORT, data) == [("unknown-value", "Citation", "eType")]
    data["citation"] = data.pop("Citation")
    assert errors(VALID_REPORT, data) == [("unknown-value", "citation", "eType")]


def test_a_wrong_order_is_refused(report):
    order = [name for name, _ in chemschema.children(report)]
    chemschema.set_child_order(report, [order[1], order[0], *order[2:]])
    assert errors(VALID_REPORT, report) == [("child-order", "version")]


def test_null_does_not_pass_with_extras(strict):
    given = {"Version": None, "Citation": None, "xml_extras": {}}
    assert errors(PLAIN_REPORT, given) == []
    missing = [("missing-element", "Version"), ("missing-element", "Citation")]
    assert errors(VALID_REPORT, given) == missing
    assert not strict.is_valid(given)


def test_extras_cannot_stand_in_for_a_field(data, strict):
    version = "<nVersionMajor>4</nVersionMajor><nVersionMinor>0</nVersionMinor>"
    markup = f'<Version xmlns="http://www.iupac.org/namespaces/ThermoML">{version}</Version>'
    hidden = {**data, "Version": None, "xml_extras": {"layout": [{"markup": markup}]}}
    assert errors(VALID_REPORT, hidden) == [("contradicting-extras", "Version")]
    spelling = {"value": "blog", "content": [{"text": "book"}]}
    layout = [{"child": "eType", "spelling": spelling}]
    respelt = {**data, "Citation": {"eType": "blog", "xml_extras": {"layout": layout}}}
    assert errors(VALID_REPORT, respelt) == [("contradicting-extras", "Citation", "eType")]
    assert not strict.is_valid(hidden)
    assert not strict.is_valid(respelt)


def test_a_repaired_number_is_refused_until_it_is_replaced(strict):
    report = read_quietly(REPORT.replace(b"918.6", b"918,6"))
    assert [error[0] for error in errors(VALID_REPORT, report)] == ["decimal-comma"]
    assert not strict.is_valid(json.loads(chemschema.to_json(report)))
    report.pure_or_mixture_data[0].num_values[0].property_value[0].n_prop_value = 918.7
    assert errors(VALID_REPORT, report) == []
    assert strict.is_valid(json.loads(chemschema.to_json(report)))


def test_parts_containers_and_unions(report):
    class Shelf(BaseModel):
        citations: Valid[dict[str, list[thermoml.Citation]]] = {}
        file: Valid[rkd.Kdetermination | rkd.Experiment | None] = None
        kind: Valid[thermoml.PublicationType] = thermoml.PublicationType("book")

    experiment = rkd.read(EXAMPLES / "rkd-shock-tube.xml")
    shelf = Shelf(citations={"a": [report.citation]}, file=experiment)
    assert shelf.file is experiment
    assert Shelf.model_validate_json(shelf.model_dump_json()) == shelf
    experiment.file_author = None
    wrong = {"citations": {"a": [{"eType": "blog"}]}, "file": experiment, "kind": "blog"}
    assert errors(TypeAdapter(Shelf), wrong) == [
        ("unknown-value", "citations", "a", 0, "eType"),
        ("missing-element", "file", "file_author"),
        ("literal_error", "kind"),
    ]


def test_what_has_no_schema_is_not_passed_in_silence():
    class Study(BaseModel):
        report: thermoml.DataReport

    with pytest.raises(TypeError, match="Valid needs a generated class"):
        TypeAdapter(Valid[Study])


def test_an_edited_chemkin_document_is_checked_again():
    document = chemkin.read(EXAMPLES / "chemkin-thermo.dat")
    adapter = TypeAdapter(Valid[chemkin.ThermoDocument])
    assert adapter.validate_python(document) is document
    document.species[1].name = 5
    assert errors(adapter, document) == [("string_type", "species", 1, "name")]


@pytest.mark.parametrize(
    ("folder", "name"), [(STORED, "released_notes"), (STORED / "d3c3742", "stamped_notes")]
)
def test_packages_of_earlier_releases(folder, name):
    package = import_from(folder, name)
    source = (STORED / "documents" / "notes.xml").read_bytes()
    good, bad = package.read(source), read_quietly(source.replace(b'"K"', b'"F"'), package.read)
    adapter = TypeAdapter(Valid[type(good)])
    assert adapter.validate_python(good) is good
    assert [(error[0], error[-1]) for error in errors(adapter, bad)] == [("unknown-value", "unit")]
    schema = jsonschema.Draft202012Validator(adapter.json_schema())
    assert [schema.is_valid(adapter.dump_python(each)) for each in (good, bad)] == [True, False]


@pytest.mark.parametrize(
    ("pattern", "texts"),
    [
        (r"[\i-[:]][\c-[:]]*", ["a1", "_é", "1a", "a:b", "a b", ""]),
        (r"\w+", ["a+b", "a_b", "a-b", "é"]),
        (r"^[a-z-[aeiou]]\-\p{Lu}$", ["^b-A$", "^a-A$", "^b-a$", "b-A"]),
        (r"a.|\s\d{2}", ["ab", "a\n", "ab\n", "xab", " 12", "\u00a012"]),
    ],
)
def test_patterns_mean_what_they_mean_to_libxml2(pattern, texts):
    expected = list(map(matcher("string", (("pattern", pattern),)), texts))
    assert [bool(re.search(translated(pattern, "preserve"), text)) for text in texts] == expected
    assert set(expected) == {True, False}


def test_a_service_checks_requests_and_publishes_the_strict_schema(data):
    app = FastAPI()

    @app.post("/", response_model_exclude={"citation": {"s_title"}})
    def store(report: Valid[thermoml.DataReport]) -> Valid[thermoml.DataReport]:
        return report

    client = TestClient(app)
    answer = client.post("/", json=data)
    assert (answer.status_code, TITLE in answer.text) == (200, False)
    data["Citation"]["eType"] = "blog"
    [error] = client.post("/", json=data).json()["detail"]
    assert (error["loc"], error["input"]) == (["body", "Citation", "eType"], "blog")
    schemas = app.openapi()["components"]["schemas"]
    assert "journal" in schemas["ValidCitation"]["properties"]["eType"]["enum"]
    assert "Citation" not in schemas


@pytest.mark.parametrize("adapter", [PLAIN_REPORT, VALID_REPORT], ids=["plain", "valid"])
def test_include_and_exclude_at_any_depth(adapter, report):
    chosen = {"citation": {"s_title"}, "compound": {-1: {"s_common_name"}}}
    assert adapter.dump_python(report, include=chosen) == {
        "Citation": {"sTitle": TITLE},
        "Compound": [{"sCommonName": ["water"]}],
    }
    expected = adapter.dump_python(report)
    del expected["Version"], expected["Compound"][0]
    del expected["Compound"][0]["RegNum"]["nOrgNum"]
    unwanted = {"version": True, "Compound": {0: True, "__all__": {"reg_num": {"n_org_num"}}}}
    assert json.loads(adapter.dump_json(report, exclude=unwanted)) == expected


def test_an_excluded_value_does_not_stay_in_the_extras():
    report = thermoml.read(REPORT.replace(b"Invented densities", b"Invented <!-- -->densities"))

    class Study(BaseModel):
        reports: list[thermoml.DataReport]

    study = Study(reports=[report])
    assert "ethanol + water" in study.model_dump_json()
    text = study.model_dump_json(exclude={"reports": {0: {"citation": {"s_title"}}}})
    assert "ethanol + water" not in text
    assert Study.model_validate_json(text).reports[0].citation.s_title is None


@pytest.mark.parametrize("encode", [dataclasses.asdict, jsonable_encoder, chemschema.to_json])
def test_a_removed_value_is_not_given_out(encode):
    report = thermoml.read(REPORT.replace(b"Invented densities", b"Invented <!-- -->densities"))
    assert "ethanol + water" in json.dumps(encode(report))
    report.citation.s_title = None
    assert "ethanol + water" not in json.dumps(encode(report))


@pytest.mark.parametrize("name", ["xsams-lines.xml", "rkd-shock-tube.xml"])
def test_the_source_is_hidden_from_encoders_and_kept_by_copies(name):
    source = (EXAMPLES / name).read_bytes()
    document = chemschema.read(source)
    for text in (
        json.dumps(jsonable_encoder(document)),
        json.dumps(dataclasses.asdict(document), default=str),
    ):
        assert "<?xml" not in text
    extras = dataclasses.replace(document.xml_extras)
    copies = [dataclasses.replace(document, xml_extras=extras), copy.deepcopy(document)]
    for twin in (*copies, pickle.loads(pickle.dumps(document))):
        assert chemschema.dumps(twin) == source
