"""The typical panel of an era and type, for a bridge that has no panel data."""

from typing import NamedTuple

import polars as pl

from rating_kernels.clauses import common, decks

from ...evidence.decks.whole_decks import typical_kinds, typical_panels
from ...remarks import sentences
from ...rules import RuleSet
from ..calculation import calculate, state
from ..outcome import Outcome, as_checks
from .panels import GOVERNS, LOW_END, RESULTS, rate_panels


class _Rated(NamedTuple):
    """Kinds of typical panel, with their results and checks by `panel`, and all else that those depend on."""

    rules: RuleSet
    charts: pl.DataFrame
    kinds: pl.DataFrame
    results: pl.DataFrame = pl.DataFrame()
    checks: pl.DataFrame = pl.DataFrame()


# By the name of the rule set. The partitions of a network have nearly the same kinds, so later ones rate none.
_rated: dict[str, _Rated] = {}


def rate_typical(rules: RuleSet, bridges: pl.DataFrame, charts: pl.DataFrame) -> Outcome:
    """An estimate for each of `bridges`. Few panels are distinct, so each is rated once."""
    kinds, known = typical_kinds(rules, bridges), _rated.get(rules.name)
    if known is None or known.rules != rules or not known.charts.equals(charts):
        known = _Rated(rules, charts, kinds.clear())
    if (new := kinds.unique().join(known.kinds, on=kinds.columns, how="anti", nulls_equal=True)).height:
        more = (rows.with_columns(pl.col("panel") + known.kinds.height) for rows in _rate_kinds(rules, new, charts))
        together = (pl.concat(pair, how="diagonal") for pair in zip(known[2:], [new, *more], strict=True))
        known = _rated[rules.name] = _Rated(rules, charts, *together)
    panels = kinds.join(known.kinds.with_row_index("panel"), on=kinds.columns, nulls_equal=True, maintain_order="left")
    owners = bridges.select("bridge_id", panels["panel"])
    return Outcome(
        summary=owners.join(known.results, on="panel", maintain_order="left").drop("panel"),
        checks=owners.join(known.checks, on="panel", maintain_order="left").drop("panel"),
    )


def _rate_kinds(rules: RuleSet, kinds: pl.DataFrame, charts: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each `panel`'s results, and only the checks that govern them."""
    results, made = rate_panels(rules, typical_panels(kinds), charts)
    # The defaults make one sentence, as most bridges of a network carry it.
    details = pl.col("assumptions").list.join(", ")
    said = pl.format("Deck estimated from the typical continuous {} panel of its era: {}", "deck_type", details)
    results = results.with_columns(
        assumptions=sentences(said.str.replace_all(" taken as ([0-9])", " $1")),
        deck_basis=pl.lit("inventory"),
        deck_method="typical panel, by " + pl.col("deck_method"),
        next_data=pl.lit("The deck's span and thickness, as a row of decks"),
    )
    governing = pl.concat([rows.filter(GOVERNS) for rows in made], how="diagonal_relaxed")
    checks = _with_low_end(rules, governing).with_columns(basis=pl.lit("inventory"))
    return results.select("panel", "assumptions", *RESULTS), as_checks(checks).drop("bridge_id").hstack(
        [checks["panel"]]
    )


def _with_low_end(rules: RuleSet, checks: pl.DataFrame) -> pl.DataFrame:
    """The checks at typical values. Their working ends with that of the low end, whose own checks are not kept."""

    def least(result: str, *columns: str) -> pl.Expr:
        return pl.col(columns).get(pl.col(result).arg_min()).over("panel").name.prefix("low_")

    rows = checks.with_columns(
        least("dcf", "capacity", "demand"), least("axle_raw_kg", "posting_capacity", "posting_demand")
    )
    rows = state(
        rows.filter(~LOW_END),
        "At the low end of each typical value, the weakest checks have capacities of {low_capacity:.2f} for rating and"
        " {low_posting_capacity:.2f} for posting, against {low_demand:.2f} and {low_posting_demand:.2f}"
        " [rule decks.low_end]",
    )
    axle = decks.allowable_axle.of(
        legal_kg=rules.reporting.legal_axle_kg, capacity="low_posting_capacity", demand="low_posting_demand"
    )
    return calculate(
        rows,
        dcf_low=common.ratio.of(capacity="low_capacity", demand="low_demand").called("DCF at the low end"),
        axle_low_kg=axle.called("Axle load at the low end").citing(""),
    )
