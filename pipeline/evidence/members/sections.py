"""The checks that one row of `sections` stands for: its spans, beams, effects and places, and trials for a low end."""

import polars as pl

from ...rules import RuleSet
from ..ledger import Ledger, assuming, doubting, stacked
from ..network import Network
from ..selection import among, blank, given
from .coverage import SHEAR_ROW
from .kinds import (
    COMPOSITE,
    CONCRETE,
    DEAD_LOADS,
    FACTORY_MADE,
    HOGGING,
    PRESTRESSED,
    SAGGING,
    SHEAR,
    SLAB,
    STEEL,
    T_BEAM,
    TIMBER,
    WEIGHABLE,
)
from .placing import OFF_THE_BRIDGE, on_bridge, on_each_span, span_length, with_inspection

_MATERIALS = {
    **dict.fromkeys(["slab", "rectangle", "t_beam"], "reinforced_concrete"),
    **dict.fromkeys(["sawn_timber", "round_timber"], "timber"),
    "prestressed": "prestressed_concrete",
    "steel": "steel",
    "composite": "composite",
}

# A row whose dead load is all worked out from its geometry can be tried for any effect.
_WEIGHED = pl.all_horizontal(pl.col(*DEAD_LOADS, "other_factored").is_null())
_MEMBER = ["bridge_id", "member_id", "beam", "span"]
_STIRRUPS = "sections: stirrup_area_mm2 and stirrup_spacing_mm, or 0 if there are no stirrups"


def sections_on_spans(network: Network, ledger: Ledger) -> pl.DataFrame:
    """A row for each span of each section that lies on its bridge."""
    rows = on_bridge(network, network["sections"], "year_built", "form", "fill_depth_m")
    return on_each_span(ledger.reject(rows, *OFF_THE_BRIDGE), pl.lit(True)).with_columns(
        basis=pl.lit("section"),
        material=pl.col("kind").replace_strict(_MATERIALS, return_dtype=pl.String),
        timber=TIMBER,
        span_m=span_length(),
        bars_tested=among(network["material_tests"].filter(material="reinforcement")),
    )


def implied_checks(network: Network, rows: pl.DataFrame, design_phi: pl.Expr) -> pl.DataFrame:
    """A row for each beam, effect and place that a section on its cross-section stands for, with its inspection.

    A φ that is stated for sagging is held down to `design_phi` where the row is taken for another effect.
    """
    rows = _at_critical_sections(network.rules, _for_each_effect(_on_each_beam(rows), design_phi))
    return _with_layers(with_inspection(network, rows))


def _on_each_beam(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for the outer beam and one for the inner, in place of one that names neither, where the deck has both."""
    beams = (
        pl.when(SLAB)
        .then(pl.lit([None], pl.List(pl.String)))
        .when(given("beam") | blank("beam_count"))
        .then(pl.concat_list("beam"))
        .when(pl.col("beam_count") > 2)
        .then(pl.lit(["outer", "inner"]))
        .otherwise(pl.lit(["outer"]))
    )
    rows = rows.with_columns(beam=beams).explode("beam")
    named = {beam: (pl.col("beam") == beam).any().over("bridge_id") for beam in ("outer", "inner")}
    has_inner = (pl.col("beam_count") > 2).fill_null(True)
    lacking = {"outer": named["inner"] & ~named["outer"], "inner": named["outer"] & ~named["inner"] & has_inner}
    for beam, lacks in lacking.items():
        rows = doubting(rows, lacks, f"No section is given for the {beam} beams", f"sections: the {beam} beams")
    return rows


def _for_each_effect(rows: pl.DataFrame, design_phi: pl.Expr) -> pl.DataFrame:
    """A blank effect is sagging. It is also shear and hogging, at their worst, where the row says enough for them.

    It does not if it states dead load effects, if the member's section changes along the span, or if the member has
    a row of its own for that effect.
    """
    general = rows.filter(blank("effect"), blank("effect").sum().over(_MEMBER) == 1, _WEIGHED)
    described = {
        "shear": SLAB | STEEL | (CONCRETE & given("stirrup_area_mm2")) | (TIMBER & given("shear_strength_mpa")),
        "hogging": (STEEL | TIMBER) & pl.col("model_continuous"),
    }
    implied = stacked(*(general.filter(enough).with_columns(effect=pl.lit(name)) for name, enough in described.items()))
    implied = implied.join(rows, on=[*_MEMBER, "effect"], how="anti", nulls_equal=True)
    rows = rows.with_columns(pl.col("effect").fill_null("sagging"))
    # Shear that no row gives is tried with what the sagging row says, which for concrete may be no stirrups at all.
    trials = (
        rows.filter(SAGGING, _WEIGHED, CONCRETE | described["shear"])
        .join(stacked(rows, implied).filter(SHEAR), on=_MEMBER, how="anti", nulls_equal=True)
        .with_columns(
            effect=pl.lit("shear"),
            stands_for=pl.lit("shear"),
            trial=pl.when(described["shear"]).then(pl.lit(SHEAR_ROW)).otherwise(pl.lit(_STIRRUPS)),
        )
    )
    implied = stacked(implied, trials).with_columns(
        position=pl.lit(None, pl.Float64),
        phi=pl.when(given("phi")).then(pl.min_horizontal("phi", design_phi)),
    )
    return stacked(rows, assuming(implied, pl.format("The section given for sagging is also taken for {}", "effect")))


def _at_critical_sections(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each place that could be the worst, where the position is blank.

    Hogging is checked at each end of the span that is a pier, or that a row builds in. Shear in a simple prestressed
    span is checked at the support, and again where the prestress ceases to help.
    """
    built_in = (pl.col("analysis") == "built_in").any().over(_MEMBER)
    start = built_in | (pl.col("span") > 1) | (pl.col("model_span_count") == 1)
    end = built_in | (pl.col("span") < pl.col("model_span_count"))
    ends = pl.concat_list(pl.when(start).then(0.0), pl.when(end).then(1.0)).list.drop_nulls()
    anywhere, step = blank("position"), rules.sections.prestressed_end["span_share"]
    positions = (
        pl.when(anywhere & HOGGING)
        .then(ends)
        .when(anywhere & SHEAR & PRESTRESSED & ~pl.col("model_continuous"))
        .then(pl.concat_list("position", step))
        .otherwise(pl.concat_list("position"))
    )
    return rows.with_columns(position=positions).explode("position")


def _with_layers(rows: pl.DataFrame) -> pl.DataFrame:
    """Which of its sizes are those of a section's flanges and web, and of the deck that acts with it, in mm."""
    flange, bottom = pl.col("flange_thickness_mm"), pl.col("bottom_flange_thickness_mm")
    topped = COMPOSITE | (PRESTRESSED & pl.col("deck_fastened") & (pl.col("deck_type") == "concrete"))
    return rows.with_columns(
        top_depth=pl.coalesce(
            pl.when(T_BEAM | FACTORY_MADE).then(flange), pl.when(T_BEAM).then("deck_thickness_mm"), 0.0
        ),
        bottom_depth=pl.when(STEEL).then(bottom.fill_null(flange)).when(PRESTRESSED).then(bottom).fill_null(0.0),
        bottom_width=pl.coalesce("bottom_flange_width_mm", pl.when(STEEL).then("flange_width_mm"), 0.0),
        web_width=pl.when(SLAB).then(1000.0).when(STEEL).then("web_thickness_mm").otherwise("width_mm"),
        web_depth="depth_mm",
        slab_depth=pl.when(topped).then("deck_thickness_mm").fill_null(0.0),
    )


def with_and_without_fill(rows: pl.DataFrame) -> pl.DataFrame:
    """Fill on a slab or frame damps impact as well as weighing. It may never help, so they are rated bare too."""
    buried = pl.col("form").is_in(["slab", "frame"]) & (pl.col("fill_depth_m") > 0) & WEIGHABLE
    buried &= blank("dead_surfacing")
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
