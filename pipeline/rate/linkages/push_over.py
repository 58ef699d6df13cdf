"""Forces along a bridge from a push-over in each direction (Wood 2012, 8.3)."""

import numpy as np
import polars as pl

from rating_kernels.analysis.pushover import Backfill, push_both_ways
from rating_kernels.clauses.common import factored, in_proportion, ratio
from rating_kernels.clauses.seismic import dead_reaction

from ...arrays import floats, ints, series
from ...evidence.ledger import Problem, stacked
from ...evidence.linkages.joints import AT_PIER
from ...evidence.selection import among
from ...rules import RuleSet
from ..calculation import evaluate
from .hazard import SOIL, spectra

REACTION = dead_reaction.of(weight_kn="weight_kn", before="before", after="after", whole="whole")
# The kernel's columns, in its order. A stiffness in MN/m is the same number in kN/mm.
_SPRINGS = (
    *("stiffness_mn_m", "strength_kn", "post_yield_stiffness_mn_m", "cap_weight_kn", "span_kn"),
    *("linkage_stiffness_mn_m", "bearing_stiffness_mn_m", "slip_kn"),
    *("joint_gap_mm", "soil_gap_mm", "backwall_height_m", "backwall_width_m"),
)


def meeting_lines(way: str) -> list[str]:
    """The state of the bridge in the direction that gives a support its `pull` or its `push`."""
    return [
        f"The push-over meets the spectrum at {{{way}_displacement_mm:.1f}} mm and {{{way}_acceleration_g:.3f}} g, with"
        f" a secant period of {{{way}_period_s:.2f}} s [Wood 8.3]",
        f"The pulled abutment resists {{{way}_pulled_kn:.0f}} kN, the pushed one {{{way}_pushed_kn:.0f}} kN and the"
        f" piers {{{way}_piers_kn:.0f}} kN [Wood 8.3]",
    ]


def diverged(rules: RuleSet) -> Problem:
    """The finding on a push-over that does not converge."""
    said = (
        f"the push-over did not meet the spectrum within {rules.seismic.greatest_displacement_mm:g} mm, so"
        " no linkage force is given. Check the bridge's weight and its rows in supports (stiffness is in MN/m), or"
        " have it analysed in full."
    )
    return Problem(None, "push_over_diverged", pl.col("diverged"), said)


def with_push_over(rules: RuleSet, supports: pl.DataFrame, bridges: pl.DataFrame) -> pl.DataFrame:
    """The supports of these bridges, with the results of `push_both_ways` on those that are `pushed_over`."""
    facts = bridges.filter("pushed_over").select("bridge_id", "spans", "weight_kn", "width_m", "zr", soil=SOIL)
    pushed, others = supports.filter(among(facts)), supports.filter(among(bridges) & ~among(facts))
    if pushed.is_empty():
        return others
    model = _with_typical_springs(rules, pushed.join(facts, on="bridge_id", maintain_order="left"))
    ends = model.select("support", "spans", "zr", "soil").with_row_index().filter(pl.col("support") == 1)
    found = push_both_ways(
        np.column_stack([floats(model, column) for column in _SPRINGS]),
        ints(ends, "index"),
        ints(ends, pl.col("index") + pl.col("spans")),
        floats(ends, "zr"),
        ints(ends, "soil"),
        spectra(rules),
        Backfill(**{name: float(value) for name, value in rules.seismic.backfill.items()}),
        rules.seismic.greatest_displacement_mm,
    )
    return stacked(others, pushed.with_columns(series(name, values) for name, values in found.items()))


def _with_typical_springs(rules: RuleSet, supports: pl.DataFrame) -> pl.DataFrame:
    """Fill the blanks: a pier's in proportion to its dead load, and an abutment's to `width_m`."""
    pier, per_width = rules.seismic.typical_pier, rules.seismic.typical_abutment_stiffness
    rows = evaluate(
        supports.with_columns(
            *(pl.col(name).fill_null(value) for name, value in rules.seismic.typical_abutment.items()),
            pl.col("backwall_width_m").fill_null(pl.col("width_m")),
            pl.when(AT_PIER).then("cap_weight_kn").otherwise(0.0),
        ),
        reaction_kn=REACTION,
        reaction_mn=ratio.of(capacity="reaction_kn", demand=1000),
        span_kn=in_proportion.of(value="weight_kn", own="after", reference="whole"),
        slip_kn=factored.of(factor="bearing_friction", value="reaction_kn"),
    )
    typical = {
        "stiffness_mn_m": factored.of(
            factor=pl.when(AT_PIER).then(pier["stiffness_mn_m_per_mn"]).otherwise(per_width["piles"]),
            value=pl.when(AT_PIER).then("reaction_mn").otherwise("width_m"),
        ),
        "strength_kn": factored.of(factor=pier["strength_share"], value="reaction_kn"),
        "post_yield_stiffness_mn_m": factored.of(factor=pier["post_yield_share"], value="stiffness_mn_m"),
        "cap_weight_kn": factored.of(factor=pier["cap_weight_share"], value="reaction_kn"),
        "linkage_stiffness_mn_m": factored.of(factor=per_width["linkage"], value="width_m"),
        "bearing_stiffness_mn_m": factored.of(factor=per_width["bearings"], value="width_m"),
    }
    for name, scaled in typical.items():
        rows = evaluate(rows, where=pl.col(name).is_null(), **{name: scaled})
    return rows
