"""Each case to the model of its experiment. A failure becomes a status, and the rest go on."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import cantera as ct

from ....runtime.problems import quote
from ..cases.case import Case
from ..data import vocabulary as names
from ..data.reporting import MissingDataError
from .bench import Bench
from .burners import burner_flame
from .errors import cause_of
from .flames import burning_velocity
from .ignition import ignition_delay
from .outcomes import MISSING_DATA, NOT_CONVERGED, UNSUPPORTED, Log, NoResultError, Outcome
from .profiles import outlet, time_profile
from .rates import rate_coefficient
from .stirred import stirred_reactor
from .tubes import tube_outlet


class Model(NamedTuple):
    solve: Callable[[Bench, Sequence[Case], Log], list[list[Outcome]]]
    conditions: tuple[str, ...]
    """Those that bear on it, besides the temperature and pressure."""
    takes_histories: bool = False


def _of_one(
    solve: Callable[[Bench, Case, Log], list[Outcome]],
) -> Callable[[Bench, Sequence[Case], Log], list[list[Outcome]]]:
    return lambda bench, cases, log: [solve(bench, case, log) for case in cases]


def _outlet(bench: Bench, case: Case, log: Log) -> list[Outcome]:
    if "Nusselt number" in case.conditions or "micro" in " ".join(case.apparatus).lower():
        raise NoResultError(UNSUPPORTED, "a micro flow reactor is not simulated")
    if not case.histories:
        return outlet(bench, case, log)
    profile, *others = case.histories
    if (profile.name, profile.coordinate) != ("temperature", "distance"):
        message = f"an outlet with a {profile.name} against {profile.coordinate} is not simulated"
        raise NoResultError(UNSUPPORTED, message)
    log.notes += [f"the {each.name} history {quote(each.group)} is not used" for each in others]
    return tube_outlet(bench, case, profile, log)


_FLOW = ("reactor length", "reactor diameter", "volumetric flow rate")
_HEAT_LOSS = ("global heat exchange coefficient", "exchange area", "environment temperature")
_MODELS = {
    names.IGNITION: Model(_of_one(ignition_delay), ("pressure rise",), takes_histories=True),
    names.BURNING_VELOCITY: Model(_of_one(burning_velocity), ()),
    names.BURNER_FLAME: Model(
        burner_flame, ("distance", "flow rate", "inlet velocity"), takes_histories=True
    ),
    names.TIME_PROFILE: Model(time_profile, ("time", "timeshift")),
    names.OUTLET: Model(_of_one(_outlet), ("residence time", *_FLOW), takes_histories=True),
    names.STIRRED_REACTOR: Model(
        _of_one(stirred_reactor), ("residence time", "volume", *_HEAT_LOSS)
    ),
    names.RATE: Model(_of_one(rate_coefficient), ()),
}
_STATE = ("temperature", "pressure")
_DERIVED = (
    *("equivalence ratio", "density", "compressed temperature", "compressed pressure"),
    *(f"{name} in reference state" for name in (*_STATE, "volumetric flow rate")),
)
"""Conditions that only restate others."""


def outcomes_of(cases: Sequence[Case], bench: Bench) -> list[list[Outcome]]:
    """For each case, one for each of its measurements."""
    runs: dict[Hashable, list[int]] = {}
    for position, case in enumerate(cases):
        is_shared = case.experiment_type in (names.TIME_PROFILE, names.BURNER_FLAME)
        runs.setdefault(_run_of(case) if is_shared else position, []).append(position)
    outcomes: dict[int, list[Outcome]] = {}
    for positions in runs.values():
        outcomes.update(zip(positions, _run(bench, [cases[p] for p in positions]), strict=True))
    return [outcomes[position] for position in range(len(cases))]


def _run_of(case: Case) -> Hashable:
    """The points of a time profile or of a flame share a run, also across groups."""
    along = names.COORDINATES[case.experiment_type]
    conditions = tuple((n, value.value) for n, value in case.conditions.items() if n != along)
    state = case.temperature, case.pressure, tuple(case.mixture.items())
    profiles = case.histories if case.experiment_type == names.BURNER_FLAME else ()
    return along, state, conditions, profiles, case.apparatus, case.unusable, id(case.time_shift)


def _run(bench: Bench, cases: list[Case]) -> list[list[Outcome]]:
    log = Log()
    bench.names.formulas = cases[0].formulas
    try:
        results = _model(cases[0], log).solve(bench, cases, log)
        if all(math.isfinite(o.value or 0.0) for outcomes in results for o in outcomes):
            return results
        failure = NoResultError(NOT_CONVERGED, "the result is not a finite number")
    except NoResultError as error:
        failure = error
    except MissingDataError as error:
        failure = NoResultError(MISSING_DATA, str(error))
    except (ct.CanteraError, ArithmeticError, IndexError, ValueError) as error:
        failure = NoResultError(NOT_CONVERGED, cause_of(error))
    return [[log.failed(failure)] * len(case.measurements) for case in cases]


def _model(case: Case, log: Log) -> Model:
    """Whatever the file states is used, or noted, or stops the simulation."""
    model = _MODELS.get(case.experiment_type)
    if model is None:
        raise NoResultError(UNSUPPORTED, f"a {case.experiment_type} is not simulated")
    used = (*_STATE, *model.conditions)
    if model.takes_histories:
        used += ("history",)
    if lost := [name for name in case.unusable if name in used]:
        raise NoResultError(MISSING_DATA, f"the file's {' and '.join(lost)} cannot be used")
    spare = [name for name in (*case.conditions, *case.unusable) if name not in used + _DERIVED]
    log.notes += [f"the {quote(name)} is not used" for name in spare]
    is_measured = case.experiment_type == names.TIME_PROFILE
    for history in () if model.takes_histories else case.histories:
        if not (is_measured and history.name == "temperature" and history.group == case.group):
            log.notes.append(f"the {history.name} history {quote(history.group)} is not used")
    return model
