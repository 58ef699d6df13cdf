"""What the evaluation loads do at a main member's section: lane effects, impact and demands (6.4.3)."""

import polars as pl

from rating_kernels.clauses import impact, main_members

from ..arrays import ints, series
from ..evidence import Network
from ..rules import RuleSet
from ..schema import with_blanks
from .calculation import Run, calculate, evaluate, state
from .envelopes import Stations
from .factors import SLOW_SPEEDS_KMH, slowed_impact, with_impact
from .load_cases import evaluation_loads

IS_MOMENT = pl.col("effect").is_in(["sagging", "hogging"])

_SHARES = (
    "Shares of the lanes: most adverse {share_lane_1:.3f} ({share_overload:.3f} under an overload), next"
    " {share_lane_2:.3f}, the rest {share_more_lanes:.3f} [6.4.3]"
)


def with_live_effects(network: Network, rows: pl.DataFrame) -> pl.DataFrame:
    """Add each lane load's effect, `worst_position`, `impact`, `demand` and `posting_demand`, with no working.

    `rows` have `bridge_id`, `effect`, `span`, `position`, `share_lane_1`, `share_lane_2` and `impact_factor` (measured,
    or null). They may have `share_more_lanes`, `as_simple_span`, and `timber` and `buried_m` where the member's
    material or fill is not its bridge's. A null span or position becomes the worst one; a row comes back twice if
    those differ for CLASS and GROSS.
    """
    rules = network.rules
    optional = {"share_more_lanes": pl.Float64, "as_simple_span": pl.Boolean, "timber": pl.Boolean}
    rows = with_blanks(rows, {**optional, "buried_m": pl.Float64}).with_columns(
        any_span=pl.col("span").is_null(),
        any_end=(pl.col("effect") == "hogging") & pl.col("position").is_null(),
        impact_measured=pl.col("impact_factor").is_not_null(),
    )
    facts = network.bridges.select(
        "bridge_id",
        _beam=pl.int_range(pl.len()),
        _spans=pl.col("model_span_count"),
        _lanes="lanes_loaded",
        _timber=pl.col("material") == "timber",
        _fill=pl.when(pl.col("form") == "culvert").then("fill_depth_m"),
        _smooth="smooth_approaches",
    )
    asked = rows.with_row_index("_asked").join(facts, on="bridge_id", maintain_order="left")
    places = _places(asked)
    loads = evaluation_loads(rules).lane_loads
    effects, position = Stations(network.bridges, places, ints(places, "_beam")).located([load.train for load in loads])
    places = places.with_columns(
        *(series(load.effect, effect) for load, effect in zip(loads, effects, strict=True)),
        series("worst_position", position),
        **_moment_spans(network.bridges),
        smooth_approaches="_smooth",
        impact_on_timber=pl.coalesce("timber", "_timber"),
        impact_fill_m=pl.coalesce("buried_m", "_fill"),
    )
    loaded = with_demands(rules, _with_impact(rules, _with_loaded_shares(places), evaluate))
    if loaded.height > asked.height:
        loaded = _worst_places(rules, loaded)
    return loaded.drop("_asked", *facts.columns[1:])


def with_live_working(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Rows from `with_live_effects`, with the working of impact, and of the demands from their present shares."""
    effects = ", ".join(f"{load.name} {{{load.effect}:.1f}}" for load in evaluation_loads(rules).lane_loads)
    rows = state(_with_every_share(rows), f"Largest effect of one lane on the line model: {effects} [6.4.3]", _SHARES)
    return with_demands(rules, _with_impact(rules, rows, calculate), calculate)


def with_demands(rules: RuleSet, rows: pl.DataFrame, run: Run = evaluate) -> pl.DataFrame:
    """Add `demand` and `posting_demand`, from the lane effects, `impact` and the shares (6.4.3).

    `share_overload` may give another share for the overload's lane, whose wheels stand elsewhere.
    """
    demands = {
        case.demand: main_members.load_effect.of(
            fraction=case.fraction,
            impact="impact",
            first_share=case.first_share,
            first_effect=case.first_lane.effect,
            second_share="share_lane_2",
            further_shares="share_more_lanes",
            other_effect=case.other_lanes.effect,
        ).called(f"{case.name.capitalize()} load effect")
        for case in evaluation_loads(rules)
    }
    return run(_with_every_share(rows), **demands)


def _with_every_share(rows: pl.DataFrame) -> pl.DataFrame:
    overload = pl.coalesce("share_overload", "share_lane_1") if "share_overload" in rows else pl.col("share_lane_1")
    return rows.with_columns(pl.col("share_more_lanes").fill_null(0.0), share_overload=overload)


def _with_impact(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    own, beside = pl.col("moment_span_m"), pl.col("adjoining_span_m")
    rows = run(
        rows.with_columns(impact_span_m=own),
        where=(own != beside) & pl.col("impact_factor").is_null(),
        impact_span_m=impact.mean_span.of(first_m=own, second_m=beside),
    )
    return with_impact(
        rules,
        rows,
        run,
        moment_span_m=pl.col("impact_span_m"),
        timber=pl.col("impact_on_timber"),
        fill_m=pl.col("impact_fill_m"),
    )


def _places(rows: pl.DataFrame) -> pl.DataFrame:
    """A row for each span that a blank one could mean, and for each end of it where impact differs between them."""
    if rows["span"].has_nulls():
        first, last = pl.col("span").fill_null(1), pl.coalesce("span", "_spans", 1)
        rows = rows.with_columns(span=pl.int_ranges(first, last + 1)).explode("span")
    if not rows["any_end"].any():
        return rows
    ends = [rows.filter("any_end").with_columns(position=end) for end in (0.0, 1.0)]
    return pl.concat([rows.filter(~pl.col("any_end")), *ends]).sort("_asked", "span", maintain_order=True)


def _moment_spans(bridges: pl.DataFrame) -> dict[str, pl.Expr]:
    """The lengths that set impact on a moment: its span, and for hogging the one beyond the nearer support."""
    lengths = bridges["model_spans_m"].explode(empty_as_null=False, keep_nulls=False)
    counts = bridges["model_span_count"].fill_null(0)
    start = pl.lit(counts.cum_sum() - counts).gather("_beam")

    def length(span: pl.Expr) -> pl.Expr:
        return pl.lit(lengths).gather(pl.when(span.is_between(1, pl.col("_spans"))).then(start + span - 1))

    beside = length(pl.col("span") + pl.when(pl.col("position") > 0.5).then(1).otherwise(-1))
    return {
        "moment_span_m": pl.when(IS_MOMENT).then(length(pl.col("span"))),
        "adjoining_span_m": pl.when(pl.col("effect") == "hogging").then(beside),
    }


def _with_loaded_shares(rows: pl.DataFrame) -> pl.DataFrame:
    """The larger share first. A lane that is not loaded, or that would relieve the member, has none (6.4.3 b)."""
    first, second = pl.col("share_lane_1"), pl.col("share_lane_2").fill_null(0.0)
    return rows.with_columns(
        share_lane_1=pl.max_horizontal(first, second),
        share_lane_2=pl.when(pl.col("_lanes") > 1).then(pl.min_horizontal(first, second).clip(0)).otherwise(0.0),
        share_more_lanes=pl.when(pl.col("_lanes") > 2).then(pl.col("share_more_lanes").clip(0)).fill_null(0.0),
    )


def _worst_places(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Of the places tried for one row, the first with the greatest demand: for CLASS, and for GROSS at each speed."""
    cases = evaluation_loads(rules)
    demands = [rows[case.demand] for case in cases]
    for speed in SLOW_SPEEDS_KMH:
        demands.append(with_demands(rules, evaluate(rows, impact=slowed_impact(rules, speed)))[cases.posting.demand])
    tried = rows.select("_asked", *(demand.alias(str(number)) for number, demand in enumerate(demands)))
    greatest = pl.int_range(pl.len()) == pl.exclude("_asked").fill_null(0.0).round_sig_figs(9).arg_max()
    return rows.filter(tried.select(pl.any_horizontal(greatest).over("_asked")).to_series())
