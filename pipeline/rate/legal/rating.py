"""From the main member checks to the `load_ratings` table, and to what it says of each bridge as a whole."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import polars as pl

from ...evidence import Network
from ...evidence.selection import IS_ROAD_BRIDGE
from ...remarks import in_turn, remark_if, said_of
from ...rules import RuleSet
from ...schema import result_tables, with_blanks
from ...working import with_working
from ..calculation import Run, calculate, evaluate
from ..rounding import SLACK
from .capacities import with_capacities
from .cases import CaseRater
from .remarks import bridge_remarks, case_notes, conflict
from .sections import BASES, WITHOUT_MEMBERS, legal_sections
from .vehicles import EMERGENCY, ORDINARY, SPECIALISED, LegalLoad, is_us_law, legal_loads

SUMMARY = pl.Schema(
    {"legal_factor": float, "legal_factor_low": float, "sign_tons": int, "legal_conflict": str, "legal_shortfall": str}
)

_OUTCOMES = pl.Enum(["pass", "restricted", "shut_out", "closed"])
_FACTOR = pl.col("rating_factor")


def rate_legal_loads(network: Network, rated: pl.DataFrame, checks: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The columns of `SUMMARY` and more `assumptions` for each of `rated`, and the `load_ratings` table.

    `rated` is `network.bridges` with their final results, so that what was withheld there is withheld here.
    """
    rules, table = network.rules, result_tables()["load_ratings"]
    if not rules.loads_line_models:
        return with_blanks(rated, {**SUMMARY, "assumptions": pl.List(pl.String)}), table.empty()
    bridges = rated.select(
        *("bridge_id", "model_continuous", "recorded_below_legal", "recorded_shortfall_pct"),
        own_basis=pl.col("basis").cast(BASES),
        without_members=pl.col("basis").is_in(WITHOUT_MEMBERS),
        has_gross=pl.col("gross_raw").is_not_null(),
        exempt=pl.col("status") == "exempt",
        failed=pl.col("failed_part").is_not_null() & IS_ROAD_BRIDGE,
    )
    found = _rated_cases(replace(network, bridges=rated), checks, evaluate)
    cases = {load: _unless_failed(rules, rows, bridges["failed"]) for load, rows in found}
    bridges = with_blanks(_us_summary(rules, bridges, cases) if is_us_law(rules) else bridges, SUMMARY)
    said = in_turn(*said_of(bridges, *bridge_remarks(rules)))
    whole = bridges.select(pl.exclude("sign_tons"), closed=pl.col("sign_tons") == 0)
    cases = {load: rows.hstack(whole) for load, rows in cases.items()}
    names = pl.Enum([load.name for load in cases])
    parts = [
        table.conform(_concluded(rows).with_columns(notes, load_case=pl.lit(load.name, names)), coded=True)
        for (load, rows), notes in zip(cases.items(), case_notes(rules, cases), strict=True)
    ]
    return bridges[list(SUMMARY)].cast(SUMMARY).with_columns(assumptions=said), pl.concat(parts)


def worked_ratings(network: Network, checks: pl.DataFrame) -> Iterator[tuple[LegalLoad, pl.DataFrame]]:
    """Each case's rating factors with their `formula` and `terms`, and the `check` and `vehicle` that govern."""
    return ((load, with_working(rows)) for load, rows in _rated_cases(network, checks, calculate))


def _rated_cases(network: Network, checks: pl.DataFrame, run: Run) -> Iterator[tuple[LegalLoad, pl.DataFrame]]:
    loads = legal_loads(network.rules)
    rater = CaseRater(network, *with_capacities(network, legal_sections(network, checks, run), loads, run), run)
    return ((load, rater.rated(load)) for load in loads)


def _unless_failed(rules: RuleSet, rows: pl.DataFrame, failed: pl.Series) -> pl.DataFrame:
    results = ["rating_factor", "rating_factor_low", "rating_factor_high", "least_factor", "safe_load_t"]
    results += ["sign_tons"] * is_us_law(rules)
    return rows.with_columns(pl.when(failed).then(0.0).otherwise(pl.col(results)).name.keep()) if failed.any() else rows


def _us_summary(rules: RuleSet, bridges: pl.DataFrame, cases: Mapping[LegalLoad, pl.DataFrame]) -> pl.DataFrame:
    """Ordinary trucks decide closure, they and the specialised ones set the sign, and emergency ones stand apart."""

    def least(column: str, *kinds: str) -> pl.Expr:
        columns = (pl.lit(rows[column]) for load, rows in cases.items() if load.kind in kinds)
        return pl.min_horizontal(pl.lit(None, pl.Float64), *columns)

    signed, closing = (ORDINARY, SPECIALISED), rules.legal.posting["closing_tons"]
    short = {kind: least("rating_factor", kind) < 1 - SLACK for kind in (ORDINARY, SPECIALISED, EMERGENCY)}
    newer = pl.coalesce(
        remark_if(short[SPECIALISED] & short[EMERGENCY], "both"),
        *(remark_if(short[kind], kind) for kind in (SPECIALISED, EMERGENCY)),
    )
    return bridges.with_columns(
        legal_factor=least("rating_factor", *signed),
        legal_factor_low=least("rating_factor_low", *signed),
        legal_factor_least=least("least_factor", *signed),
        ordinary_factor=least("rating_factor", ORDINARY),
        legal_method=next(iter(cases.values()))["method"],
        # A specialised vehicle weighs more than the least sign when it is empty, so that sign keeps it off.
        sign_tons=pl.when(least("sign_tons", ORDINARY) < closing)
        .then(0)
        .otherwise(least("sign_tons", *signed).clip(closing))
        .cast(pl.Int64),
        legal_shortfall=pl.when(~short[ORDINARY]).then(newer),
    ).with_columns(legal_conflict=pl.when(~pl.col("failed")).then(conflict(rules)))


def _concluded(rows: pl.DataFrame) -> pl.DataFrame:
    outcomes = {
        "closed": pl.col("closed") & _FACTOR.is_not_null(),
        "pass": _FACTOR >= 1 - SLACK,
        "shut_out": (_FACTOR == 0) | (pl.col("sign_tons") == 0),
        "restricted": _FACTOR.is_not_null(),
    }
    return rows.with_columns(
        basis=pl.coalesce("basis", "own_basis"),
        outcome=pl.coalesce(pl.when(holds).then(pl.lit(name, _OUTCOMES)) for name, holds in outcomes.items()),
        sign_tons=pl.when(outcomes["closed"]).then(0).otherwise("sign_tons"),
    )
