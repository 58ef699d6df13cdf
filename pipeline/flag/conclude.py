"""From assessed bridges to their rows of `ratings` and `flags`."""

from collections.abc import Mapping
from datetime import date, timedelta

import polars as pl

from ..rank.priority import flag_risk, with_consequence, with_priority
from ..rules import RuleBook, RuleSet
from ..schema import input_tables, result_tables, with_blanks
from ..settings import Settings
from .actions import with_actions
from .condition import condition_flags, scour_flags, telling_inspections, with_components
from .follow_ups import with_follow_ups
from .outdated import outdated_flags, rating_expires_on, with_doubts_on_record
from .overdue import overdue_flags
from .owner import owner_flags
from .posting import posting_flags
from .raising import in_order
from .standing import with_standing
from .targets import class_flags, grade_flags, not_rated_flags
from .work import with_work

RECORDS = ("inspections", "follow_ups")
# Absent where no bridge of a partition has an estimate, or a rating for legal loads.
_OPTIONAL = {
    **dict.fromkeys(("estimate_gross", "estimate_centre", "estimate_spread", "estimate_coverage"), pl.Float64),
    "legal_factor_low": pl.Float64,
    "legal_conflict": pl.String,
    "legal_shortfall": pl.String,
}
_REJECTED = "Its row of the bridges table was rejected: see the findings."
_MEND = "Mend the rows named in the findings."


def records_for_flags(tables: Mapping[str, pl.DataFrame], as_of: date) -> dict[str, pl.DataFrame]:
    """The few input rows that `conclude` needs besides the assessed bridges."""
    inspections, follow_ups = (input_tables()[name].to_rate(tables[name]) for name in RECORDS)
    follow_ups = follow_ups.filter(pl.col("decision").is_not_null())
    return {"inspections": telling_inspections(inspections, follow_ups, as_of), "follow_ups": follow_ups}


def conclude(
    assessed: pl.DataFrame,
    flags: pl.DataFrame,
    rejected: pl.DataFrame,
    book: RuleBook,
    settings: Settings,
    as_of: date,
    records: Mapping[str, pl.DataFrame],
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """`ratings`, all but the ranks, and every flag. `flags` holds those that the raters raised themselves."""
    parts = [_refused(rejected)]
    names = [] if assessed.is_empty() else assessed["rules"].unique().sort().to_list()
    for name in names:
        rows = assessed.filter(pl.col("rules") == name) if len(names) > 1 else assessed
        parts.append(_concluded(rows, flags, records, book.sets[name], settings, as_of))
    ratings = pl.concat(result_tables()["ratings"].conform(rows) for rows, _ in parts)
    every = in_order(pl.concat(result_tables()["flags"].conform(raised) for _, raised in parts))
    return ratings, every


def _concluded(
    rows: pl.DataFrame,
    by_raters: pl.DataFrame,
    records: Mapping[str, pl.DataFrame],
    rules: RuleSet,
    settings: Settings,
    as_of: date,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Bridges that share a rule set, and their flags."""
    inspections = records["inspections"]
    rows = with_blanks(rows, _OPTIONAL).with_row_index("_row")
    rows = with_components(with_standing(rows, rules), inspections, rules)
    rows = with_consequence(with_doubts_on_record(rows, inspections, rules), settings.priority)
    raised = [
        *posting_flags(rows, rules),
        *owner_flags(rows, rules),
        class_flags(rows),
        grade_flags(rows, rules),
        condition_flags(rows, rules),
        scour_flags(rows),
        outdated_flags(rows, rules, as_of),
        not_rated_flags(rows),
        overdue_flags(rows, as_of),
    ]
    own = by_raters.join(rows["bridge_id", "_row"], on="bridge_id", maintain_order="left")
    called = with_work(pl.concat([own.select(raised[0].columns), *raised]), rows, rules)
    flags = (
        with_follow_ups(called, records["follow_ups"], inspections, rules, as_of)
        .with_columns(risk=flag_risk(rules, settings.priority))
        .select("_row", *result_tables()["flags"].columns)
        .collect(engine="in-memory")
    )
    rows = with_priority(with_actions(rows, flags))
    day = timedelta(days=1)
    turns = (pl.col("inspection_due_on") + day, pl.col("_until") + day, rating_expires_on(rules))
    return rows.with_columns(review_on=pl.min_horizontal(pl.when(turn > as_of).then(turn) for turn in turns)), flags


def _refused(rejected: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Nothing is known of a rejected bridge, so it has a task but no risk and no rank."""
    task = {"urgency": pl.lit("this_year"), "reason": pl.lit(_REJECTED)}
    ratings = rejected.with_columns(
        **task,
        action=pl.lit("collect_data"),
        why=pl.lit(_REJECTED),
        next_step=pl.lit(_MEND),
        status=pl.lit("rejected"),
        deck_status=pl.lit("not_rated"),
        linkage_status=pl.lit("not_assessed"),
        assumptions=pl.lit([], pl.List(pl.String)),
        flags=pl.lit(["not_rated"]),
    )
    flags = rejected.with_columns(
        **task,
        flag=pl.lit("not_rated"),
        confidence=pl.lit("confirmed"),
        action=pl.lit(_MEND),
        work=pl.lit("collect_data"),
    )
    return ratings, flags
