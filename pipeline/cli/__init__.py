"""The command line. Each command imports what it needs when it runs, so that `--help` is quick."""

import sys
from importlib.metadata import version
from typing import Annotated

import typer

from ..errors import InputError
from . import (
    accept,
    demo,
    diff,
    explain,
    export,
    history,
    init,
    programme,
    prune,
    rules,
    run,
    validate,
    vehicle,
    verify,
)
from .process import libraries_aside, tune_process

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, add_completion=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"bridgescreen {version('bridgescreen')}")
        raise typer.Exit


@app.callback()
def _about(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Screen a bridge network to find what to do about each structure, and how soon."""


for _command in (
    demo.demo,
    init.init,
    validate.validate,
    run.run,
    programme.programme,
    export.export,
    explain.explain,
    diff.diff,
    history.history,
    vehicle.vehicle,
    rules.rules,
    accept.accept,
    prune.prune,
    verify.verify,
):
    app.command()(_command)


def main() -> None:
    tune_process()
    try:
        with libraries_aside(sys.argv[1:]):
            app()
    except InputError as error:
        _stop(str(error), 2)
    except OSError as error:
        _stop(f"Stopped: {error}", 1)


def _stop(message: str, status: int) -> None:
    from ..inert import terminal_text

    print(*(terminal_text(line) for line in message.split("\n")), sep="\n", file=sys.stderr)
    sys.exit(status)
