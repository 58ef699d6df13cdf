"""Checks of a joint against the earthquake: tension, the abutment's push, the pier's connection and the seat."""

import polars as pl

from rating_kernels.clauses import seismic as clauses
from rating_kernels.clauses.common import factored, ratio
from rating_kernels.clauses.linkage_bars import bars_needed

from ...evidence.linkages.bars import BARS_UNKNOWN
from ...evidence.linkages.joints import AT_ABUTMENT, AT_HINGE, AT_PIER, JOINT, SOLVED
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ...working import WORKING
from ..calculation import calculate, evaluate, state
from ..outcome import verdict
from ..rounding import SLACK
from .demands import CLAUSE, at_worst_support, with_least_demand, with_movement, with_push, with_reaction, with_tension
from .hazard import with_plateau
from .verdicts import verdicts

_CAPACITY, _DEMAND, _LEAST_DEMAND = pl.col("capacity"), pl.col("demand"), pl.col("least_demand")
_ENOUGH = figure((_DEMAND - SLACK).ceil())
# What the linkage holds, but null where it falls short only because its bars are not known.
_HELD = pl.when(~BARS_UNKNOWN | (pl.col("linkage_kn") >= _DEMAND).fill_null(True)).then("linkage_kn")


def strength_checks(rules: RuleSet, joints: pl.DataFrame, bars: pl.DataFrame) -> list[pl.DataFrame]:
    """`joints` come once for each support that they could stand at. `bars` has the working of their capacities."""
    checks = [_tension(rules, joints, bars)]
    if (abutments := joints.filter(SOLVED, AT_ABUTMENT)).height:
        checks.append(_push(rules, abutments))
    if (piers := joints.filter(SOLVED, AT_PIER)).height:
        checks.append(_connection(rules, piers, bars))
    if (solved := joints.filter(SOLVED)).height:
        checks.append(_seat(rules, solved))
    return [verdicts(rows) for rows in checks]


def _tension(rules: RuleSet, joints: pl.DataFrame, bars: pl.DataFrame) -> pl.DataFrame:
    rows = at_worst_support(with_least_demand(rules, with_tension(rules, joints), "tension_kn"))
    rows = _judged(rows.join(bars.select(*JOINT, WORKING), on=JOINT), _HELD, "Wood 8.7")
    failed = pl.col("failed")
    return _with_more_bars(rules, rows).with_columns(
        check=pl.lit("tension"),
        clause=CLAUSE,
        fault=pl.when(failed)
        .then(pl.format("The linkage is graded as failed, and needs to hold {} kN", figure(_DEMAND)))
        .otherwise(_shortfall("The linkage holds")),
        missing=pl.when(_DEMAND.is_not_null())
        .then(pl.lit("Give bar_count and diameter_mm, or other_capacity_kn, to check this."))
        .when("diverged")
        .then(pl.lit("The push-over did not converge."))
        .otherwise(pl.lit("Give the bridge's spans_m or superstructure_weight_kn to check this.")),
        certain=(pl.col("weight_stated") & (pl.col("high_linkage_kn") < _LEAST_DEMAND))
        | (failed & pl.col("bars_inspected")),
    )


def _push(rules: RuleSet, abutments: pl.DataFrame) -> pl.DataFrame:
    rows = at_worst_support(with_least_demand(rules, with_push(rules, abutments), "push_kn"))
    return _judged(rows, pl.col("push_capacity_kn"), "Wood 8.3").with_columns(
        check=pl.lit("abutment push"),
        clause=CLAUSE,
        fault=_shortfall("The backwall and keys hold"),
        remedy=pl.format("Fit shear keys that take {} kN to the abutment's piles.", _ENOUGH),
        missing=pl.lit("Give push_capacity_kn to check this."),
        certain=pl.col("weight_stated") & (_CAPACITY < _LEAST_DEMAND),
    )


def _connection(rules: RuleSet, piers: pl.DataFrame, bars: pl.DataFrame) -> pl.DataFrame:
    overstrength, typical = rules.linkages.pier_overstrength, pl.col("strength_kn").is_null()
    stated = factored.of(factor=overstrength, value="strength_kn").called("Demand in kN, from the pier's strength")
    estimate = clauses.typical_connection_demand.of(
        reaction_kn="reaction_kn",
        overstrength=overstrength,
        strength_share=rules.seismic.typical_pier["strength_share"],
        acceleration_g="plateau_g",
    )
    rows = calculate(piers, demand=stated.citing("Wood 8.4")).with_columns(
        least_demand=_DEMAND.fill_null(0.0).min().over(JOINT)
    )
    rows = with_reaction(with_plateau(rules, rows, typical), "reaction_kn", typical)
    rows, own = at_worst_support(calculate(rows, where=typical, demand=estimate)), pl.col("connection_capacity_kn")
    rows = rows.join(bars.filter(own.is_null()).select(*JOINT, WORKING), on=JOINT, how="left")
    return _judged(rows, pl.coalesce(own, _HELD), "Wood 8.4").with_columns(
        check=pl.lit("pier connection"),
        clause=pl.lit("Wood 8.4"),
        fault=_shortfall("The connection to the pier holds"),
        remedy=pl.format("Fit hold-down bolts or brackets that take {} kN to the pier.", _ENOUGH),
        missing=pl.lit("Give connection_capacity_kn to check this."),
        certain=pl.coalesce(own, "high_linkage_kn") < _LEAST_DEMAND,
    )


def _seat(rules: RuleSet, joints: pl.DataFrame) -> pl.DataFrame:
    shares, unspaced = rules.linkages.seat_allowances, pl.col("joint_spacing_m").is_null()
    described = pl.col("springs_stated") & pl.all_horizontal(
        pl.col("soil_class", "seat_width_m", "joint_spacing_m").is_not_null()
    )
    rows = with_movement(rules, joints).with_columns(certain=AT_HINGE & described)
    skewed = clauses.skewed_width.of(width_m="width_m", skew_deg=pl.col("skew_deg").fill_null(0.0))
    rows = calculate(rows, where=pl.col("seat_width_m").is_null(), seat_width_m=skewed)
    length = factored.of(factor=pl.col("spans"), value=rules.seismic.typical_geometry["span_m"])
    unmeasured = unspaced & pl.col("total_length_m").is_null()
    rows = calculate(rows, where=unmeasured, total_length_m=length.called("Length in m, of typical spans"))
    rows = state(rows, "Its length of {total_length_m:.1f} m is in {frames:.0f} frame(s)", where=unspaced)
    spacing = ratio.of(capacity="total_length_m", demand="frames").called("Joint spacing in m")
    needed = clauses.seat_needed.of(
        movement_mm="displacement_mm",
        width_share=shares["width"],
        width_m="seat_width_m",
        length_share=shares["length"],
        spacing_m="joint_spacing_m",
    )
    rows = at_worst_support(calculate(calculate(rows, where=unspaced, joint_spacing_m=spacing), demand=needed))
    return _judged(rows, pl.col("seat_length_mm"), "Wood 8.5", "mm").with_columns(
        check=pl.lit("seat length"),
        clause=pl.lit("Wood 8.5"),
        fault=_shortfall("The seat is", "mm"),
        remedy=pl.format("Extend the seat to {} mm.", _ENOUGH),
        missing=pl.lit("Give seat_length_mm to check this."),
    )


def _judged(rows: pl.DataFrame, capacity: pl.Expr, clause: str, unit: str = "kN") -> pl.DataFrame:
    rows = state(rows.with_columns(capacity=capacity), f"It has {{capacity:.0f}} {unit}")
    rows = calculate(
        rows, ratio=ratio.of(capacity="capacity", demand="demand").called("Capacity over demand").citing(clause)
    )
    return rows.with_columns(outcome=verdict(pl.col("ratio")), unit=pl.lit(unit), basis="method")


def _shortfall(subject: str, unit: str = "kN") -> pl.Expr:
    return pl.format(f"{subject} {{}} {unit}, and needs {{}}", figure(_CAPACITY), figure(_DEMAND))


def _with_more_bars(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add the `remedy`: new bars that carry the whole demand, or more of those that are there."""
    name = rules.linkages.remedy_assembly
    bar = rules.linkages.assemblies[name]
    each, steel = min(bar["specified_yield_kn"], bar["tested_yield_kn"]), bar["bar_type"].replace("_", " ").title()
    rows = evaluate(
        rows,
        new_bars=bars_needed.of(demand_kn="demand", held_kn=0, each_kn=each),
        more_bars=bars_needed.of(demand_kn="demand", held_kn="capacity", each_kn="held_kn"),
    )
    new = pl.format(
        f"Fit {{}} × {bar['diameter_mm']:g} mm {steel} bars ({name}, {each:g} kN each) with locknuts, and"
        " keep the present system as a reserve",
        figure(pl.col("new_bars").clip(rules.linkages.fewest_bars)),
    )
    ductile = (pl.col("elongation_pct") >= rules.linkages.least_elongation_pct).fill_null(True)
    fit_to_copy = ductile & (pl.col("thread_mm") >= rules.linkages.details["least_diameter_mm"]) & ~pl.col("failed")
    more = pl.format(
        ", or add {} × {} mm bars as strong as the present ones",
        figure(pl.col("more_bars")),
        figure(pl.col("thread_mm")),
    )
    return rows.with_columns(remedy=pl.concat_str(new, remark_if(fit_to_copy, more), pl.lit("."), ignore_nulls=True))
