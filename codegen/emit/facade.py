"""A package's `__init__`: its classes, and functions typed to its roots."""

from __future__ import annotations

from collections.abc import Iterable

from ..definitions import ClassDef, Package
from . import stamp
from .code import Code, Target, literal

_READ = "Read XML or JSON: a path, bytes or a binary file. Problems warn, or raise if strict."
_SOURCE = "source: SourceLike, *, strict: bool = False"


def emit(package: Package, target: Target) -> str:
    code = Code(
        "Typed bindings: the schema's classes, with `read`, `dumps`, `write` and `validate`."
    )
    names = [code.use(".classes", d.name) for part in package.modules().values() for d in part]
    code.use(target.runtime("", 0).removesuffix("."), "documents as _documents")
    code.use(target.runtime("files", 0), "Target as _Target")
    code.use(target.runtime("problems", 0), "Problem")
    code.use(target.runtime("source", 0), "SourceLike")
    code.use(target.runtime("node", 0), "Node")
    code.use(".binding", "BINDING")
    if package.all_roots:
        code.use("typing", "cast")
    names += ["read", "iter_read", "dumps", "write", "validate"]
    if not target.bundled:
        names.append("read_any")
    code.add("")
    with code.block("__all__ = [", "]"):
        code.add(*(f"{literal(name)}," for name in sorted(names)))
    document = root = _union(package, package.roots.values())
    if target.bundled:
        read = f"return cast({literal(root)}, _documents.read(BINDING, source, strict=strict))"
        _function(code, f"read({_SOURCE}) -> {root}", _READ, read)
    else:
        stamp.check_first(code)
        document = _emit_reading(code, package, target, root)
    _emit_iter_read(code, target)
    _function(
        code,
        "dumps(document: Node, *, reformat: bool = False, name: str | None = None) -> bytes",
        "A document as UTF-8 XML: as it was read but for edits, or with `reformat` afresh."
        "\n\nA part gives its element alone, whose `name` it may need.",
        "return _documents.dumps(document, reformat=reformat, name=name)",
    )
    _function(
        code,
        f"write(document: {document}, path: _Target, *, strict: bool = False,"
        " reformat: bool = False) -> None",
        "Validate a document, then replace the file in one step.",
        "_documents.write(document, path, strict=strict, reformat=reformat)",
    )
    unchecked = f"\n\nIt cannot check {package.unchecked}." if package.unchecked else ""
    _function(
        code,
        "validate(source: SourceLike | Node) -> list[Problem]",
        f"Every way in which a file, a document or a part departs from the schema.{unchecked}",
        "return _documents.validate(BINDING, source)",
    )
    return code.render()


def _emit_iter_read(code: Code, target: Target) -> None:
    code.use(target.runtime("node", 0), "Node")
    code.use("typing", "TypeVar as _TypeVar")
    code.use("collections.abc", "Iterator as _Iterator")
    code.add("", "", '_Part = _TypeVar("_Part", bound=Node)', "", "")
    with code.block("def iter_read(source: SourceLike, cls: type[_Part]) -> _Iterator[_Part]:"):
        code.doc("Yield the objects of one class from a file of any size, in the file's order.")
        code.add(f"from {target.runtime('', 0).removesuffix('.')} import streaming", "")
        code.add("return streaming.iter_read(BINDING, source, cls)")


def _emit_reading(code: Code, package: Package, target: Target, root: str) -> str:
    """Returns the type of any document."""
    code.use("typing", "TypeVar as _TypeVar")
    code.use("typing", "overload")
    code.add("", '_Root = _TypeVar("_Root", bound=Node)')
    document = _union(package, package.all_roots.values())
    if document != root:
        code.add(f"_Document = {document}")
        document = "_Document"
    code.add("", "", "@overload", f"def read({_SOURCE}, root: None = None) -> {root}: ...")
    code.add("@overload", f"def read({_SOURCE}, root: type[_Root]) -> _Root: ...")
    with code.block(f"def read({_SOURCE}, root: type[Node] | None = None) -> Node:"):
        code.doc(f"{_READ}\n\nFor a document of another global element, give its class as `root`.")
        code.add("return _documents.read(BINDING, source, strict=strict, root=root)")
    read = "_documents.read(BINDING, source, strict=strict, root=Node)"
    _function(
        code,
        f"read_any({_SOURCE}) -> {document}",
        "Like `read`, for a document with any of the schema's global elements as its root.",
        f"return {read}" if document == "Node" else f"return cast({literal(document)}, {read})",
    )
    return document


def _function(code: Code, signature: str, doc: str, body: str) -> None:
    code.add("", "")
    with code.block(f"def {signature}:"):
        code.doc(doc)
        code.add(body)


def _union(package: Package, roots: Iterable[ClassDef]) -> str:
    """The roots, and the types that they share where xsi:type may choose another subclass."""
    classes = list(roots)
    extended = {cls.base for cls in package.classes if cls.type_name}
    shared = [cls.base for cls in classes if cls.anonymous and not cls.own_fields]
    classes += [base for base in shared if base and base in extended]
    return " | ".join(dict.fromkeys(cls.name for cls in classes)) or "Node"
