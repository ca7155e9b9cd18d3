"""What the top level and the command line need from each format.

A format's `format.py` is imported by `read`, so it imports its heavier modules only inside
the methods that use them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, BinaryIO, Generic, NoReturn, TypeVar, cast

from ..runtime.binding import Binding, binding_of
from ..runtime.errors import ChemSchemaError
from ..runtime.node import Node
from ..runtime.parsing import ParsedXml
from ..runtime.problems import Problem, in_line_order
from ..runtime.reading import loading
from ..runtime.reading.places import Finding
from ..runtime.text.decoding import Text
from .common.bindings import SchemaMismatchError, original, view

if TYPE_CHECKING:
    from pathlib import Path

    import numpy as np
    import pyarrow as pa
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

    from .common.subjects import Criterion, Rows, Subject

D = TypeVar("D")
N = TypeVar("N", bound=Node)

# On the command line, --temperature selects rows, which is something else.
_SHORT_FLAGS = {"temperature": "-T"}


class OptionError(ChemSchemaError):
    """An option or a selection cannot apply to this format or kind of table."""


@dataclass(frozen=True, slots=True)
class Evaluation:
    """What `chemschema evaluate` was asked for."""

    choice: tuple[str, ...]
    """Which equations or species, by number from 1 or by name. Empty means: list them."""
    variables: Mapping[str, NDArray[np.float64]]
    """Values by symbol, such as `T`. Where one is missing, the format takes its valid range."""
    definitions: tuple[Path, ...] = ()
    """Local files, or folders of them, that define a user's own equations."""


class Format(ABC, Generic[D]):
    name: str
    """As in `from chemschema import thermoml`."""
    title: str
    suffix: str
    """The file ending of what `dumps` gives."""
    table_kinds: tuple[str, ...]
    """The first is the default."""
    options: Mapping[str, tuple[str, ...]] = {}
    """The further keyword arguments that `table`, `plot` and `export` take, by method.

    A format with a `plot_file` of its own takes those of `plot` there too.
    """

    def prepared(self, document: D) -> D:
        """A user's document as the other methods must get it."""
        return document

    @abstractmethod
    def json_schema(self) -> dict[str, object]: ...

    @abstractmethod
    def summary(self, document: D) -> dict[str, str]:
        """The lines of `chemschema info`, by label."""

    @abstractmethod
    def table(self, document: D, kind: str) -> pa.Table:
        """The same columns for every document. `kind` is one of `table_kinds`."""

    @abstractmethod
    def subjects(self, document: D, kind: str, table: pa.Table) -> list[Subject]:
        """What each row of a document's table is about, for selection."""

    def criteria(self, kind: str) -> Collection[Criterion]:
        """What rows of this kind can be selected by."""
        return ("compound", "property", "temperature", "pressure", "DOI", "experiment type")

    def has_one_compound(self, kind: str) -> bool:
        """Whether no row has several, so that of several wanted compounds any one must do."""
        return False

    def stored_gaps(self, kind: str) -> Mapping[Criterion, str | None]:
        """Where a stored table knows less than its files: all that it knows, or None if nothing."""
        return {}

    def measures(self, kind: str, table: pa.Table) -> Mapping[Criterion, NDArray[np.float64]]:
        """Numbers of each row for selection, NaN where unknown; faster than `subjects`.

        Temperature and pressure may be among them, in the units of `Subject`. For rows that
        span a range there are two columns, the least and the most.
        """
        return {}

    def stored_subjects(self, kind: str, table: pa.Table) -> list[Subject]:
        """`subjects` from a stored table of many files, without their documents."""
        raise OptionError(
            f"a stored table of {self.title} cannot be selected from by name; give the files"
        )

    def deciding_columns(self, kind: str) -> Mapping[Criterion, Collection[str]]:
        """By criterion, the columns that `measures` or `stored_subjects` need to tell it.

        Only these are read from a stored table, and the others are null. A criterion that is
        not listed needs all.
        """
        return {}

    def stored_identified(self, table: pa.Table) -> pa.Table:
        """A stored table as `identify` would have made it, for a format with that option."""
        raise OptionError(f"--identify does not apply to a stored table of {self.title}")

    def has_same_rows(self, stored_kind: str, kind: str) -> bool:
        """Whether `stored_as` gives one row for each row. If not, it gets whole systems."""
        return stored_kind == kind

    def stored_as(self, stored_kind: str, table: pa.Table, kind: str) -> pa.Table:
        """Rows of a stored table as another kind. One file's rows are not split over calls."""
        raise OptionError(
            f"this is a table of the kind {stored_kind!r}, which cannot give one of the kind"
            f" {kind!r}; give the {self.title} files"
        )

    @abstractmethod
    def plot(self, document: D, figure: Figure) -> None:
        """Draw the picture that the field expects, or raise if there is nothing to draw."""

    def plot_file(self, document: D, path: Path, figure: Figure) -> None:
        """The same, for a format that keeps hints on plotting in a file beside the document."""
        self.plot(document, figure)

    def plot_table(self, kind: str, table: pa.Table, figure: Figure) -> None:
        """Draw the rows of many files, which the column `source_file` tells apart."""
        raise ChemSchemaError(f"{self.title} is drawn one whole file at a time")

    def checked_options(self, method: str, given: Mapping[str, object]) -> dict[str, object]:
        """Those that are set. It is an error to set one that this format would ignore."""
        chosen = {name: v for name, v in given.items() if v is not None and v is not False}
        for name in chosen:
            if name not in self.options.get(method, ()):
                flag = _SHORT_FLAGS.get(name) or "--" + name.replace("_", "-")
                raise OptionError(f"{flag} (in Python, {name}=) does not apply to {self.title}")
        return chosen

    def check_lte(self, kind: str, lte: float | None, hyperfine: str | None) -> None:
        """For a format whose tables have these options: raise if their values cannot apply."""
        raise OptionError(f"--lte does not apply to {self.title}")

    def pint_unit(self, text: str) -> str:
        """A unit as this format's tables spell it, as pint does. Raises if it is unknown."""
        raise ChemSchemaError(f"the unit {text!r} of {self.title} is not known")

    def table_kind(self, kind: str | None) -> str:
        """The kind that a user asked for, or the default."""
        if kind is not None and kind not in self.table_kinds:
            kinds = ", ".join(self.table_kinds)
            raise ChemSchemaError(f"{self.title} has no table of kind {kind!r}; it has {kinds}")
        return kind or self.table_kinds[0]

    def stream_table(
        self, open_file: Callable[[], BinaryIO], name: str, kind: str
    ) -> Iterator[Rows] | Iterator[pa.RecordBatch] | None:
        """A table in parts and in little memory; at least one part, even if it is empty."""
        return None

    def export(self, document: D, suffix: str) -> bytes | None:
        """A document in a foreign format such as `.yaml` or `.bib`, where there is one."""
        return None

    def evaluate(self, document: D, request: Evaluation) -> pa.Table:
        """The table that `chemschema evaluate` prints."""
        raise ChemSchemaError(f"{self.title} documents have nothing to evaluate")


class TextFormat(Format[D]):
    """A format with a parser and a writer of its own. XML has those of its binding."""

    @abstractmethod
    def dumps(self, document: D) -> bytes: ...

    @abstractmethod
    def to_json(self, document: D) -> str: ...

    @abstractmethod
    def load(self, text: Text, *, thorough: bool) -> tuple[D, list[Problem]]:
        """A document and the problems met, with `text.repairs`; if `thorough`, the rules' too."""

    @abstractmethod
    def load_json(self, text: Text, *, thorough: bool) -> tuple[D, list[Problem]]:
        """The same from what `to_json` gave."""


class XmlFormat(Format[N]):
    suffix = ".xml"
    binding: Binding
    json_order_key: str | None = None
    """The key under which other programs' JSON lists an object's children in order."""
    json_remark_keys: tuple[str, ...] = ()
    """Members of other programs' JSON that are no elements, and are kept as comments."""

    adjusts_by_root = False
    """Whether `adjust` needs only the root and its comments, which `iter_read` can give it."""

    def prepared(self, document: N) -> N:
        return cast("N", view(document, *self.binding.roots.values()))

    @abstractmethod
    def findings(self, document: N) -> Iterable[Finding]:
        """The rules that a schema cannot state."""

    def check_root(self, parsed: ParsedXml) -> None:
        """Raise a ReadError for a version that cannot be read."""

    def refuse_foreign(self, parsed: ParsedXml) -> None:
        """Raise a ReadError if one of the entry's `foreign_roots` is a server's error reply."""

    def adjust(self, document: N, problems: list[Problem]) -> list[Problem]:
        """Drop or soften what the schema faults and the format allows."""
        return problems

    def load(
        self, parsed: ParsedXml, *, thorough: bool, binding: Binding | None = None
    ) -> tuple[N, list[Problem]]:
        """`binding` may be one that a user generated from a changed schema."""
        binding = binding or self.binding
        self.check_root(parsed)
        loaded = loading.load(binding, parsed, thorough=thorough)
        document = cast("N", loaded.document)
        seen = self.prepared(document)
        problems = self.adjust(seen, loaded.problems)
        if thorough:
            findings = (_placed(finding, document) for finding in self.findings(seen))
            rule_problems = loaded.places.locate(findings, binding, document)
            problems = in_line_order(problems + rule_problems)
        return document, problems

    def read_tree(
        self, parsed: ParsedXml, *, thorough: bool, binding: Binding | None = None
    ) -> tuple[N, list[Problem]]:
        """`load`. But plain reading loses nothing, so a schema that the rules fail on may do it."""
        try:
            return self.load(parsed, thorough=thorough, binding=binding)
        except SchemaMismatchError:
            if thorough or binding is None:
                raise
        loaded = loading.load(binding, parsed)
        return cast("N", loaded.document), loaded.problems

    def judge(self, binding: Binding, root: ParsedXml, problems: list[Problem]) -> list[Problem]:
        """What `load` makes of the problems in a part of a file, of which it has only the root."""
        self.check_root(root)
        if not self.adjusts_by_root:
            return problems
        return self.adjust(self.prepared(cast("N", loading.load(binding, root).document)), problems)

    def json_schema(self) -> dict[str, object]:
        from ..runtime.json import json_schema

        return json_schema(self.binding)


class OwnFormat(XmlFormat[Node]):
    """A user's own schema, which has no rules, tables or pictures."""

    table_kinds = ("none",)

    def __init__(self, binding: Binding) -> None:
        self.binding = binding
        self.name = self.title = binding.package

    def prepared(self, document: Node) -> Node:
        return document

    def findings(self, document: Node) -> Iterable[Finding]:
        return ()

    def summary(self, document: Node) -> dict[str, str]:
        return {"Root": self.binding.root_name(document)}

    def table(self, document: Node, kind: str) -> pa.Table:
        self._refuse(document)

    def subjects(self, document: Node, kind: str, table: pa.Table) -> list[Subject]:
        self._refuse(document)

    def plot(self, document: Node, figure: Figure) -> None:
        self._refuse(document)

    def _refuse(self, document: Node) -> NoReturn:
        raise ChemSchemaError(f"a {type(document).__name__} is not in one of the known formats")


def _placed(finding: Finding, document: Node) -> Finding:
    """At the user's own object, which is what has a line."""
    node = original(finding.node)
    if node is finding.node and binding_of(type(node)) is not binding_of(type(document)):
        return finding._replace(node=document, field=None)
    return finding._replace(node=node)
