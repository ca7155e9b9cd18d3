"""Keeps the class names of an earlier package, which datamodel-code-generator would deal anew."""

from __future__ import annotations

import ast
from collections import deque
from itertools import count
from string import digits

Uses = dict[str, dict[str, list[str]]]
"""By class and field, the classes that the field's type names. The bases count as a field."""


def defined_names(source: str) -> list[str]:
    return [*_uses(source), *_aliases(source)]


def with_earlier_names(source: str, earlier: str, root: str) -> str:
    """A class keeps the name of the one that stood at its place. A newcomer gives way.

    Where several have become one, the other names stay as aliases.
    """
    try:
        old = _uses(earlier)
    except SyntaxError:
        return source
    new = _uses(source)
    successors = _successors(old, new, root)
    for alias, name in _aliases(earlier).items():
        if name in successors:
            successors[alias] = successors[name]
    kept: dict[str, str] = {}
    for before, now in successors.items():
        kept.setdefault(now, before)
    taken = {*successors, *(name for name in new if name not in kept)}
    for name in (name for name in new if name not in kept and name in successors):
        free = (f"{name.rstrip(digits)}{number}" for number in count(1))
        kept[name] = next(each for each in free if each not in taken)
        taken.add(kept[name])
    aliases = [f"{name} = {kept[now]}\n" for name, now in successors.items() if name != kept[now]]
    return "".join([_renamed(source, kept), "\n\n" if aliases else "", *sorted(aliases)])


def _aliases(source: str) -> dict[str, str]:
    statements = (node for node in ast.parse(source).body if isinstance(node, ast.Assign))
    return {ast.unparse(node.targets[0]): ast.unparse(node.value) for node in statements}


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


def _successors(old: Uses, new: Uses, root: str) -> dict[str, str]:
    """The present name by the earlier one, from walking both packages down from the root."""
    successors: dict[str, str] = {}
    pending = deque([(root, root)] if root in old and root in new else [])
    while pending:
        now, before = pending.popleft()
        if before in successors:
            continue
        successors[before] = now
        places = [(classes, old[before].get(field, [])) for field, classes in new[now].items()]
        if "root" not in new[now]:
            # It may have been a wrapper round a union.
            places.append(([now], old[before].get("root", [])))
        for classes, others in places:
            if len(classes) == len(others):
                pairs = list(zip(classes, others, strict=True))
            else:
                merged = classes if len(classes) == 1 else []
                pairs = [(a, b) for a in merged for b in others if old[b].keys() <= new[a].keys()]
            # Another stem is a new name that the schema gives, not a number that has moved.
            pending += (pair for pair in pairs if _stem(pair[0]) == _stem(pair[1]))
    return successors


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
