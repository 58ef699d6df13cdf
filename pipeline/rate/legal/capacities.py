"""What each section has left for a legal load, and the impact and load factor that go with it.

New Zealand's loads go against the live load capacity, which already allows for their load factor. Those of the United
States are rated by LRFR or LFR, from a member's strength, an operating rating, or a capacity found some other way.
"""

import polars as pl

from rating_kernels.clauses import common, impact, legal_loads

from ...arrays import bools
from ...evidence import Network
from ...rules import RuleSet
from ..calculation import Run, stated
from ..live_effects import IS_MOMENT
from .effects import LoadedSections
from .sections import CONVERTED, WITHOUT_MEMBERS
from .vehicles import LegalLoad, design_load, is_us_law

_METHODS = pl.Enum(["live_load_capacity", "lrfr", "lfr", "converted"])

_LRFR = pl.col("static_lane")
_HAS_STRENGTH = pl.all_horizontal(pl.col("strength", "design_phi", "dead").is_not_null()) & ~CONVERTED
# A stress in service, which is checked with no load factor.
_IN_SERVICE = pl.col("live_load_factor").is_null() & ~_HAS_STRENGTH & ~CONVERTED
_HL93 = pl.col("against_hl93")


def with_capacities(
    network: Network, rows: pl.DataFrame, loads: list[LegalLoad], run: Run
) -> tuple[pl.DataFrame, LoadedSections]:
    """Add `method`, `left`, `impact`, `load_factor` and `emergency_factor`, and put the loads on the sections."""
    rules = network.rules
    cases = [(load, None) for load in loads]
    if not is_us_law(rules):
        method = pl.lit("live_load_capacity", _METHODS)
        rows = rows.with_columns(left="posting_capacity", load_factor=1.0, static_lane=False, method=method)
        rows = rows.with_columns(approximate=False)
        rows = stated(run, rows, "From the check: live load capacity {left:.1f}, impact {impact:.3f} [6.4.2]")
        rows = stated(run, rows, "That capacity is net of its load factor, so γ is {load_factor:.0f}")
        return rows, LoadedSections(network.bridges, rows, cases)
    rows = rows.hstack(_us_facts(network)[rows["bridge"]]).with_columns(
        approximate=pl.col("basis").is_in(WITHOUT_MEMBERS)
    )
    rows = _with_load_factors(rules, _with_us_impact(rules, rows, run), run)
    operating = [(load, bools(rows, against)) for load, against in _operating_loads(rules)]
    loaded = LoadedSections(network.bridges, rows, [*cases, *operating])
    rows = _from_operating_rating(rules, _from_checks(rules, rows, run), loaded, run)
    named = pl.when(CONVERTED).then(pl.lit("converted", _METHODS)).when(_LRFR).then(pl.lit("lrfr", _METHODS))
    return rows.with_columns(method=named.otherwise(pl.lit("lfr", _METHODS))), loaded


def _us_facts(network: Network) -> pl.DataFrame:
    """A bridge is rated by the method of its own operating rating, where that names one."""
    rules, method = network.rules, pl.col("operating_rating_method")
    hl93 = pl.col("operating_rating_load").eq_missing("hl93")
    return network.bridges.select(
        *("aadt", "heavy_pct"),
        against_hl93=hl93,
        rated_by_lrfr=method.eq_missing("lrfr") | hl93,
        asks_lfr=method.is_in(["load_factor", "allowable_stress"]).fill_null(False)
        | (method.ne_missing("lrfr") & rules.legal.by_load_factor),
        one_way=pl.when("is_ramp").then(1.0).otherwise(rules.legal.one_way_share),
        system_factor=_system_factor(network),
    )


def _system_factor(network: Network) -> pl.Expr:
    """φs in bending, from the form and from the least redundant cross-section."""
    table, count, spacing = network.rules.legal.system_factors, pl.col("beam_count"), pl.col("beam_spacing_m")
    by_girders = pl.coalesce(
        pl.when(count <= 2).then(table["no_redundancy"]),
        pl.when(count == 3, spacing <= table["three_within_m"]).then(table["three_girders"]),
        pl.when(count == 4, spacing <= table["four_within_m"]).then(table["four_girders"]),
    )
    least = network["cross_sections"].group_by("bridge_id").agg(factor=by_girders.min())
    alone = pl.col("form").is_in(["truss", "arch"]) | pl.col("form_detail").eq("girder_floorbeam")
    return pl.min_horizontal(
        1.0,
        pl.when(alone | pl.col("fracture_critical")).then(table["no_redundancy"]),
        pl.col("bridge_id").replace_strict(least["bridge_id"], least["factor"], default=None, return_dtype=pl.Float64),
    )


def _with_us_impact(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Also `static_lane`, which is true under LRFR. A measured impact counts only where it is the greater."""
    lfr, vanishing = rules.legal.lfr, rules.legal.impact_fill_m
    rows = rows.with_columns(
        static_lane=pl.when(CONVERTED).then("rated_by_lrfr").otherwise(~pl.col("asks_lfr")),
        measured_impact=pl.when(pl.col("impact_measured") & ~CONVERTED).then("impact"),
        impact=rules.legal.lrfr["impact"],
    )
    rows = stated(run, rows, "Impact on the axles = {impact:.3f} [MBE, LRFR]", where=_LRFR)
    by_span = impact.span_impact.of(
        span_m=pl.col("span_m"), numerator_m=lfr["impact_numerator_m"], offset_m=lfr["impact_offset_m"]
    )
    capped = common.lesser.of(first="impact", second=lfr["greatest_impact"]).called("Impact")
    for call in (by_span, capped):
        rows = run(rows, where=~_LRFR, impact=call.citing("MBE, LFR"))
    depth = pl.when(_LRFR).then(vanishing["lrfr"]).otherwise(vanishing["lfr"])
    buried = impact.buried_impact.of(impact="impact", fill_m=pl.col("fill_m"), vanishing_m=depth).citing("MBE")
    measured = common.greater.of(first="impact", second=pl.col("measured_impact")).called("Impact, or as measured")
    rows = run(rows, where=pl.col("fill_m").is_not_null(), impact=buried)
    return run(rows, where=pl.col("measured_impact").is_not_null(), impact=measured)


def _with_load_factors(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    by_traffic, lfr = rules.legal.live_load_factors, rules.legal.lfr["live_factor"]

    def factor(lrfr: float) -> pl.Expr:
        return pl.when(_IN_SERVICE).then(1.0).when(_LRFR).then(lrfr).otherwise(lfr)

    rows = rows.with_columns(
        load_factor=factor(by_traffic["busy"]), emergency_factor=factor(rules.legal.lrfr["emergency_factor"])
    )
    counted = _LRFR & ~_IN_SERVICE & pl.col("aadt").is_not_null() & pl.col("heavy_pct").is_not_null()
    uncounted = "Its heavy traffic is not known, so γ for a truck is {load_factor:.2f} [MBE, LRFR]"
    return run(
        stated(run, rows, uncounted, where=_LRFR & ~_IN_SERVICE & ~counted),
        where=counted,
        trucks=legal_loads.daily_trucks.of(aadt="aadt", heavy_pct="heavy_pct", one_way=pl.col("one_way")),
        load_factor=legal_loads.legal_load_factor.of(trucks="trucks", **by_traffic),
    )


def _from_checks(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """`left` of a section whose strength is known, or else of one whose live load capacity is."""
    lrfr, lfr = rules.legal.lrfr, rules.legal.lfr
    known = (
        "From the check: strength {strength:.1f}, dead load effect {dead:.1f} of which surfacing {dead_surfacing:.1f},"
        " other effects {other_factored:.1f}"
    )
    rows = stated(run, rows.with_columns(left="posting_capacity"), known, where=_HAS_STRENGTH)
    rows = stated(run, rows, "From the check: live load capacity {left:.1f}", where=~_HAS_STRENGTH & ~CONVERTED)
    rows = stated(run, rows, "From the check: φ with its condition {phi:.3f}", where=_HAS_STRENGTH & ~_LRFR)
    conditions = rules.legal.condition_factors
    phi = legal_loads.lrfr_reduction.of(
        condition=pl.col("condition").replace_strict(conditions, default=conditions["fair"], return_dtype=pl.Float64),
        system=pl.when(IS_MOMENT).then("system_factor").otherwise(1.0),
        least=lrfr["least_reduction"],
        design_phi=pl.col("design_phi"),
    )
    left = legal_loads.left_for_live_load.of(
        phi="phi",
        strength="strength",
        dead="dead",
        surfacing="dead_surfacing",
        other="other_factored",
        structure_factor=pl.when(_LRFR).then(lrfr["structure_factor"]).otherwise(lfr["dead_factor"]),
        surfacing_factor=pl.when(_LRFR).then(lrfr["surfacing_factor"]).otherwise(lfr["dead_factor"]),
    )
    factored = common.factored.of(factor=pl.col("live_load_factor"), value="left").called("Left for live load")
    rows = run(run(rows, where=_HAS_STRENGTH & _LRFR, phi=phi), where=_HAS_STRENGTH, left=left)
    return run(rows, where=~_HAS_STRENGTH & ~CONVERTED & ~_IN_SERVICE, left=factored.citing("Table 6.3"))


def _operating_loads(rules: RuleSet) -> list[tuple[LegalLoad, pl.Expr]]:
    """Each loading that operating ratings are stated against, and the sections that have such a rating."""
    names = rules.inventory.operating_rating
    return [
        (design_load(rules, names["loading"]), CONVERTED & ~_HL93),
        (design_load(rules, names["lrfr_loading"]), CONVERTED & _HL93),
    ]


def _from_operating_rating(rules: RuleSet, rows: pl.DataFrame, loaded: LoadedSections, run: Run) -> pl.DataFrame:
    operating = rules.inventory.operating_rating
    rows = stated(run, rows, "From the check: operating factor {operating_rating_factor:.3f} [NBI item 64]")
    left = legal_loads.operating_capacity.of(
        load_factor=pl.when(_LRFR).then(operating["lrfr_live_factor"]).otherwise(operating["live_factor"]),
        rating_factor="operating_rating_factor",
        impact="impact",
        effect="rated_effect",
        lane_effect="rated_lane_effect",
    )
    for load, against in _operating_loads(rules):
        if bools(rows, against).any():
            effect, lane_effect, _ = loaded.largest(load)
            rows = rows.with_columns(pl.Series("rated_effect", effect), pl.Series("rated_lane_effect", lane_effect))
            line = "gives {rated_effect:.1f}, and {rated_lane_effect:.1f} that takes no impact"
            rows = run(stated(run, rows, f"One lane of {load.name} {line}", where=against), where=against, left=left)
    return rows
