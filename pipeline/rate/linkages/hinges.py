"""Force and opening at in-span hinges (Wood 2012, 8.5)."""

import polars as pl

from rating_kernels.analysis.hinges import RESULTS, hinge_responses
from rating_kernels.clauses.common import factored
from rating_kernels.clauses.seismic import frame_stiffness, frame_weight

from ...arrays import floats, ints, series
from ...remarks import listed, remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from .hazard import SOIL, spectra

_MODEL = ("weight_1", "weight_2", "stiffness_1", "stiffness_2", "tie")
_DESCRIBED = {
    "frame_1_weight_kn": "frame weights",
    "frame_1_stiffness_mn_m": "frame periods",
    "stiffness_mn_m": "linkage stiffness",
}


def with_hinge_response(rules: RuleSet, hinges: pl.DataFrame) -> pl.DataFrame:
    """Add the two frames and the kernel's results, for hinges whose frames have a weight, stated or shared out."""
    rows = _with_frames(rules, hinges)
    weight_1, weight_2, stiffness_1, stiffness_2, tie = (floats(rows, name) for name in _MODEL)
    results = hinge_responses(
        weight_1, weight_2, stiffness_1, stiffness_2, tie, floats(rows, "zr"), ints(rows, SOIL), spectra(rules)
    )
    blank = [remark_if(pl.col(name).is_null(), words) for name, words in _DESCRIBED.items()]
    rows = rows.with_columns(
        *(series(name, results[:, column]) for column, name in enumerate(RESULTS)),
        weight_stated=pl.col("frame_1_weight_kn").is_not_null(),
        springs_stated=pl.all_horizontal(pl.col(_DESCRIBED).is_not_null()),
        springs_note="A hinge's model takes typical " + listed(*blank),
    )
    return state(
        rows,
        "Frames of {weight_1:.0f} and {weight_2:.0f} kN stand on {stiffness_1:.1f} and {stiffness_2:.1f} MN/m, tied by"
        " {tie:.1f} MN/m: periods {period_s:.3f} and {second_period_s:.3f} s [Wood 8.5]",
        "The spectral displacement is {spectral_mm:.1f} mm in the first mode, and in proportion to period in the"
        " second. By SRSS the hinge opens {opening_mm:.1f} mm [Wood 8.5]",
    )


def _with_frames(rules: RuleSet, hinges: pl.DataFrame) -> pl.DataFrame:
    """Typical frames are unlike each other, because like frames move together and leave the linkage idle."""
    typical = rules.seismic.typical_frames
    rows = hinges.with_columns(
        *(pl.col(f"frame_{side}_weight_kn").alias(f"weight_{side}") for side in (1, 2)),
        *(pl.col(f"frame_{side}_stiffness_mn_m").alias(f"stiffness_{side}") for side in (1, 2)),
        tie="stiffness_mn_m",
    )
    rows = state(rows, "Its frames weigh {weight_1:.0f} and {weight_2:.0f} kN, as stated")
    rows = state(rows, "Hinges divide it into {frames:.0f} frames", where=pl.col("weight_1").is_null())
    shared = {
        "weight_kn": "weight_kn",
        "pier_share": rules.seismic.typical_pier["cap_weight_share"],
        "frames": "frames",
    }
    rows = calculate(
        rows,
        where=pl.col("weight_1").is_null(),
        weight_1=frame_weight.of(**shared, own=1, other=typical["weight_ratio"]).called("First frame"),
        weight_2=frame_weight.of(**shared, own=typical["weight_ratio"], other=1).called("Second frame"),
    )
    rows = calculate(
        rows,
        where=pl.col("stiffness_1").is_null(),
        stiffness_1=frame_stiffness.of(weight_kn="weight_1", period_s=typical["period_1_s"]).called("First stiffness"),
        stiffness_2=frame_stiffness.of(weight_kn="weight_2", period_s=typical["period_2_s"]).called("Second stiffness"),
    )
    tie = factored.of(factor=typical["linkage_stiffness_ratio"], value=pl.min_horizontal("stiffness_1", "stiffness_2"))
    tie = tie.called("Linkage stiffness in MN/m, from the softer frame's").citing("rule seismic.typical_frames")
    return calculate(rows, where=pl.col("tie").is_null(), tie=tie)
