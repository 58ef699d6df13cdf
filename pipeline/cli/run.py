"""`bridgescreen run`."""

import sys
from typing import Annotated

import typer

from .options import AsOf, ColumnMap, Config, Inputs, Out

HELD, NEW_FLAGS = 1, 3


def run(
    inputs: Inputs,
    out: Out,
    config: Config = None,
    column_map: ColumnMap = None,
    as_of: AsOf = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster, not on local threads.")
    ] = None,
    no_report: Annotated[bool, typer.Option("--no-report", help="Do not write report.html.")] = False,
    fail_on_new_flags: Annotated[
        bool, typer.Option("--fail-on-new-flags", help="Exit 3 if any flag is new since the run before.")
    ] = False,
) -> None:
    """Screen a network, and store the results as a new run."""
    from ..report.templates import compile_templates
    from ..run.screening import screen
    from ..settings import load_settings
    from .progress import showing_progress
    from .summary import print_summary

    settings = load_settings(config)
    if not no_report:
        compile_templates()  # Great Expectations is still loading, in the second process.
    with showing_progress() as on_progress:
        done = screen(
            inputs,
            out,
            settings=settings,
            column_map=column_map,
            as_of=as_of,
            scheduler=scheduler,
            report=not no_report,
            on_progress=on_progress,
        )
    print_summary(done.run, out)
    if done.held:
        print(done.held, file=sys.stderr)
        raise typer.Exit(HELD)
    if fail_on_new_flags and done.new_flags:
        print(f"New flags since the run before: {done.new_flags:,}.", file=sys.stderr)
        raise typer.Exit(NEW_FLAGS)
