"""Many RKD files against one mechanism, or several."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from .._packages import Packages
from .._stored import SOURCE_COLUMN
from .functions import computed
from .gathering import joined
from .results import FileResult
from .sources import Paths

if TYPE_CHECKING:
    import pyarrow as pa

    from ..rkd import FlameGrid, MechanismLike, Simulator, Thermal, Transport
    from ..runtime.node import Node


def simulate(
    paths: Paths,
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
    workers: int | None = None,
    executor: Executor | None = None,
    bindings: Packages = None,
    on_file: Callable[[FileResult], None] | None = None,
) -> pa.Table:
    """Simulate all RKD files with Cantera. Other formats and info files are skipped.

    Args:
        paths: Files, folders and archives.
        mechanism: As in `rkd.simulate`. A list may hold several mechanisms: each YAML or
            kinetics file starts one, and its thermo and transport files follow it. Each
            further thermo file makes another.
        species: As in `rkd.simulate`, and so are `transport`, `thermal`, `default_sigma`,
            `add_noble_gases`, `flame_grid`, `sigma_range` and `detection_limit`.
        workers: As in `info`, and so are `executor` and `bindings`.
        on_file: Is called with each file's result, as soon as it is there.

    Returns:
        The rows of `rkd.simulate` for all files and mechanisms, for `rkd.score` or `rkd.compare`.

    Example:
        >>> rows = chemschema.batch.simulate("examples/rkd-shock-tube.xml", "h2o2.yaml")
        >>> rows["status"].to_pylist()
        ['ok', 'ok', 'ok', 'ok', 'ok']
    """
    from .. import rkd

    simulator = rkd.Simulator(
        mechanism,
        species=species,
        transport=transport,
        thermal=thermal,
        default_sigma=default_sigma,
        add_noble_gases=add_noble_gases,
        flame_grid=flame_grid,
        sigma_range=sigma_range,
        detection_limit=detection_limit,
    )
    work = partial(_without_source, simulator)
    results = computed(
        work, paths, only="rkd", workers=workers, executor=executor, bindings=bindings
    )
    return joined(_with_source_first(results), on_file)


def _without_source(simulator: Simulator, doc: Node, name: str) -> pa.Table | None:
    """The job adds that column, as it does to every table."""
    rows = simulator(doc)
    return None if rows is None else rows.drop_columns(SOURCE_COLUMN)


def _with_source_first(results: Iterator[FileResult]) -> Iterator[FileResult]:
    for result in results:
        rows = result.table
        if rows is not None:
            rows = rows.select([SOURCE_COLUMN, *rows.column_names[:-1]])
        yield replace(result, table=rows)
