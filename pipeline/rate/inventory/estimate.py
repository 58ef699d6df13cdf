"""Strength recovered from the loading that a bridge was designed for, and rated by 6.4."""

import polars as pl

from rating_kernels.clauses import back_calculation, common, earlier_ratings

from ...evidence.condition import CONDITIONS
from ...evidence.inventory.basis import stated_full_capacity
from ...evidence.inventory.loadings import method_factor
from ...evidence.inventory.typical import looked_up
from ...rules import RuleSet
from ..calculation import Run, evaluate, stated
from ..factors import design_phi
from ..load_cases import evaluation_loads
from ..main_checks import with_net_capacities, with_percentages
from .dead_load import design_shares, with_dead_effects, with_typical_weights
from .design_loads import with_design_axle_share, with_loading_effect, with_loading_impact
from .stations import with_facts
from .trials import Trial, tried

_MARGINS, _WEIGHTS = ("dead_margin", "live_margin"), ("members_kpa", "deck_kpa", "surfacing_kpa")
# All that `_rated` reads.
INPUTS = (
    *(*_MARGINS, *_WEIGHTS, "fill_kpa", "design_fill_kpa", "per_kpa", "factory_members", "factory_deck"),
    *("design_live", "limit_state", "shear_margin", "design_phi", "condition", "section_loss_pct", "capped"),
    *("demand", "posting_demand"),
)


def back_calculated(rules: RuleSet, stations: pl.DataFrame, bridges: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Each station's strength and net capacities. The stations are under traffic, and have their `SECTION`."""
    facts = _design_facts(rules, bridges)
    rows = with_facts(stations, facts, *facts.columns).with_columns(
        design_phi=design_phi(rules),
        shear_margin=pl.when(pl.col("effect") == "shear").then("shear_margin").otherwise(1.0),
    )
    rows = _with_design_live(rules, with_typical_weights(rules, rows, run), run)
    # Only a culvert is taken as built for its fill.
    return _rated(rules, rows.with_columns(design_fill_kpa=pl.when("is_culvert").then("fill_kpa").otherwise(0.0)), run)


def estimate_trials(rules: RuleSet, governing: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """GROSS at each bridge's governing station again, with each input in turn at an end of its range."""
    ranges, source = rules.ranges, pl.col("loading_source")
    loadings = {"era": ranges.era_loading, "unlisted": ranges.unlisted_loading, "unknown": ranges.unknown_loading}
    has_fill = pl.col("fill_depth_m") > 0
    trials = {"no_fill": Trial(("fill_kpa",), 0.0, has_fill & ~pl.col("is_culvert"))}
    for end in ("low", "high"):
        trials |= {
            f"strength_{end}": Trial(_MARGINS, ranges.strength[end]),
            f"dead_{end}": Trial(_WEIGHTS, ranges.dead_load[end]),
            f"fill_{end}": Trial(("design_fill_kpa",), ranges.design_fill[end], has_fill & pl.col("is_culvert")),
            f"loading_{end}": Trial(("design_live",), looked_up("loading_source", loadings, end), source != "stated"),
        }
    rows = governing.select(INPUTS).hstack(bridges.select("loading_source", "fill_depth_m", "is_culvert"))
    return tried(rows, trials, lambda cases: with_percentages(rules, _rated(rules, cases, evaluate))["gross_raw"])


def _design_facts(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """A limit-state loading has its own load factors for margins."""
    limit_state = method_factor(rules, "loading", "limit_state") > 0
    return bridges.select(
        pl.col("condition").cast(pl.Enum(CONDITIONS)),
        "section_loss_pct",
        *(
            pl.when(limit_state)
            .then(method_factor(rules, "loading", f"{load}_factor"))
            .otherwise(looked_up("model_material", rules.design.margins, load))
            .alias(f"{load}_margin")
            for load in ("dead", "live")
        ),
        shear_margin=looked_up("model_material", rules.design.margins, "shear"),
        limit_state=limit_state,
        material="model_material",
        capped=stated_full_capacity(rules),
    )


def _with_design_live(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    rows = with_loading_effect(rules, with_design_axle_share(rules, rows, run), "design", run)
    rows = with_loading_impact(rules, rows, "design", run)
    lanes = {**design_shares(rules), "impact": "design_impact", "effect": "design_effect"}
    rows = run(rows, design_live=back_calculation.design_live_effect.of(**lanes))
    worse = back_calculation.worse_design_case.of(
        **lanes,
        normal="design_live",
        overload="overload_effect",
        overload_factor=method_factor(rules, "design_loading", "overload_factor"),
        live_factor=pl.col("live_margin"),
    )
    rows = with_loading_effect(rules, rows, "overload", run)
    return run(rows, where=pl.col("overload_effect").is_not_null(), design_live=worse)


def _rated(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    rows = run(
        rows,
        design_kpa=back_calculation.design_weight.of(
            members_kpa="members_kpa",
            deck_kpa=pl.col("deck_kpa"),
            surfacing_kpa=pl.col("surfacing_kpa"),
            fill_kpa=pl.col("design_fill_kpa"),
        ),
        design_dead=common.factored.of(factor="design_kpa", value="per_kpa")
        .called("Design dead load effect")
        .citing("typical weights"),
    )
    loads, dead, live = {"dead": "design_dead", "live": "design_live"}, pl.col("dead_margin"), pl.col("live_margin")
    by_stress = back_calculation.working_stress_strength.of(
        **loads, dead_margin=dead, live_margin=live, shear_margin=pl.col("shear_margin")
    )
    by_factors = back_calculation.limit_state_strength.of(
        **loads, dead_factor=dead, live_factor=live, design_phi=pl.col("design_phi")
    )
    corroded = common.less_percent.of(value="strength", percent="section_loss_pct")
    rows = run(rows, where=~pl.col("limit_state"), strength=by_stress)
    rows = run(rows, where=pl.col("limit_state"), strength=by_factors)
    rows = run(rows, where=pl.col("section_loss_pct") > 0, strength=corroded.called("Ri after section loss"))
    # The section is typical, whatever was measured on site.
    rows = with_dead_effects(rows, run).with_columns(measured=False, other_factored=0.0)
    rows = stated(run, rows, "Other factored effects = {other_factored:.1f} [assumed]")
    return _within_design_capacity(rules, with_net_capacities(rules, rows, run), run)


def _within_design_capacity(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """A bridge that is refused its design rating must not come out above it."""
    full = rules.design.full_capacity
    for case, percent in zip(evaluation_loads(rules), (full["class_pct"], full["gross_pct"]), strict=True):
        most, name = f"design_{case.capacity}", case.capacity_name.lower()
        designed = earlier_ratings.capacity_at_percent.of(percent=percent, effect=case.demand)
        held = common.lesser.of(first=case.capacity, second=most).called(f"{case.capacity_name}, at most that")
        calls = {most: designed.called(f"Design {name}").citing("6.1.3 b"), case.capacity: held.citing("6.1.3 b")}
        rows = run(rows, where=pl.col("capped"), **calls)
    return rows
