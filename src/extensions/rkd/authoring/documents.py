"""Valid files from conditions and columns."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import TYPE_CHECKING, Any, Protocol

from ....generated.rkd import classes as rkd
from ....runtime import documents
from ....runtime.binding import binding_of
from ....runtime.errors import InvalidDocumentError
from ....runtime.node import Node
from ....runtime.problems import report
from ....runtime.reading import loading
from ...common.authoring import AuthoringError
from ...common.bindings import in_bindings, original, view
from ...common.doi import find_doi
from ...units.rkd import UNITS
from ..citations import encode_doi
from ..data import vocabulary as names
from ..format import FORMAT
from .arguments import check_texts, entries, listed, mole_fractions, texts
from .data import Data, written

_RATIOS = ("unitless", "percent")

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    E_co = TypeVar("E_co", covariant=True, default=rkd.Experiment)
    K_co = TypeVar("K_co", covariant=True, default=rkd.Kdetermination)

    class WithExperiment(Protocol[E_co]):
        """A generated package."""

        @property
        def Experiment(self) -> type[E_co]: ...  # noqa: N802

    class WithKdetermination(Protocol[K_co]):
        @property
        def Kdetermination(self) -> type[K_co]: ...  # noqa: N802


def new_experiment(
    experiment_type: str,
    *,
    author: str,
    reference: str,
    columns: Sequence[Data],
    conditions: Sequence[Data] = (),
    mixture: Mapping[str, float] | None = None,
    streams: Mapping[str, Mapping[str, float]] | None = None,
    histories: Mapping[str, Sequence[Data]] | None = None,
    ignition: Node | None = None,
    time_shift: Node | None = None,
    apparatus: str | Node | None = None,
    doi: str | None = None,
    bindings: WithExperiment[E_co] | None = None,
) -> E_co:
    """A new experiment, in version 2.5.

    Args:
        experiment_type: Such as "ignition delay measurement".
        author: Of the file.
        reference: The source of the data, in words.
        columns: What varies from point to point, and what was measured.
        conditions: What all points share.
        mixture: Mole fractions by species.
        streams: The same, by the name of a stream.
        histories: The columns of each further group, under its link, such as "all" or "1;2".
        ignition: An `IgnitionType`.
        time_shift: A `Timeshift`.
        apparatus: Its kind, or an `Apparatus`.
        doi: That of the `reference`.
        bindings: A package that you generated. The result has its classes, and may use the
            values that its schema adds.

    Raises:
        AuthoringError: An argument is wrong, or the result would not be valid. In the latter
            case it is an `InvalidDocumentError` too, with the `problems`.

    Example:
        >>> flame = rkd.new_experiment(
        ...     "laminar burning velocity measurement",
        ...     author="Example, A.",
        ...     reference="Invented data",
        ...     conditions=[rkd.Data("temperature", 25, "°C")],
        ...     mixture={"H2": 0.296, "O2": 0.148, "N2": 0.556},
        ...     columns=[
        ...         rkd.Data("pressure", [1, 2], "bar"),
        ...         rkd.Data("laminar burning velocity", [225, 220], "cm/s"),
        ...     ],
        ... )
        >>> rkd.cases(flame)[0].temperature
        298.15
    """
    check_texts(experiment_type=experiment_type, author=author, reference=reference, doi=doi or "")
    if isinstance(apparatus, str):
        apparatus = rkd.Apparatus(kind=apparatus)
    mixtures = {"": mixture} if mixture else {}
    document: E_co = _checked(
        rkd.Experiment(
            file_author=author,
            re_spec_th_version=_version(),
            last_modification_date=datetime.date.today().isoformat(),
            bibliography_link=_bibliography(reference, doi),
            experiment_type=rkd.ExperimentType(experiment_type),
            apparatus=_part(apparatus, rkd.Apparatus, bindings),
            common_properties=_common(conditions, mixtures | entries(streams or {}, "streams")),
            data_group=_groups(columns, entries(histories or {}, "histories")),
            ignition_type=_part(ignition, rkd.IgnitionType, bindings),
            timeshift=_part(time_shift, rkd.Timeshift, bindings),
        ),
        bindings,
    )
    return document


def new_kdetermination(
    reactions: str | Sequence[str],
    *,
    order: int,
    bath_gas: str,
    author: str,
    reference: str,
    columns: Sequence[Data],
    conditions: Sequence[Data] = (),
    mixture: Mapping[str, float] | None = None,
    method: str | None = None,
    doi: str | None = None,
    bindings: WithKdetermination[K_co] | None = None,
) -> K_co:
    """A new rate determination, in version 2.5. The other arguments are as in `new_experiment`.

    Args:
        reactions: One, such as "H+O2=OH+O", or several, whose sum or branching was measured.
        order: Of the reactions. It must fit the unit of the rate coefficient.
        bath_gas: The species that the measurement was made in.
        method: How it was measured or computed.

    Example:
        >>> rates = rkd.new_kdetermination(
        ...     "H+O2=OH+O",
        ...     order=2,
        ...     bath_gas="Ar",
        ...     author="Example, A.",
        ...     reference="Invented data",
        ...     columns=[
        ...         rkd.Data("temperature", [1100, 1500], "K"),
        ...         rkd.Data("rate coefficient", [1e11, 6e11], "cm^3/mol/s"),
        ...     ],
        ... )
        >>> rates.data_group[0].property[1].units
        'cm3 mol-1 s-1'
    """
    check_texts(author=author, reference=reference, bath_gas=bath_gas, doi=doi or "")
    document: K_co = _checked(
        rkd.Kdetermination(
            file_author=author,
            re_spec_th_version=_version(),
            last_modification_date=datetime.date.today().isoformat(),
            bibliography_link=_bibliography(reference, doi),
            reaction=[
                rkd.Reaction(preferred_key=equation, order=order, bulkgas=bath_gas)
                for equation in texts(reactions, "reactions")
            ],
            common_properties=_common(conditions, {"": mixture} if mixture else {}),
            data_group=_groups(columns, {}),
            method=method,
        ),
        bindings,
    )
    return document


class _InvalidResultError(InvalidDocumentError, AuthoringError):
    """Programs catch it as either."""


def _checked(bundled: Node, bindings: object) -> Any:
    document = original(in_bindings(bundled, bindings))
    parsed = loading.parse_source(documents.dumps(document))
    _, problems = FORMAT.load(parsed, thorough=True, binding=binding_of(type(document)))
    errors = [problem for problem in problems if problem.severity == "error"]
    try:
        report("the new RKD document", errors or problems, strict=bool(errors))
    except InvalidDocumentError as error:
        raise _InvalidResultError(str(error), error.problems) from None
    return document


def _part(node: Node | None, cls: type[Node], bindings: object) -> Any:
    if node is None:
        return None
    seen = view(node, cls)
    if bindings is None and seen is not node:
        package = binding_of(type(node)).package
        raise AuthoringError(f"this {cls.__name__} is of {package}, so pass that as bindings")
    return seen


def _version() -> rkd.FormatVersion:
    return rkd.FormatVersion(major=names.CURRENT_VERSION[0], minor=names.CURRENT_VERSION[1])


def _bibliography(reference: str, doi: str | None) -> rkd.BibliographyLink:
    plain = encode_doi(find_doi(doi) or doi) if doi else None
    return rkd.BibliographyLink(description=reference, reference_doi=plain)


def _common(
    conditions: Sequence[Data], streams: Mapping[str, Mapping[str, float]]
) -> rkd.CommonProperties | None:
    nodes = [_condition(data) for data in listed(conditions, "conditions")]
    for stream, given in streams.items():
        fractions = mole_fractions(given)
        components = [
            rkd.Component(
                species_link=rkd.SpeciesLink(preferred_key=species),
                amount=rkd.Amount(value=fraction, units="mole fraction"),
            )
            for species, fraction in fractions.items()
        ]
        nodes.append(
            rkd.Property(
                name=rkd.PropertyName.INITIAL_COMPOSITION,
                sourcetype=rkd.SourceType.REPORTED,
                stream_name=stream or None,
                component=components,
            )
        )
    return rkd.CommonProperties(property=nodes) if nodes else None


def _groups(primary: Sequence[Data], others: Mapping[str, Sequence[Data]]) -> list[rkd.DataGroup]:
    ids = (f"x{number}" for number in count(1))
    linked = enumerate([(None, primary), *others.items()], start=1)
    return [_group(f"dg{number}", link, columns, ids) for number, (link, columns) in linked]


def _group(
    name: str, link: str | None, columns: Sequence[Data], ids: Iterator[str]
) -> rkd.DataGroup:
    stated = [written(data, is_column=True) for data in listed(columns, "columns")]
    numbers = [values for values, _ in stated]
    if len(set(map(len, numbers))) > 1:
        sizes = (f"{data.name} has {len(n)}" for data, n in zip(columns, numbers, strict=True))
        raise AuthoringError(f"the columns of a group differ in length: {', '.join(sizes)}")
    keys = [next(ids) for _ in columns]
    points = [
        rkd.DataPoint(cells=[rkd.Cell(xml_name=k, value=v) for k, v in zip(keys, row, strict=True)])
        for row in zip(*numbers, strict=True)
    ]
    described = zip(columns, stated, keys, strict=True)
    nodes = [_property(data, unit, key=key) for data, (_, unit), key in described]
    return rkd.DataGroup(id=name, data_point_link=link, property=nodes, data_point=points)


def _condition(data: Data) -> rkd.Property:
    (value,), unit = written(data, is_column=False)
    return _property(data, unit, value=value)


def _property(
    data: Data, unit: str, key: str | None = None, value: float | None = None
) -> rkd.Property:
    kind, bound = data.kind, data.bound
    if data.name in names.ERRORS and kind is None:
        target = names.SI_UNITS.get(data.reference or "")
        if unit in _RATIOS and UNITS[unit].si == target:
            raise AuthoringError(
                f"an error of {data.reference} in {unit} may be absolute or relative: give its kind"
            )
        kind = "relative" if unit in _RATIOS else "absolute"
    if data.name == names.UNCERTAINTY:
        bound = bound or "plusminus"
    return rkd.Property(
        name=rkd.PropertyName(data.name),
        id=key,
        label=data.label,
        sourcetype=rkd.SourceType(data.source_type),
        units=unit,
        reference=data.reference,
        kind=rkd.PropertyKind(kind) if kind else None,
        bound=rkd.Bound(bound) if bound else None,
        method=rkd.DeviationMethod(data.method) if data.method else None,
        sigmarange=data.sigma_range,
        species_link=[
            rkd.SpeciesLink(preferred_key=name) for name in texts(data.species, "species")
        ],
        value=value,
    )
