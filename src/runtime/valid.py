"""The annotation that has pydantic enforce a schema in full."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, TypeAlias, TypeVar

if TYPE_CHECKING:
    from pydantic import GetCoreSchemaHandler
    from pydantic_core import CoreSchema

T = TypeVar("T")


class _MeetsItsSchema:
    def __get_pydantic_core_schema__(
        self, source: object, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        from .json.enforcing import enforced

        return handler(enforced(source))

    def __repr__(self) -> str:
        return "Valid"


Valid: TypeAlias = Annotated[T, _MeetsItsSchema()]
"""`Valid[T]` is `T` to type checkers. pydantic takes for it only what the schema accepts.

`T` is a generated class, of a document or a part, or a list, dict or union of such.
"""
