"""A start tag that is being edited or made, with the prefixes that are in scope at its place."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain, count

from ..names import DECLARATION, XML, QName
from ..writing.escaping import escape_attribute
from .scanning import Attribute, Tags
from .shells import Shell, Value, declarations, is_declaration, resolved
from .spacing import pad_of
from .texts import changed_value

Scope = Mapping[str, str]
"""Namespaces by prefix. The default namespace is under "", and is empty if there is none."""

OUTERMOST: Scope = {"": "", "xml": XML}


def scope_within(tags: Tags, outer: Scope) -> Scope:
    declared = declarations(tags)
    return {**outer, **declared} if declared else outer


class StartTag:
    def __init__(self, tags: Tags, outer: Scope, quote: str) -> None:
        """`quote` is for an attribute that has no neighbour to follow."""
        self.name = tags.name
        self.scope = scope_within(tags, outer)
        self.has_rebound = False
        """Whether a value took a prefix that the rest of the tag may use for something else."""
        self._attributes = list(tags.attributes)
        self._space = tags.space
        self._quote = quote
        self._model: Tags | None = None
        self._wishes: Scope = {}

    @classmethod
    def modelled_on(cls, model: Tags, round_model: Scope, outer: Scope, quote: str) -> StartTag:
        """A new tag, which will take the prefixes and the order of attributes of a neighbour."""
        tag = cls(model._replace(attributes=[], space=""), outer, quote)
        tag._model, tag._wishes = model, scope_within(model, round_model)
        return tag

    def fill(self, shell: Shell) -> None:
        """Give a new tag its name and attributes."""
        namespace = shell.name.namespace
        is_by_default = ":" not in self.name and self._wishes.get("") == namespace
        if is_by_default and namespace not in self.scope.values():
            self._declare("", namespace)
        self.update(None, shell, "\n")
        if self._model and len(self._attributes) > 1:
            ranks = {attribute.name: at for at, attribute in enumerate(self._model.attributes)}
            self._attributes.sort(key=lambda attribute: ranks.get(attribute.name, len(ranks)))

    def spelt(self, *, empty: bool) -> str:
        listed, space = "".join(map(str, self._attributes)), self._space
        if empty and self._model and not self._model.end_tag and self._model.space == " ":
            space = " "
        return f"<{self.name}{listed}{space}{'/>' if empty else '>'}"

    def keep_meaning(self, xml: str, scope: Scope) -> None:
        """Declare what the element's text needs of the scope that it had before it was moved."""
        for prefix, namespace in scope.items():
            if self.scope.get(prefix) != namespace and (not prefix or f"{prefix}:" in xml):
                self._declare(prefix, namespace)

    def update(self, old: Shell | None, new: Shell, line_end: str) -> None:
        """Make the changes that lead from one shell to the other."""
        before = old.attributes if old else {}
        changed = {
            name: value
            for name, value in new.attributes.items()
            if name not in before or not value.says(before[name])
        }
        for name in before.keys() - new.attributes.keys():
            self._remove(name)
        if old is None or old.kept_prefixes != new.kept_prefixes:
            self._bind(new.kept_prefixes, overrule=True)
        is_content_kept = old is not None and new.content.says(old.content)
        for value in (*changed.values(), *([] if is_content_kept else [new.content])):
            self._bind(value.prefixes, overrule=value.has_names)
            if value.type_name and not value.type_name.namespace:
                self._bind({"": ""}, overrule=True)
        if not new.name.namespace:
            self._bind({"": ""}, overrule=True)
        self.name = self._element_name(new.name)
        for name, value in changed.items():
            self._set(name, before.get(name, value), value, line_end)

    def _set(self, name: QName, old: Value, new: Value, line_end: str) -> None:
        text = self._element_name(new.type_name) if new.type_name else new.text
        at = self._position(name)
        if at is None:
            prefix = f"{self._prefix(name)}:" if name.namespace else ""
            self._add(prefix + name.local_name, text)
            return
        attribute = self._attributes[at]
        was, now = (_between(attribute.quote, value) for value in (old.text, text))
        text = changed_value(attribute.text, was, now, new.codec, line_end)
        self._attributes[at] = attribute._replace(text=text)

    def _position(self, name: QName) -> int | None:
        for at, attribute in enumerate(self._attributes):
            resolved_name = resolved(attribute.name, self.scope, is_attribute=True)
            if resolved_name == name and not is_declaration(attribute.name):
                return at
        return None

    def _remove(self, name: QName) -> None:
        at = self._position(name)
        if at is not None:
            space = self._attributes.pop(at).space
            following = self._attributes[at : at + 1]
            if following and pad_of(space) and not pad_of(following[0].space):
                self._attributes[at] = following[0]._replace(space=space)

    def _add(self, name: str, text: str) -> None:
        last = self._attributes[-1] if self._attributes else None
        space, quote = (pad_of(last.space) or " ", last.quote) if last else (" ", self._quote)
        self._attributes.append(Attribute(space, name, "=", quote, _between(quote, text)))

    def _bind(self, prefixes: Scope, *, overrule: bool) -> None:
        for prefix, namespace in prefixes.items():
            bound = self.scope.get(prefix)
            if bound is None or (overrule and bound != namespace):
                self.has_rebound = self.has_rebound or bound is not None
                self._declare(prefix, namespace)

    def _declare(self, prefix: str, namespace: str) -> None:
        name = DECLARATION + prefix if prefix else "xmlns"
        self._attributes = [a for a in self._attributes if a.name != name]
        self._add(name, escape_attribute(namespace))
        self.scope = {**self.scope, prefix: namespace}

    def _element_name(self, name: QName) -> str:
        """With the prefix that the tag has, if that will do."""
        prefixes = (self.name.rpartition(":")[0], name.prefix or "", *self.scope)
        prefix = next((p for p in prefixes if self.scope.get(p) == name.namespace), None)
        prefix = self._prefix(name) if prefix is None else prefix
        return f"{prefix}:{name.local_name}" if prefix else name.local_name

    def _prefix(self, name: QName) -> str:
        """One that is bound to the name's namespace, which is declared if there is none."""
        for prefix in (name.prefix, *self.scope):
            if prefix and self.scope.get(prefix) == name.namespace:
                return prefix
        wishes = [prefix for prefix, uri in self._wishes.items() if uri == name.namespace]
        spare = (f"ns{number}" for number in count())
        prefix = next(p for p in chain(wishes, [name.prefix], spare) if p and p not in self.scope)
        self._declare(prefix, name.namespace)
        return prefix


def _between(quote: str, text: str) -> str:
    """The writer escapes for double quotes."""
    return text if quote == '"' else text.replace("&quot;", '"').replace("'", "&apos;")
