"""A whole schema as a package of definitions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xsdata.models import xsd

from chemschema.runtime.parsing import split_tag

from ..definitions import ClassDef, EnumDef, FieldDef, Name, Package, Simple
from ..errors import CodegenError
from ..progress import Progress, unreported
from .complex_types import ComplexTypes
from .components import Components
from .files import SchemaFile
from .outermost import outermost
from .parser import BIND, XS, Origin


def build_package(
    files: list[SchemaFile],
    root_names: Sequence[str] = (),
    *,
    whole: bool = True,
    progress: Progress = unreported,
) -> Package:
    """By default the roots are the global elements that no other element contains.

    If the main file has some of those, then those in the files it includes are left out.
    With `whole`, the other global elements and all named types get classes too.
    """
    components = Components(files, progress)
    progress("finding the root elements")
    main = files[0]
    elements = {n: e for n, e in components.all(xsd.Element).items() if not e.abstract}
    chosen = _chosen_roots(components, elements, main, root_names)
    progress("making the classes")
    types = ComplexTypes(components)
    roots = _root_classes(components, types, chosen, {})
    primary = {*types.finish(), *roots.values()}
    used = {dependency for cls in primary for dependency in _uses(cls)}
    other_roots: dict[Name, ClassDef] = {}
    if whole:
        others = {name: element for name, element in elements.items() if name not in chosen}
        other_roots = _root_classes(components, types, others, roots)
        types.add_named_types()
        # It holds a root that is not declared, and whose xsi:type is a simple type.
        types.any_type(components.schemas[0])
    classes = list(dict.fromkeys([*types.finish(), *roots.values(), *other_roots.values()]))
    for cls in classes:
        cls.secondary = cls not in primary
        for enum in _uses(cls):
            enum.secondary = enum not in used
    classes.sort(key=lambda cls: cls.secondary)
    declared = (
        types.field(elements[n], elements[n], cls) for n, cls in (roots | other_roots).items()
    )
    return Package(
        namespace=main.namespace,
        roots=roots,
        other_roots=other_roots,
        root_values=[own for own in declared if _needs_declaration(own)],
        any_content=types.any_content if whole else None,
        simple_types=sorted(components.all(xsd.SimpleType)) if whole else [],
        classes=classes,
        renamed_keys=[pair for file in files for pair in _renamed_keys(file)],
        former_roots={
            name: was
            for name in roots | other_roots
            if (was := components.origin(elements[name]).was)
        },
        suggested_prefixes={
            uri: prefix for file in files[::-1] for prefix, uri in file.root.nsmap.items() if prefix
        },
        constraints=_constraints(files),
        open_content=main.root.get(f"{{{BIND}}}open") == "true",
        aliases=dict(pair for file in files[::-1] for pair in _aliases(file)),
    )


def _aliases(file: SchemaFile) -> Iterator[tuple[str, str]]:
    for entry in file.root.get(f"{{{BIND}}}aliases", "").split():
        xml_name, _, alias = entry.partition("=")
        if not (xml_name and alias):
            cause = f"bind:aliases has {entry!r} where xmlName=python_name should be"
            raise CodegenError(f"{file.path}: line {file.root.sourceline}: {cause}")
        yield xml_name, alias


def _renamed_keys(file: SchemaFile) -> Iterator[tuple[str, str]]:
    for element in file.root.iterfind(f".//*[@{{{BIND}}}was]"):
        origin, kind = (
            Origin(str(file.path), file.namespace, element),
            split_tag(str(element.tag))[1],
        )
        if kind == "enumeration":
            continue
        if kind not in ("element", "attribute") or not element.get("name"):
            cause = "bind:was belongs on a named xs:element or xs:attribute, or an xs:enumeration"
            raise CodegenError(f"{origin}: {cause}")
        for old in origin.was or ():
            yield f"{origin.key.rpartition(':')[0]}:{old}", origin.key


def _chosen_roots(
    components: Components,
    elements: dict[Name, xsd.Element],
    main: SchemaFile,
    root_names: Sequence[str],
) -> dict[Name, xsd.Element]:
    own = {name: element for name, element in elements.items() if name.namespace == main.namespace}
    candidates = own or elements
    if unknown := set(root_names) - {name.local for name in candidates}:
        raise CodegenError(f"{main.path}: has no global element {', '.join(sorted(unknown))}")
    chosen = {name for name in candidates if name.local in root_names}
    if not chosen:
        tops = outermost(components, candidates)
        first = {n for n in tops if components.origin(candidates[n]).file == str(main.path)}
        chosen = first or tops
    return {name: element for name, element in candidates.items() if name in chosen}


def _root_classes(
    components: Components,
    types: ComplexTypes,
    elements: dict[Name, xsd.Element],
    taken: dict[Name, ClassDef],
) -> dict[Name, ClassDef]:
    """No two roots have the same class, so that an object tells its element."""
    kinds = {name: types.element_type(element, []) for name, element in elements.items()}
    types.finish()
    uses = Counter(
        [
            *kinds.values(),
            *taken.values(),
            *(cls.base for cls in taken.values() if cls.key.startswith("root ")),
        ]
    )
    uses[types.any_content] += bool(taken)
    return {
        name: kind
        if isinstance(kind, ClassDef) and uses[kind] == 1
        else _own_root_class(
            components.origin(elements[name]), types.field(elements[name], elements[name], kind)
        )
        for name, kind in kinds.items()
    }


def _needs_declaration(root: FieldDef) -> bool:
    """A class of its own holds the default of a root with a simple type."""
    is_simple = (
        isinstance(root.type, ClassDef) and root.type.key.startswith("root ") and not root.type.base
    )
    return bool(root.default or root.nillable) and not is_simple


def _uses(cls: ClassDef) -> list[EnumDef]:
    fields = [*cls.own_fields, *(cls.own_content.fields() if cls.own_content else ())]
    kinds = (own.type for own in fields if isinstance(own.type, Simple))
    return [part.enum for kind in kinds for part in kind.walk() if part.enum]


def _own_root_class(origin: Origin, root: FieldDef) -> ClassDef:
    """A class for a root that shares its type, or has a simple one, so that it can be told."""
    cls = ClassDef(
        hints=[root.xml.local, "root"],
        namespace=root.xml.namespace,
        anonymous=True,
        file=origin.file,
        line=origin.line,
        key=f"root {origin.key}",
        doc=origin.doc,
    )
    kind = root.type
    if isinstance(kind, ClassDef):
        cls.base, cls.any_attribute, cls.abstract = kind, kind.any_attribute, kind.abstract
    else:
        cls.own_text = replace(root, kind="text", xml=Name("", ""), name="")
    return cls


def _constraints(files: list[SchemaFile]) -> list[str]:
    constraints: set[str] = set()
    for file in files:
        for constraint in file.root.iter(f"{{{XS}}}unique", f"{{{XS}}}key", f"{{{XS}}}keyref"):
            paths = [part.get("xpath", "") for part in constraint.iterfind("*[@xpath]")]
            owner = next(constraint.iterancestors()).get("name")
            constraints.add(f"{split_tag(str(constraint.tag))[1]} in {owner}: {' '.join(paths)}")
    return sorted(constraints)
