"""A data group with its columns, and the conditions that hold for its points."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ....generated.rkd.classes import DataGroup
from ....runtime.pickling import opens_old_pickles
from .series import Series

GroupRole: TypeAlias = Literal["measured", "history", "other"]


@opens_old_pickles
@dataclass(slots=True, eq=False)
class Block:
    """A data group."""

    source: DataGroup
    name: str
    """The group's id, made unique."""
    columns: list[Series]
    by_id: dict[str, Series]
    """Without ids that several properties claim."""
    is_regular: bool = False
    """Whether each point has just the cells of `by_id`, in that order."""
    role: GroupRole = "other"
    conditions: dict[str, Series] = field(default_factory=dict)
    """By name, the common ones included."""
    mixture: list[Series] = field(default_factory=list)
    errors: dict[Series, list[Series]] = field(default_factory=dict)
    """The uncertainties and standard deviations of each column and common property."""

    def __len__(self) -> int:
        return len(self.source.data_point)

    def column(self, *wanted: str) -> Series | None:
        """The first column with the first of these names that occurs."""
        return next((s for name in wanted for s in self.columns if s.name == name), None)

    @property
    def coordinate(self) -> Series | None:
        return self.column("time", "distance", "length")
