"""Which inspection governs a component or an item."""

import polars as pl

CONDITIONS = ["good", "fair", "deteriorated", "seriously_deteriorated"]
IS_DETERIORATED = pl.col("condition").is_in(["deteriorated", "seriously_deteriorated"]).fill_null(False)

# Facts that come from one inspection together, and measurements that stand until they are taken again.
_STATE = ["condition", "condition_grade", "measured", "crr_pct", "condition_on", "condition_guessed"]
_MEASUREMENTS = ["section_loss_pct", "impact_factor"]


def severity(condition: pl.Expr) -> pl.Expr:
    """0 for good, up to 3 for seriously deteriorated."""
    return condition.replace_strict(CONDITIONS, range(len(CONDITIONS)), return_dtype=pl.Int8)


def with_condition(
    rows: pl.DataFrame, inspections: pl.DataFrame, component: str, item: str | None = None
) -> pl.DataFrame:
    """`rows`, with what the governing inspection of each says.

    `item` names the column that an inspection's `item_id` refers to. An inspection of the item outranks one of the
    whole component. Among equals the newest governs, then the one that names the component, then the worst.

    Adds `condition`, `condition_grade`, `crr_pct`, `condition_on`, `section_loss_pct` and `impact_factor`, each null
    where unknown, `measured`, and `condition_guessed` where they stand in for an inspection that could not be read.
    Without `item`, the worst of its inspected items stands for the component.
    """
    named = pl.col("component") == component
    relevant = inspections.filter(named | pl.col("component").is_null()).with_columns(
        _named=named.fill_null(False), _severity=severity(pl.col("condition"))
    )
    whole = _governing(relevant.filter(pl.col("item_id").is_null()), ["bridge_id"])
    joined = rows.join(whole, on="bridge_id", how="left", maintain_order="left")
    if relevant["item_id"].null_count() == relevant.height:
        return joined.with_columns(pl.col("measured", "condition_guessed").fill_null(False))

    items = _governing(relevant.drop_nulls("item_id"), ["bridge_id", "item_id"])
    if item is None:
        items = _worst_items(items)
        joined = joined.join(items, on="bridge_id", how="left", suffix="_item", maintain_order="left")
        worse = severity(pl.col("condition_item")) > severity(pl.col("condition")).fill_null(1)
        own = worse.fill_null(False)
        measurements = [pl.max_horizontal(f"{name}_item", name).alias(name) for name in _MEASUREMENTS]
    else:
        items = items.rename({"item_id": item})
        joined = joined.join(items, on=["bridge_id", item], how="left", suffix="_item", maintain_order="left")
        own = pl.col("condition_item").is_not_null() | pl.col("crr_pct_item").is_not_null()
        measurements = [pl.coalesce(f"{name}_item", name).alias(name) for name in _MEASUREMENTS]
    state = {name: pl.when(own).then(f"{name}_item").otherwise(name) for name in _STATE}
    state["condition"] = pl.coalesce(state["condition"], "condition")
    if item is None:
        state["crr_pct"] = pl.max_horizontal("crr_pct_item", "crr_pct")
    state["measured"] = (
        pl.when(own).then("measured_item").otherwise(pl.coalesce("measured_item", "measured") if item else "measured")
    )
    return (
        joined.with_columns(*measurements, **state)
        .with_columns(pl.col("measured", "condition_guessed").fill_null(False))
        .drop(f"{name}_item" for name in _STATE + _MEASUREMENTS)
    )


def _governing(inspections: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    """One row for each key. A newer inspection that is silent on a fact leaves the older statement of it standing."""
    states = pl.col("condition").is_not_null() | pl.col("crr_pct").is_not_null()
    # Most keys have one inspection, which needs no sorting out. Keys that only share a hash are told apart below.
    several = inspections.select(key).hash_rows().is_duplicated()
    alone = inspections.with_columns(
        pl.when(pl.col("condition").is_not_null()).then(pl.col("condition_grade", "condition_on")),
        pl.when(states).then("condition_guessed"),
    ).select(*key, *_STATE, *_MEASUREMENTS)
    if not several.any():
        return alone
    ordered = inspections.filter(several).sort("inspected_on", "_named", "_severity", "crr_pct", nulls_last=False)
    if ordered["misplaced"].any():
        ordered = _misplaced_where_worse(ordered, key)
    newest = ordered.group_by(key).agg(
        pl.col("condition", "condition_grade", "condition_on").filter(pl.col("condition").is_not_null()).last(),
        pl.col("crr_pct").filter(states).last(),
        pl.col("measured").filter(states | pl.col("measured").is_not_null()).last(),
        pl.col(_MEASUREMENTS).drop_nulls().last(),
        pl.col("condition_guessed").filter(states).last(),
    )
    return pl.concat([alone.filter(~several), newest.select(alone.columns)], rechunk=True)


def _misplaced_where_worse(ordered: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    """An inspection whose date or component is not known governs where it is the worse, and nowhere else."""
    misplaced = pl.col("misplaced")

    def placed(fact: pl.Expr) -> pl.Expr:
        return fact.filter(~misplaced).drop_nulls().last().over(key)

    # A lower grade is the worse within one condition.
    badness = pl.col("_severity") - pl.col("condition_grade").fill_null(9) / 10
    worse = (badness > placed(badness)).fill_null(True)
    greatest = [
        pl.max_horizontal(placed(fact), fact.filter(misplaced).max().over(key))
        for fact in map(pl.col, ["crr_pct", *_MEASUREMENTS])
    ]
    return ordered.with_columns(
        *(pl.when(misplaced.any().over(key)).then(fact).otherwise(fact.meta.output_name()) for fact in greatest),
        _turn=pl.when(misplaced & worse).then(badness + 2).when(misplaced).then(-1).otherwise(0),
    ).sort("_turn", maintain_order=True)


def _worst_items(items: pl.DataFrame) -> pl.DataFrame:
    """The item in the worst condition on each bridge, with the greatest of all its items' measurements."""
    ordered = items.sort(severity(pl.col("condition")), "condition_on", "item_id", nulls_last=False)
    greatest = ordered.with_columns(pl.col("crr_pct", *_MEASUREMENTS).max().over("bridge_id"))
    return greatest.unique("bridge_id", keep="last").drop("item_id")
