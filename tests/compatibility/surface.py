"""The public surface as lines of `subject: fact fact ...`.

`python -m tests.compatibility.surface` adds what is new to surface.txt. It removes nothing.
"""

import dataclasses
import enum
import inspect
import warnings
from importlib import import_module
from pathlib import Path

import typer

import chemschema
from chemschema._formats import format_of

RECORD = Path(__file__).with_name("surface.txt")
DOCUMENTS = Path(__file__).parent / "stored" / "documents"
FORMATS = ("thermoml", "xsams", "rkd", "chemkin")
FORMS = ("correlations", "heat_capacity", "helmholtz", "tde")
NEEDS = " needs"
"""Ends the subjects whose facts may only shrink: the arguments that a call must give."""


def current():
    found = {}
    modules = ["chemschema", "chemschema.batch", "chemschema.extensions.equations"]
    for name in (*modules, *(f"chemschema.{name}" for name in FORMATS)):
        module = import_module(name)
        for member in getattr(module, "__all__", ()):
            found.update(_described(f"{name}.{member}", getattr(module, member)))
    for name in FORMS:
        module = import_module(f"chemschema.extensions.equations.{name}")
        for member, value in vars(module).items():
            if member[0] != "_" and ">>>" in (value.__doc__ or "") and _is_own(value, module):
                found.update(_described(f"{module.__name__}.{member}", value))
    return found | dict(_commands()) | dict(_tables())


def recorded():
    lines = (line.partition(":") for line in RECORD.read_text("utf-8").splitlines())
    return {subject: set(facts.split()) for subject, _, facts in lines}


def broken(before, now):
    """What a program written against `before` would miss."""
    for subject, facts in before.items():
        if subject not in now:
            yield f"{subject} is gone"
        elif lost := now[subject] - facts if subject.endswith(NEEDS) else facts - now[subject]:
            yield f"{subject}: {' '.join(sorted(lost))}"


def _is_own(value, module):
    return getattr(value, "__module__", None) == module.__name__


def _described(name, value):
    if inspect.isfunction(value):
        yield from _signature(name, value)
    elif not inspect.isclass(value):
        yield name, set()
    elif issubclass(value, enum.Enum):
        yield name, set(value.__members__)
    else:
        ours = [base for base in value.__mro__ if base.__module__.startswith("chemschema")]
        members = {member for base in ours for member in vars(base) if member[0] != "_"}
        members |= set(getattr(value, "model_fields", ()))
        if dataclasses.is_dataclass(value):
            members |= {field.name for field in dataclasses.fields(value) if field.name[0] != "_"}
        if issubclass(value, BaseException):
            members |= {f"is-{base.__name__}" for base in value.__mro__[1:-2]}
        yield name, members
        if ".generated." in value.__module__ or issubclass(value, BaseException):
            return
        yield from _signature(name, value)
        for member in (*members, "__call__"):
            if inspect.isfunction(method := getattr(value, member, None)):
                yield from _signature(f"{name}.{member}", method)


def _signature(name, function):
    facts, needed = set(), set()
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        is_variadic = each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        facts.add(each.kind.name if is_variadic else each.name)
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            facts.add(f"{each.name}@{position}")
        if each.default is each.empty and not is_variadic:
            needed.add(each.name)
        elif isinstance(each.default, bool | int | float | str):
            facts.add(f"{each.name}={each.default!r}".replace(" ", "_"))
    yield f"{name}()", facts
    yield f"{name}(){NEEDS}", needed


def _commands():
    programs = {
        "chemschema": "chemschema.cli.commands",
        "chemschema-codegen": "chemschema_codegen.cli",
    }
    for program, module in programs.items():
        yield from _group(f"$ {program}", typer.main.get_command(import_module(module).app))


def _group(prefix, group):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from _group(f"{prefix} {name}", command)
            continue
        flags = [p for p in command.params if p.param_type_name == "option"]
        yield f"{prefix} {name}", {flag for p in flags for flag in p.opts}
        yield f"{prefix} {name}{NEEDS}", {p.opts[0] for p in flags if p.required}


def _tables():
    for name in FORMATS:
        with warnings.catch_warnings(action="ignore"):
            document = chemschema.read(next(DOCUMENTS.glob(f"{name}.[xd]??")))
            for kind in format_of(document).table_kinds:
                fields = enumerate(chemschema.table(document, kind).schema)
                columns = (f"{at}.{field.name}={field.type}" for at, field in fields)
                yield f"table {name} {kind}", {"".join(text.split()) for text in columns}


if __name__ == "__main__":
    before, now = recorded() if RECORD.exists() else {}, current()
    if faults := list(broken(before, now)):
        raise SystemExit("\n".join(faults))
    lines = (" ".join([f"{subject}:", *sorted(facts)]) for subject, facts in sorted(now.items()))
    RECORD.write_text("\n".join(lines) + "\n", "utf-8")
