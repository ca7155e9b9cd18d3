"""Keeps the class names of an earlier package, which datamodel-code-generator would deal anew."""

from __future__ import annotations

import ast
from collections import deque
from itertools import count
from string import digits

Uses = dict[str, dict[str, list[str]]]
"""By class and field, the classes that the field's type names. The bases count as a field."""


def defined_names(source: str) -> list[str]:
    return [node.name for node in ast.parse(source).body if isinstance(node, ast.ClassDef)]


def with_earlier_names(source: str, earlier: str, root: str) -> str:
    """A class keeps the name of the one that stood at its place. A newcomer gives way."""
    try:
        old = _uses(earlier)
    except SyntaxError:
        return source
    new = _uses(source)
    kept = _paired(old, new, root)
    taken = {*kept.values(), *(name for name in new if name not in kept)}
    for name in (name for name in new if name not in kept and name in kept.values()):
        free = (f"{name.rstrip(digits)}{number}" for number in count(1))
        kept[name] = next(each for each in free if each not in taken)
        taken.add(kept[name])
    return _renamed(source, kept)


def _uses(source: str) -> Uses:
    classes = [node for node in ast.parse(source).body if isinstance(node, ast.ClassDef)]
    known = {node.name for node in classes}

    def named(*expressions: ast.expr) -> list[str]:
        nodes = (node for each in expressions for node in ast.walk(each))
        return [node.id for node in nodes if isinstance(node, ast.Name) and node.id in known]

    return {
        node.name: {"": named(*node.bases)}
        | {
            ast.unparse(field.target): named(field.annotation)
            for field in node.body
            if isinstance(field, ast.AnnAssign)
        }
        for node in classes
    }


def _paired(old: Uses, new: Uses, root: str) -> dict[str, str]:
    """The earlier name by the present one, from walking both packages down from the root."""
    kept: dict[str, str] = {}
    pending = deque([(root, root)] if root in old and root in new else [])
    while pending:
        now, before = pending.popleft()
        if now in kept or before in kept.values():
            continue
        kept[now] = before
        for field, classes in new[now].items():
            others = old[before].get(field, [])
            if len(classes) == len(others):
                pairs = zip(classes, others, strict=True)
                # Another stem is a new name that the schema gives, not a number that has moved.
                pending += (pair for pair in pairs if _stem(pair[0]) == _stem(pair[1]))
    return kept


def _stem(name: str) -> str:
    return name.rstrip(digits).removesuffix("Model")


def _renamed(source: str, names: dict[str, str]) -> str:
    places: list[tuple[int, int, str]] = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ClassDef):
            places.append((node.lineno, node.col_offset + len("class "), node.name))
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            places.append((node.lineno, node.col_offset, node.id))
    lines = source.encode().split(b"\n")
    for number, start, name in sorted(places, reverse=True):
        line, end = lines[number - 1], start + len(name.encode())
        lines[number - 1] = line[:start] + names.get(name, name).encode() + line[end:]
    return b"\n".join(lines).decode()
