"""`bsc run`"""

from pathlib import Path
from typing import Annotated

import typer

from bsc.cli.output import Format, FormatOption, print_json, print_text, reported_warnings
from bsc.errors import InputError


def command(
    case: Annotated[Path | None, typer.Argument(metavar="CASE.toml", help="The case file.")] = None,
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="Run an example instead; `bsc example` lists them.")
    ] = None,
    sweep: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=FROM:TO:N", help='Run N values of one input, such as "diameter=1 m:4 m:7".'),
    ] = None,
    result: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A result for the sweep to show. May be repeated.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw to a .png, .svg or .pdf file.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the profiles, curves or sweep.")] = None,
    output_format: FormatOption = Format.TEXT,
) -> None:
    """Run a design calculation or a column model from a case file."""
    from bsc.cases.presentation import table_csv
    from bsc.cases.running import run_file
    from bsc.cases.sweep import parse_sweep
    from bsc.files.writing import write_atomically
    from bsc.plotting import save_figure

    path = _case_path(case, example)
    if sweep and len(sweep) > 1:
        raise InputError("--sweep varies one input, so give it once")
    if result and not sweep:
        raise InputError("--result chooses what a sweep shows, so it needs --sweep")
    _check_outputs(path, plot, csv)
    with reported_warnings() as warnings:
        report = run_file(path, example or str(path), parse_sweep(sweep[0]) if sweep else None, result or [])
        if plot:
            save_figure(report.figure(), plot, inputs=[path])
        if csv:
            write_atomically(csv, table_csv(report.table), inputs=[path])
    if output_format is Format.JSON:
        print_json({**report.json, "warnings": warnings})
    else:
        print_text(report.text)


def _case_path(case: Path | None, example: str | None) -> Path:
    from bsc.cases.catalogue import example_path, examples

    if case is None and example is not None:
        return example_path(example)
    if case is None or example is not None:
        raise InputError("give either a case file or --example NAME; `bsc example` lists the examples")
    if str(case) in examples() and not case.exists():
        raise InputError(f"there is no file {case}. To run the example, write --example {case}")
    return case


def _check_outputs(case: Path, plot: Path | None, csv: Path | None) -> None:
    """Refuse before a long run what would be refused after it."""
    from bsc.files.writing import refuse_overwriting
    from bsc.plotting import plot_format

    if plot:
        plot_format(plot)
    if plot and csv and plot.resolve() == csv.resolve():
        raise InputError(f"--plot and --csv both name {plot}")
    for output in filter(None, (plot, csv)):
        refuse_overwriting(output, [case])
        if not output.parent.is_dir():
            raise InputError(f"cannot write {output}: there is no folder {output.parent}")
