"""The one way in which extensions meet classes that a user generated.

Extensions are written against the bundled classes. A public function takes a `Node` and starts
with `view`. A bundled object is its own view. The view of a user's object is an instance of the
bundled class which holds no data: its fields read and write the user's object. So `isinstance`,
enumeration members and constructors work as usual, and the type checker refuses code that forgets
the call. What is handed back to the user goes through `original`.
"""

from __future__ import annotations

from types import ModuleType
from typing import Any, TypeVar, cast, overload

from ....runtime.binding import Binding, binding_of
from ....runtime.errors import ChemSchemaError
from ....runtime.model import Model
from ....runtime.node import Node
from .base import SchemaMismatchError, View, is_converted, original
from .pairing import is_variant, pairing, root_names
from .views import adopted, in_format_units, view_as

__all__ = [
    "SchemaMismatchError",
    "added_fields",
    "in_bindings",
    "is_converted",
    "is_variant",
    "models_for",
    "original",
    "package_binding",
    "root_names",
    "view",
]

A = TypeVar("A", bound=Node)
B = TypeVar("B", bound=Node)
C = TypeVar("C", bound=Node)
D = TypeVar("D", bound=Node)


@overload
def view(node: object, a: type[A], /) -> A: ...
@overload
def view(node: object, a: type[A], b: type[B], /) -> A | B: ...
@overload
def view(node: object, a: type[A], b: type[B], c: type[C], /) -> A | B | C: ...
@overload
def view(node: object, a: type[A], b: type[B], c: type[C], d: type[D], /) -> A | B | C | D: ...
@overload
def view(node: object, /, *classes: type[Node]) -> Any: ...
def view(node: object, /, *classes: type[Node]) -> Any:
    """An object of any bindings as one of these bundled classes. Anything else raises."""
    if isinstance(node, classes):
        return node
    own = original(node)
    if isinstance(own, Node):
        theirs, ours = binding_of(type(own)), binding_of(classes[0])
        if theirs is not ours:
            pairs = pairing(theirs, ours)
            for cls in pairs.bundled_for(type(own)):
                if issubclass(cls, classes):
                    return in_format_units(view_as(own, cls, pairs), pairs)
    expected = " or ".join(dict.fromkeys(cls.__name__ for cls in classes))
    given = type(node).__name__
    if given in expected.split():
        given += f" of {binding_of(type(cast('Node', own))).package}, which is another format"
    article = "an" if expected[0] in "AEIOUX" else "a"
    raise ChemSchemaError(f"expected {article} {expected}, not {given}")


def in_bindings(document: A, bindings: object) -> A:
    """A new bundled document as the view of one in a user's classes.

    `bindings` is a generated package or an object of one. With None, nothing changes.
    """
    ours = binding_of(type(document))
    theirs = ours if bindings is None else package_binding(bindings)
    if theirs is ours:
        return document
    pairs = pairing(theirs, ours)
    root = pairs.root_for(type(document))
    if root is None:
        name = ours.root_name(document)
        raise SchemaMismatchError(f"the schema of {theirs.package} lacks the format's root {name}")
    return view_as(adopted(document, root, pairs), type(document), pairs)


def models_for(cls: type[Node], bindings: object) -> list[Model]:
    """What stands for a bundled class in the user's schema, with the values that it adds.

    `bindings` is as in `in_bindings`. The official schemas have several classes for some of ours.
    """
    ours = binding_of(cls)
    theirs = ours if bindings is None else package_binding(bindings)
    if theirs is ours:
        return [ours.model_of(cls)]
    return [theirs.models[own] for own in pairing(theirs, ours).own_for(cls)]


def added_fields(node: Node) -> dict[str, object]:
    """The fields that only the user's schema has, and that are set, with the user's own objects."""
    if not isinstance(node, View):
        return {}
    held = ((field.name, getattr(original(node), field.name)) for field in node.view_added)
    return {name: value for name, value in held if value is not None and value != []}


def package_binding(bindings: object) -> Binding:
    """Of a generated package, or of an object of one."""
    if isinstance(bindings, Node):
        return binding_of(type(original(bindings)))
    if isinstance(bindings, ModuleType):
        held = (each for each in vars(bindings).values() if isinstance(each, type))
        if generated := next((c for c in held if issubclass(c, Node) and c is not Node), None):
            return binding_of(generated)
    kind = type(bindings).__name__
    raise ChemSchemaError(f"bindings: expected an imported package that you generated, not {kind}")
