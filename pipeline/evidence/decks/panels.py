"""Deck panel rows with their bridge's facts, and those that cannot be rated."""

import polars as pl

from ...findings import findings_on, gather_findings
from ...remarks import remark_if
from ..condition import with_condition
from ..geometry import IS_CULVERT

IS_TIMBER = pl.col("deck_type") == "timber"
IS_CONCRETE = pl.col("deck_type") == "concrete"
IS_CANTILEVER = (pl.col("support") == "cantilever").fill_null(False)
IS_FLAT = pl.col("timber_type").fill_null("flat").str.starts_with("flat")
IS_HAUNCHED = (pl.col("haunch_length_mm") > 0).fill_null(False)
MAY_END_AT_A_JOINT = IS_CANTILEVER & ~pl.col("continuous_ends").fill_null(False)
UNDER_FILL = 1000 * pl.col("fill_depth_m") > pl.col("surfacing_mm")

# The three sources of a slab's empirical strength Ri, the best first.
HAS_CHART_STRENGTH = pl.col("chart_strength_kn").is_not_null()
FROM_TABLE = ~HAS_CHART_STRENGTH & pl.col("charted_kn").is_not_null() & pl.col("short_of_chart").is_null()
NEEDS_SUBSTITUTE = ~HAS_CHART_STRENGTH & ~FROM_TABLE
# Plate bending gives the low end of such an empirical result.
IS_UNVERIFIED = NEEDS_SUBSTITUTE | (FROM_TABLE & pl.col("unverified").is_not_null())
BY_PLATE = IS_CONCRETE & ~pl.col("empirical")
ON_STATED_STRENGTH = pl.col("empirical") & HAS_CHART_STRENGTH

# A culvert's top slab, or a slab bridge, spans along the road and has no beams under it.
IS_MAIN_SLAB = IS_CULVERT | (pl.col("form").eq_missing("slab") & pl.col("beam_type").is_null() & ~HAS_CHART_STRENGTH)

_TIMBER_COLUMNS = ["timber_type", "plank_width_mm", "plank_thickness_mm", "bending_strength_mpa"]
_CONCRETE_COLUMNS = ["effective_depth_mm", "fc_mpa", "fy_mpa", "reinforcement_pct", "chart_strength_kn"]


def stated_panels(decks: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """The rows of `decks` with their bridge's facts. `deck_type` and `fill_depth_m` are filled from those."""
    facts = bridges.select(
        *("bridge_id", "year_built", "form", "material", "skew_deg", "smooth_approaches"),
        bridge_deck="deck_type",
        bridge_span_m="longest_span_m",
        bridge_fill_m="fill_depth_m",
    )
    return decks.join(facts, on="bridge_id", maintain_order="left").with_columns(
        typical=False,
        span_given=pl.col("span_m").is_not_null(),
        deck_type=_deck_type(),
        fill_depth_m=pl.coalesce("fill_depth_m", "bridge_fill_m"),
    )


def possible_panels(rows: pl.DataFrame, inspections: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The panels that are possible, and a finding for each of the others.

    `rows` have their span, their `aspect`, and the steel that their mean leaves beside that of each direction. Adds
    the governing inspection's columns, and `unrated`, the reason why no method here covers the panel.
    """
    no_deck = pl.col("deck_type").eq_missing("none")
    problem = "is none, so this row is not used. If the bridge has no separate deck, say so in the bridges table."
    findings = [findings_on(rows.filter(no_deck), "decks", "deck_type", problem, cause="not_used", severity="warning")]
    rows = rows.filter(~no_deck)
    for column, (impossible, problem) in _faults().items():
        findings.append(
            findings_on(rows.filter(impossible), "decks", column, problem, cause="impossible_panel", severity="error")
        )
        rows = rows.filter(~impossible.fill_null(False))
    rows = with_condition(rows, inspections, "deck", "deck_id").with_columns(unrated=_unrated())
    return rows, gather_findings(findings)


def _deck_type() -> pl.Expr:
    timber = pl.any_horizontal(pl.col(_TIMBER_COLUMNS).is_not_null())
    concrete = pl.any_horizontal(pl.col(_CONCRETE_COLUMNS).is_not_null())
    return pl.coalesce(
        "deck_type",
        remark_if(timber & ~concrete, "timber"),
        remark_if(concrete & ~timber, "concrete"),
        pl.when(pl.col("bridge_deck") != "none").then("bridge_deck"),
        remark_if(pl.col("thickness_mm").is_not_null() & ~timber, "concrete"),
    )


def _faults() -> dict[str, tuple[pl.Expr, str]]:
    span = pl.col("span_m")
    over_mean = "is at least twice reinforcement_pct, which is the mean of the two directions. Check both."
    return {
        "beam_spacing_m": (span < 0.2, "leaves under 0.2 m between the webs or haunches. Check their widths."),
        "span_m": (
            IS_CANTILEVER & span.is_null(),
            "is blank on a cantilever. Give its length from the root to the tip.",
        ),
        "deck_id": (
            span > 12,
            "takes the bridge's span, which is too long for a deck panel. Give span_m, or rate it as a main member.",
        ),
        "panel_length_m": (
            IS_CONCRETE & (pl.col("aspect") < 0.25),
            "is under a quarter of span_m, so the slab spans the other way. Swap the two and set span_direction.",
        ),
        "kerb_width_m": (
            IS_CANTILEVER & (pl.col("kerb_width_m") > span),
            "is more than the cantilever's span_m. Where the kerb stands behind the root, give span_m here.",
        ),
        "main_reinforcement_pct": (pl.col("steel_beside_main") <= 0, over_mean),
        "distribution_reinforcement_pct": (pl.col("steel_beside_distribution") <= 0, over_mean),
        "plank_thickness_mm": (
            IS_TIMBER & IS_FLAT & (pl.col("plank_thickness_mm") > pl.col("plank_width_mm")),
            "is more than plank_width_mm on a deck of flat planks. Swap them, or give a laminated timber_type.",
        ),
    }


def _unrated() -> pl.Expr:
    other_system = IS_CANTILEVER | (pl.col("span_direction") == "longitudinal")
    why = pl.coalesce(
        remark_if(pl.col("deck_type").is_null(), "its deck_type is not known"),
        remark_if(pl.col("deck_type") == "steel", "the manual has no method for a steel deck"),
        remark_if(IS_TIMBER & other_system, "6.5.4 covers only planks that span across the road between beams"),
    )
    return pl.format("Deck not rated in full: for panel {}, {}", "deck_id", why)
