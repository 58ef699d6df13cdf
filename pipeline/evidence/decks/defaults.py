"""What a blank cell of a panel means: a typical value, or that of its era."""

from collections.abc import Mapping, Sequence

import polars as pl

from ...remarks import remark_if
from ...rules import RuleSet
from ...schema import input_tables
from ..geometry import IS_CULVERT
from .condition import cracking_of_condition, section_loss, worst_condition
from .panels import IS_CANTILEVER, IS_FLAT, IS_MAIN_SLAB, IS_TIMBER


def blank(name: str) -> pl.Expr:
    """Whether a cell was blank before any default filled it."""
    return pl.col(f"{name}_blank")


STEEL_UNKNOWN = blank("reinforcement_pct") & blank("main_reinforcement_pct")


def with_defaults(rules: RuleSet, panels: pl.DataFrame) -> pl.DataFrame:
    """Fill each blank that takes a value from a table, and leave those that follow from other dimensions.

    Adds `on_beams`, `longitudinal`, `condition_crr_pct` (the crack ratio that goes with the stated condition), and
    `cracks_flatter` where the measured ratio is kinder than that.
    """
    usual, of_condition = rules.decks.panel_defaults, cracking_of_condition(rules)
    fair_crr_pct = rules.decks.crack_factors["fair"]["crr_pct"]

    def of_planks(name: str, where: pl.Expr = IS_FLAT) -> pl.Expr:
        return pl.when(where).then(of_era(rules, "timber", name))

    concrete_bridge = pl.col("material").is_in(["reinforced_concrete", "prestressed_concrete"])
    defaults: dict[str, list[pl.Expr | float]] = {
        **{name: [usual[name]] for name in ("surfacing_mm", "kerb_width_m", "edge_load_kn_per_m")},
        "fill_depth_m": [0.0],
        "span_m": [of_planks("span_m", IS_TIMBER), of_era(rules, "concrete", "span_m")],
        "support": [remark_if(pl.col("continuous"), "continuous"), pl.lit("simple")],
        "skewed_bars": [~IS_CULVERT],
        # Steel where the bridge does not say, as its diaphragms have the stricter limit.
        "beam_type": [
            remark_if(pl.col("material") == "timber", "timber"),
            remark_if(pl.col("form") == "box_girder", "box"),
            remark_if(concrete_bridge, "concrete"),
            pl.lit("steel"),
        ],
        "main_reinforcement_pct": [pl.col("reinforcement_pct"), of_era(rules, "concrete", "reinforcement_pct")],
        "fc_mpa": [of_era(rules, "fc", "mpa")],
        "fy_mpa": [of_era(rules, "fy", "mpa")],
        "timber_type": [pl.lit("flat")],
        "plank_width_mm": [of_planks("plank_width_mm"), float(usual["lamination_depth_mm"])],
        "plank_thickness_mm": [of_planks("plank_thickness_mm")],
        "bending_strength_mpa": [of_era(rules, "timber", "bending_strength_mpa")],
        "phi": [rules.members.phi["timber"]["flexure"]],
    }
    return panels.with_columns(
        pl.col(list(input_tables()["decks"].columns)).is_null().name.suffix("_blank"),
        *(pl.coalesce(name, *values) for name, values in defaults.items()),
        section_loss(),
        longitudinal=(pl.col("span_direction") == "longitudinal").fill_null(IS_MAIN_SLAB) & ~IS_CANTILEVER,
        on_beams=~IS_MAIN_SLAB,
        condition=worst_condition(rules),
        condition_crr_pct=of_condition,
        cracks_flatter=(pl.col("crr_pct").clip(fair_crr_pct) < of_condition).fill_null(False),
    )


def of_era(rules: RuleSet, table: str, name: str) -> pl.Expr:
    """A value from one of the tables by year."""
    return _by_year(rules, {era["from_year"]: float(era[name]) for era in _era_tables(rules)[table]})


def era_start(rules: RuleSet) -> pl.Expr:
    """The first year of the stretch in which no table by year changes."""
    starts = (int(era["from_year"]) for table in _era_tables(rules).values() for era in table)
    return _by_year(rules, {year: year for year in starts})


def _by_year(rules: RuleSet, values: Mapping[float, float]) -> pl.Expr:
    """Each value holds from its year until the next, and the first before its year too."""
    year, starts = pl.col("year_built").fill_null(rules.decks.undated_year), sorted(values)
    return pl.lit(pl.Series([values[start] for start in starts])).gather(
        pl.lit(pl.Series(starts[1:], dtype=pl.Float64)).search_sorted(year, side="right")
    )


def _era_tables(rules: RuleSet) -> dict[str, Sequence[Mapping[str, float]]]:
    def nominal(table: Mapping[str, Sequence[float]]) -> list[dict[str, float]]:
        starts = [0, *(year + 1 for year in table["until"])]
        return [{"from_year": start, "mpa": mpa} for start, mpa in zip(starts, table["mpa"], strict=True)]

    return {
        "concrete": rules.decks.typical_concrete,
        "timber": rules.decks.typical_timber,
        "fc": nominal(rules.materials.concrete_by_year),
        "fy": nominal(rules.materials.reinforcement_by_year),
    }
