"""New data sets on mixtures and on reactions, with all their numbering."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, overload

from ....generated.thermoml import classes
from ....generated.thermoml.classes import DataReport
from ....runtime.node import Node
from ....runtime.problems import warn
from ...common.authoring import AuthoringError
from ...common.bindings import original, view
from ..data.reactions import power, resolve_reaction
from ..data.substances import Substance
from . import frames, roles
from .data import Data, PhaseLike, check_condition, lacks_coverage, significant_digits
from .frames import Frame
from .headings import HeadingReader
from .links import Links, listed_compounds, listed_phases
from .names import names_of
from .scanning import next_number
from .values import Entries, points

_DIRECT = classes.Presentation.DIRECT_VALUE_X


@overload
def add_dataset(
    report: classes.DataReport,
    components: Node | Substance | Sequence[Node | Substance],
    properties: Data | Sequence[Data] | Frame,
    conditions: Data | Sequence[Data] | Frame = (),
    *,
    phases: PhaseLike | Sequence[PhaseLike],
) -> classes.PureOrMixtureData: ...
@overload
def add_dataset(
    report: Node,
    components: Node | Substance | Sequence[Node | Substance],
    properties: Data | Sequence[Data] | Frame,
    conditions: Data | Sequence[Data] | Frame = (),
    *,
    phases: PhaseLike | Sequence[PhaseLike],
) -> Any: ...
def add_dataset(
    report: Node,
    components: Node | Substance | Sequence[Node | Substance],
    properties: Data | Sequence[Data] | Frame,
    conditions: Data | Sequence[Data] | Frame = (),
    *,
    phases: PhaseLike | Sequence[PhaseLike],
) -> Any:
    """Add properties of a compound or mixture to a report.

    Args:
        report: It stays unchanged if anything is wrong.
        components: Compounds of the report, as `add_compound` returns them.
        properties: `Data`, or columns under headings: a dict, a data frame or an Arrow table.
            Without `conditions`, such a table may hold those too, as `DataSet.table()` does.
        conditions: One with a column of values becomes a variable, and one with a single value
            a constraint.
        phases: All that are in equilibrium, such as `["Liquid", "Gas"]`.

    Returns:
        The new block.

    Example:
        >>> report = thermoml.new_report(thermoml.cite("Invented"))
        >>> water = thermoml.add_compound(report, "water")
        >>> table = {"T (°C)": [20, 25], "p/bar": 1, "Density/(g/cm3)": [0.9982, 0.9970]}
        >>> block = thermoml.add_dataset(report, water, table, phases="Liquid")
        >>> thermoml.datasets(report)[0].series("Mass density").values.tolist()
        [998.2, 997.0]
    """
    report = view(report, DataReport)
    compounds, listed = listed_compounds(components), listed_phases(phases)
    if not listed or not compounds or len(set(map(id, compounds))) < len(compounds):
        raise AuthoringError("a data set needs at least one phase, and distinct components")
    links = Links(report, names_of(report), compounds, listed)
    block = classes.PureOrMixtureData(
        n_pure_or_mixture_data_number=next_number(
            report, "pure_or_mixture_data.n_pure_or_mixture_data_number"
        ),
        component=[classes.Component(**links.sample(each)) for each in compounds],
        property=[],
        phase_id=[classes.PhaseID(**links.phase(each, "e_phase")) for each in listed],
    )
    members = links.components
    measured, fixed = _as_data(properties, conditions, members, links)
    columns = []
    for own, data in enumerate(measured, 1):
        declared, column = _property(data, own, links)
        block.property.append(declared)
        columns.append(column)
    block.num_values = points(columns, _add_conditions(block, fixed, links))
    report.pure_or_mixture_data.append(block)
    return original(report.pure_or_mixture_data[-1])


@overload
def add_reaction(
    report: classes.DataReport,
    participants: Sequence[tuple[float, Node, PhaseLike]],
    properties: Data | Sequence[Data] | Frame,
    conditions: Data | Sequence[Data] | Frame = (),
    *,
    type: str = "Other reactions",
) -> classes.ReactionData: ...
@overload
def add_reaction(
    report: Node,
    participants: Sequence[tuple[float, Node, PhaseLike]],
    properties: Data | Sequence[Data] | Frame,
    conditions: Data | Sequence[Data] | Frame = (),
    *,
    type: str = "Other reactions",
) -> Any: ...
def add_reaction(
    report: Node,
    participants: Sequence[tuple[float, Node, PhaseLike]],
    properties: Data | Sequence[Data] | Frame,
    conditions: Data | Sequence[Data] | Frame = (),
    *,
    type: str = "Other reactions",
) -> Any:
    """Add properties of a reaction to a report.

    Args:
        report: It stays unchanged if anything is wrong.
        participants: For each, its coefficient (negative for a reactant), compound and phase.
        properties: As in `add_dataset`.
        conditions: As in `add_dataset`.
        type: One of ThermoML's types of reaction.

    Example:
        >>> report = thermoml.new_report(thermoml.cite("Invented"))
        >>> dimer, monomer = (thermoml.add_compound(report, f, formula=f) for f in ("N2O4", "NO2"))
        >>> terms = [(-1, dimer, "Gas"), (2, monomer, "Gas")]
        >>> heat = thermoml.Data("Molar enthalpy of reaction", 57.2, "kJ/mol")
        >>> block = thermoml.add_reaction(report, terms, heat, {"Temperature": 298.15})
        >>> thermoml.datasets(report)[0].system
        'N2O4 (Gas) = 2 NO2 (Gas)'
    """
    report = view(report, DataReport)
    if not _are_terms(participants):
        raise AuthoringError("a reaction needs at least one participant: (number, compound, phase)")
    names = names_of(report, "ReactionData")
    links = Links(report, names, None, [])
    block = classes.ReactionData(
        n_reaction_data_number=next_number(report, "reaction_data.n_reaction_data_number"),
        participant=[
            classes.Participant(
                n_stoichiometric_coef=float(coefficient),
                **links.phase(phase, "e_phase") | links.sample(compound),
            )
            for coefficient, compound, phase in participants
        ],
        e_reaction_type=names.member(classes.ReactionType, type, "reaction type"),
        property=[],
    )
    compounds = links.compounds
    reaction = resolve_reaction(block, compounds)
    members = [term.substance for term in reaction.participants]
    measured, fixed = _as_data(properties, conditions, members, links)
    columns = []
    for own, data in enumerate(measured, 1):
        (name, _), group = names.property_group(classes.ReactionPropertyGroup, data)
        if data.reference_state or _presentation(data, links) != _DIRECT:
            raise AuthoringError(f"{data.name}: a reaction's property is a direct value")
        if data.compound or (data.phase and not data.solvent):
            raise AuthoringError(f"{data.name}: a reaction's property has no compound or phase")
        solvent = links.reaction_solvent(data)
        exponent = power(reaction, name, compounds.find_all(solvent, members))
        columns.append(Entries(data, name, own, exponent))
        declared = classes.ReactionProperty(
            n_prop_number=own,
            property_method_id=classes.ReactionPropertyMethodID(property_group=group),
            solvent=solvent,
            e_standard_state=_standard_state(data, links),
            **_with_digits("n_temperature_k", "n_temperature_digits", data.temperature),
            **_with_digits("n_pressure_k_pa", "n_pressure_digits", data.pressure),
            **columns[-1].property_assessments(),
        )
        block.property.append(declared)
    block.num_values = points(columns, _add_conditions(block, fixed, links))
    report.reaction_data.append(block)
    return original(report.reaction_data[-1])


def _are_terms(participants: Any) -> bool:
    try:
        return bool([float(coefficient) for coefficient, _, _ in participants])
    except (TypeError, ValueError):
        return False


def _as_data(
    properties: object, conditions: object, members: Sequence[Substance], links: Links
) -> tuple[list[Data], list[Data]]:
    reader = HeadingReader(links.names.vocabulary, members, links.phase_names)

    def read(given: object) -> list[frames.Quantity]:
        if (columns := frames.labelled(given)) is None:
            return frames.listed_data(given)
        compounds = list(members)
        if any(column.declared for column in columns):  # Its solvent may be no component.
            compounds += [each for each in links.substances if each not in members]
        quantities = frames.quantities(columns, reader, compounds)
        for each in quantities:
            if each.role is None and lacks_coverage(each.data):
                warn(
                    f"{each.data.name}: its expanded uncertainty has no coverage factor;"
                    " add (k=2) or the like to its heading"
                )
        return quantities

    measured, fixed = read(properties), read(conditions)
    is_frame = frames.labelled(properties) is not None
    if is_frame and not fixed and roles.is_whole_table(measured, links.names):
        quantities = roles.split(measured, links.names, len(members), links.phase_names)
    else:
        constant = (
            roles.as_constraint(e.data) if e.role == "constraint" else e.data for e in fixed
        )
        quantities = [each.data for each in measured], list(constant)
    return roles.with_phases(*quantities, links) if is_frame else quantities


def _property(data: Data, own: int, links: Links) -> tuple[classes.Property, Entries]:
    (name, element), group = links.names.property_group(classes.PropertyGroup, data)
    if data.temperature is not None or data.pressure is not None:
        raise AuthoringError(f"{data.name}: only a reaction's property has conditions of its own")
    if data.phase is None and links.names.is_of_equilibrium(name):
        # NIST attaches these to the condensed phase.
        pairs = zip(links.phases, links.phase_names, strict=True)
        data = replace(data, phase=next((phase for phase, own in pairs if own != "Gas"), None))
    presentation = _presentation(data, links)
    column = Entries(data, name, own, is_ratio=presentation.startswith("Ratio"))
    subject = links.subject(data, required=element == "CompositionAtPhaseEquilibrium")
    own_phases = links.phases_of(data, "e_prop_phase", required=True)
    declared = classes.Property(
        n_prop_number=own,
        property_method_id=classes.PropertyMethodID(property_group=group, **subject),
        prop_phase_id=[classes.PropPhaseID(**each) for each in own_phases],
        e_presentation=presentation,
        solvent=links.solvent(data),
        e_standard_state=_standard_state(data, links),
        **_reference_state(data, links),
        **column.property_assessments(),
    )
    return declared, column


def _presentation(data: Data, links: Links) -> classes.Presentation:
    return links.names.member(classes.Presentation, data.presentation or _DIRECT, "presentation")


def _standard_state(data: Data, links: Links) -> classes.StandardState | None:
    name = data.standard_state
    return links.names.member(classes.StandardState, name, "standard state") if name else None


def _reference_state(data: Data, links: Links) -> dict[str, Any]:
    if (state := data.reference_state) is None:
        return {}
    kind = state.type and links.names.member(
        classes.ReferenceStateType, state.type, "reference state"
    )
    return {
        "e_ref_state_type": kind,
        "ref_phase_id": state.phase
        and classes.RefPhaseID(**links.phase(state.phase, "e_ref_phase")),
        **_with_digits("n_ref_temp", "n_ref_temp_digits", state.temperature),
        **_with_digits("n_ref_pressure", "n_ref_pressure_digits", state.pressure),
    }


def _with_digits(field: str, digits: str, value: float | None) -> dict[str, Any]:
    return {} if value is None else {field: float(value), digits: significant_digits(value)}


def _add_conditions(
    block: classes.PureOrMixtureData | classes.ReactionData, conditions: list[Data], links: Links
) -> list[Entries]:
    """Declare the constraints and variables, and return the variables' columns."""
    variables: list[Entries] = []
    for data in conditions:
        name, kind = links.names.condition_type(data.name)
        column = Entries(check_condition(data), name, len(variables) + 1)
        is_composition = links.names.is_composition(name)
        # The two ends of a dilution refer to the solute without naming it.
        is_dilution = name.startswith(("Initial", "Final"))
        subject = links.subject(data, required=is_composition and not is_dilution)
        if not column.is_single:
            phase = links.phase_of(data, "e_var_phase", required=is_composition)
            variable = classes.Variable(
                n_var_number=column.number,
                variable_id=classes.VariableID(variable_type=kind, **subject),
                var_phase_id=classes.VarPhaseID(**phase) if phase else None,
                solvent=links.solvent(data),
                var_uncertainty=column.assessments(),
            )
            block.variable.append(variable)
            variables.append(column)
            continue
        column.number = len(block.constraint) + 1
        fields = column.constraint_fields()
        fields["constraint_id"] = classes.ConstraintID(constraint_type=kind, **subject)
        if isinstance(block, classes.ReactionData):
            if data.phase or data.solvent:
                raise AuthoringError(
                    f"{data.name}: a reaction's constraint has no phase or solvent"
                )
            block.constraint.append(classes.ReactionConstraint(**fields))
            continue
        if phase := links.phase_of(data, "e_constraint_phase", required=is_composition):
            fields["constraint_phase_id"] = classes.ConstraintPhaseID(**phase)
        block.constraint.append(classes.Constraint(solvent=links.solvent(data), **fields))
    return variables
