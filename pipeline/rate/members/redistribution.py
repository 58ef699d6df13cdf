"""Continuous and built-in spans rated as equivalent simple spans (6.4.4 f and g)."""

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import continuity
from rating_kernels.clauses.common import factored, greater, ratio, total
from rating_kernels.clauses.main_members import load_effect

from ...arrays import bools, series
from ...evidence import Network
from ...evidence.condition import IS_DETERIORATED
from ...evidence.ledger import Ledger, Problem, assuming, only_where, stacked
from ...evidence.members.kinds import DEAD_LOADS, HOGGING, PRESTRESSED, SAGGING, T_BEAM
from ...evidence.members.placing import AT_ABUTMENT, CANNOT_HOG, span_length
from ...evidence.selection import given
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import calculate, evaluate, state
from ..envelopes import UNIT_DEAD_LOAD, Stations, Train
from ..load_cases import LoadCase, evaluation_loads
from ..rounding import SLACK
from .dead_load import LOAD_NAMES

_ASKED = SAGGING & pl.col("analysis").is_in(["equivalent_simple_span", "built_in"]).fill_null(False)
_BUILT_IN = (pl.col("analysis") == "built_in").fill_null(False)
_MEMBER = ["bridge_id", "member_id", "beam"]
# Supports are counted from 0, so that a span runs from `span - 1` to `span`.
_SUPPORTS = {"start": pl.col("span") - 1, "end": pl.col("span")}
_ON_ABUTMENT = {"start": pl.col("span") == 1, "end": pl.col("span") == pl.col("model_span_count")}
# A span this short beyond an end support builds that end in, in m.
_STUB_M = 1e-4
_PLACES = {
    "start": ("at the start", "hogging", 0.0),
    "end": ("at the end", "hogging", 1.0),
    "midspan": ("at midspan", "sagging", 0.5),
}
_HINGES = (
    "Strengths: {midspan_strength:.1f} kN·m at midspan, and from the hogging sections {start_strength:.1f} at the start"
    " and {end_strength:.1f} at the end [6.4.4 f]"
)


def redistributed(network: Network, rows: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    """Add `as_simple_span`, and to such a row's `strength` that of its supports.

    A hogging row goes where the spans on both sides of it are rated this way. A span that may not be keeps its
    elastic checks, with a warning.
    """
    rows = rows.with_columns(
        as_simple_span=False, support=pl.when(HOGGING).then(pl.col("span") - 1 + pl.col("position"))
    )
    if bools(rows, _ASKED).any():
        supports = rows.filter(HOGGING)
        rows = only_where(rows, _ASKED, lambda asked: _equivalent_spans(network, asked, supports, ledger))
        rows = _without_spent_supports(rows)
    return ledger.reject(rows, *CANNOT_HOG)


def _equivalent_spans(network: Network, rows: pl.DataFrame, supports: pl.DataFrame, ledger: Ledger) -> pl.DataFrame:
    hinges = supports.group_by(*_MEMBER, "support").agg(pl.col("strength").min(), pl.col("ductile").all())
    for side, support in _SUPPORTS.items():
        own = hinges.rename({"strength": f"{side}_strength", "ductile": f"{side}_ductile"})
        holds = pl.when(_ON_ABUTMENT[side]).then(_BUILT_IN).otherwise("model_continuous")
        rows = (
            rows.with_columns(support=pl.when(holds).then(support.cast(pl.Float64)).fill_null(-1.0))
            .join(own, on=[*_MEMBER, "support"], how="left", nulls_equal=True)
            .with_columns((holds & pl.col(f"{side}_strength").is_null()).alias(f"{side}_missing"))
            .with_columns(pl.col(f"{side}_strength").fill_null(0.0), support=None)
        )
    rows = _with_refusal(network.rules, _with_uplift(network, _with_line_loads(rows)))
    refused = given("refusal")
    message = pl.format("cannot be rated as an equivalent simple span, since {}. It is rated elastically.", "refusal")
    ledger.warn(rows, Problem("analysis", "redistribution_refused", refused, message))
    rows = assuming(
        rows.with_columns(as_simple_span=~refused, midspan_strength="strength"),
        remark_if(refused, pl.format("Span {} is rated elastically, since {}", "span", "refusal")),
        remark_if(~refused, "An equivalent simple span is taken to adjoin no free cantilever"),
        remark_if(~refused & _BUILT_IN, "The abutments are taken to hold their moments without moving"),
    )
    rows = state(rows, _HINGES, where=~refused)
    whole = continuity.equivalent_span.of(midspan="midspan_strength", start="start_strength", end="end_strength")
    rows = calculate(rows, where=~refused, strength=whole)
    on_abutment = _ON_ABUTMENT["start"] | _ON_ABUTMENT["end"]
    return only_where(rows, ~refused & _BUILT_IN & on_abutment, lambda own: _built_in(network, own))


def _with_line_loads(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `own_weight`, and `line_load` with the surfacing, in kN/m. A stated effect is that of the simple span."""
    loads = {name: name.replace("dead", "load") for name in DEAD_LOADS}
    for name, load in loads.items():
        spread = continuity.uniform_load.of(moment=name, span=pl.col("span_m")).called(f"{LOAD_NAMES[load]} load")
        rows = calculate(rows, where=pl.col(name).is_not_null(), **{load: spread})
    made, cast, surfacing = (pl.col(load).fill_null(0.0) for load in loads.values())
    return calculate(
        rows,
        own_weight=total.of(first=made, second=cast).called("Dead load without surfacing, in kN/m"),
        line_load=total.of(first="own_weight", second=surfacing).called("All dead load, in kN/m"),
    )


def _member_effect(rules: RuleSet, case: LoadCase, lane_effect: str) -> Call:
    """A member's part of a load, with the greatest impact, and with every lane's effect taken as that of the first."""
    lanes = pl.col("lanes_loaded")
    return load_effect.of(
        fraction=case.fraction,
        impact=pl.col("impact_factor").fill_null(rules.loads.impact["short"]),
        first_share=pl.max_horizontal(pl.col("share_lane_1"), pl.col(case.first_share)),
        first_effect=lane_effect,
        second_share=pl.when(lanes > 1).then(pl.col("share_lane_2").clip(0)).otherwise(0.0),
        further_shares=pl.when(lanes > 2).then(pl.col("share_more_lanes").clip(0)).otherwise(0.0),
        other_effect=lane_effect,
    )


def _with_uplift(network: Network, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `lifts`: whether factored overloads outweigh the bare structure at a support of this span or the next."""
    case = evaluation_loads(network.rules).rating
    overload = case.first_lane.train
    lane = overload.lane_kn_per_m
    # Reversed axles, and a lane load everywhere but where it presses down, make the greatest reaction the uplift.
    lifting = Train([-axle for axle in overload.axles_kn], overload.spacings_m, lane, -lane)
    lifts = pl.repeat(False, rows.height, eager=True)
    for span, position in ((-1, 0.0), (0, 0.0), (0, 1.0), (1, 1.0)):
        places = rows.with_columns(span=pl.col("span") + span, position=position, effect=pl.lit("reaction"))
        stations = Stations(network.bridges, places)
        reactions = evaluate(
            places.with_columns(
                series("up", stations.effects(lifting)), series("down", stations.effects(UNIT_DEAD_LOAD))
            ),
            live=_member_effect(network.rules, case, "up"),
            uplift=factored.of(factor=case.load_factor, value="live"),
            weight=factored.of(factor="own_weight", value="down"),
        )
        lifts |= (reactions["uplift"] > reactions["weight"]).fill_null(False)
    return rows.with_columns(lifts=lifts)


def _with_refusal(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `refusal`: why 6.4.4 (f) or (g) does not apply, or null."""
    least = rules.sections.least_adjacent_span_share
    longer = pl.max_horizontal(span_length(-1), span_length(1))
    rows = evaluate(rows, least_span_m=factored.of(factor=least, value=longer))
    brittle = PRESTRESSED | ~pl.all_horizontal(pl.col("ductile", "start_ductile", "end_ductile").fill_null(True))
    reasons = {
        "only reinforced concrete T-beams may count on their abutments": _BUILT_IN & ~T_BEAM,
        "it is not continuous": ~pl.col("model_continuous") & (~_BUILT_IN | (pl.col("model_span_count") > 1)),
        "the section is not at midspan": pl.col("position") != 0.5,
        "a support has no hogging row with this member_id": pl.col("start_missing") | pl.col("end_missing"),
        f"it is under {least:.0%} of the span beside it": pl.col("span_m") < pl.col("least_span_m") - SLACK,
        "its inspection shows distress": IS_DETERIORATED | (pl.col("section_loss_pct") > 0),
        "its sections cannot form plastic hinges": brittle,
        "a support could lift": pl.col("lifts"),
    }
    return rows.with_columns(refusal=pl.coalesce(remark_if(applies, reason) for reason, applies in reasons.items()))


def _built_in(network: Network, rows: pl.DataFrame) -> pl.DataFrame:
    """The 85% rule. Where an abutment yields early, the better of the two strengths that 6.4.4 (g)(ii) allows."""
    stub, stiff = pl.lit([_STUB_M]), pl.lit([1.0])
    fixed = network.bridges.join(rows, on="bridge_id", how="semi").with_columns(
        model_spans_m=pl.concat_list(stub, "model_spans_m", stub),
        span_stiffness=pl.concat_list(stiff, "span_stiffness", stiff),
        model_continuous=True,
    )
    for place, applies in {**_ON_ABUTMENT, "midspan": pl.lit(True)}.items():
        rows = _with_yield_load(network.rules, fixed, rows, place, applies)
    first_yield, share = pl.min_horizontal("start_yield", "end_yield"), network.rules.sections.abutment_yield_share
    found = ratio.of(capacity=first_yield, demand="midspan_yield").citing("6.4.4 g")
    rows = calculate(rows, yield_ratio=found.called("Load that yields an abutment, over that which yields midspan"))
    early = pl.col("yield_ratio") <= share
    rows = state(rows, f"This is over {share:g}, so the full strength stands [6.4.4 g i]", where=~early)
    piers = {side: pl.when(on).then(0.0).otherwise(f"{side}_strength") for side, on in _ON_ABUTMENT.items()}
    ends = {side: pl.coalesce(f"{side}_held", piers[side]) for side in piers}
    held = {
        f"{place}_held": factored.of(factor=first_yield, value=f"{place}_moment").called(f"Moment {words} at that load")
        for place, (words, _, _) in _PLACES.items()
    }
    yielding = continuity.equivalent_span.of(midspan="midspan_held", **ends).called("Ri when an abutment yields")
    pinned = continuity.equivalent_span.of(midspan="midspan_strength", **piers).called("Ri with no abutment moment")
    better = greater.of(first="at_first_yield", second="as_pinned").called("Ri")
    strengths = {"at_first_yield": yielding, "as_pinned": pinned, "strength": better}
    return calculate(rows, where=early, **held, **{name: call.citing("6.4.4 g ii") for name, call in strengths.items()})


def _with_yield_load(
    rules: RuleSet, fixed: pl.DataFrame, rows: pl.DataFrame, place: str, applies: pl.Expr
) -> pl.DataFrame:
    """Add the elastic `<place>_moment` of a built-in beam, and `<place>_yield`: how many times it the section takes."""
    case, (words, effect, position) = evaluation_loads(rules).posting, _PLACES[place]
    stations = Stations(
        fixed, rows.select("bridge_id", span=pl.col("span") + 1, position=position, effect=pl.lit(effect))
    )
    lane, unit, live, moment = (f"{place}_{name}" for name in ("lane", "unit", "live", "moment"))
    rows = state(
        rows.with_columns(
            series(lane, stations.effects(case.first_lane.train)), series(unit, stations.effects(UNIT_DEAD_LOAD))
        ),
        f"Built in, the moment {words} is {{{lane}:.1f}} from one lane and {{{unit}:.2f}} from 1 kN/m [6.4.4 g]",
        where=applies,
    )
    elastic = continuity.elastic_moment.of(
        live_factor=case.load_factor,
        live=live,
        dead_factor=rules.members.dead_load_factors["in_situ"]["drawings"],
        load="line_load",
        unit_effect=unit,
    )
    reserve = ratio.of(capacity=f"{place}_strength", demand=moment)
    steps = {
        live: _member_effect(rules, case, lane).called(f"Live moment {words}"),
        moment: elastic.called(f"Elastic moment {words}"),
        f"{place}_yield": reserve.called(f"Load factor for yield {words}"),
    }
    return calculate(rows, where=applies, **steps)


def _without_spent_supports(rows: pl.DataFrame) -> pl.DataFrame:
    """Drop the hogging rows that equivalent spans have counted in full, and those at abutments that a row builds in."""

    def ends_of(spans: pl.DataFrame) -> pl.DataFrame:
        return stacked(*(spans.select(*_MEMBER, support=end.cast(pl.Float64)) for end in _SUPPORTS.values()))

    key = [*_MEMBER, "support"]
    simple = ends_of(rows.filter("as_simple_span").unique([*_MEMBER, "span"]))
    piers, abutments = simple.filter(simple.is_duplicated()), ends_of(rows.filter(SAGGING & _BUILT_IN))
    rows = only_where(rows, HOGGING & AT_ABUTMENT, lambda own: own.join(abutments, key, "anti", nulls_equal=True))
    return only_where(rows, HOGGING, lambda own: own.join(piers, key, "anti", nulls_equal=True))
