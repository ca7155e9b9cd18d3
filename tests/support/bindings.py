"""Packages generated during a test."""

import compileall
import importlib
import itertools
import sys

from chemschema_codegen.generate import standalone_files
from chemschema_codegen.output import write_files
from tests.support.reference import PROJECT
from tests.support.sharing import shared_folder

LAB_SCHEMA = PROJECT / "tests" / "codegen" / "schemas" / "lab.xsd"

_numbers = itertools.count()


def generated(schema, folder):
    """Generate a package into a folder, and import it."""
    name = f"bindings_{next(_numbers)}"
    write_files(folder / name, standalone_files(schema))
    return import_from(folder, name)


def shared_package(schema, name, tmp_path_factory):
    """The same, but generated once for all workers. No test may change it."""

    def generate(folder):
        write_files(folder / name, standalone_files(schema))
        compileall.compile_dir(folder, quiet=1)

    return import_from(shared_folder(tmp_path_factory, name, generate), name)


def import_from(folder, name):
    sys.path.insert(0, str(folder))
    try:
        importlib.invalidate_caches()
        return importlib.import_module(name)
    finally:
        sys.path.remove(str(folder))


def schema_file(folder, body, name="schema.xsd", attributes=""):
    """An XSD whose body starts on line 2."""
    path = folder / name
    start = f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" {attributes}>'
    path.write_text(f"{start}\n{body}\n</xs:schema>", encoding="utf-8")
    return path


def log(body="", title="<title>t</title>"):
    """A document of the lab schema whose body starts on line 2."""
    namespaces = 'xmlns="urn:lab" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    return f"<Log {namespaces}>{title}\n{body}\n</Log>".encode()


def run(inner="", value="1.5", number=1):
    return f'<Run number="{number}"><value>{value}</value><digits>2</digits>{inner}</Run>'
