"""On randomly edited documents, `Valid` and the strict JSON Schema agree with libxml2."""

import copy
import importlib
import json
import re
from functools import cache
from random import Random

import jsonschema
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from lxml import etree
from pydantic import TypeAdapter, ValidationError

import chemschema
from chemschema import Valid
from tests.support.derived import Deriver
from tests.support.documents import read_quietly

ROOTS = {"thermoml": "DataReport", "xsams": "XSAMSData", "rkd": "experiment"}
TEXTS = ["", "-1", "0", "1.5", "0.3", "1,5", "NaN", "no such value", "X", "9lives", "2020-13-01"]
LARGEST = 70
"""In elements. The jsonschema package is slow."""
# In libxml2's words: unique values, repeated IDs, and patterns on numbers.
BEYOND_JSON_SCHEMA = re.compile(r"key-sequence|atomic type '\S*Id'|by the pattern '\\d")


class Judges:
    def __init__(self, name):
        self.binding = importlib.import_module(f"chemschema.generated.{name}").BINDING
        self.libxml2 = etree.XMLSchema(etree.parse(self.binding.schema_path))
        self.valid = TypeAdapter(Valid[self.binding.roots[ROOTS[name]]])
        self.strict = jsonschema.Draft202012Validator(chemschema.json_schema(name, strict=True))
        deriver = Deriver(self.binding.schema_path)
        derived = (deriver.document(ROOTS[name], Random(seed)) for seed in range(2))
        self.documents = list(map(etree.fromstring, derived))

    def sample(self, random):
        """A valid document, thinned out round one of its elements."""
        root = copy.deepcopy(random.choice(self.documents))
        kept = random.choice(list(root.iter()))
        spared = {kept, *kept.iterancestors()}
        pending = [root]
        while pending and len(list(root.iter())) > LARGEST:
            parent = pending.pop(0)
            for child in [child for child in parent if child not in spared]:
                at = parent.index(child)
                parent.remove(child)
                if not self.libxml2.validate(root):
                    parent.insert(at, child)
            pending += parent
        return root


judges = cache(Judges)


def set_text(element, random):
    if not len(element):
        element.text = random.choice(TEXTS)


def set_attribute(element, random):
    element.set(random.choice([*element.keys(), "unheard"]), random.choice(TEXTS))


def drop_attribute(element, random):
    if element.keys():
        del element.attrib[random.choice(element.keys())]


def remove(element, _):
    element.getparent().remove(element)


def repeat(element, _):
    element.addnext(copy.deepcopy(element))


def add_unknown(element, _):
    element.addnext(etree.Element(etree.QName(etree.QName(element).namespace, "unheard")))


def add_comment(element, _):
    element.append(etree.Comment(" a remark "))


def swap(element, _):
    if element.getnext() is not None:
        element.getnext().addnext(element)


EDITS = [set_text, set_text, set_attribute, drop_attribute, remove, remove, repeat, add_unknown]
EDITS += [add_comment, swap]


def accepts(validate, value):
    try:
        validate(value)
    except ValidationError:
        return False
    return True


def check_edit(name, random):
    """Returns libxml2's verdict."""
    judge = judges(name)
    root = judge.sample(random)
    edit = random.choice(EDITS)
    edit(random.choice(list(root.iter())[1:]), random)
    xml = etree.tostring(root)
    is_valid = judge.libxml2.validate(etree.fromstring(xml))
    complaints = str(judge.libxml2.error_log)
    if name == "rkd":
        # Its XSD leaves counts and cells to chemschema, so libxml2 alone can only refuse.
        is_valid = is_valid and not read_problems(judge.binding, xml)
    document = read_quietly(xml)
    text = chemschema.to_json(document)
    assert accepts(judge.valid.validate_python, document) == is_valid, (xml, complaints)
    assert accepts(judge.valid.validate_json, text) == is_valid, (xml, complaints)
    assert accepts(judge.valid.validate_python, json.loads(text)) == is_valid, (xml, complaints)
    if is_valid or not (edit is swap or BEYOND_JSON_SCHEMA.search(complaints)):
        assert judge.strict.is_valid(json.loads(text)) == is_valid, (edit, xml, complaints)
    return is_valid


def read_problems(binding, xml):
    return importlib.import_module(binding.package).validate(xml)


@pytest.mark.parametrize("name", ROOTS)
def test_random_edits(name):
    verdicts = set()

    @settings(max_examples=30, phases=[Phase.generate])
    @given(st.integers(0, 2**32))
    def check(seed):
        verdicts.add(check_edit(name, Random(seed)))

    check()
    assert verdicts == {True, False}
