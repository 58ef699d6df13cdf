"""The checks that one row of `sections` stands for: its effects, its places, and the trials for a low end."""

import polars as pl

from ...evidence.ledger import assuming, stacked
from ...rules import RuleSet
from ..factors import design_phi
from .capacities import DEAD_LOADS
from .dead_load import WEIGHABLE
from .placing import HOGGING, SAGGING, SHEAR
from .shapes import CONCRETE, PRESTRESSED, SLAB, STEEL, TIMBER
from .unchecked import SHEAR_ROW

# A row whose dead load is all worked out from its geometry can be tried for any effect.
_WEIGHED = pl.all_horizontal(pl.col(*DEAD_LOADS, "other_factored").is_null())
_STIRRUPS = "sections: stirrup_area_mm2 and stirrup_spacing_mm, or 0 if there are no stirrups"


def for_each_effect(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """A blank effect is sagging. It is also shear and hogging, at their worst, where the row says enough for them.

    It does not if it states dead load effects, if the member's section changes along the span, or if the member has
    a row of its own for that effect.
    """
    member, blank = ["bridge_id", "member_id", "beam", "span"], pl.col("effect").is_null()
    general = rows.filter(blank & (blank.sum().over(member) == 1)).filter(_WEIGHED)
    described = {
        "shear": SLAB
        | STEEL
        | (CONCRETE & pl.col("stirrup_area_mm2").is_not_null())
        | (TIMBER & pl.col("shear_strength_mpa").is_not_null()),
        "hogging": (STEEL | TIMBER) & pl.col("model_continuous"),
    }
    implied = stacked(*(general.filter(enough).with_columns(effect=pl.lit(name)) for name, enough in described.items()))
    implied = implied.join(rows, on=[*member, "effect"], how="anti", nulls_equal=True)
    rows = rows.with_columns(pl.col("effect").fill_null("sagging"))
    # Shear that no row gives is tried with what the sagging row says, which for concrete may be no stirrups at all.
    trials = (
        rows.filter(SAGGING, _WEIGHED, CONCRETE | described["shear"])
        .join(stacked(rows, implied).filter(SHEAR), on=member, how="anti", nulls_equal=True)
        .with_columns(
            effect=pl.lit("shear"),
            stands_for=pl.lit("shear"),
            trial=pl.when(described["shear"]).then(pl.lit(SHEAR_ROW)).otherwise(pl.lit(_STIRRUPS)),
        )
    )
    implied = stacked(implied, trials).with_columns(
        position=pl.lit(None, pl.Float64),
        phi=pl.when(pl.col("phi").is_not_null()).then(pl.min_horizontal("phi", design_phi(rules))),
    )
    return stacked(rows, assuming(implied, pl.format("The section given for sagging is also taken for {}", "effect")))


def at_critical_sections(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each place that could be the worst, where the position is blank.

    Hogging is checked at each end of the span that is a pier, or that a row builds in. Shear in a simple prestressed
    span is checked at the support, and again where the prestress ceases to help.
    """
    built_in = (pl.col("analysis") == "built_in").any().over("bridge_id", "member_id", "beam", "span")
    start = built_in | (pl.col("span") > 1) | (pl.col("model_span_count") == 1)
    end = built_in | (pl.col("span") < pl.col("model_span_count"))
    ends = pl.concat_list(pl.when(start).then(0.0), pl.when(end).then(1.0)).list.drop_nulls()
    blank, step = pl.col("position").is_null(), rules.sections.prestressed_end["span_share"]
    positions = (
        pl.when(blank & HOGGING)
        .then(ends)
        .when(blank & SHEAR & PRESTRESSED & ~pl.col("model_continuous"))
        .then(pl.concat_list("position", step))
        .otherwise(pl.concat_list("position"))
    )
    return rows.with_columns(position=positions).explode("position")


def with_and_without_fill(rows: pl.DataFrame) -> pl.DataFrame:
    """Fill on a slab or frame damps impact as well as weighing. It may never help, so they are rated bare too."""
    buried = pl.col("form").is_in(["slab", "frame"]) & (pl.col("fill_depth_m") > 0) & WEIGHABLE
    buried &= pl.col("dead_surfacing").is_null()
    bare = rows.filter(buried).with_columns(fill_depth_m=0.0, bare=True)
    return stacked(rows.with_columns(buried_m=pl.when(buried).then("fill_depth_m")), bare)


def with_hinged_piers(rows: pl.DataFrame) -> pl.DataFrame:
    """For the low end, a continuous concrete span with no top steel given is also taken as a simple span."""
    hogged = HOGGING.any().over("bridge_id")
    hinged = rows.filter(
        CONCRETE & SAGGING & pl.col("model_continuous") & ~pl.col("as_simple_span") & ~hogged, _WEIGHED
    )
    wanted = "sections: a hogging row, with the top bars over the piers"
    return stacked(rows, hinged.with_columns(as_simple_span=True, trial=pl.lit(wanted), stands_for=pl.lit("hogging")))
