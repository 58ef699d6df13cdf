"""The guard's watch on the results: many bridges that fall to weaker evidence, or lose serious flags, unexplained."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import polars as pl

from ..settings import Guard
from ..store.runs import StoredRun
from .emptied import Loss
from .records import BASES, differing_tables, strength, with_doubts
from .shares import Share

_SERIOUS = ["posting_required", "posting_not_in_place", "linkage_deficient", "condition_critical", "scour_critical"]
_CHECKED = ["adequate", "deficient"]
_EVIDENCE = {
    "proof_load": "a proof load",
    "section": "sections",
    "capacity": "given capacities",
    "recorded": "a recorded rating",
    "design": "a design loading",
    "exempt": "an exemption",
    "inventory": "an estimate from the inventory",
}
_PARTS = {"basis": "main members", "deck_basis": "deck"}
_FACTS_SHOWN = 3


def weakened(
    shares: list[Share], before: StoredRun, after: StoredRun, guard: Guard, *, same_method: bool
) -> Iterator[str]:
    """A sentence for each kind of evidence, and each serious flag, that too many bridges have lost.

    Where the rules, settings or product differ too, they may explain a fall, so only missing data count.
    """
    if not any(differing_tables(before, after)):
        return
    had, lost = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    blamed = defaultdict[tuple[str, str], Counter[str]](Counter)
    for share in shares:
        standing = pl.concat(_standing(share, before, after))
        had.update({(field, was): count for field, was, count in standing.group_by("field", "was").len().iter_rows()})
        doubted = with_doubts(standing.filter("fell"), share, before, after)
        # A sign that has been corrected is a rewritten value, and is how that flag is meant to clear.
        rewritten = pl.when(pl.lit(same_method) & (pl.col("field") != "posting_not_in_place")).then("rewritten")
        facts = pl.coalesce(_each("missing {}", pl.col("missing")), _each("other values of {}", rewritten))
        for (field, was), rows in doubted.with_columns(facts=facts).drop_nulls("facts").group_by("field", "was"):
            lost[field, was] += rows.height
            blamed[field, was].update(dict(rows["facts"].explode().value_counts().iter_rows()))
    for field, was in sorted(lost):
        loss = Loss(lost[field, was], had[field, was])
        setting = "cleared_flags_pct" if field in _SERIOUS else "weaker_evidence_pct"
        if loss.is_over(limit := getattr(guard, setting), before.rows_in("bridges")):
            most = sorted(blamed[field, was].items(), key=lambda fact: (-fact[1], fact[0]))[:_FACTS_SHOWN]
            yield (
                f"{loss.lost:,} of the {loss.had:,} bridges {_fall(field, was)}; guard.{setting} allows {limit:g}%. "
                f"What differs: {', '.join(f'{fact} ({count:,})' for fact, count in most)}."
            )


def _standing(share: Share, before: StoredRun, after: StoredRun) -> Iterator[pl.DataFrame]:
    """What each bridge of both runs had (`field`, and `was` for a basis), and whether it `fell` from that."""
    old, new = (share.read(run, "ratings", ["status", *BASES.values(), "linkage_status"]) for run in (before, after))
    both = old.join(new.filter(pl.col("status").ne_missing("rejected")), on="bridge_id")
    for basis in BASES.values():
        fell = strength(f"{basis}_right") < strength(basis)
        yield both.drop_nulls(basis).select("bridge_id", field=pl.lit(basis), was=basis, fell=fell)
    unchecked = ~pl.col("linkage_status_right").is_in(_CHECKED).fill_null(False)
    checked = both.filter(pl.col("linkage_status").is_in(_CHECKED))
    yield checked.select("bridge_id", field=pl.lit("linkage_status"), was=pl.lit(""), fell=unchecked)

    firm = share.where(pl.col("flag").is_in(_SERIOUS) & (pl.col("confidence") != "possible"))
    old, new = (firm.read(run, "flags", ["flag"]).unique() for run in (before, after))
    flags = old.join(both, on="bridge_id", how="semi")
    flags = flags.join(new.with_columns(kept=True), on=["bridge_id", "flag"], how="left")
    yield flags.select("bridge_id", field="flag", was=pl.lit(""), fell=pl.col("kept").is_null())


def _each(wording: str, facts: pl.Expr) -> pl.Expr:
    return facts.list.eval(pl.format(wording, pl.element()))


def _fall(field: str, was: str) -> str:
    if field in _SERIOUS:
        return f"that were flagged {field} have lost that flag, with no better evidence to explain it"
    if field in _PARTS:
        return f"whose {_PARTS[field]} rating rested on {_EVIDENCE.get(was, was)} now have weaker evidence or none"
    return "whose linkages were checked now have no such check"
