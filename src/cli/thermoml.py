"""The commands of `chemschema thermoml`."""

from __future__ import annotations

from statistics import fmean
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .. import batch
from .._selection.conditions import Selection
from ..runtime.errors import ChemSchemaError
from ..runtime.files import form_ending
from ..runtime.problems import collecting_warnings
from .app import new_group, open_output, say, show
from .new_documents import check_xml_output, package_with_root, put_document
from .options import Bindings, Identify, Paths, Workers
from .progress import finish, watching
from .selecting import selecting, wrong_usage
from .tables import put_table

if TYPE_CHECKING:
    from ..thermoml import BoundEquation, DataSet

app = new_group("Fit equations to ThermoML data, and import spreadsheets.")


def fit(
    paths: Paths,
    form: Annotated[
        str,
        typer.Option(
            help="The equation: Antoine, Wagner25Linear, Wagner36Linear or PolynomialExpansion."
        ),
    ],
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", help="Write the points and the equation to this ThermoML file."
        ),
    ] = None,
    terms: Annotated[
        int | None, typer.Option(min=1, help="The number of terms of a polynomial; 3 by default.")
    ] = None,
    critical_temperature: Annotated[
        float | None,
        typer.Option(
            metavar="KELVIN",
            help="The critical temperature for Wagner's forms. By default it is looked up.",
        ),
    ] = None,
    critical_pressure: Annotated[
        float | None, typer.Option(metavar="KPA", help="The critical pressure for Wagner's forms.")
    ] = None,
    selection: Selection | None = None,
    identify: Identify = False,
    workers: Workers = None,
    bindings: Bindings = None,
    robust: Annotated[
        bool,
        typer.Option("--robust", help="Set aside the points that lie far from what most agree on."),
    ] = False,
    exclude_doi: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DOI", help="Leave out this paper; give a file's name if it has no DOI."
        ),
    ] = None,
    by_point: Annotated[
        bool,
        typer.Option(
            "--by-point", help="Print the deviation and weight of each point, not of each paper."
        ),
    ] = False,
) -> None:
    """Fit an equation to selected data, and print how far each paper lies from it."""
    from .. import thermoml

    try:
        form = thermoml.fit_form(form)
    except ChemSchemaError as error:
        raise typer.BadParameter(str(error), param_hint="--form") from None
    if terms and form != "PolynomialExpansion":
        raise typer.BadParameter("is for a polynomial", param_hint="--terms")
    if (critical_temperature or critical_pressure) and not form.startswith("Wagner"):
        raise typer.BadParameter("a critical point is for Wagner's forms")
    if output is not None:
        check_xml_output(output)
    package = package_with_root(bindings, "DataReport", "ThermoML")
    summary = batch.Summary()
    with watching(summary) as tell, wrong_usage():
        rows = batch.table(
            paths,
            selection=selection,
            only="thermoml",
            workers=workers,
            bindings=bindings,
            identify=identify,
            on_file=tell,
        )
    equation = thermoml.fit_equation(
        rows,
        form,
        terms=terms or 3,
        critical_temperature=critical_temperature,
        critical_pressure=critical_pressure,
        bindings=package,
        robust=robust,
        exclude_doi=exclude_doi or (),
    )
    if output is not None:
        put_document(equation.dataset.report, output)
    if output != "-":
        _show(equation)
        _show_deviations(equation, by_point)
    finish(summary, f"{summary}; {summary.rows} rows chosen")


app.command()(selecting(fit, formats=["thermoml"]))


def _show(equation: BoundEquation) -> None:
    (variable,) = equation.variables
    low, high = variable.valid_range
    phases = " + ".join(map(str, equation.dataset.phases))
    show(f"{equation.property}, {equation.unit}, of {equation.dataset.system} ({phases})")
    show(equation.name)
    label = variable.series.label if variable.series else variable.name
    unit = "" if variable.unit == "1" else f" {variable.unit}"
    show(f"{variable.symbol}: {label} from {low:g} to {high:g}{unit}")
    # The fitted parameters come first, and are numbered in order.
    diagonal = (e for e in equation.element.covariance if e.n_eq_par_number1 == e.n_eq_par_number2)
    spreads = (f" +/- {each.n_covariance_value**0.5:.2g}" for each in diagonal)
    for symbol, value in equation.parameters.items():
        show(f"{symbol} = {value:.12g}{next(spreads, '')}")
    show()


def _show_deviations(equation: BoundEquation, by_point: bool) -> None:
    import pyarrow as pa

    from .. import thermoml

    # The fit has said which points it left out.
    with collecting_warnings():
        deviations = thermoml.deviations(equation, by_point=by_point).to_pydict()

    def rounded(name: str, digits: int = 6) -> list[str]:
        return [f"{value:.{digits}g}" for value in deviations[name]]

    symbol, unit = equation.variables[0].symbol, deviations["unit"][0]
    columns = {"source": deviations["source"]}
    if by_point:
        columns |= {symbol: rounded("variable"), "value": rounded("value")}
        columns |= {f"deviation, {unit}": rounded("deviation", 3), "weight": rounded("weight", 2)}
    else:
        columns["points"] = deviations["points"]
        columns |= {f"{name} {symbol}": rounded(name) for name in ("lowest", "highest")}
        columns |= {f"{name}, {unit}": rounded(name, 3) for name in ("mean", "rms", "largest")}
    if "weights" in deviations:
        columns["set aside"] = deviations["set_aside"]
        columns["mean weight"] = [f"{fmean(each):.2f}" for each in deviations["weights"]]
    put_table(pa.table(columns), None)


@app.command("import")
def import_(
    file: Annotated[
        str | None, typer.Argument(help="The spreadsheet: a .csv or .xlsx file.")
    ] = None,
    output: Annotated[
        str | None, typer.Option("--output", "-o", help="The ThermoML file to write; - prints it.")
    ] = None,
    about: Annotated[
        str | None,
        typer.Option(help="A sheet with the citation and compounds, if FILE lacks them."),
    ] = None,
    template: Annotated[
        bool,
        typer.Option(
            "--template", help="Print a template for --about, or write it with -o as .csv or .xlsx."
        ),
    ] = False,
    decimal: Annotated[
        str | None,
        typer.Option(metavar=".|,", help="The decimal mark, if the numbers do not show it."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(help="The encoding of a CSV file, such as cp1250.")
    ] = None,
    bindings: Bindings = None,
) -> None:
    """Make a ThermoML file from a spreadsheet."""
    from .. import thermoml

    if template == (file is not None):
        raise typer.BadParameter("give either a file or --template")
    if file is None:
        is_workbook = form_ending(output or "") == ".xlsx"
        data = thermoml.spreadsheet_template(".xlsx" if is_workbook else ".csv")
        with open_output(output or "-") as target:
            target.write(data)
        return
    if decimal not in (None, ".", ","):
        raise typer.BadParameter("must be . or ,", param_hint="--decimal")
    output = check_xml_output(output)
    options: dict[str, Any] = {
        "decimal": decimal,
        "bindings": package_with_root(bindings, "DataReport", "ThermoML"),
    }
    report = thermoml.read_spreadsheet(file, about, encoding=encoding, **options)
    put_document(report, output)
    for data_set in thermoml.datasets(report):
        say(_describe(data_set))


def _describe(data: DataSet) -> str:
    """So that the user sees how the headings were understood."""
    properties = ", ".join(each.label for each in data.properties)
    conditions = ", ".join(each.label for each in data.variables + data.constraints)
    phases = " + ".join(map(str, data.phases))
    measured = f"{properties} at {conditions}" if conditions else properties
    return f"data set {data.number}: {data.system} ({phases}), {len(data)} points: {measured}"
