"""Numbers that are declared twice, or that lead nowhere."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter

from ....generated.thermoml.classes import Compound, DataReport, Equation, ReactionData
from ....runtime.node import Node
from ....runtime.problems import quote
from ....runtime.reading.places import Finding
from ..data.assessments import KINDS
from ..data.blocks import Block, Column
from ..data.composition import MEASURES
from ..data.fields import Number, number
from ..data.points import present
from ..data.resolution import Resolution
from ..data.substances import Compounds, Substance, keys

_BLOCK_NUMBERS = ("n_pure_or_mixture_data_number", "n_reaction_data_number")
_LINKS = {
    "eq_property": ("properties", "n_prop_number", "property"),
    "eq_variable": ("variables", "n_var_number", "variable"),
    "eq_constraint": ("constraints", "n_constraint_number", "constraint"),
}


def findings(report: DataReport, resolution: Resolution) -> Iterator[Finding]:
    compounds, blocks = resolution.compounds, resolution.blocks
    yield from _repeated_compounds(compounds)
    for compound in report.compound:
        yield from _compound(compound, compounds)
    numbered = {(f, number(block.node, f)): block for block in blocks for f in _BLOCK_NUMBERS}
    for field in _BLOCK_NUMBERS:
        yield from _repeated([block.node for block in blocks], field, "data set")
    for block in blocks:
        yield from _block(block)
        for equation in block.node.equation:
            yield from _equation(equation, block, numbered)
    # Last, since the look-ups above add to them. The warnings among them echo other problems.
    yield from (finding for finding in resolution.findings if finding.severity == "error")


def _repeated(nodes: Iterable[Node], field: str, what: str) -> Iterator[Finding]:
    seen: set[Number] = set()
    for node in nodes:
        own = number(node, field)
        if own in seen and own is not None:
            message = f"more than one {what} has the number {own!r:.40}"
            yield Finding("error", "repeated-number", message, node, field)
        seen.add(own)


def _dangling(node: Node, field: str, declared: Container[Number], what: str) -> Iterator[Finding]:
    own = number(node, field)
    if own is not None and own not in declared:
        message = f"no {what} has the number {own!r:.40}"
        yield Finding("error", "dangling-reference", message, node, field)


def _repeated_compounds(compounds: Compounds) -> Iterator[Finding]:
    for (name, value), holders in compounds.by_key.items():
        for compound in holders[1:]:
            # Two grades of a polymer share a CAS number, and have other numbers of their own.
            if name != "nCASRNum" or len(keys(compound)) == 1:
                message = f"more than one compound has {name} {value!r:.40}"
                field = "n_comp_index" if name == "nCompIndex" else "reg_num"
                yield Finding("error", "repeated-number", message, compound, field)


def _compound(compound: Compound, compounds: Compounds) -> Iterator[Finding]:
    yield from _repeated(compound.sample, "n_sample_nm", "sample")
    parts: list[Node] = [part for sample in compound.sample for part in sample.component_sample]
    if compound.multicomponent_substance:
        parts += compound.multicomponent_substance.component
    yield from _samples(parts, map(compounds.member, parts))


def _samples(nodes: Iterable[Node], substances: Iterable[Substance]) -> Iterator[Finding]:
    for node, substance in zip(nodes, substances, strict=True):
        sample = number(node, "n_sample_nm")
        # NIST writes 0 where no sample was used.
        if sample and substance.compound and substance.sample is None:
            message = f"{quote(substance.name)} has no sample {sample!r:.40}"
            yield Finding("warning", "dangling-sample", message, node, "n_sample_nm")


def _block(block: Block) -> Iterator[Finding]:
    node = block.node
    members: Sequence[Node] = node.participant if isinstance(node, ReactionData) else node.component
    yield from _samples(members, block.components)
    yield from _samples(node.auxiliary_substance, block.auxiliaries)
    yield from _repeated(node.constraint, "n_constraint_number", "constraint")
    if not block.reaction:
        yield from _components(block, members)
    for column in block.properties + block.variables:
        if column.node is not None:
            yield from _assessments(column)
    for column in block.variables:
        if column.node is not None and not all(column.cells):
            point = next(at for at, cell in enumerate(column.cells) if cell is None)
            message = f"point {point + 1} has no single value for variable {column.number!r:.40}"
            yield Finding("warning", "missing-variable-value", message, node.num_values[point])


def _components(block: Block, members: Sequence[Node]) -> Iterator[Finding]:
    seen: set[int] = set()
    for member, substance in zip(members, block.components, strict=True):
        if id(substance) in seen and substance.compound:
            message = f"{quote(substance.name)} is listed as a component more than once"
            yield Finding("error", "repeated-number", message, member)
        seen.add(id(substance))
    seen.update(map(id, block.auxiliaries))
    for column in block.properties + block.variables + block.constraints:
        subject = column.compound
        if column.name in MEASURES and subject and subject.compound and id(subject) not in seen:
            message = f"{quote(subject.name)} has a composition, but is not a component"
            yield Finding("warning", "not-a-component", message, column.node)


def _assessments(column: Column) -> Iterator[Finding]:
    kinds = [(kind.holder, kind.number, "assessment") for kind in KINDS[column.role]]
    if column.role == "property":
        kinds.append(("curve_dev", "n_curve_dev_assess_num", "curve"))
    cells = present(column.cells)
    for holder, field, what in kinds:
        wholes = getattr(column.node, holder)
        yield from _repeated(wholes, field, what)
        declared = {number(whole, field) for whole in wholes}
        for parts in filter(None, map(attrgetter(holder), cells)):
            if len(parts) > 1:
                yield from _repeated(parts, field, f"{what} of this value")
            for part in parts:
                if getattr(part, field) not in declared and (wholes or not _stands_alone(part)):
                    for finding in _dangling(
                        part, field, declared, f"{what} of this {column.role}"
                    ):
                        yield finding if wholes else finding._replace(severity="warning")
                    declared.add(number(part, field))


def _stands_alone(part: Node) -> bool:
    """A standard uncertainty needs no coverage factor, so NIST often declares no assessment."""
    return any(getattr(part, kind.standard, None) is not None for kind in KINDS["property"])


def _equation(
    equation: Equation, home: Block, numbered: Mapping[tuple[str, Number], Block]
) -> Iterator[Finding]:
    # ThermoData Engine numbers an equation's helper quantities as variables, and declares none.
    is_tde = any((name or "").startswith("TDE.") for name in equation.s_eq_name)
    for holder, (columns, field, what) in _LINKS.items():
        for link in getattr(equation, holder):
            block: Block | None = home
            for name in _BLOCK_NUMBERS:
                if (own := number(link, name)) is not None:
                    block = numbered.get((name, own))
                    yield from _dangling(link, name, [own] if block else [], "data set")
            if block is not None and not (is_tde and what == "variable"):
                declared = [column.number for column in getattr(block, columns) if column.node]
                yield from _dangling(link, field, declared, what)
    yield from _repeated(equation.eq_parameter, "n_eq_par_number", "parameter")
    parameters = {number(parameter, "n_eq_par_number") for parameter in equation.eq_parameter}
    for covariance in equation.covariance:
        yield from _dangling(covariance, "n_eq_par_number1", parameters, "parameter")
        yield from _dangling(covariance, "n_eq_par_number2", parameters, "parameter")
