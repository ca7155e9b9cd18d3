"""A generated package as the runtime sees it."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, cast

from .errors import ChemSchemaError
from .model import Field, Model
from .names import XML
from .node import Node, OpenEnum
from .parsing import Element, join_tag
from .values import Codec

if TYPE_CHECKING:
    from .reader import Reader
    from .writer import Writer

ReadFunction = Callable[[Element, "Reader"], Node]
WriteFunction = Callable[[object, "Writer", str, str], None]


class Binding:
    """The classes of one schema, with their readers, writers and namespaces."""

    def __init__(
        self,
        *,
        package: str,
        schema: tuple[str, str],
        namespace: str,
        prefixes: Mapping[str, str],
        roots: Mapping[str, type[Node]],
        models: Sequence[Model],
        open_content: bool = False,
        other_roots: Mapping[str, type[Node]] | None = None,
        root_values: Sequence[Field] = (),
        simple_types: Sequence[str] = (),
        any_content: type[Node] | None = None,
        unchecked: str = "",
        has_validator: bool = True,
        former_roots: Mapping[str, tuple[str, ...]] | None = None,
        former_values: Mapping[type[OpenEnum], Mapping[str, tuple[str, ...]]] | None = None,
    ) -> None:
        """`schema` is a package and a path in it. `prefixes[""]` is the default namespace.

        With `open_content`, unknown elements and attributes are allowed everywhere.
        `roots` are what `read` takes, and `other_roots` the remaining global elements.
        `root_values` describes those of both that have a default or may be nil.
        `simple_types` are the schema's named ones, as `{namespace}name`.
        `unchecked` says what validation misses; all facets, without `has_validator`.
        `former_roots` and `former_values` are by today's name, and are what `Field.was` is.
        """
        self.package = package
        self.namespace = namespace
        self.prefixes = prefixes
        self.roots = roots
        self.models = {model.cls: model for model in models}
        self.open_content = open_content
        self.other_roots = other_roots or {}
        self.all_roots = {**roots, **self.other_roots}
        self.root_values = {field.xml_name: field for field in root_values}
        self.simple_types = frozenset(simple_types)
        self.any_content = any_content
        self.unchecked = unchecked
        self.has_validator = has_validator
        self.former_roots = former_roots or {}
        self.former_values = former_values or {}
        self._schema = schema

    def __reduce__(self) -> tuple[object, ...]:
        return binding_of, (next(iter(self.models)),)

    @property
    def schema_path(self) -> str:
        package, path = self._schema
        return os.path.join(next(iter(import_module(package).__path__)), *path.split("/"))

    @cached_property
    def readers(self) -> Mapping[type[Node], ReadFunction]:
        readers = import_module(f"{self.package}.readers").READERS
        return cast("Mapping[type[Node], ReadFunction]", readers)

    @cached_property
    def writers(self) -> Mapping[type[Node], WriteFunction]:
        writers = import_module(f"{self.package}.writers").WRITERS
        return cast("Mapping[type[Node], WriteFunction]", writers)

    def successors(self, enum: type[OpenEnum]) -> Mapping[str, OpenEnum]:
        """The member that each renamed value of an enumeration has become."""
        declared = self.former_values.get(enum, {})
        return {old: enum(value) for value, was in declared.items() for old in was}

    def model_of(self, cls: type[Node]) -> Model:
        """The model of a generated class, or of a user's subclass of one."""
        for base in cls.__mro__:
            if base in self.models:
                return self.models[base]
        raise ChemSchemaError(f"{cls.__name__} is not a class of {self.package}")

    def root_name(self, document: Node) -> str:
        """The XML name of a document's root; `{namespace}name` if the schema lacks it."""
        envelope = document.xml_extras and document.xml_extras.envelope
        if (
            envelope
            and envelope.root
            and (envelope.root in self.all_roots or is_undeclared(envelope.root))
        ):
            return envelope.root
        for base in type(document).__mro__:
            for name, cls in self.all_roots.items():
                if cls is base:
                    return name
        roots = " or ".join(cls.__name__ for cls in self.roots.values()) or "one that was read"
        raise ChemSchemaError(f"a {type(document).__name__} is not a whole document, as {roots} is")

    def root_base(self, cls: type[Node]) -> type[Node]:
        """The class whose subclasses xsi:type may choose for a root.

        Roots that share a type each have a subclass of it, which adds nothing.
        """
        model, base = self.models[cls], self.models.get(cast("type[Node]", cls.__base__))
        adds_nothing = base and not model.type_name and len(model.fields) == len(base.fields)
        return base.cls if base and adds_nothing else cls

    def declared_class(self, document: Node) -> type[Node]:
        """The class that the schema declares where a document's root stands."""
        cls = self.all_roots.get(self.root_name(document))
        if cls is None:
            return Node
        return cls if isinstance(document, cls) else self.root_base(cls)

    def dialect(self, namespace: str | None = None) -> Dialect:
        """The names in a document whose root is in `namespace`; by default the schema's own."""
        return _dialect(self, self.namespace if namespace is None else namespace)


class Dialect:
    """A binding's names as one document spells them.

    Documents of another version, or with no namespace, differ from the schema in the root's
    namespace and in the namespaces that start with it.
    """

    def __init__(self, binding: Binding, namespace: str) -> None:
        own = binding.namespace
        self.namespace = namespace
        self.prefixes = {"xml": XML}
        self.prefixes[""] = "" if own else namespace
        for prefix, uri in binding.prefixes.items():
            moves = uri == own or (own and namespace and uri.startswith(own + "/"))
            self.prefixes[prefix] = namespace + uri[len(own) :] if moves else uri
        self.tags = {name: self.tag(name) for name in binding.all_roots}
        """For generated readers: lxml's tag for each element name."""
        for model in binding.models.values():
            for field in model.fields:
                if field.kind == "element" and field.xml_name not in self.tags:
                    self.tags[field.xml_name] = self.tag(field.xml_name)
        self.child_tags = {
            cls: tuple(self.tags[f.xml_name] for f in model.fields if f.kind == "element")
            for cls, model in binding.models.items()
        }
        """The same for each class, in the order of its fields."""
        self.roots = {self.tags[name]: name for name in reversed(binding.all_roots)}
        self.has_names = any(
            isinstance(field.type, Codec) and field.type.has_names
            for model in binding.models.values()
            for field in model.fields
        )
        self.types = {
            self.tag(model.type_name): model for model in binding.models.values() if model.type_name
        }
        self._fields: dict[Model, tuple[dict[str, Field], dict[str, Field]]] = {}

    def tag(self, name: str) -> str:
        prefix, _, local = name.rpartition(":")
        return join_tag(self.prefixes[prefix], local)

    def attribute_key(self, name: str) -> str:
        return self.tag(name) if ":" in name else name

    def fields(self, model: Model) -> tuple[dict[str, Field], dict[str, Field]]:
        """A model's elements by tag, and its attributes by key."""
        cached = self._fields.get(model)
        if cached is None:
            elements = [field for field in model.fields if field.kind == "element"]
            cached = self._fields[model] = (
                {self.tags[field.xml_name]: field for field in reversed(elements)},
                {self.attribute_key(field.xml_name): field for field in model.attributes},
            )
        return cached


_dialect = lru_cache(maxsize=32)(Dialect)


def is_undeclared(root_name: str) -> bool:
    """Whether a root is known only by its xsi:type."""
    return root_name.startswith("{")


_bindings: dict[type[Node], Binding] = {}


def binding_of(cls: type[Node]) -> Binding:
    """The binding that a generated class belongs to."""
    if cls not in _bindings:
        _bindings[cls] = _find_binding(cls)
    return _bindings[cls]


def _find_binding(cls: type[Node]) -> Binding:
    generated = [base for base in cls.__mro__ if Node in base.__bases__]
    package, separator, _ = (
        generated[0].__module__.rpartition(".classes.") if generated else ("",) * 3
    )
    if not separator:
        raise ChemSchemaError(f"{cls.__name__} is not a generated class")
    return cast("Binding", import_module(f"{package}.binding").BINDING)
