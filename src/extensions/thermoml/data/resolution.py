"""Following the numbers of a report, from its elements to `Block`s."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from operator import attrgetter
from typing import Any, cast

from ....generated.thermoml.classes import DataReport, ReactionData
from ....runtime.children.layout import children
from ....runtime.node import Node
from ....runtime.problems import warn
from ....runtime.reading.places import Finding
from ...units.thermoml import ONE, split_name
from . import densities
from .blocks import DIRECT, Block, BlockNode, Column, Origin, Role
from .fields import chosen, number, text
from .points import Layout, arrange, values_of
from .reactions import Reaction, power, resolve_reaction
from .substances import Completion, Compounds, Phase, Substance

_FIELDS = {
    "property": ("n_prop", attrgetter("n_prop_value")),
    "variable": ("n_var", attrgetter("n_var_value")),
}


class Resolution:
    """The blocks of a report, and what was found wrong in following its numbers."""

    def __init__(self, report: DataReport, complete: Completion | None = None) -> None:
        self.findings: list[Finding] = []
        self.compounds = Compounds(report, self.findings, complete)
        self._troubled: list[int] = []
        self._phases: dict[object, Phase] = {}
        self._names: set[str] = set()
        self.blocks = [self._block(at, node) for at, node in enumerate(_in_order(report), 1)]
        if not self._names.isdisjoint(densities.BY_VOLUME):
            densities.share(self.blocks)

    def warn(self) -> None:
        """One warning for all findings, for callers that go on with what could be resolved."""
        if self.findings:
            count = len(self.findings)
            lead = "1 problem" if count == 1 else f"{count} problems, the first"
            first = self.findings[0]
            warn(f"{lead} in data set {self._troubled[0]}: {first.code}: {first.message}")

    def _block(self, position: int, node: BlockNode) -> Block:
        known = len(self.findings)
        reaction, phases = None, []
        if isinstance(node, ReactionData):
            reaction = resolve_reaction(node, self.compounds)
            components = tuple([term.substance for term in reaction.participants])
        else:
            components = tuple([self.compounds.member(each) for each in node.component])
            phases = [self._phase(each, each.e_phase, components) for each in node.phase_id]
        auxiliaries = tuple([self.compounds.member(each) for each in node.auxiliary_substance])
        members = components + auxiliaries
        points = node.num_values

        properties = [self._property(each, members, reaction) for each in node.property]
        layout = self._fill(properties, "property", [point.property_value for point in points])
        variables = [self._variable(each, members) for each in node.variable]
        self._fill(variables, "variable", [point.variable_value for point in points])
        constraints = [self._constraint(each, members, len(points)) for each in node.constraint]
        if len(self.findings) > known:
            self._troubled.append(position)
        return Block(
            position,
            node,
            components,
            auxiliaries,
            tuple(filter(None, phases)),
            reaction,
            properties,
            variables,
            constraints,
            layout,
        )

    def _fill(self, columns: list[Column], role: Role, points: list[list[Any]]) -> Layout[Any]:
        prefix, value = _FIELDS[role]
        declared = [(column.number, column.node) for column in columns]
        layout = arrange(declared, points, prefix, self.findings)
        columns += [Column(role, undeclared, None) for undeclared in layout.undeclared]
        for column, cells in zip(columns, layout.columns, strict=True):
            column.cells, column.values = cells, values_of(cells, value)
        return layout

    def _property(
        self, node: Any, members: Sequence[Substance], reaction: Reaction | None
    ) -> Column:
        column = Column("property", number(node, "n_prop_number"), node)
        column.solvent = self.compounds.find_all(node.solvent, members)
        identity = node.property_method_id
        group = chosen(identity and identity.property_group)
        name = getattr(group, "e_prop_name", None)
        exponent = None
        if reaction is None:
            column.presentation = text(node.e_presentation)
            phases = [self._phase(each, each.e_prop_phase, members) for each in node.prop_phase_id]
            column.phases = tuple(filter(None, phases))
            if reference := node.ref_phase_id:
                column.reference_phase = self._phase(reference, reference.e_ref_phase, members)
        else:
            column.presentation = DIRECT
            column.solvent = column.solvent or reaction.solvent
            for catalyst in node.catalyst:
                column.catalysts += self.compounds.find_all(catalyst, members)
            if name and name.endswith("^n"):
                exponent = power(reaction, name, column.solvent)
        self._name(column, name, None if reaction else identity, members, exponent)
        if column.presentation and column.presentation.startswith("Ratio"):
            column.unit = ONE
        column.method, column.origin = _method(group)
        return column

    def _variable(self, node: Any, members: Sequence[Substance]) -> Column:
        column = Column("variable", number(node, "n_var_number"), node)
        identity, phase = node.variable_id, node.var_phase_id
        self._name(column, chosen(identity and identity.variable_type), identity, members)
        if phase and (resolved := self._phase(phase, phase.e_var_phase, members)):
            column.phases = (resolved,)
        column.solvent = self.compounds.find_all(node.solvent, members)
        return column

    def _constraint(self, node: Any, members: Sequence[Substance], size: int) -> Column:
        column = Column("constraint", number(node, "n_constraint_number"), node)
        identity, phase = node.constraint_id, getattr(node, "constraint_phase_id", None)
        self._name(column, chosen(identity and identity.constraint_type), identity, members)
        if phase and (resolved := self._phase(phase, phase.e_constraint_phase, members)):
            column.phases = (resolved,)
        column.solvent = self.compounds.find_all(getattr(node, "solvent", None), members)
        column.values = [node.n_constraint_value] * size
        return column

    def _name(
        self,
        column: Column,
        name: object,
        identity: Node | None,
        members: Sequence[Substance],
        exponent: float | None = None,
    ) -> None:
        if identity is not None:
            column.compound = self.compounds.find(identity, members)
        if isinstance(name, str) and name:
            column.name, column.unit = split_name(str(name), exponent)
            self._names.add(column.name)
        else:
            message = f"a {column.role} does not say which quantity it is"
            self.findings.append(Finding("warning", "unnamed-quantity", message, column.node))

    def _phase(self, node: Any, name: object, members: Sequence[Substance]) -> Phase | None:
        if name is None:
            return None
        detail = node.e_crystal_lattice_type or getattr(node, "s_phase_description", None)
        state = getattr(node, "e_bio_state", None) or getattr(node, "s_bio_state", None)
        description = f"{detail}, {state}" if detail and state else text(detail or state)
        key = name, self.compounds.find(node, members), description
        return self._phases.get(key) or self._phases.setdefault(key, Phase(str(name), *key[1:]))


def _in_order(report: DataReport) -> list[BlockNode]:
    mixtures, reactions = report.pure_or_mixture_data, report.reaction_data
    if mixtures and reactions and report.xml_extras and report.xml_extras.layout:
        kinds = ("pure_or_mixture_data", "reaction_data")
        return [cast("BlockNode", node) for name, node in children(report) if name in kinds]
    return list(chain(mixtures, reactions))


def _method(group: object) -> tuple[str | None, Origin | None]:
    for prediction in _held(group, "prediction"):
        model = text(prediction.s_prediction_method_name) or text(prediction.e_prediction_type)
        return model, "predicted"
    for evaluation in _held(group, "critical_evaluation"):
        if state := evaluation.equation_of_state:
            return text(state.s_eval_eosname) or "Equation of state", "critically evaluated"
        scope = "Several properties" if evaluation.multi_prop else "One property"
        return f"{scope} evaluated", "critically evaluated"
    names = "; ".join(filter(None, _held(group, "e_method_name") + _held(group, "s_method_name")))
    return (str(names), "measured") if names else (None, None)


def _held(group: object, name: str) -> list[Any]:
    """A field's values: the groups for reactions repeat what the others have once."""
    value = getattr(group, name, None)
    return value if isinstance(value, list) else [] if value is None else [value]
