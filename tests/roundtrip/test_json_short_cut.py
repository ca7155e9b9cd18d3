"""Regular JSON goes to XML without pydantic. Results, problems and errors must be the same."""

import json
from random import Random

import pytest

import chemschema
from chemschema import ChemSchemaError, thermoml
from chemschema.generated.thermoml import BINDING
from chemschema.runtime import writer
from chemschema.runtime.json.input import Conventions, as_xml, from_data
from chemschema.runtime.json.regular import RegularParts
from chemschema.runtime.reading import loading
from tests.roundtrip.test_fuzz import mutate_json, mutate_xml, seeds
from tests.support.documents import read_quietly
from tests.support.reference import PROJECT

NIST = Conventions("tml_elements", ("THERMOML_MD5_CHECKSUM",))


def outcome(convert, data):
    """What is read from the XML and the problems met, or the error."""
    try:
        made = convert(BINDING, thermoml.DataReport, json.loads(data), "name", NIST)
        xml = made if isinstance(made, bytes) else writer.dumps(BINDING, made)
    except ChemSchemaError as error:
        return str(error)
    loaded = loading.load(BINDING, loading.parse_source(xml))
    return writer.dumps(BINDING, loaded.document), [(p.message, p.path) for p in loaded.problems]


def with_orders(data, random):
    """With the keys shuffled, and with orders that are right, wrong or incomplete."""
    if isinstance(data, list):
        return [with_orders(item, random) for item in data]
    if not isinstance(data, dict):
        return data
    names = list(data)
    order = random.choice([names, names, names[::-1], names[1:], [*names, "other"], None])
    shuffled = {
        key: data[key] if key == "xml_extras" else with_orders(data[key], random)
        for key in random.sample(names, len(names))
    }
    return shuffled if order is None else {**shuffled, "tml_elements": order}


def test_the_blocks_of_a_plain_file_take_the_short_cut():
    report = thermoml.read(PROJECT / "examples" / "thermoml-density.xml")
    data = json.loads(chemschema.to_json(report))
    rest = RegularParts(BINDING, thermoml.DataReport, data, None).rest
    assert rest["PureOrMixtureData"] == [{}] * len(report.pure_or_mixture_data)


@pytest.mark.parametrize("has_orders", [False, True])
def test_it_agrees_with_pydantic_on_mutated_documents(has_orders):
    originals, kinds = seeds("thermoml"), set()
    for seed in range(120):
        random = Random(seed)
        xml = random.choice(originals)
        xml = mutate_xml(xml, random) if seed % 3 == 0 else xml
        plain = json.loads(chemschema.to_json(read_quietly(xml)))
        plain = with_orders(plain, random) if has_orders else plain
        data = mutate_json(plain, random) if seed % 3 else json.dumps(plain)
        expected = outcome(from_data, data)
        assert outcome(as_xml, data) == expected, seed
        kinds.add(type(expected))
    assert kinds == {str, tuple}
