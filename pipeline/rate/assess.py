"""Rate every part of every bridge, and gather the results into one row for each."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial

import polars as pl

from ..evidence import Network, resolve, with_condition
from ..evidence.decks.condition import is_worse_than_fair
from ..evidence.needs import Needs
from ..evidence.network import with_losses
from ..evidence.superseded import SUPERSEDED
from ..evidence.unlisted import unlisted_items
from ..findings import gather_findings
from ..remarks import in_turn, listed, remark_if, said_of
from ..rules import RuleBook
from ..schema import result_tables, with_blanks
from ..settings import Settings
from . import needs, rounding
from .advisory import check_advisories
from .bd21 import rate_bd21, unread_beams
from .decks import rate_decks, with_long_slabs_as_sections
from .inventory import rate_inventory
from .legal import rate_legal_loads
from .linkages import rate_linkages
from .members import rate_members, unused_proof_loads
from .outcome import Outcome, combine
from .signs import with_signs
from .withholding import CONDITION_REMARKS, with_failures, withhold_lost

# What the parts say besides the columns of `ratings`.
_WORKING_COLUMNS = pl.Schema(
    {"gross_30kmh_raw": float, "gross_10kmh_raw": float, "deck_estimated": bool, "deck_in_doubt": bool}
)
_REMARKS = pl.Schema({"assumptions": list[str], "reason": str, "next_data": str})
_UNREAD = remark_if(pl.col("unread").is_not_null(), "A value in its row could not be read: see the findings")


def assess_tables(
    tables: Mapping[str, pl.DataFrame], findings: pl.DataFrame, book: RuleBook, settings: Settings, as_of: date
) -> Outcome:
    """Assess accepted rows, each bridge by its own rule set."""
    bridges = tables["bridges"].with_columns(pl.col("rules").fill_null(book.default))
    names = bridges["rules"].unique().sort()
    outcomes = []
    for name in names:
        own = {**tables, "bridges": bridges}
        if len(names) > 1:
            chosen = pl.col("bridge_id").is_in(bridges.filter(pl.col("rules") == name)["bridge_id"].implode())
            own = {table: rows.filter(chosen) if "bridge_id" in rows else rows for table, rows in own.items()}
        outcomes.append(assess(resolve(own, findings, book.sets[name], settings, as_of)))
    return combine(outcomes)


def assess(network: Network) -> Outcome:
    """The summary is `network.bridges` with every column of `ratings` that comes before flags and ranking."""
    parts = [*_METHODS[network.rules.method](network), _rated(check_advisories, needs.ADVISORIES, network)]
    findings = gather_findings([unlisted_items(network), *(part.findings for part in parts)])
    summaries = [_for_each_bridge(network.bridges, part.summary) for part in parts]
    rows = _joined(with_losses(network.bridges, findings), summaries)
    said = [*(summary["assumptions"] for summary in summaries), *said_of(rows, _UNREAD, *SUPERSEDED)]
    rows = with_signs(_rounded(withhold_lost(rows), network), network.rules)
    checks = with_failures(pl.concat(part.checks for part in parts), network.bridges)
    legal = network.only(needs.LEGAL_LOADS)
    results, load_ratings = rate_legal_loads(legal, legal.bridges.hstack(rows[needs.MAIN_RESULTS]), checks)
    assumptions = in_turn(*said_of(rows, *CONDITION_REMARKS), *said, results["assumptions"])
    rows = rows.with_columns(*results[sorted(needs.LEGAL_LOADS.gives)], assumptions=assumptions)
    return Outcome(rows, checks, pl.concat(part.flags for part in parts), findings, load_ratings)


def _by_bridge_manual(network: Network) -> list[Outcome]:
    main = _main_members(network)
    return [
        main,
        _rated(unused_proof_loads, needs.MEMBERS, network),
        _decks(network, main),
        _rated(rate_linkages, needs.LINKAGES, network),
        Outcome(findings=unread_beams(network)),
    ]


def _by_bd21(network: Network) -> list[Outcome]:
    return [_rated(rate_bd21, needs.BD21 | needs.NOT_IN_BD21, network)]


_METHODS = {"bridge_manual": _by_bridge_manual, "bd21": _by_bd21}


def _rated(rater: Callable[[Network], Outcome], declared: Needs, network: Network) -> Outcome:
    """Hand a rater only what it declares, and hold it to the columns that it says it gives."""
    outcome = rater(network.only(declared))
    if undeclared := set(outcome.summary.columns) - declared.gives - {"bridge_id", *_REMARKS}:
        raise TypeError(f"{rater} gives columns that it does not declare: {', '.join(sorted(undeclared))}")
    return outcome


def _main_members(network: Network) -> Outcome:
    """A bridge's own member rows replace its estimate, even where they could not be used."""
    estimates = _rated(rate_inventory, needs.ESTIMATES, network)
    members = _rated(rate_members, needs.MEMBERS, with_long_slabs_as_sections(network.only(needs.LONG_SLABS)))
    findings = gather_findings([estimates.findings, members.findings])
    lost = with_losses(network.bridges.select("bridge_id", "lost_main"), findings).filter("lost_main")
    own = pl.col("bridge_id").is_in(pl.concat([members.summary["bridge_id"], lost["bridge_id"]]).implode())
    replaced = estimates.summary.filter(own).select("bridge_id", pl.selectors.starts_with("estimate_"))
    if replaced.is_empty():
        return replace(estimates, findings=findings)
    replaced = replaced.join(members.summary, on="bridge_id", how="left")
    rated = pl.col("gross_raw").is_not_null()
    replaced = replaced.with_columns(status=pl.when(rated).then(pl.lit("rated")).otherwise(pl.lit("not_rated")))
    kept = Outcome(estimates.summary.filter(~own), estimates.checks.filter(~own), estimates.flags.filter(~own))
    return combine([kept, Outcome(replaced, members.checks, members.flags, findings)])


def _decks(network: Network, main: Outcome) -> Outcome:
    """Add `deck_status`, and `deck_in_doubt` for an unrated deck that has rows of its own or is in poor condition."""
    decks = _rated(partial(rate_decks, main=main.summary.select("bridge_id", "basis")), needs.DECKS, network)
    unrated = pl.col("reason").is_not_null()
    inspected = with_condition(decks.summary.filter(unrated).select("bridge_id"), network["inspections"], "deck")
    poor = inspected.filter(is_worse_than_fair(network.rules))
    doubted = pl.concat([poor["bridge_id"], network["decks"]["bridge_id"]])
    summary = decks.summary.with_columns(
        deck_status=pl.coalesce(
            remark_if(unrated, "not_rated"),
            remark_if(pl.col("deck_basis").is_not_null(), "rated"),
            pl.lit("not_applicable"),
        ),
        deck_in_doubt=unrated & pl.col("bridge_id").is_in(doubted.implode()),
        assumptions=in_turn(*decks.summary["assumptions", "reason"]),
    )
    return replace(decks, summary=summary)


def _for_each_bridge(bridges: pl.DataFrame, summary: pl.DataFrame) -> pl.DataFrame:
    """A part's summary, with its remarks, and with a row for each of `bridges` in their order."""
    summary = with_blanks(summary, _REMARKS)
    if summary.is_empty():
        summary = summary.clear(bridges.height)
    elif not summary["bridge_id"].equals(bridges["bridge_id"]):
        summary = bridges.select("bridge_id").join(summary, on="bridge_id", how="left", maintain_order="left")
    return summary


def _joined(bridges: pl.DataFrame, summaries: list[pl.DataFrame]) -> pl.DataFrame:
    """Each bridge with every part's results and reasons. Its `assumptions` are left blank."""
    rows = bridges.hstack(
        [each for summary in summaries for each in summary if each.name not in ("bridge_id", *_REMARKS)]
    )
    reasons = [pl.lit(summary["reason"]).cast(pl.String).str.strip_suffix(".") + "." for summary in summaries]
    rows = rows.with_columns(
        reason=listed(*reasons, separator=" "),
        next_data=pl.coalesce(summary["next_data"] for summary in summaries),
    )
    expected = {**result_tables()["ratings"].dtypes, **_WORKING_COLUMNS}
    return rows.with_columns(
        pl.col(name).cast(dtype) if name in rows else pl.lit(None, dtype).alias(name)
        for name, dtype in expected.items()
    ).with_columns(
        pl.col("linkage_status").fill_null("not_assessed"), pl.col("deck_status").fill_null("not_applicable")
    )


def _rounded(rows: pl.DataFrame, network: Network) -> pl.DataFrame:
    rules = network.rules
    return rows.with_columns(
        class_pct=rounding.class_pct(pl.col("class_raw"), rules),
        gross_pct=rounding.gross_pct(pl.col("gross_raw"), rules),
        gross_30kmh_pct=rounding.gross_pct(pl.col("gross_30kmh_raw"), rules),
        gross_10kmh_pct=rounding.gross_pct(pl.col("gross_10kmh_raw"), rules),
        deck_grade=pl.coalesce("deck_grade", rounding.deck_grade(pl.col("dcf"), rules)),
        axle_kg=rounding.axle_kg(pl.col("axle_raw_kg"), rules),
    )
