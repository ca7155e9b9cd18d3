"""What the emitters of readers and of writers have in common."""

from __future__ import annotations

from ..definitions import ClassDef, FieldDef, Package, Simple
from .code import Code, Target, function_names
from .simple_types import Codecs


class FunctionEmitter:
    """Emits one module with a function for each class."""

    def __init__(
        self,
        package: Package,
        target: Target,
        codecs: Codecs,
        verb: str,
        module: str,
        *directives: str,
    ) -> None:
        self.code = Code(
            f"Functions that {verb} the classes of one part of the schema.", *directives
        )
        self.code.use("..", "classes")
        self.package = package
        self._target = target
        self._codecs = codecs
        self._names = function_names(package, verb)
        self._module = module

    def runtime(self, module: str, name: str) -> str:
        return self.code.use(self._target.runtime(module, 1), name)

    def function(self, cls: ClassDef) -> str:
        if cls.module != self._module:
            self.code.use(f".{cls.module}", self._names[cls])
        return self._names[cls]

    def codec(self, own: FieldDef) -> str:
        assert isinstance(own.type, Simple)
        return self._codecs.use(self.code, own.type, 1)


def has_fast_path(cls: ClassDef) -> bool:
    """Whether a class's usual content is its fields, one after the other."""
    return is_in_field_order(cls) and has_plain_fields(cls)


def is_in_field_order(cls: ClassDef) -> bool:
    """False if the children of several fields may take turns."""
    return all(base.in_field_order for base in cls.lineage)


def has_plain_fields(cls: ClassDef) -> bool:
    """Whether each child's name tells its field, and its text its value."""
    needs_wildcard = any(part.kind == "any" and part.low for part in cls.content.walk())
    mixes = cls.is_mixed and bool(cls.children)
    by_position = cls.wildcards_admit_children or len({own.xml for own in cls.children}) < len(
        cls.children
    )
    is_special = any(map(_is_special, cls.fields)) or any(base.overrides for base in cls.lineage)
    return not (cls.abstract or mixes or needs_wildcard or by_position or is_special)


def _is_special(own: FieldDef) -> bool:
    has_names = isinstance(own.type, Simple) and own.type.has_names
    has_default_text = own.kind == "text" and bool(own.default)
    return own.nillable or own.has_fixed_spelling or has_names or has_default_text
