"""The pydantic models that a JSON Schema gives, read from their source code."""

from __future__ import annotations

import ast
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from ...json_schema import standalone_files


class Attribute(NamedTuple):
    name: str
    annotation: ast.expr

    @property
    def type(self) -> str:
        return ast.unparse(self.annotation)


class Models:
    def __init__(self, schema: Path) -> None:
        files = standalone_files(schema)
        self._classes: dict[str, dict[str, Attribute]] = {}
        """The attributes of each class, by their names in JSON."""
        for node in ast.parse(files["models.py"]).body:
            if isinstance(node, ast.ClassDef):
                self._add(node)
        facade = ast.parse(files["__init__.py"]).body
        self.root = next(n.returns for n in facade if isinstance(n, ast.FunctionDef) and n.returns)

    def attribute(self, cls: str, member: str) -> Attribute | None:
        return self._classes.get(cls, {}).get(member)

    def class_with(self, annotation: ast.expr | None, members: Collection[str]) -> str:
        """Of the classes that a type mentions, the one for an object with these members."""
        names = self._mentioned(annotation)
        for name in names:
            if members and self._classes[name].keys() == set(members):
                return name
            if root := self.attribute(name, "root"):
                names += [each for each in self._mentioned(root.annotation) if each not in names]
        return ""

    def outline(self, attribute: Attribute) -> str:
        """Its type but for the names of classes and the listed values, which are told elsewhere."""
        return ast.unparse(_Outline(self._classes).visit(ast.parse(attribute.type)))

    def _mentioned(self, annotation: ast.expr | None) -> list[str]:
        nodes = ast.walk(annotation) if annotation else ()
        return [n.id for n in nodes if isinstance(n, ast.Name) and n.id in self._classes]

    def _add(self, node: ast.ClassDef) -> None:
        own: dict[str, Attribute] = {}
        for base in node.bases:
            own |= self._classes.get(ast.unparse(base), {})
        for line in node.body:
            if isinstance(line, ast.AnnAssign) and isinstance(line.target, ast.Name):
                keywords = (n for n in ast.walk(line) if isinstance(n, ast.keyword))
                aliases = [ast.literal_eval(n.value) for n in keywords if n.arg == "alias"]
                name = line.target.id
                if not name.startswith("__"):
                    own[aliases[0] if aliases else name] = Attribute(
                        name, _Plain().visit(line.annotation)
                    )
        self._classes[node.name] = own


class _Plain(ast.NodeTransformer):
    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        is_annotated = ast.unparse(node.value) == "Annotated"
        if is_annotated and isinstance(node.slice, ast.Tuple):
            annotated: ast.AST = self.visit(node.slice.elts[0])
            return annotated
        return self.generic_visit(node)


class _Outline(ast.NodeTransformer):
    def __init__(self, classes: Collection[str]) -> None:
        self._classes = classes

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Name("Model") if node.id in self._classes else node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        return node.value if ast.unparse(node.value) == "Literal" else self.generic_visit(node)
