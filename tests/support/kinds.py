"""The kinds of binding that the extensions must serve alike."""

import shutil

from tests.support.bindings import generated, shared_package
from tests.support.reference import PROJECT, reference

SCHEMAS = {"thermoml": "ThermoML.xsd", "xsams": "xsams.xsd", "rkd": "rkd.xsd"}
OFFICIAL = {"thermoml": "thermoml-4.0", "xsams": "xsams-1.0-r1"}

_packages = {}


def kinds_of(format_name):
    return ["bundled", "regenerated", *["official"] * (format_name in OFFICIAL)]


def package_of(format_name, kind, tmp_path_factory):
    """None for the bundled classes. The official kind skips the test without reference data."""
    if kind == "bundled":
        return None
    is_official = kind == "official"
    folder = reference("official", OFFICIAL[format_name]) if is_official else None
    schema = (folder or PROJECT / "schemas" / format_name) / SCHEMAS[format_name]
    if schema not in _packages:
        _packages[schema] = shared_package(schema, f"{kind}_{format_name}", tmp_path_factory)
    return _packages[schema]


def changed_package(format_name, folder, *changes):
    """Generated from a copy of a bundled schema, with each (file, old, new) replaced once."""
    copy = shutil.copytree(PROJECT / "schemas" / format_name, folder / "schema")
    for name, old, new in changes:
        text = (copy / name).read_text("utf-8")
        assert old in text, old
        (copy / name).write_text(text.replace(old, new, 1), "utf-8")
    return generated(copy / SCHEMAS[format_name], folder)
