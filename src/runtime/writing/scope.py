"""The prefixes of a document that is being written."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import cast

from ..binding import Binding, is_undeclared
from ..extras import XSI, Envelope
from ..names import DECLARATION, QName
from ..parsing import split_tag
from .escaping import checked_name, escape_attribute


class Scope:
    """Prefixes are declared on the root, unless a value needs one of its own further down."""

    def __init__(self, binding: Binding, envelope: Envelope) -> None:
        own = binding.dialect(envelope.namespace).prefixes
        self.at_root = root_prefixes(binding, envelope)
        self.local: dict[str, str] = {}
        """What the enclosing elements declare."""
        self._unbound = {prefix for prefix in binding.prefixes if prefix and not own[prefix]}
        self.is_usual = not self._unbound
        """Whether the binding's names can be written as they are, as generated writers do."""
        self._kept = envelope.prefixes
        self._outer: list[tuple[dict[str, str], bool]] = []

    def uri(self, prefix: str) -> str:
        return self.local.get(prefix, self.at_root.get(prefix, ""))

    def enter(self, declarations: Mapping[str, str]) -> None:
        self._outer.append((self.local, self.is_usual))
        if declarations:
            self.local = {**self.local, **declarations}
            hides = any(self.at_root.get(prefix, uri) != uri for prefix, uri in self.local.items())
            self.is_usual = not (hides or self._unbound)

    def leave(self) -> None:
        self.local, self.is_usual = self._outer.pop()

    def open(
        self, name: str, attributes: Mapping[str, str], values: Iterable[QName]
    ) -> tuple[str, str]:
        """Enter an element that has these unknown attributes and these names as values.

        Returns its tag, and the declarations that go with it.
        """
        wanted = {
            checked_name(key.removeprefix(DECLARATION)): uri
            for key, uri in attributes.items()
            if key.startswith(DECLARATION)
        }
        for value in values:
            if not value.namespace:
                wanted[""] = ""
            elif value.prefix == "" or (value.prefix and self._is_free(value.prefix)):
                wanted.setdefault(value.prefix, value.namespace)
        if self.is_usual and not (wanted or is_undeclared(name)):
            self.enter({})
            return name, ""
        own = self.resolved(name)
        if not own.namespace:
            wanted[""] = ""
        elif not own.prefix:
            wanted.setdefault("", own.namespace)
        new = {prefix: uri for prefix, uri in wanted.items() if self.uri(prefix) != uri}
        self.enter(new)
        return self.spelled(own), "".join(_declaration(*pair) for pair in new.items())

    def resolved(self, name: str) -> QName:
        """What the binding means by the name of an element or a type."""
        if is_undeclared(name):
            return QName(*split_tag(name))
        prefix, _, local_name = name.rpartition(":")
        return QName(self.at_root[prefix], local_name, "" if prefix in self._unbound else prefix)

    def spelled(self, name: QName) -> str:
        prefix = self._prefix(name)
        local_name = checked_name(name.local_name)
        return f"{prefix}:{local_name}" if prefix else local_name

    def attribute(self, name: str) -> str:
        """The spelling of one of the binding's attributes."""
        return name if self.is_usual or ":" not in name else self.spelled(self.resolved(name))

    def unknown_attribute(self, key: str) -> str:
        namespace, name = split_tag(key)
        return (
            f"{self._real_prefix(namespace)}:{checked_name(name)}"
            if namespace
            else checked_name(name)
        )

    def bound(self, value: object) -> object:
        """A value whose names have prefixes that are in force here."""
        if isinstance(value, QName):
            return QName(value.namespace, value.local_name, self._prefix(value))
        if isinstance(value, list | tuple):
            return [self.bound(item) for item in cast("list[object]", value)]
        return value

    def root_declarations(self, body: str) -> str:
        """For the start tag of `body`, less those that it has."""
        start_tag = body[: body.index(">")]
        result = ""
        for prefix, uri in self.at_root.items():
            if not uri or prefix == "xml" or f' {_key(prefix)}="' in start_tag:
                continue
            if not prefix:
                result = _declaration(prefix, uri) + result
            elif self._kept.get(prefix) == uri or f"{prefix}:" in body:
                result += _declaration(checked_name(prefix), uri)
        return result

    def _is_free(self, prefix: str) -> bool:
        return not self.uri(prefix) and prefix not in self.at_root and prefix != "xmlns"

    def _prefix(self, name: QName) -> str:
        if name.prefix is not None and self.uri(name.prefix) == name.namespace:
            return name.prefix if name.namespace else ""
        return "" if name.namespace in ("", self.uri("")) else self._real_prefix(name.namespace)

    def _real_prefix(self, namespace: str) -> str:
        known = ["xsi", *self.at_root, *self.local]
        prefix = next((p for p in known if p and self.uri(p) == namespace), None)
        if prefix is None:
            prefix = next(f"ns{n}" for n in range(len(known)) if f"ns{n}" not in known)
            self.at_root[prefix] = namespace
        return prefix


def root_prefixes(binding: Binding, envelope: Envelope) -> dict[str, str]:
    """The prefixes that a written root binds."""
    return {**envelope.prefixes, "xsi": XSI, **binding.dialect(envelope.namespace).prefixes}


def names_in(value: object) -> list[QName]:
    if isinstance(value, list | tuple):
        return [name for item in cast("list[object]", value) for name in names_in(item)]
    return [value] if isinstance(value, QName) else []


def _declaration(prefix: str, uri: str) -> str:
    if prefix and not uri:
        raise ValueError(f"the prefix {prefix!r} is bound to no namespace")
    return f' {_key(prefix)}="{escape_attribute(uri)}"'


def _key(prefix: str) -> str:
    return DECLARATION + prefix if prefix else "xmlns"
