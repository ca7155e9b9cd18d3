"""What all views share."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, ClassVar, Self, SupportsIndex, TypeVar, cast

from ....runtime.errors import ChemSchemaError
from ....runtime.model import Field
from ....runtime.node import Node

T = TypeVar("T")


class SchemaMismatchError(ChemSchemaError):
    """The schema of a user's bindings lacks, or has changed, something that this work needs."""


class View:
    """Marks the classes that stand for a user's. They add the slots that are declared here."""

    __slots__ = ()

    view_added: ClassVar[tuple[Field, ...]]
    """The user's fields that the bundled class lacks."""

    if TYPE_CHECKING:

        @property
        def view_target(self) -> Node: ...
        @property
        def view_held(self) -> dict[str, Any]:
            """The views of its children, which must last as long as it does."""


CONVERTED_FROM = "converted from"
"""In `view_held`, for the view of a copy in the format's units: the user's own object."""


def original(node: T) -> T:
    """The user's own object for a view, and anything else as it is.

    It is typed as the bundled class, which has the same fields.
    """
    if isinstance(node, View):
        return cast("T", node.view_held.get(CONVERTED_FROM, node.view_target))
    return node


def is_converted(node: object) -> bool:
    """Whether this shows a user's object in the format's units, and so cannot be written to."""
    return isinstance(node, View) and CONVERTED_FROM in node.view_held


class LiveList(list[Any]):
    """A field's values as extensions see them. Each change is stored in the user's object."""

    __slots__ = ("_store",)

    def __init__(self, values: Iterable[Any], store: Callable[[list[Any]], list[Any]]) -> None:
        """`store` takes the new values, and gives them as they are then seen."""
        super().__init__(values)
        self._store = store

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)

    def _change(self, method: Callable[..., T], *arguments: Any, **options: Any) -> T:
        changed = list(self)
        result = method(changed, *arguments, **options)
        super().__setitem__(slice(None), self._store(changed))
        return result

    def append(self, value: Any) -> None:
        self._change(list.append, value)

    def extend(self, values: Iterable[Any]) -> None:
        self._change(list.extend, values)

    def insert(self, index: SupportsIndex, value: Any) -> None:
        self._change(list.insert, index, value)

    def remove(self, value: Any) -> None:
        self._change(list.remove, value)

    def pop(self, index: SupportsIndex = -1) -> Any:
        return self._change(list.pop, index)

    def clear(self) -> None:
        self._change(list.clear)

    def reverse(self) -> None:
        self._change(list.reverse)

    def sort(self, **options: Any) -> None:
        self._change(list.sort, **options)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._change(list.__setitem__, index, value)

    def __delitem__(self, index: Any) -> None:
        self._change(list.__delitem__, index)

    def __iadd__(self, values: Iterable[Any]) -> Self:  # type: ignore[misc]
        self.extend(values)
        return self

    def __imul__(self, count: SupportsIndex) -> Self:
        self._change(list.__imul__, count)
        return self
