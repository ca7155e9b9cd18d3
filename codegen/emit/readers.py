"""A reader for each class.

A reader expects the children in the schema's order. At the first thing out of the ordinary
it hands the half-built object to the general reader, which finishes it.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

from ..definitions import ClassDef, FieldDef, Package, Particle, Simple
from .code import Target, literal
from .functions import FunctionEmitter, has_plain_fields, is_in_field_order
from .simple_types import Codecs

_ADVANCE = 'tag = "" if (child := child.getnext()) is None else child.tag'
_MOST_SHAPES = 64
# A matching tag rules out None, which a type checker cannot see.
_TAG_TELLS = (
    "# pyright: reportOptionalMemberAccess=false, reportArgumentType=false,"
    " reportUnknownMemberType=false, reportUnknownVariableType=false,"
    " reportUnknownArgumentType=false"
)


def emit(package: Package, target: Target, codecs: Codecs, classes: list[ClassDef]) -> str:
    emitter = _ReaderEmitter(package, target, codecs, "read", classes[0].module, _TAG_TELLS)
    for cls in classes:
        emitter.emit(cls)
    return emitter.code.render()


class _ReaderEmitter(FunctionEmitter):
    def emit(self, cls: ClassDef) -> None:
        code = self.code
        for name in ("Reader", "new"):
            self.runtime("reader", name)
        parameters = f"element: {self.runtime('parsing', 'Element')}, reader: Reader"
        code.add("", "")
        with code.block(f"def {self.function(cls)}({parameters}) -> classes.{cls.name}:"):
            code.add(f"item = new(classes.{cls.name})")
            if not has_plain_fields(cls) or _is_too_long(cls):
                code.add("return reader.resume(item, element, next(iter(element), None))")
                return
            if cls.children:
                self._first_child(cls)
            if names := [_tag_name(own) for own in cls.children if own.kind == "element"]:
                code.add(f"[{', '.join(names)}] = reader.child_tags[classes.{cls.name}]")
            if _looks_for_attributes(cls):
                code.add("attributes = reader.expects_attributes")
            with code.block("try:"):
                self._start(cls)
                self._attributes(cls)
                self._content(cls)
            with code.block("except (ValueError, KeyError):"):
                unread = "child" if cls.children else "next(iter(element), None)"
                code.add(f"return reader.resume(item, element, {unread})")
            if is_in_field_order(cls):
                code.add("item.xml_extras = None", "return item")
            else:
                code.add("return reader.finish_in_field_order(item, element)")

    def _first_child(self, cls: ClassDef) -> None:
        """Stepping from sibling to sibling is cheaper than lxml's iterator or a slice."""
        code = self.code
        child = f"child: {code.use('typing', 'Any')}"
        if not any(own.required for own in cls.children):
            code.add(f"{child} = element[0] if len(element) else None")
            code.add('tag = "" if child is None else child.tag')
            return
        # lxml walks over all children to count them, and this element is seldom empty.
        with code.block("try:"):
            code.add(f"{child} = element[0]")
        with code.block("except IndexError:"):
            code.add("return reader.resume(item, element, None)")
        code.add("tag = child.tag")

    def _give_up(self, condition: str) -> None:
        with self.code.block(f"if {condition}:"):
            self.code.add("raise ValueError")

    def _start(self, cls: ClassDef) -> None:
        checks = [] if cls.text else ["element.text"]
        checks += [] if cls.children else ["len(element)"]
        if not cls.attributes:
            only_type = " and not reader.has_only_its_type(element)" * _may_be_chosen(cls)
            checks += [f"(attributes and element.keys(){only_type})"]
        self._give_up(" or ".join(checks))
        if cls.is_named:
            self.code.add("item.xml_name = str(element.tag)")

    def _attributes(self, cls: ClassDef) -> None:
        code = self.code
        if not cls.attributes:
            return
        required = sum(own.required for own in cls.attributes)
        code.add(*(f"item.{own.name} = None" for own in cls.attributes if not own.required))
        if required:
            code.add(f"missing = {required}")
        with code.block("for key, text in element.items():"):
            for position, own in enumerate(cls.attributes):
                with code.block(f"{'elif' if position else 'if'} key == {literal(own.xml.tag)}:"):
                    code.add(f"item.{own.name} = {self._parser(own)}(text)")
                    if own.required:
                        code.add("missing -= 1")
            otherwise = "else:"
            if _may_be_chosen(cls):
                key = self.runtime("extras", "XSI_TYPE")
                otherwise = f"elif key != {key} or element not in reader.retyped:"
            with code.block(otherwise):
                code.add("raise ValueError")
        if required:
            self._give_up("missing")

    def _content(self, cls: ClassDef) -> None:
        if cls.text and not cls.text.required:
            self.code.add(f"item.{cls.text.name} = element.text or None")
        elif cls.text and _is_plain_number(cls.text):
            self.code.add(*_finite_number("element"), f"item.{cls.text.name} = number")
        elif cls.text:
            self.code.add(f'item.{cls.text.name} = {self._parser(cls.text)}(element.text or "")')
        if not cls.children:
            return
        bits, shapes = _shapes(cls) if is_in_field_order(cls) else ({}, set())
        if bits:
            self.code.add("shape = 0")
        for own in cls.children:
            self._child(cls, own, bits.get(own))
        allowed = ", ".join(map(str, sorted(shapes)))
        self._give_up("child is not None" + (f" or shape not in {{{allowed}}}" if bits else ""))

    def _child(self, cls: ClassDef, own: FieldDef, bit: int | None) -> None:
        code = self.code
        test = self._test(cls, own)
        steps, value = self._value(own)
        target = f"item.{own.name}"
        steps += [f"{target}.append({value})" if own.repeated else f"{target} = {value}"]
        steps += [f"shape |= {bit}"] if bit else []
        steps += [_ADVANCE]
        if own.repeated:
            code.add(f"{target} = []")
        with code.block(f"{'while' if own.repeated else 'if'} {test}:"):
            code.add(*steps)
        if not own.repeated:
            with code.block("else:"):
                code.add("raise ValueError" if own.required else f"{target} = None")
        elif own.required:
            self._give_up(f"not {target}")

    def _value(self, own: FieldDef) -> tuple[list[str], str]:
        """Statements, and then an expression. The commonest types are read without a call."""
        if isinstance(own.type, ClassDef):
            return [], f"{self.function(own.type)}(child, reader)"
        if own.type.kind == "str":
            return [], 'child.text or ""'
        if own.type.kind == "enum":
            return [], f'{self.codec(own)}.members[child.text or ""]'
        if own.type.kind == "int" and not own.keeps_spelling:
            return [], f"{self.runtime('values', 'INTEGERS')}[child.text]"
        if _is_plain_number(own):
            return _finite_number("child"), "number"
        return [], f'{self._parser(own)}(child.text or "")'

    def _parser(self, own: FieldDef) -> str:
        return f"{self.codec(own)}.{'parse_exactly' if own.keeps_spelling else 'parse'}"

    def _test(self, cls: ClassDef, own: FieldDef) -> str:
        if own.kind == "cell":
            tests = ["child is not None", "isinstance(tag, str)", '"{" not in tag']
            tests += [f"tag != {_tag_name(other)}" for other in cls.children if other is not own]
        else:
            tests = [f"tag == {_tag_name(own)}"]
        if isinstance(own.type, ClassDef):
            tests.append("not child.tail")
        else:
            tests.append("not (child.tail or len(child) or (attributes and child.keys()))")
        tests += ["child.text"] if own.default else []
        return " and ".join(tests)


def _is_too_long(cls: ClassDef) -> bool:
    """pyright gives up on a function with too many branches. The weights are from trials."""
    children = sum(36 if _is_plain_number(own) else 28 for own in cls.children)
    return children + 6 * len(cls.attributes) > 720


def _is_plain_number(own: FieldDef) -> bool:
    return isinstance(own.type, Simple) and own.type.kind == "float" and not own.keeps_spelling


def _finite_number(element: str) -> list[str]:
    """Python's `float` takes more than XML Schema does; the general reader sees to INF and NaN."""
    return [
        f'number = float(text := {element}.text or "")',
        'if number - number or "_" in text or not text.isascii():',
        "    raise ValueError",
    ]


def _tag_name(own: FieldDef) -> str:
    return f"tag_{own.name}"


def _may_be_chosen(cls: ClassDef) -> bool:
    """Whether xsi:type can put it in the place of a base."""
    return bool(cls.base and cls.type_name)


def _looks_for_attributes(cls: ClassDef) -> bool:
    """Whether its reader must rule out attributes, on the element or on a child that is a value."""
    return not cls.attributes or any(not isinstance(own.type, ClassDef) for own in cls.children)


def _shapes(cls: ClassDef) -> tuple[dict[FieldDef, int], set[int]]:
    """A bit for each optional field that a group constrains, and the valid sums of those bits."""
    constrained = [own for own in _grouped(cls.content) if not own.required]
    bits = {own: 1 << position for position, own in enumerate(dict.fromkeys(constrained))}
    shapes = _possible(cls.content, bits)
    if shapes is None or len(shapes) == 1 << len(bits):
        return {}, set()
    return bits, shapes


def _grouped(particle: Particle) -> list[FieldDef]:
    if particle.kind == "choice" or (particle.parts and particle.low == 0):
        return particle.fields()
    return [own for part in particle.parts for own in _grouped(part)]


def _possible(particle: Particle, bits: dict[FieldDef, int]) -> set[int] | None:
    """None if there are too many to list; those are left to validation."""
    shapes = {bits.get(particle.field, 0) if particle.field else 0}
    for position, part in enumerate(particle.parts):
        inner = _possible(part, bits)
        if inner is None:
            return None
        if particle.kind == "choice":
            shapes = shapes | inner if position else inner
        else:
            shapes = _combined(shapes, inner)
        if len(shapes) > _MOST_SHAPES:
            return None
    while particle.high > 1 and (more := _combined(shapes, shapes)) != shapes:
        if len(shapes := more) > _MOST_SHAPES:
            return None
    return shapes | {0} if particle.low == 0 else shapes


def _combined(first: Iterable[int], second: Iterable[int]) -> set[int]:
    return {a | b for a, b in product(first, second)}
