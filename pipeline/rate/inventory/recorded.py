"""Earlier ratings and design ratings, turned back into net capacities at each station."""

import polars as pl

from rating_kernels.clause import Call
from rating_kernels.clauses import common, earlier_ratings, main_members

from ...evidence.inventory.basis import HAS_ADDED_FILL
from ...evidence.inventory.typical import SECTION
from ...rules import RuleSet
from ..calculation import Run, calculate, evaluate
from ..factors import condition_factor
from ..load_cases import evaluation_loads
from ..main_checks import with_percentages, with_results
from .dead_load import design_shares, with_dead_effects, with_typical_weights
from .design_loads import with_loading_effect, with_loading_impact
from .stations import with_facts
from .trials import scaled

TRIAL_ENDS = ("class_weakest", "class_strongest", "gross_weakest", "gross_strongest")

_STATED = ("stated_class", "stated_gross")
_DEAD_KINDS = ("steel_precast", "in_situ", "surfacing")
_WORSENING = ("phi_now", "phi_then", "loss_now", "loss_then")


def with_strength_left(rules: RuleSet, bridges: pl.DataFrame) -> pl.DataFrame:
    """Add `left`, the share of its strength that a bridge has kept since its rating, `least_left` and `most_left`."""
    compared, dated = pl.col("earlier_condition").is_not_null(), pl.col("recorded_on").is_not_null()
    bridges = bridges.with_columns(
        phi_now=condition_factor(rules),
        phi_then=condition_factor(rules, "earlier_condition"),
        **dict.fromkeys(("left", "least_left", "most_left"), 1.0),
    )
    surely_since = pl.when(dated).then(rules.ranges.least_loss_share).otherwise(0.0)
    bridges = evaluate(bridges, where=pl.col("basis") == "recorded", least_left=_strength_left(1.0))
    bridges = evaluate(bridges, where=compared, left=_strength_left(1.0))
    surely_worse = compared & (dated | pl.col("recorded_condition").is_not_null())
    return evaluate(bridges, where=surely_worse, most_left=_strength_left(surely_since))


def recorded_results(rules: RuleSet, stations: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """The results of recorded and design bridges, and their `TRIAL_ENDS`, at stations that are under traffic.

    Each station is given just the capacity that the rating implies. Either all of the bridges have worsened, or none.
    """
    facts = bridges.select(
        *("basis", "condition", "left", "operating_rating_t", *_STATED),
        item_id=pl.when(pl.col("basis") == "design").then(pl.lit("design rating")).otherwise(pl.lit("recorded rating")),
        note=pl.lit("Operating rating against ") + pl.col("operating_loading").cast(pl.String),
        is_lrfr=pl.col("operating_rating_method").eq_missing("lrfr"),
        in_doubt=(pl.col("least_left") < 1) | HAS_ADDED_FILL,
    )
    rows = _as_rated(rules, with_facts(stations, facts, *facts.columns))
    rows = rows.hstack(_trial_ends(rules, rows, bridges))
    if rows["left"][0] < 1:
        return with_results(rules, _worsened(rules, with_facts(rows, bridges, *SECTION, *_WORSENING)), calculate)
    # What was recorded stands to the last digit.
    return with_results(rules, rows, calculate).with_columns(
        pl.coalesce(stated, case.result).alias(case.result)
        for case, stated in zip(evaluation_loads(rules), _STATED, strict=True)
    )


def _as_rated(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The net capacities when the rating was made. One that is not stated follows from the other."""
    cases, is_design = evaluation_loads(rules), pl.col("basis") == "design"
    rows = _from_operating_rating(rules, rows).with_columns(**{case.factor: case.load_factor for case in cases})
    for case, stated in zip(cases, _STATED, strict=True):
        for origin, reference, where in (("design", "6.1.3 b", is_design), ("recorded", "6.4.5", ~is_design)):
            implied = earlier_ratings.capacity_at_percent.of(percent=pl.col(stated), effect=case.demand)
            implied = implied.called(f"{case.capacity_name} at the {origin} {case.result_name}").citing(reference)
            rows = calculate(rows, where=where & pl.col(stated).is_not_null(), **{case.capacity: implied})
    for case, other in (cases, cases[::-1]):
        converted = common.in_proportion.of(value=other.capacity, own=other.load_factor, reference=case.load_factor)
        missing = pl.col(case.capacity).is_null()
        rows = calculate(
            rows, where=missing, **{case.capacity: converted.called(case.capacity_name).citing("Table 6.3")}
        )
    rating, posting = cases
    one_lane = earlier_ratings.as_on_one_lane.of(
        capacity=rating.capacity,
        first=posting.first_share,
        second="share_lane_2",
        heavy=rating.first_share,
        normal=posting.other_lanes.effect,
        overload=rating.first_lane.effect,
    )
    crowded = (pl.col("lanes_designed") == 1) & (pl.col("lanes_loaded") > 1)
    return calculate(rows, where=crowded & pl.col("stated_class").is_null(), **{rating.capacity: one_lane})


def _from_operating_rating(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    operating = rules.inventory.operating_rating
    rows = with_loading_impact(rules, with_loading_effect(rules, rows, "operating", calculate), "operating", calculate)
    factor = common.ratio.of(capacity="operating_rating_t", demand=operating["reference_t"])
    return calculate(
        rows,
        where=pl.col("operating_loading").is_not_null(),
        operating_rating_factor=factor.called("RF, the operating rating over its truck's tonnes").citing("NBI item 64"),
        net_factored=earlier_ratings.operating_capacity.of(
            live_factor=pl.when("is_lrfr").then(operating["lrfr_live_factor"]).otherwise(operating["live_factor"]),
            rating_factor="operating_rating_factor",
            **design_shares(rules, "lanes_loaded"),
            impact="operating_impact",
            effect="operating_effect",
        ),
        **{
            case.capacity: common.ratio.of(capacity="net_factored", demand=case.load_factor)
            .called(case.capacity_name)
            .citing("Table 6.3")
            for case in evaluation_loads(rules)
        },
    )


def _worsened(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    rows = with_typical_weights(rules, calculate(rows, left=_strength_left(1.0)), calculate)
    rows = _with_dead_totals(rules, rows.with_columns(rated_capacity="posting_capacity"), "now", calculate)
    factor = common.in_proportion.of(
        value="operating_rating_factor", own="posting_capacity", reference=pl.col("rated_capacity")
    )
    return calculate(
        _weakened(rules, rows, "now", calculate).drop("dead_surfacing"),
        where=pl.col("operating_rating_factor") > 0,
        operating_rating_factor=factor.called("RF now").citing("assumed"),
    )


def _trial_ends(rules: RuleSet, rows: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """CLASS and GROSS with the most that may have been lost under a heavy dead load, and the least under a light one.

    The weakest case also takes any fill on a bridge as laid since the rating. Rows that are in no doubt get null.
    """
    places, blank = rows["in_doubt"].arg_true(), rows["capacity"].clear(rows.height)
    if places.is_empty():
        return pl.DataFrame(dict.fromkeys(TRIAL_ENDS, blank))
    columns = ("row", "unit_effect", "lanes_designed", "capacity", "posting_capacity", "demand", "posting_demand")
    rows = with_facts(rows[places, columns], bridges, *SECTION, "least_left", "most_left")
    rows, cases = with_typical_weights(rules, rows, evaluate), []
    for left, end in (("least_left", "high"), ("most_left", "low")):
        weight = rules.ranges.record_dead_load[end]
        case = scaled(rows, ("members_kpa", "deck_kpa", "surfacing_kpa"), weight)
        case = scaled(case, ("fill_kpa",), pl.when("is_culvert").then(weight).otherwise(1.0))
        cases.append(case.with_columns(left=left, filled_since=~pl.col("is_culvert") & (left == "least_left")))
    both = _with_dead_totals(rules, pl.concat(cases, rechunk=True), "now", evaluate)
    both = both.with_columns(fill_kpa=pl.when("filled_since").then(0.0).otherwise("fill_kpa"))
    both = with_percentages(rules, _weakened(rules, _with_dead_totals(rules, both, "then", evaluate), "then", evaluate))
    ends = (both[name].slice(start, rows.height) for name in ("class_raw", "gross_raw") for start in (0, rows.height))
    return pl.DataFrame({name: blank.clone().scatter(places, end) for name, end in zip(TRIAL_ENDS, ends, strict=True)})


def _with_dead_totals(rules: RuleSet, rows: pl.DataFrame, when: str, run: Run) -> pl.DataFrame:
    kinds = {kind: f"dead_{kind}" for kind in _DEAD_KINDS}
    factors = {f"{kind}_factor": rules.members.dead_load_factors[kind]["drawings"] for kind in _DEAD_KINDS}
    totals = {
        f"dead_{when}": main_members.dead_effect.of(**kinds),
        f"factored_dead_{when}": main_members.factored_dead_effect.of(**kinds, **factors),
    }
    return run(with_dead_effects(rows, run), **totals)


def _weakened(rules: RuleSet, rows: pl.DataFrame, then: str, run: Run) -> pl.DataFrame:
    """The strength that each capacity implies falls, and the dead load stays. `then` names the dead load as rated."""
    for case in evaluation_loads(rules):
        factors = {"live_factor": case.load_factor, "least_factor": rules.members.least_gravity_factor}
        strength = earlier_ratings.implied_strength.of(
            **factors, left="left", capacity=case.capacity, dead=f"dead_{then}", factored_dead=f"factored_dead_{then}"
        )
        capacity = main_members.net_capacity.of(
            **factors, strength="strength_now", other=0.0, dead="dead_now", factored_dead="factored_dead_now"
        )
        rows = run(rows, strength_now=strength, **{case.capacity: capacity.called(f"{case.capacity_name} now")})
    return rows


def _strength_left(counted: float | pl.Expr) -> Call:
    now, then, loss, loss_then = map(pl.col, _WORSENING)
    return earlier_ratings.strength_left.of(
        factor=now, factor_then=then, counted=counted, loss_pct=loss, loss_then_pct=loss_then
    )
