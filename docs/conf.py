"""Sphinx's settings. `make docs` runs it on a copy of this folder in build/.

The first page is made here from the README, and the API reference from the public names.
"""

import inspect
import re
from importlib import import_module
from pathlib import Path

from sphinx.addnodes import pending_xref

import chemschema

project = "chemschema"
release = chemschema.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_title = f"chemschema {release}"
html_show_copyright = False
html_copy_source = False
default_role = "literal"
myst_heading_anchors = 3
add_module_names = False
toc_object_entries_show_parents = "hide"
python_maximum_signature_line_length = 90
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints_format = "short"
python_use_unqualified_type_names = True

HERE = Path(__file__).parent
PROJECT = HERE.parents[1]
CONTENTS = {
    "Tutorials": "tutorials/thermoml tutorials/xsams tutorials/rkd tutorials/chemkin"
    " tutorials/regenerating",
    "Reference": "documents pydantic command-line selection input thermoml thermoml-tables"
    " thermoml-equilibria thermoml-authoring thermoml-journal-tables"
    " equations xsams xsams-lamda xsams-reference"
    " rkd rkd-simulation rkd-chemked rkd-rules"
    " chemkin chemkin-reference code-generation json-schemas"
    " xml-content own-bindings schema-diff migrating problems",
    "API": "api/*",
    "Project": "benchmarks architecture CONTRIBUTING",
}
FORMATS = ("thermoml", "xsams", "rkd", "chemkin")
MODULES = ("", ".batch", *(f".{name}" for name in FORMATS), ".extensions.equations")

_errors_described = set()


def _entry(module, name):
    value = getattr(module, name)
    if inspect.isfunction(value):
        return f".. autofunction:: {name}\n"
    if not inspect.isclass(value):
        return f".. py:data:: {name}\n"
    if issubclass(value, BaseException):
        is_repeated = value in _errors_described
        _errors_described.add(value)
        entry = f".. autoexception:: {name}\n   :show-inheritance:\n"
        return entry + "   :no-index:\n" if is_repeated else entry
    if _is_generated(value):
        # The fields say it all, and with their types.
        options = ":members:\n   :undoc-members:\n   :show-inheritance:"
        return f".. autoclass:: {name}()\n   {options}\n   :exclude-members: model_config\n"
    return (
        f".. autoclass:: {name}\n   :members:\n   :undoc-members:\n   :special-members: __call__\n"
    )


def _is_generated(value):
    return ".generated." in getattr(value, "__module__", "")


def _write_page(stem, title, module, names, directive):
    parts = [f"{title}\n{'=' * len(title)}\n", f".. {directive}:: {module.__name__}\n"]
    text = "\n".join([*parts, *(_entry(module, name) for name in names)])
    (HERE / "api").mkdir(exist_ok=True)
    (HERE / "api" / f"{stem}.rst").write_text(text, "utf-8")


def _write_front_pages(app):
    trees = "".join(
        "\n".join(
            [
                "\n```{toctree}",
                f":caption: {caption}",
                ":hidden:",
                ":glob:",
                "",
                *pages.split(),
                "```\n",
            ]
        )
        for caption, pages in CONTENTS.items()
    )
    for source, target, ending in (
        ("README", "index", trees),
        ("CONTRIBUTING", "CONTRIBUTING", ""),
    ):
        text = (PROJECT / f"{source}.md").read_text("utf-8").replace("](docs/", "](")
        (HERE / f"{target}.md").write_text(text + ending, "utf-8")


def _link_within_the_site(app, name, source):
    source[0] = source[0].replace("](../CONTRIBUTING.md", "](CONTRIBUTING.md")


def _write_reference(app):
    for position, suffix in enumerate(MODULES):
        module = import_module(f"chemschema{suffix}")
        values = {name: getattr(module, name) for name in module.__all__}
        names = [name for name in values if not inspect.ismodule(values[name])]
        names.sort(key=lambda name: (not inspect.isfunction(values[name]), name))
        generated = [name for name in names if _is_generated(values[name])]
        written = [name for name in names if name not in generated]
        stem = f"{position}{suffix.replace('.', '-') or '-chemschema'}"
        _write_page(stem, module.__name__, module, written, "automodule")
        if generated:
            title = f"{module.__name__}: generated classes"
            _write_page(f"{stem}-classes", title, module, generated, "currentmodule")


def _as_plain_text(app, what, name, value, options, lines):
    """Docstrings are prose with formulas, in which these signs are no markup."""
    is_example = False
    for at, line in enumerate(lines):
        is_example = ">>>" in line or (is_example and bool(line.strip()))
        if not is_example:
            parts = re.split(r"(`[^`]*`)", line)
            parts[::2] = (re.sub(r"[*|]|_\b", r"\\\g<0>", part) for part in parts[::2])
            lines[at] = "".join(parts)


def _mean_the_builtin_type(app, tree):
    """Sphinx would link `type[...]` in a signature to one of the fields that are called so."""
    for link in tree.findall(pending_xref):
        if link["reftarget"] == "type":
            link["reftarget"] = "builtins.type"


def setup(app):
    app.connect("doctree-read", _mean_the_builtin_type)
    app.connect("builder-inited", _write_front_pages)
    app.connect("source-read", _link_within_the_site)
    app.connect("builder-inited", _write_reference)
    app.connect("autodoc-process-docstring", _as_plain_text, priority=400)
