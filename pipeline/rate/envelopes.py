"""Axle trains, and their largest effects at stations on the bridges' line models."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from rating_kernels.analysis.beams import Sections, largest_effects
from rating_kernels.analysis.sampled_lines import can_be_sampled, sampled_effects
from rating_kernels.analysis.trains import Train, every_turn, fleet_of
from rating_kernels.compiling import Bools, Floats, Ints

from ..arrays import bools, floats, ints, ragged
from ..schema import result_tables

__all__ = ["EFFECTS", "KN_PER_TONNE", "UNIT_DEAD_LOAD", "Stations", "Train", "as_modelled", "line_models"]

KN_PER_TONNE = 9.80665
UNIT_DEAD_LOAD = Train(permanent_kn_per_m=1.0)
# In the order of the kernels' numbers for them.
EFFECTS = pl.Enum(["sagging", "hogging", "shear", "reaction"])


class Stations:
    """Sections at which to find effects.

    `bridges` has `bridge_id`, `model_spans_m`, `model_continuous` and `span_stiffness`. Each of `rows` has
    `bridge_id`, `effect`, `span` (from 1), `position` (null is the worst along the span), and may have
    `as_simple_span`. A row that is not on its bridge's spans gives nan.

    `beams` may give each row's place in `bridges`, which spares a join. Where `approximate` is true, the effects of
    trains with no permanent load need only be close: see `sampled_lines`.
    """

    def __init__(
        self, bridges: pl.DataFrame, rows: pl.DataFrame, beams: Ints | None = None, approximate: Bools | None = None
    ) -> None:
        if beams is None:
            numbered = bridges.select("bridge_id").with_row_index("beam")
            beams = ints(rows.select("bridge_id").join(numbered, "bridge_id", "left", maintain_order="left"), "beam")
        spans, offsets = ragged(bridges, "model_spans_m")
        stiffness = np.ones_like(spans)
        if bridges["span_stiffness"].count():
            listed, starts = ragged(bridges, "span_stiffness")
            stated = np.diff(starts) == np.diff(offsets)
            stiffness[np.repeat(stated, np.diff(offsets))] = listed[np.repeat(stated, np.diff(starts))]
        continuous = np.append(bools(bridges, "model_continuous"), False)[beams]
        if "as_simple_span" in rows:
            continuous &= ~bools(rows, "as_simple_span")
        effect = ints(rows["effect"].cast(EFFECTS, strict=False).to_physical().to_frame(), "effect")
        self._sections = Sections(
            *(spans, stiffness, offsets, np.array(beams, np.int64), continuous),
            *(ints(rows, "span") - 1, floats(rows, "position"), effect),
        )
        self._sampled = None if approximate is None else approximate & can_be_sampled(self._sections)

    def effects(self, train: Train) -> Floats:
        """The largest effect of one train at each station, as a magnitude in kN·m or kN."""
        return self.located([train], np.zeros(len(self._sections.beam), np.int32))[0]

    def located(self, trains: Sequence[Train], chosen: NDArray[np.integer] | None = None) -> tuple[Floats, Floats]:
        """The largest effect of `trains[chosen[i]]` at station i, and its position along the span; -1 gives nan.

        `chosen` may have a row for each of several turns, which then share each influence line. The effects have its
        shape, and the positions are those of the first turn. Without it, each train takes a turn at every station.
        """
        if chosen is None:
            chosen = every_turn(len(trains), len(self._sections.beam))
        fleet, turns = fleet_of(trains), np.ascontiguousarray(np.atleast_2d(chosen), np.int32)
        if self._sampled is None or not self._sampled.any():
            effects, positions = largest_effects(self._sections, fleet, turns)
        else:
            exact = self._sections._replace(beam=np.where(self._sampled, -1, self._sections.beam))
            effects, positions = largest_effects(exact, fleet, turns)
            sampled_effects(self._sections, fleet, turns, self._sampled, effects)
            np.copyto(positions, self._sections.position, where=self._sampled)
        return effects.reshape(chosen.shape), positions


def line_models(bridges: pl.DataFrame) -> pl.DataFrame:
    """The `line_models` table: the beam that each bridge was loaded as."""
    table = result_tables()["line_models"]
    if bridges.is_empty():
        return table.empty()
    models = bridges.with_columns(spans_m="model_spans_m", continuous="model_continuous")
    return table.conform(models).filter(pl.col("spans_m").is_not_null())


def as_modelled(stored: pl.LazyFrame) -> pl.LazyFrame:
    """Rows of `line_models`, under the names that the bridges of a `Network` have."""
    return stored.select(
        *("bridge_id", "span_stiffness", "lanes_loaded"),
        model_spans_m="spans_m",
        model_continuous="continuous",
        model_span_count=pl.col("spans_m").list.len().cast(pl.Int64),
    )
