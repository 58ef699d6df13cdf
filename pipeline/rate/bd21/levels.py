"""The checks that turn a beam's spare resistance into the heaviest assessment loading that it carries."""

import polars as pl

from rating_kernels.analysis.tables import read_table
from rating_kernels.clauses.common import ratio
from rating_kernels.clauses.simple_spans import pair_moment

from ...arrays import floats, series
from ...rules import RuleSet
from ...rules.subjects import Bd21Levels
from ..advisory.advice import Check, advise, said
from ..calculation import calculate, state
from ..outcome import Outcome, as_checks
from ..rounding import SLACK
from .loading import PATCH_EFFECTS, with_ha_demand, with_wheel_demand

_CARRIED = "Heaviest loading carried = {carried_t:g} t"


def levels(rules: RuleSet) -> list[Bd21Levels]:
    """The assessment live loadings, heaviest first."""
    return sorted(rules.bd21.levels.values(), key=lambda level: -level["weight_t"])


def ha_checks(rules: RuleSet, beams: pl.DataFrame, action: str) -> pl.DataFrame:
    """K for `bending` or `shear`: the resistance left for live load over the factored HA effect."""
    exact = ratio.of(capacity="capacity", demand="demand").called("K").citing("BD 21 ch. 5")
    rows, k = calculate(with_ha_demand(rules, beams, action), ratio=exact), pl.col("ratio") + SLACK
    spans, needed = floats(rows, "span_m"), {f"k_{place}": level for place, level in enumerate(levels(rules))}
    rows = rows.with_columns(
        series(name, read_table(spans, level["spans_m"], level["least_k"])) for name, level in needed.items()
    ).with_columns(
        k=((1000 * k).floor() / 1000).round(3),
        carried_t=pl.coalesce(
            *(pl.when(k >= pl.col(name)).then(level["weight_t"]) for name, level in needed.items()), 0.0
        ),
    )
    listed = ", ".join(f"{{{name}:.2f}} for {level['weight_t']:g} t" for name, level in needed.items())
    rows = state(rows, "K, rounded down = {k:.3f}", f"K must reach {listed} [rule bd21.levels, for BD 21 figure 5/2]")
    return _checks(rules, rows, f"HA {action}", "BD 21 5.21")


def wheel_checks(rules: RuleSet, beams: pl.DataFrame, action: str) -> pl.DataFrame:
    """Each level's single wheel, in `bending` or `shear`. The demand is that of the heaviest."""
    rows = beams.with_columns(carried_t=0.0, k=pl.lit(None, pl.Float64))
    # Of the levels that share a wheel, the heaviest comes last and stands.
    for wheel_kn, weight_t in {level["wheel_kn"]: level["weight_t"] for level in levels(rules)[::-1]}.items():
        effect = PATCH_EFFECTS[action].of(load_kn=wheel_kn, patch_m="patch_m", span_m="span_m").citing("BD 21 5.27")
        rows = with_wheel_demand(rules, rows, wheel_kn, effect, f"The {wheel_kn:g} kN wheel, up to {weight_t:g} t")
        carried = pl.col("demand") <= pl.col("capacity") + SLACK
        rows = rows.with_columns(carried_t=pl.when(carried).then(weight_t).otherwise("carried_t"))
    return _checks(rules, rows, f"single wheel {action}", "BD 21 5.27")


def accidental_checks(rules: RuleSet, beams: pl.DataFrame) -> Outcome:
    """Two wheels in line, at `allowed_t`: the weight that the bridge's other checks allow. It sets no limit."""
    clause, wheels = "BD 21 Table 5/5", {level["weight_t"]: level["wheel_kn"] for level in levels(rules)}
    rows = state(
        beams.with_columns(wheel_kn=pl.col("allowed_t").replace_strict(wheels, return_dtype=pl.Float64)),
        f"The bridge is allowed {{allowed_t:g}} t, whose wheel is {{wheel_kn:g}} kN [{clause}]",
    )
    pair = pair_moment.of(load_kn="wheel_kn", apart_m=rules.bd21.accidental_spacing_m, span_m="span_m").citing(clause)
    return advise(
        with_wheel_demand(rules, rows, "wheel_kn", pair, "Two wheels in line"),
        Check("accidental wheels", clause, "kN·m"),
        finding=said(
            "Accidental wheels of a {allowed_t} t vehicle give {demand:.1f} kN·m,"
            " and the beam has {capacity:.1f} kN·m left"
        ),
        remedy="If a vehicle can reach it, protect it with a barrier or lower the limit.",
        estimated=pl.col("accidental_wheels").is_null(),
    )


def _checks(rules: RuleSet, rows: pl.DataFrame, check: str, clause: str) -> pl.DataFrame:
    """Rows of `checks`, which pass where they need no limit, followed by `carried_t` and `k`."""
    unrestricted = pl.col("carried_t") == levels(rules)[0]["weight_t"]
    checks = state(rows, f"{_CARRIED} [{clause}]").with_columns(
        component=pl.lit("main"),
        check=pl.lit(check),
        clause=pl.lit(clause),
        outcome=pl.when(unrestricted).then(pl.lit("pass")).otherwise(pl.lit("fail")),
    )
    return as_checks(checks).hstack(rows.select("carried_t", "k"))
