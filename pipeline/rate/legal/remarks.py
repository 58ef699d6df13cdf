"""What is said beside the load ratings. Rows hold only a number until the end, as a stock has millions of them."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from ...arrays import bools
from ...remarks import remark_if
from ...rules import RuleSet
from ..rounding import SLACK
from .vehicles import EMERGENCY, ORDINARY, SPECIALISED, LegalLoad, is_us_law

_STANDS = "The owner's own evaluation stands"
_HOGGING = (
    "The 2004 loads are too light for hogging on continuous spans (NZTA notice 26-01), so check it for the HPMV loads"
    " of 2022"
)
CONFLICTS = {
    "rating_too_low": "Its operating rating (item 64) is too low for legal trucks, yet item 70 says that they pass",
    "rating_too_high": "Its operating rating (item 64) is too high for the shortfall that item 70 records",
}
_NEWER_TRUCKS = {SPECIALISED: "specialised hauling vehicles", EMERGENCY: "emergency vehicles"}


def conflict(rules: RuleSet) -> pl.Expr:
    """Where items 64 and 70 contradict each other, even at the end of the conversion that is kindest to item 70."""
    margin, below = rules.legal.conflict_margin, pl.col("recorded_below_legal")
    recorded = 1 - pl.col("recorded_shortfall_pct").fill_null(0.0) / 100
    converted = pl.col("legal_method") == "converted"
    return pl.coalesce(
        remark_if(converted & ~below & (pl.col("ordinary_factor") < 1 - margin), "rating_too_low"),
        remark_if(converted & below & (pl.col("legal_factor_least") > recorded + margin), "rating_too_high"),
    ).cast(pl.Enum(list(CONFLICTS)))


def bridge_remarks(rules: RuleSet) -> list[pl.Expr]:
    """Sentences for a bridge's `assumptions`."""
    if not is_us_law(rules):
        return [remark_if(_too_light(), _HOGGING)]
    conflicts = {name: f"{text}. {_STANDS}" for name, text in CONFLICTS.items()}
    trucks = {**_NEWER_TRUCKS, "both": " or ".join(_NEWER_TRUCKS.values())}
    shortfalls = {name: f"It carries the older legal trucks, but not all {text}" for name, text in trucks.items()}
    return [
        pl.col("legal_conflict").replace_strict(conflicts, default=None),
        pl.col("legal_shortfall").replace_strict(shortfalls, default=None),
    ]


def case_notes(rules: RuleSet, cases: Mapping[LegalLoad, pl.DataFrame]) -> list[pl.Series]:
    """The `note` of each case's rows, which also have their bridge's columns."""
    coded, notes = [], {}
    for load, rows in cases.items():
        notes = _notes(rules, load)
        holding = rows.select(applies.alias(note) for note, applies in notes.items())
        coded.append(sum(bools(holding, note) * np.uint16(1 << bit) for bit, note in enumerate(notes)))
    found = np.flatnonzero(np.bincount(np.concatenate(coded)))
    texts = [" ".join(f"{note}." for bit, note in enumerate(notes) if code >> bit & 1) for code in found.tolist()]
    by_code = pl.Series("note", [None] * 2 ** len(notes), pl.String).scatter(found, [text or None for text in texts])
    by_code = by_code.cast(pl.Enum(list(filter(None, texts))))
    return [by_code.gather(codes) for codes in coded]


def _notes(rules: RuleSet, load: LegalLoad) -> dict[str, pl.Expr]:
    """The same sentences for every load, each with the rows that it is said of."""
    unrated, failed = pl.col("rating_factor").is_null(), pl.col("failed")
    notes = {
        "A part of it is graded as failed, so it is taken to carry nothing": failed,
        "It is exempt from rating": unrated & pl.col("exempt"),
        "Its main members were not rated": unrated & ~pl.col("exempt") & ~pl.col("has_gross"),
        "It has no span or check that this load can be tried on": unrated & pl.col("has_gross"),
        "This load is recalled and has not been checked against its source": ~unrated & load.recalled,
    }
    if not is_us_law(rules):
        return {**notes, _HOGGING: _too_light()}
    short, below, signed = pl.col("rating_factor") < 1 - SLACK, pl.col("recorded_below_legal"), load.kind != EMERGENCY
    only_newer = pl.col("legal_shortfall").is_not_null() & (load.kind != ORDINARY)
    differs = (short & ~below) | (below & (pl.col("legal_factor") >= 1))
    overruled = differs & pl.col("without_members")
    return {
        **notes,
        **{text: (pl.col("legal_conflict") == name) & signed for name, text in CONFLICTS.items()},
        "It carries the older legal trucks, but not this one": short & only_newer,
        _STANDS: ~failed & (overruled | pl.col("legal_conflict").is_not_null()) & signed,
    }


def _too_light() -> pl.Expr:
    return pl.col("model_continuous") & pl.col("has_gross")
