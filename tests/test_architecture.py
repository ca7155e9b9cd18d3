"""Imports run one way, every format has the same rooms, and reading loads nothing heavy."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.support.reference import PROJECT

SOURCE = PROJECT / "src"
LAYERS = ["runtime", "generated", "extensions", "top", "cli"]
FORMATS = ["thermoml", "xsams", "rkd", "chemkin"]
HEAVY = {
    "numpy",
    "pint",
    "pyarrow",
    "pydantic",
    "pydantic_core",
    "typer",
    "rich",
    "xsdata",
    "scipy",
}


def imports():
    """Each import of the package's own modules, as (importer, imported) in parts."""
    for path in sorted(SOURCE.rglob("*.py")):
        importer = path.relative_to(SOURCE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                level = getattr(node, "level", 0)
                module = [*filter(None, (getattr(node, "module", None) or "").split("."))]
                for alias in node.names:
                    named = (*module, *alias.name.split("."))
                    assert level or not named[0].startswith("chemschema"), f"{path}: not relative"
                    if level:
                        yield importer, (*importer[:-level], *named)


def layer(parts):
    name = {"__main__": "cli", "schemas": "runtime"}.get(parts[0], parts[0])
    return LAYERS.index(name if name in LAYERS else "top")


def format_of(parts):
    return next((part for part in parts[:3] if part in FORMATS), None)


def test_imports_run_one_way():
    found = list(imports())
    assert (("_documents",), ("runtime", "node", "Node")) in found
    assert [(a, b) for a, b in found if layer(b) > layer(a)] == []


def test_no_format_imports_another_and_shared_extensions_import_none():
    crossing = [(a, b) for a, b in imports() if format_of(b) not in (None, format_of(a))]
    assert [(a, b) for a, b in crossing if format_of(a) or layer(a) < LAYERS.index("top")] == []


def file_of(parts):
    """The file that an import names, as in `imports`."""
    while parts:
        for candidate in (parts, (*parts, "__init__")):
            if SOURCE.joinpath(*candidate).with_suffix(".py").is_file():
                return candidate
        parts = parts[:-1]
    return ("__init__",)


def test_no_circle_among_the_files_above_the_generated_code():
    """Imports inside functions, and those for type checkers, count too."""
    graph = {}
    for importer, imported in imports():
        if layer(importer) >= LAYERS.index("extensions") and imported[0] != "schemas":
            graph.setdefault(importer, set()).add(file_of(imported))
    assert ("_registry",) in graph[("_formats",)]
    TopologicalSorter(graph).prepare()


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_has_the_same_rooms(name):
    rooms = {path.stem for path in (SOURCE / "extensions" / name).iterdir()}
    wanted = {"format", "public", "summary", "plot", "table", "rules", "data"}
    assert wanted | ({"citations"} if name != "chemkin" else set()) <= rooms
    assert not rooms & {"plots", "tables", "overview", "sources", "bibliography"}
    assert (PROJECT / "tests" / "extensions" / name).is_dir()


def test_code_above_the_extensions_uses_only_the_public_names_of_a_format():
    above = [(a, b) for a, b in imports() if layer(a) >= LAYERS.index("top")]
    internal = [(a, b) for a, b in above if b[0] == "extensions" and format_of(b)]
    assert (("rkd",), ("extensions", "rkd", "public", "*")) in internal
    assert [(a, b) for a, b in internal if (a, b[2]) != ((b[1],), "public")] == []
    generated = [(a, b) for a, b in above if b[0] == "generated"]
    assert [(a, b) for a, b in generated if a[0] in ("cli", "batch")] == []


def test_the_only_circles_in_the_runtime_are_those_that_its_design_needs():
    """`Node`'s `==` and pydantic hooks need the binding, which lists the subclasses of `Node`.

    Two more imports serve type checkers alone.
    """
    needed = {
        "node": {"equality", "binding", "schema", "scalars", "values"},
        "binding": {"reader", "writer"},
        "errors": {"problems"},
    }
    graph = {}
    for importer, imported in imports():
        if importer[0] == "runtime" and file_of(imported)[-1] not in needed.get(importer[1], ()):
            graph.setdefault(importer, set()).add(file_of(imported))
    assert ("runtime", "extras") in graph[("runtime", "node")]
    TopologicalSorter(graph).prepare()


def test_constants_and_the_doi_pattern_have_one_home():
    known = r"8\.31446|6\.022_?14|1\.380_?649|6\.626_?07|299_?792_?458|= 101_?325|doi\\\.org"
    homes = {
        path.name
        for path in SOURCE.rglob("*.py")
        for line in path.read_text("utf-8").splitlines()
        if "generated" not in path.parts and ">>>" not in line and re.search(known, line)
    }
    assert homes == {"constants.py", "doi.py"}


@pytest.mark.parametrize(
    ("name", "example"),
    [
        ("thermoml", "thermoml-density.xml"),
        ("xsams", "xsams-lines.xml"),
        ("rkd", "rkd-shock-tube.xml"),
    ],
)
def test_reading_xml_loads_no_heavy_module_and_no_other_format(name, example):
    code = f"""
import sys, chemschema
from chemschema import {name}
assert chemschema.read(sys.argv[1]) == {name}.read(sys.argv[1])
print(*sys.modules)
"""
    command = [sys.executable, "-c", code, PROJECT / "examples" / example]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert HEAVY & set(modules) == set()
    ours = [module.split(".")[1:] for module in modules if module.startswith("chemschema.")]
    assert {format_of(parts) for parts in ours} == {None, name}
