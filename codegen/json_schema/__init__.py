"""Pydantic models from a JSON Schema, through datamodel-code-generator."""

from __future__ import annotations

import json
import warnings
from pathlib import Path

import datamodel_code_generator as generator
from datamodel_code_generator.format import Formatter

from chemschema.runtime.json.judging import Schema
from chemschema.runtime.pydantic_base import LAYOUT_KEY, Model, OpenModel
from chemschema.runtime.pydantic_documents import SCHEMA_MODULE

from ..emit import stamp
from ..emit.code import MARKER, WIDTH, Code, literal
from ..errors import CodegenError
from ..passes.names import class_name
from .names import defined_names, with_earlier_names
from .support import SchemaFiles
from .types import types_only

_HEADER = f'# {MARKER}\n# ruff: noqa: E501, E741, I001\n"""The models of the schema."""'


def is_json(schema: Path) -> bool:
    return schema.suffix.lower() == ".json"


def bundled_files(schema: Path) -> dict[str, str]:
    source = _models(schema, schema, _root_name(schema, SchemaFiles(schema)), Model)
    return {"__init__.py": source.replace("\nfrom chemschema.runtime.", "\nfrom ...runtime.", 1)}


def standalone_files(schema: Path, into: Path | None = None) -> dict[str, str]:
    try:
        files = SchemaFiles(schema)
        root, types = _root_name(schema, files), types_only(files)
        with warnings.catch_warnings():
            # What the types do not check, the schema itself does.
            warnings.filterwarnings("ignore", ".*not checked")
            source = _models(json.dumps(types), schema, root, OpenModel)
    except RecursionError:
        raise CodegenError(f"{schema}: its parts are nested too deeply") from None
    if into and (earlier := into / "models.py").is_file():
        source = with_earlier_names(source, earlier.read_text("utf-8", "replace"), root)
    names = defined_names(source)
    if root not in names:
        raise CodegenError(f"{schema}: line 1: the schema describes no document of its own")
    # With no `type`, an object's schema also accepts all that is not an object.
    result = root if "type" in types or "properties" not in types else f"{root} | _Any"
    return {
        "__init__.py": _facade(root, result, names),
        "models.py": source,
        f"{SCHEMA_MODULE}.py": _schema_module(files.schema, root),
        f"{stamp.MODULE}.py": stamp.emit(),
    }


def _root_name(schema: Path, files: SchemaFiles) -> str:
    title = files.content.get("title") if isinstance(files.content, dict) else None
    return class_name(title if isinstance(title, str) and title else schema.name.partition(".")[0])


def _models(types: Path | str, schema: Path, root: str, base: type[Model]) -> str:
    try:
        source = generator.generate(
            types,
            input_file_type=generator.InputFileType.JsonSchema,
            output_model_type=generator.DataModelType.PydanticV2BaseModel,
            target_python_version=generator.PythonVersion.PY_311,
            class_name=root,
            custom_file_header=_HEADER,
            formatters=[Formatter.BUILTIN],
            builtin_format_line_length=WIDTH,
            allow_remote_refs=False,
            strict_refs=True,
            use_annotated=True,
            field_constraints=True,
            use_schema_description=True,
            use_field_description=True,
            use_double_quotes=True,
            use_default_kwarg=True,
            collapse_root_models=True,
            strict_nullable=True,
            enum_field_as_literal=generator.LiteralType.All,
            base_class=f"{base.__module__}.{base.__name__}",
            field_extra_keys={LAYOUT_KEY},
            # Dates and addresses stay text, as pydantic would respell them.
            read_format_as_annotation=True,
            type_mappings=["string+binary=string"],
        )
    except generator.Error as error:
        raise CodegenError(f"{schema}: {error}") from None
    if not isinstance(source, str):
        raise CodegenError(f"{schema}: a schema that gives several modules is not supported")
    return source.rstrip() + "\n"


def _schema_module(schema: Schema, root: str) -> str:
    code = Code("The schema itself, which judges every document.")
    code.use("json", "loads as _loads")
    code.use("chemschema.runtime.json.judging", "Schema")
    code.use(".", "models")
    code.add("", f"ROOT = models.{root}")
    with code.block("SCHEMA = Schema(", ")"):
        code.add(f"{literal(schema.dialect)},")
        with code.block("_loads(", "),"):
            text = json.dumps(schema.files, indent=1)
            code.add(*(ascii(line) for line in text.split("\n")))
    return code.render()


def _facade(root: str, result: str, names: list[str]) -> str:
    code = Code("Typed models of the schema, with `read` and `dumps`.")
    stamp.check_first(code)
    code.use("chemschema.runtime", "pydantic_documents as _documents")
    code.use("chemschema.runtime", "source as _source")
    code.first_imports.append(f"from . import {SCHEMA_MODULE} as {SCHEMA_MODULE}")
    if result != root:
        code.use("typing", "Any as _Any")
    code.add("")
    with code.block("__all__ = [", "]"):
        exported = [*(code.use(".models", name) for name in names), "dumps", "read"]
        code.add(*(f'"{name}",' for name in sorted(exported)))
    code.add("", "")
    with code.block(f"def read(source: _source.SourceLike) -> {result}:"):
        code.doc("Read a path, bytes or a binary file. An error gives the path to the bad value.")
        code.add(f"return _documents.read({root}, source)")
    code.add("", "")
    with code.block(f"def dumps(document: {root}) -> bytes:"):
        code.doc("A document as UTF-8 JSON, with the members that were read or set.")
        code.add(f"return _documents.dumps(document, {root})")
    return code.render()
