"""`bridgescreen validate`."""

from contextlib import suppress
from datetime import date
from tempfile import TemporaryDirectory

import typer

from ..errors import InputError, NothingUsableError
from .options import AsOf, ColumnMap, Config, Inputs

REFUSED = 2


def validate(inputs: Inputs, config: Config = None, column_map: ColumnMap = None, as_of: AsOf = None) -> None:
    """List every problem that a run would find, and store nothing. Exits 2 if any row would be rejected."""
    from ..inert import terminal_text
    from ..read import plan_reading
    from ..rules import RuleBook
    from ..run.graph import build_tables
    from ..settings import load_settings
    from ..store.parquet import scan_parquet
    from .progress import showing_progress
    from .reading_notes import every_column
    from .summary import count_findings

    settings = load_settings(config)
    book = RuleBook.from_setting(settings.rules)
    plan = plan_reading(inputs, settings, column_map, as_of)
    # Some faults, such as an impossible section, show only when the row is rated, so the whole graph is run.
    with TemporaryDirectory(prefix="bridgescreen-") as work, showing_progress() as on_progress:
        with suppress(NothingUsableError):
            day, scratch = as_of or date.today(), f"{work}/scratch"
            build_tables(plan, settings, book, day, folder=work, scratch=scratch, on_progress=on_progress)
        usable = scan_parquet(f"{work}/bridges.parquet").select("bridge_id").count().collect().item()
        findings = scan_parquet(f"{work}/findings.parquet").sort("file", "row", maintain_order=True).collect()

    for line in every_column(plan.columns_read):
        print(line)
    for severity, message in findings.select("severity", "message").iter_rows():
        print(f"{severity}: {terminal_text(message)}")
    print(f"Usable bridges: {usable:,}. {count_findings(findings.lazy())}")
    if not usable:
        raise InputError("The input holds no usable bridge.")
    if (findings["severity"] == "error").any():
        raise typer.Exit(REFUSED)
