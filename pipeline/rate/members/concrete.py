"""The steel in a concrete section, and its flexural strength at the ultimate limit state (6.4.2 a, 6.4.4 a and b)."""

from functools import partial

import polars as pl

from rating_kernels.analysis.concrete_sections import Steel, ultimate_couples
from rating_kernels.clauses import concrete_beams as concrete
from rating_kernels.clauses.common import difference, factored, in_proportion, total
from rating_kernels.compiling import Floats

from ...arrays import bools, floats, series
from ...evidence.ledger import assuming, only_where
from ...evidence.members.kinds import HOGGING, PRESTRESSED
from ...remarks import remark_if
from ...rules import RuleSet
from ..calculation import Run, calculate, evaluate, state, stated
from ..rounding import SLACK
from .capacities import with_sound_part
from .shapes import BEAM, KERB_ACTS, from_compression_face, matrix, stack

# Each layer of steel, whose columns are `<layer>_area` and `<layer>_depth`.
_LAYERS = {"bar": "bars", "top_bar": "compression bars", "tendon": "tendons"}
_TENDONS = pl.col("tendon_area") > 0
_TOPPED = (pl.col("slab_depth") > 0) & ~HOGGING
_BLOCK = (
    "By strain compatibility the neutral axis is {axis:.1f} mm below a face {face_width:.0f} mm wide, and a tension of"
    " {tension:.1f} kN has a lever arm of {lever_arm:.1f} mm [6.4.4 a]"
)
_OVER_REINFORCED = "Over-reinforced: only the steel that balances the concrete counts [6.4.4 a]"
_STRENGTH = concrete.flexural_strength.of(tension="tension", lever_arm="lever_arm")
# The concrete from the compression face. A deck is in tension over a pier, so there it has no depth.
_DECK = (pl.col("block_slab_width"), pl.when(_TOPPED).then("slab_depth").otherwise(0.0))
_OUTLINE = from_compression_face([(pl.col("block_kerb_width"), pl.col("kerb_depth")), _DECK, *BEAM])


def with_sound_steel(rows: pl.DataFrame, run: Run, layers: list[str]) -> pl.DataFrame:
    """The area that corrosion has left of these layers, and their depths from the face of the deck or kerb."""
    turned = difference.of(first="depth_mm", second="tendon_depth_mm").called("Tendons above the soffit, in mm")
    rows = run(rows.with_columns(tendon_depth="tendon_depth_mm"), where=HOGGING & PRESTRESSED, tendon_depth=turned)
    on_tension_side = PRESTRESSED & (~HOGGING | (pl.col("tendon_depth") > pl.col("tendon_depth_mm")))
    rows = rows.with_columns(
        pl.col("tendon_depth").fill_null(0.0),
        tendon_area=pl.when(on_tension_side).then("tendon_area_mm2").fill_null(0.0),
        bar_area=pl.col("bars").fill_null(0.0),
        bar_depth=pl.col("effective_depth_mm").fill_null(0.0),
        top_bar_area=pl.col("compression_bar_area_mm2").fill_null(0.0),
        top_bar_depth=pl.col("compression_bar_depth_mm").fill_null(0.0),
    )
    above = {"deck": pl.when(_TOPPED).then("slab_depth"), "kerb": pl.col("kerb_depth")}
    for layer in layers:
        area, depth, name = f"{layer}_area", f"{layer}_depth", _LAYERS[layer]
        present = pl.col(area) > 0
        if not bools(rows, present).any():
            continue
        rows = stated(run, rows, f"{name.capitalize()}: {{{area}:.0f}} mm² at {{{depth}:.0f}} mm", where=present)
        rows = with_sound_part(rows, area, f"Sound {name}, in mm²", run, where=present)
        for part, height in above.items():
            deeper = total.of(first=depth, second=height).called(f"Depth of the {name} with the {part}, in mm")
            rows = run(rows, where=present & (height > 0), **{depth: deeper})
    return rows.with_columns(steel_depth=pl.when(_TENDONS).then("tendon_depth").otherwise("bar_depth"))


def concrete_flexure(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Add `strength` in kN·m, and `ductile` where the section is not over-reinforced."""
    rows = only_where(rows, pl.col("kerb_depth") > 0, partial(_with_kerb_where_it_helps, rules))
    rows = _at_ultimate_moment(rules, state(rows, KERB_ACTS, where=pl.col("kerb_depth") > 0), calculate)
    rows = rows.with_columns(
        ductile=pl.col("axis") < pl.col("axis_limit") * (1 - SLACK),
        face_width=pl.coalesce(pl.when(depth > 0).then(width) for width, depth in _OUTLINE),
    )
    rows = state(state(rows, _BLOCK), _OVER_REINFORCED, where=~pl.col("ductile"))
    block = factored.of(factor="block_ratio", value="axis").called("Depth of the stress block, in mm")
    return calculate(rows, block_depth=block, strength=_STRENGTH)


def _with_kerb_where_it_helps(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The kerb may be counted (6.4.4 b), and need not be."""
    kerbed, bare = (
        evaluate(_at_ultimate_moment(rules, section, evaluate), strength=_STRENGTH)["strength"]
        for section in (rows, rows.with_columns(kerb_depth=0.0))
    )
    helps = pl.lit(kerbed > bare)
    rows = assuming(rows, remark_if(~helps, "The integral kerb is left out where it would add no strength"))
    return rows.with_columns(kerb_depth=pl.when(helps).then("kerb_depth").otherwise(0.0))


def _at_ultimate_moment(rules: RuleSet, rows: pl.DataFrame, run: Run) -> pl.DataFrame:
    """Add the `tension`, `lever_arm` and neutral `axis` at which the concrete crushes."""
    laws, moduli = rules.sections, rules.materials.moduli_mpa
    rows = with_sound_steel(rows, run, list(_LAYERS))
    rows = run(
        rows.with_columns(block_slab_width="slab_width", block_kerb_width="kerb_width"),
        block_share=concrete.block_factor.of(fc="fc_mpa", **laws.stress_block["alpha"]).called("α1"),
        block_ratio=concrete.block_factor.of(fc="fc_mpa", **laws.stress_block["beta"]).called("β1"),
        block_stress=factored.of(factor="block_share", value="fc_mpa").called("Stress in the block, in MPa"),
    )
    weaker = _TOPPED & (pl.col("deck_fc_mpa") < pl.col("fc_mpa"))
    for part, name in (("slab", "deck"), ("kerb", "kerb")):
        narrowed = in_proportion.of(value=f"{part}_width", own="deck_fc_mpa", reference="fc_mpa")
        narrowed = narrowed.called(f"Width of the {name} as beam concrete, in mm")
        rows = run(rows, where=weaker & (pl.col(f"{part}_depth") > 0), **{f"block_{part}_width": narrowed})
    balanced = concrete.deepest_axis.of(
        share=laws.balanced_axis_share,
        depth="bar_depth",
        strain=laws.crushing_strain,
        fy="fy_mpa",
        modulus=moduli["steel"],
    )
    proof = factored.of(factor=laws.tendon_curve["proof_share"], value="tendon_strength_mpa").citing("6.3.3")
    deepest = factored.of(factor=laws.prestressed_axis_share, value="tendon_depth").citing("6.4.4 a")
    rows = run(
        run(rows, where=~_TENDONS, axis_limit=balanced),
        where=_TENDONS,
        proof_stress=proof.called("Proof stress of the tendons, in MPa"),
        tendon_stress=concrete.direct_stress.of(force="prestress_kn", area="tendon_area_mm2").called("Prestress"),
        axis_limit=deepest.called("Deepest neutral axis, in mm"),
    )

    def of_layers(bars: pl.Expr, tendons: pl.Expr) -> Floats:
        return matrix(rows, [value.cast(pl.Float64).fill_null(0.0) for value in (bars, bars, tendons)])

    steel = Steel(
        area=matrix(rows, [pl.col(f"{layer}_area") for layer in _LAYERS]),
        depth=matrix(rows, [pl.col(f"{layer}_depth") for layer in _LAYERS]),
        modulus=of_layers(pl.lit(moduli["steel"]), pl.lit(moduli["tendon"])),
        yielding=of_layers(pl.col("fy_mpa"), pl.col("proof_stress")),
        strength=of_layers(pl.col("fy_mpa"), pl.col("tendon_strength_mpa")),
        breaking_strain=of_layers(pl.lit(1.0), pl.lit(laws.tendon_curve["breaking_strain"])),
        prestress=of_layers(pl.lit(0.0), pl.col("tendon_stress")),
    )
    tension, lever_arm, axis = ultimate_couples(
        *stack(rows, _OUTLINE),
        block_stress=floats(rows, "block_stress"),
        block_ratio=floats(rows, "block_ratio"),
        crushing_strain=laws.crushing_strain,
        steel=steel,
        least_axis=floats(rows, "kerb_depth"),
        greatest_axis=floats(rows, "axis_limit"),
    )
    return rows.with_columns(series("tension", tension), series("lever_arm", lever_arm), series("axis", axis))
