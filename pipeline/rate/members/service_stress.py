"""Prestressed beams at the serviceability limit state, with each load on the section that carried it (6.4.2 b)."""

import polars as pl

from rating_kernels.clauses import concrete_beams as concrete
from rating_kernels.clauses.common import difference, factored, in_proportion, total

from ...evidence.ledger import assuming, stacked
from ...evidence.members.kinds import DEAD_LOADS
from ...remarks import figure, remark_if
from ...rules import RuleSet
from ..calculation import calculate, state
from ..load_cases import evaluation_loads
from .capacities import with_sound_part
from .shapes import BEAM, with_properties

_FINISHED = "Finished section: centroid {final_centroid:.1f} mm below its top; I {final_inertia:.5g} mm⁴"


def at_service(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """Two rows with net capacities for each sagging row: tension at the soffit, and compression at the beam's top."""
    cases, shares = evaluation_loads(rules), rules.sections.service_stresses
    soffit = _with_stages(rules, rows).with_columns(clause=pl.lit("6.4.2(b)"), phi=None, strength=None)
    top = soffit.filter(pl.col("final_centroid") > pl.col("slab_depth"))
    for level in (case.name for case in cases):
        own, allowed = pl.col(f"{level}_tension_mpa"), f"{level}_stress"
        tension = concrete.root_stress.of(factor=shares[f"{level}_tension"], fc="fc_mpa")
        tension = tension.called(f"Tension allowed for {level}").citing("assumed")
        soffit = calculate(soffit.with_columns(own.alias(allowed)), where=own.is_null(), **{allowed: tension})
        usual = pl.format(f"Concrete tension allowed for {level} taken as {{}} MPa", figure(pl.col(allowed), 2))
        soffit = assuming(soffit, remark_if(own.is_null(), usual))
        compression = factored.of(factor=shares[f"{level}_compression"], value="fc_mpa").citing("assumed")
        top = calculate(top, where=None, **{allowed: compression.called(f"Compression allowed for {level}, in MPa")})
    fibres = stacked(
        soffit.with_columns(limit_state=pl.lit("soffit tension in service"), fibre="depth_mm", sense=1.0),
        top.with_columns(limit_state=pl.lit("top compression in service"), fibre=0.0, sense=-1.0),
    )
    stages = {name: name for name in ("prestress", "first_moment", "first_modulus", "final_moment", "final_modulus")}
    fibres = _at_fibre(fibres)
    for case in cases:
        capacity = concrete.staged_capacity.of(allowed=pl.col(f"{case.name}_stress"), **stages)
        fibres = calculate(fibres, where=None, **{case.capacity: capacity.called(case.capacity_name)})
    secondary = "Secondary effects of prestress count only as far as other_factored"
    return assuming(fibres, remark_if(pl.col("model_continuous"), secondary))


def _with_stages(rules: RuleSet, rows: pl.DataFrame) -> pl.DataFrame:
    """The finished section, and the moments on the beam alone and on that section."""
    law = rules.materials.concrete_modulus
    as_beam = in_proportion.of(value="slab_width", own="deck_modulus", reference="beam_modulus")
    rows = calculate(
        rows.with_columns(final_width="slab_width"),
        where=pl.col("slab_depth") > 0,
        beam_modulus=concrete.concrete_modulus.of(fc="fc_mpa", **law),
        deck_modulus=concrete.concrete_modulus.of(fc="deck_fc_mpa", **law).called("Deck Ec"),
        final_width=as_beam.called("Width of the deck as beam concrete, in mm"),
    )
    rows = state(with_properties(rows, [(pl.col("final_width"), pl.col("slab_depth")), *BEAM], "final"), _FINISHED)
    made, cast, surfacing, other = (pl.col(name).fill_null(0.0) for name in (*DEAD_LOADS, "other_factored"))
    later = total.of(first=surfacing, second=other).called("Surfacing and other moment on the finished section")
    return calculate(
        rows,
        first_moment=total.of(first=made, second=cast).called("Moment on the beam alone"),
        final_moment=later,
        dead=total.of(first="first_moment", second=surfacing).called("Dead load effect"),
        eccentricity=difference.of(first="tendon_depth_mm", second="beam_centroid").called("Eccentricity e, in mm"),
    )


def _at_fibre(rows: pl.DataFrame) -> pl.DataFrame:
    """Moduli and prestress at `fibre` mm below the top of the beam. `sense` is 1 for tension and -1 for compression."""
    fibre = {"sense": pl.col("sense"), "fibre": pl.col("fibre")}
    first = concrete.fibre_modulus.of(inertia="beam_inertia", slab_depth=0, centroid="beam_centroid", **fibre)
    final = concrete.fibre_modulus.of(
        inertia="final_inertia", slab_depth=pl.col("slab_depth"), centroid="final_centroid", **fibre
    )
    rows = calculate(
        rows,
        first_modulus=first.called("Z of the beam alone"),
        final_modulus=final.called("Z of the finished section"),
        prestress=concrete.fibre_prestress.of(
            force="prestress_kn",
            sense=fibre["sense"],
            area="beam_area",
            eccentricity="eccentricity",
            modulus="first_modulus",
        ),
    )
    # Corrosion takes away prestress that helps a fibre, and is given no credit where the prestress harms it.
    return with_sound_part(rows, "prestress", "Stress from the sound tendons, in MPa", where=pl.col("prestress") < 0)
