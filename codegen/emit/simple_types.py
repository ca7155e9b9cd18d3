"""The codecs of a package's simple types."""

from __future__ import annotations

from collections import Counter

from ..definitions import Package, Simple
from ..passes.names import snake_case
from .code import Code, Target, literal

_BUILTIN = {"str": "STRING", "int": "INTEGER", "float": "DOUBLE"}
_BUILTIN |= {"Decimal": "DECIMAL", "bool": "BOOLEAN", "QName": "QNAME"}
_WITHOUT_RULES = {"", "string", "normalizedString", "token", "anySimpleType", "QName", "NOTATION"}
_WITHOUT_RULES |= {"integer", "decimal", "float", "double", "boolean"}
"""Built-in types that ask no more of a text than their codec does."""


class Codecs:
    """Names the constant that reads and writes each simple type."""

    def __init__(self, package: Package) -> None:
        self._names: dict[str, str] = {}
        self._uses: Counter[str] = Counter()
        self._with_facets: dict[tuple[str, str], str] = {}
        for cls in package.classes:
            for declared in cls.own_fields:
                if isinstance(declared.type, Simple):
                    plain, narrowed = self._name(declared.type), self._restricted(declared.type)
                    if narrowed != plain:
                        self._with_facets[cls.name, declared.name] = narrowed

    def use(self, code: Code, kind: Simple, depth: int) -> str:
        """Import a type's codec into a module `depth` folders down, and return its name."""
        return code.use(f"{'.' * (depth + 1)}simple_types", self._name(kind))

    def emit(self, target: Target) -> str:
        code = Code("The codecs between XML text and the values of each simple type.")
        code.add("")
        for expression, name in self._names.items():
            code.use(target.runtime("", 0).removesuffix("."), "values")
            if "classes." in expression:
                code.use(".", "classes")
            code.add(f"{name} = {expression}")
        if self._with_facets:
            self._emit_facets(code)
        return code.render()

    def _emit_facets(self, code: Code) -> None:
        """In a function, since reading has no need of them."""
        code.use(".", "classes")
        code.add("", "")
        codec = f"values.Codec[{code.use('typing', 'Any')}]"
        with code.block(f"def with_facets() -> dict[tuple[type, str], {codec}]:"):
            code.doc("By class and field, the codecs of the types that have facets.")
            with code.block("return {", "}"):
                for (cls, field), expression in self._with_facets.items():
                    code.add(f"(classes.{cls}, {literal(field)}): {expression},")

    def _name(self, kind: Simple) -> str:
        if kind.enum:
            flags = ("collapses", "replaces", "has_synonyms")
            option = "".join(f", {flag}=True" for flag in flags if getattr(kind.enum, flag))
            expression = f"values.Enumeration(classes.{kind.enum.name}{option})"
            return self._define(f"{snake_case(kind.enum.name).upper()}_ENUM", expression)
        if kind.kind == "list":
            item = self._name(kind.parts[0])
            return self._define(f"{item}_LIST", f"values.ListOf({item})")
        if kind.kind == "union":
            members = {self._restricted(part): self._name(part) for part in kind.parts}
            name, *others = (self._member(*member) for member in members.items())
            for other in others:
                name = self._define(f"{name}_OR_{other}", f"values.Either({name}, {other})")
            return name
        return self._define(_BUILTIN[kind.kind], f"values.{_BUILTIN[kind.kind]}")

    def _member(self, restricted: str, plain: str) -> str:
        """A member of a union, which is chosen by its facets."""
        return plain if restricted == plain else self._define(f"RESTRICTED_{plain}", restricted)

    def _restricted(self, kind: Simple) -> str:
        """An expression for a type's codec that knows the facets."""
        codec, builtin, facets = self._name(kind), kind.builtin, list(kind.facets)
        if kind.kind == "list":
            if (item := self._restricted(kind.parts[0])) != self._name(kind.parts[0]):
                codec = f"values.ListOf({item})"
            builtin = ""
        if kind.enum and kind.enum.has_synonyms:
            facets += [("enumeration", member.value) for member in kind.enum.members]
        if not facets and (kind.enum or builtin in _WITHOUT_RULES):
            return codec
        pairs = "".join(f", ({literal(name)}, {literal(value)})" for name, value in facets)
        return f"{codec}.restricted({literal(builtin)}{pairs})"

    def _define(self, wish: str, expression: str) -> str:
        if expression not in self._names:
            name = wish
            while self._uses[name]:
                self._uses[wish] += 1
                name = f"{wish}_{self._uses[wish]}"
            self._uses[name] += 1
            self._names[expression] = name
        return self._names[expression]
