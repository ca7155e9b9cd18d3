"""The tables that describe a package to the runtime."""

from __future__ import annotations

from collections.abc import Iterable

from ..definitions import UNBOUNDED, ClassDef, FieldDef, Package, Particle
from .code import Code, Target, function_names, literal
from .simple_types import Codecs

_OCCURS = {(1, 1): "", (0, 1): "?", (0, UNBOUNDED): "*", (1, UNBOUNDED): "+"}


def emit(package: Package, target: Target, codecs: Codecs) -> str:
    code = Code("The schema as the runtime sees it.")

    def described(own: FieldDef) -> str:
        code.use(target.runtime("model", 0), "Field")
        return f"Field({', '.join(_field_arguments(code, package, codecs, own))}),"

    code.use(".", "classes")
    code.add("")
    with code.block("_MODELS = [", "]"):
        for cls in package.classes:
            with code.block(f"{code.use(target.runtime('model', 0), 'Model')}(", "),"):
                code.add(f"classes.{cls.name},")
                code.add(*(described(cls.as_read(own)) for own in cls.fields))
                code.add(*(f"{option}," for option in _model_options(package, cls)))
    code.add("")
    with code.block(f"BINDING = {code.use(target.runtime('binding', 0), 'Binding')}(", ")"):
        own_package = '__name__.rpartition(".")[0]'
        home = '"chemschema.schemas"' if target.bundled else own_package
        code.add(f"package={own_package},", f"schema=({home}, {literal(target.schema_path)}),")
        code.add(f"namespace={literal(package.namespace)},")
        with code.block("prefixes={", "},"):
            code.add(*(f"{literal(p)}: {literal(uri)}," for uri, p in package.prefixes.items()))
        for keyword, roots in (("roots", package.roots), ("other_roots", package.other_roots)):
            if roots or keyword == "roots":
                with code.block(f"{keyword}={{", "},"):
                    for name, cls in roots.items():
                        code.add(f"{literal(package.prefixed(name))}: classes.{cls.name},")
        if package.root_values:
            with code.block("root_values=[", "],"):
                code.add(*map(described, package.root_values))
        if package.simple_types:
            with code.block("simple_types=[", "],"):
                code.add(*(f"{literal(name.tag)}," for name in package.simple_types))
        if package.any_content:
            code.add(f"any_content=classes.{package.any_content.name},")
        if package.unchecked:
            code.add(f"unchecked={literal(package.unchecked)},")
        if not package.has_validator:
            code.add("has_validator=False,")
        code.add("models=_MODELS,")
        if package.open_content:
            code.add("open_content=True,")
        _emit_renames(code, package)
    if target.opens_old_pickles:
        code.add(f"{code.use(target.runtime('old_pickles', 0), 'open_old_pickles')}(BINDING)")
    return code.render()


def _emit_renames(code: Code, package: Package) -> None:
    if package.former_roots:
        with code.block("former_roots={", "},"):
            for name, was in package.former_roots.items():
                code.add(f"{literal(package.prefixed(name))}: {_literals(was)},")
    enums = [enum for enum in package.enums if any(m.was is not None for m in enum.members)]
    if enums:
        with code.block("former_values={", "},"):
            for enum in enums:
                with code.block(f"classes.{enum.name}: {{", "},"):
                    for member in enum.members:
                        if member.was is not None:
                            code.add(f"{literal(member.value)}: {_literals(member.was)},")


def _literals(texts: Iterable[str]) -> str:
    return f"({''.join(f'{literal(text)}, ' for text in texts).rstrip()})"


def emit_function_index(package: Package, target: Target, verb: str) -> str:
    noun = "reader" if verb == "read" else "writer"
    code = Code(f"The {noun} of each class.")
    code.use("..", "classes")
    node = code.use(target.runtime("node", 1), "Node")
    function = code.use(target.runtime("binding", 1), f"{verb.title()}Function")
    code.add("")
    with code.block(f"{noun.upper()}S: dict[type[{node}], {function}] = {{", "}"):
        for cls, name in function_names(package, verb).items():
            code.add(f"classes.{cls.name}: {code.use(f'.{cls.module}', name)},")
    return code.render()


def content_expression(particle: Particle, *, outermost: bool = True) -> str:
    """A content model in the runtime's notation."""
    high = "" if particle.high == UNBOUNDED else particle.high
    occurs = _OCCURS.get((particle.low, particle.high), f"{{{particle.low},{high}}}")
    if particle.kind in ("element", "any"):
        return (particle.field.name if particle.field else "#any") + occurs
    if len(particle.parts) == 1 and not occurs:
        return content_expression(particle.parts[0], outermost=outermost)
    separator = " | " if particle.kind == "choice" else " "
    body = separator.join(content_expression(part, outermost=False) for part in particle.parts)
    return body if outermost and not occurs else f"({body}){occurs}"


def _field_arguments(code: Code, package: Package, codecs: Codecs, own: FieldDef) -> list[str]:
    kind = own.type
    arguments = [literal(own.name), literal(own.kind), literal(package.xml_name(own))]
    arguments += [
        f"classes.{kind.name}" if isinstance(kind, ClassDef) else codecs.use(code, kind, 0)
    ]
    occurs = _OCCURS[min(own.low, 1), UNBOUNDED if own.repeated else 1]
    arguments += [literal(occurs)] if occurs else []
    arguments += [] if own.default is None else [f"default={literal(own.default)}"]
    if own.default and own.value_type and own.value_type.has_names:
        used = sorted({name.rpartition(":")[0] for name in own.default.split()})
        bound = ((p, own.namespaces.get(p or None)) for p in used)
        pairs = (f"{literal(p) if p else None}: {literal(uri)}" for p, uri in bound if uri)
        arguments.append(f"namespaces={{{', '.join(pairs)}}}")
    if own.was is not None:
        arguments.append(f"was={_literals(own.was)}")
    if own.former_names:
        arguments.append(f"former_names={_literals(own.former_names.values())}")
    flags = {
        "nillable": own.nillable,
        "fixed": own.has_fixed_spelling,
        "keeps_spelling": own.keeps_spelling,
    }
    return arguments + [f"{name}=True" for name, is_set in flags.items() if is_set]


def _model_options(package: Package, cls: ClassDef) -> list[str]:
    kinds = {particle.kind for particle in cls.content.walk()}
    options: list[str] = []
    if "all" not in kinds and (expression := content_expression(cls.content)):
        options.append(f"content={literal(expression)}")
    if cls.type_name:
        options.append(f"type_name={literal(package.prefixed(cls.type_name))}")
    flags = {
        "abstract": cls.abstract,
        "mixed": cls.is_mixed,
        "any_element": "any" in kinds,
        "any_known_element": "any" in kinds and cls.wildcards_admit_children,
        "any_attribute": cls.any_attribute,
        "named": cls.is_named,
    }
    return options + [f"{name}=True" for name, is_set in flags.items() if is_set]
