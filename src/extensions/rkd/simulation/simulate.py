"""One document, or some of its cases, against a mechanism."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import cast

import pyarrow as pa

from ....generated.rkd.classes import Xmlinfo
from ....runtime.errors import ChemSchemaError
from ....runtime.node import Node
from ..cases.building import CaseBuilder
from ..cases.case import Case
from ..data.reporting import MissingDataError, title_of, warn_of
from . import results
from .errors import MechanismError
from .mechanisms import Mechanism, MechanismLike, gas_of, read_mechanism, read_mechanisms
from .options import FlameGrid, Options, Thermal, Transport
from .species import SpeciesNames


def simulate(
    case_or_doc: Case | Sequence[Case] | Node,
    mechanism: MechanismLike,
    *,
    info: Node | None = None,
    species: Mapping[str, str] | None = None,
    transport: Transport = "mixture-averaged",
    thermal: Thermal | None = None,
    default_sigma: float | None = None,
    source_file: str | None = None,
    add_noble_gases: bool = False,
    flame_grid: FlameGrid = "fine",
    sigma_range: float | None = None,
    detection_limit: float | None = None,
) -> pa.Table:
    """Simulate measurements with Cantera, from the extra `simulate`.

    Args:
        case_or_doc: A document, a case or several. A time shift needs all points of its profile.
        mechanism: A `Mechanism`, or the files that `read_mechanism` takes.
        info: The document's info file, if its histories are needed.
        species: The mechanism's names by the file's, such as `{"Kr": "AR"}`.
        transport: The model for flames. `soret` is multicomponent with thermal diffusion.
        thermal: For flow and stirred reactors whose file does not say which they are.
        default_sigma: A relative standard deviation, such as 0.2, for values that have none.
        source_file: Fills that column, which tells documents apart when tables are joined.
        add_noble_gases: Whether to add a noble gas that the mechanism lacks, as an inert species.
        flame_grid: `fine` refines a flame until it is converged; `coarse` is faster.
        sigma_range: How many standard deviations an uncertainty spans if it does not say.
        detection_limit: The least sigma of a measured species, as a mole fraction.

    Returns:
        A row for each measurement, with `measured`, `simulated` and `sigma` in SI, and the
        `deviation` in sigmas. Unless its `status` is `ok`, `simulated` is null and `note` says why.
        A delay that outlasts a compression machine's history has a lower bound, `at_least`.

    Example:
        >>> result = rkd.simulate(rkd.read("examples/rkd-shock-tube.xml"), "h2o2.yaml")
        >>> first = result.to_pylist()[0]
        >>> first["status"], first["measured"], round(first["simulated"], 5)
        ('ok', 0.00052, 0.00057)
    """
    options = Options(
        species=species,
        add_noble_gases=add_noble_gases,
        transport=transport,
        flame_grid=flame_grid,
        thermal=thermal,
        default_sigma=default_sigma,
        sigma_range=sigma_range,
        detection_limit=detection_limit,
    )
    if isinstance(case_or_doc, Node):
        builder = CaseBuilder(case_or_doc, info)
        return _of_document(builder, [read_mechanism(mechanism)], options, source_file)
    cases = _cases(case_or_doc)
    if info is not None:
        raise ChemSchemaError("info goes with a document; for cases, pass it to rkd.cases")
    loaded = read_mechanism(mechanism)
    rows = [row for rows in results.of_cases(cases, loaded, options) for row in rows]
    return results.to_table(rows, source_file, loaded)


class Simulator:
    """Mechanisms and options for simulating many documents. It can be sent to other processes.

    The arguments are those of `batch.simulate`, which uses it. A wrong one raises at once.

    Example:
        >>> simulator = rkd.Simulator("h2o2.yaml", default_sigma=0.2)
        >>> simulator(rkd.read("examples/rkd-shock-tube.xml")).num_rows
        5
    """

    def __init__(
        self,
        mechanism: MechanismLike,
        *,
        species: Mapping[str, str] | None = None,
        transport: Transport = "mixture-averaged",
        thermal: Thermal | None = None,
        default_sigma: float | None = None,
        add_noble_gases: bool = False,
        flame_grid: FlameGrid = "fine",
        sigma_range: float | None = None,
        detection_limit: float | None = None,
    ) -> None:
        self._options = Options(
            species=species,
            add_noble_gases=add_noble_gases,
            transport=transport,
            flame_grid=flame_grid,
            thermal=thermal,
            default_sigma=default_sigma,
            sigma_range=sigma_range,
            detection_limit=detection_limit,
        )
        self._mechanisms = read_mechanisms(mechanism)
        if len({each.name for each in self._mechanisms}) < len(self._mechanisms):
            raise MechanismError("the same mechanism is given twice")
        for each in self._mechanisms:
            # A wrong mapping is one error now, and not one for each file.
            SpeciesNames(gas_of(each), species, each.name)

    def __call__(self, doc: Node, source_file: str | None = None) -> pa.Table | None:
        """The rows of `simulate` for each mechanism in turn; None for an info file."""
        builder = CaseBuilder(doc, None)
        if isinstance(builder.sheet.document, Xmlinfo):
            return None
        return _of_document(builder, self._mechanisms, self._options, source_file)


def for_plot(
    doc: Node,
    mechanism: MechanismLike,
    transport: str | None,
    species: Mapping[str, str] | None,
) -> pa.Table:
    """`simulate` with one mechanism or several."""
    options = Options(species=species, transport=transport or Options().transport)
    return _of_document(CaseBuilder(doc, None), read_mechanisms(mechanism), options, None)


def _of_document(
    builder: CaseBuilder, mechanisms: list[Mechanism], options: Options, source_file: str | None
) -> pa.Table:
    points, document = list(builder.points()), builder.sheet.document
    rows = [results.of_points(builder, points, each, options) for each in mechanisms]
    if not rows[0]:
        cause = builder.gaps[0].message if builder.gaps else "it has no measurements"
        raise MissingDataError(f"{title_of(document)}: {cause}")
    warn_of(document, builder.gaps + builder.notes)
    parts = zip(rows, mechanisms, strict=True)
    return pa.concat_tables(results.to_table(part, source_file, each) for part, each in parts)


def _cases(given: object) -> list[Case]:
    cases = list(cast("Sequence[object]", given)) if isinstance(given, list | tuple) else [given]
    for each in cases:
        if not isinstance(each, Case):
            kind = type(each).__name__
            raise ChemSchemaError(f"expected an RKD document, a case or a list of them, not {kind}")
    return cast("list[Case]", cases)
