"""Whether a run looks like a broken export, and so must not replace the run before it."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress

import polars as pl

from ..schema import input_tables
from ..settings import Guard
from ..store.checksums import DamagedRunError
from ..store.manifest import method_of, product_of
from ..store.runs import StoredRun
from .emptied import FEW_BRIDGES, emptied
from .shares import Share, shares_of
from .weakened import weakened

# Facts that one bridge keeps for life. Where two or more of them differ, and most do, the id names another bridge.
_IDENTITY = ["name", "year_built", "form", "material", "spans_m", "max_span_m", "length_m", "latitude", "longitude"]
_ANOTHER_NETWORK_PCT = 50.0


def reasons_to_hold(before: StoredRun, after: StoredRun, guard: Guard) -> list[str]:
    """A sentence for each sign that the input is cut short, spoilt or of another network; causes before effects.

    A sign that could be seen only in a damaged file of `before` is passed over.
    """
    if guard.is_off:
        return []
    shares, tally = shares_of(before, after), Counter[str]()
    with suppress(DamagedRunError):
        tally = sum((Counter(_tally(share, before, after)) for share in shares), tally)
    if reason := _another_network(tally, guard):
        return [reason]
    reasons = [_lost_bridges(tally, guard)]
    old, new = before.manifest, after.manifest
    # A new release may read the same files in a new way, and that is no fault of theirs.
    if product_of(old) == product_of(new) or old["input_hashes"] != new["input_hashes"]:
        watches: list[Callable[[], Iterable[str | None]]] = [
            lambda: emptied(shares, before, after, guard),
            lambda: [_more_rejected(before, after, guard)],
            lambda: weakened(shares, before, after, guard, same_method=method_of(old) == method_of(new)),
        ]
        for watch in watches:
            with suppress(DamagedRunError):
                reasons.extend(watch())
    return [reason for reason in reasons if reason]


def _tally(share: Share, before: StoredRun, after: StoredRun) -> dict[str, int]:
    old, new = (share.read(run, "bridges", _IDENTITY) for run in (before, after))
    both = old.join(new, on="bridge_id")
    same = [pl.col(name) == pl.col(f"{name}_right") for name in _IDENTITY]
    unlike, alike = pl.sum_horizontal(~fact for fact in same), pl.sum_horizontal(same)
    # Unrelated bridges often share a form and a material, so a tie counts as another bridge.
    return {
        "before": old.height,
        "after": new.height,
        "kept": both.height,
        "other": both.select(((unlike >= 2) & (unlike >= alike)).sum()).item(),
    }


def _pct(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0


def _another_network(tally: Counter[str], guard: Guard) -> str | None:
    limit = max(_ANOTHER_NETWORK_PCT, guard.lost_bridges_pct)
    kept, other = tally["kept"], tally["other"]
    if other >= FEW_BRIDGES and _pct(other, kept) > limit:
        return (
            f"This looks like another network: {other:,} of the {kept:,} ids that the runs share now describe "
            "a different bridge (by name, year, form, size and place)."
        )
    if min(_pct(tally[run] - kept, tally[run]) for run in ("before", "after")) > limit:
        return (
            f"This looks like another network: only {kept:,} of its {tally['after']:,} bridges were among "
            f"the {tally['before']:,} of the run before."
        )
    return None


def _lost_bridges(tally: Counter[str], guard: Guard) -> str | None:
    lost = tally["before"] - tally["kept"]
    share = _pct(lost, tally["before"])
    if share <= guard.lost_bridges_pct:
        return None
    return (
        f"{lost:,} of {tally['before']:,} bridges ({share:.1f}%) are missing or rejected; "
        f"guard.lost_bridges_pct allows {guard.lost_bridges_pct:g}%."
    )


def _more_rejected(before: StoredRun, after: StoredRun, guard: Guard) -> str | None:
    """Bridge rows are judged apart as well, so that a long inspection record cannot dilute them."""
    old, new = _rejected_rows(before), _rejected_rows(after)
    for what, tables in (("bridge rows", ["bridges"]), ("rows", list(input_tables()))):
        was, now = _rejected_pct(before, old, tables), _rejected_pct(after, new, tables)
        if now - was > guard.rejected_rise_pct:
            return (
                f"The share of rejected {what} rose from {was:.1f}% to {now:.1f}% (see findings); "
                f"guard.rejected_rise_pct allows {guard.rejected_rise_pct:g} points."
            )
    return None


def _rejected_pct(run: StoredRun, rejected: Counter[str], tables: list[str]) -> float:
    lost = sum(rejected[name] for name in tables)
    return _pct(lost, lost + sum(run.rows_in(name) for name in tables))


def _rejected_rows(run: StoredRun) -> Counter[str]:
    counts: Counter[str] = Counter()
    for part in run.scan_parts("findings"):
        rows = part.filter(severity="error").select("table", "file", "row").unique()
        counts.update(dict(rows.group_by("table").len().collect().iter_rows()))
    return counts
