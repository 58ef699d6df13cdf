"""The largest effect of each legal load at each section. Sections that are alike are solved once."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from rating_kernels.analysis.governing import Effects, worst_vehicle
from rating_kernels.compiling import Bools, Floats, Ints

from ...arrays import bools, floats, ints
from ..envelopes import EFFECTS, Stations, Train
from .vehicles import LegalLoad, LegalVehicle

IS_SIMPLE = ~pl.col("model_continuous") | pl.col("as_simple_span").fill_null(False)

_EFFECT = pl.col("effect")
_AT_PIER = (_EFFECT == "hogging") | ((_EFFECT == "reaction") & (pl.col("model_span_count") > 1))
_NEEDED = [
    *("effect", "span", "position", "as_simple_span"),
    *("bridge", "span_m", "model_span_count", "impact", "static_lane", "approximate"),
]


class LoadedSections:
    """Sections under `loads`, each of which comes with the rows that it is wanted for, or None for all.

    `rows` have the columns that `Stations` takes, and `bridge` (a row of `bridges`), `span_m`, `model_continuous`,
    `model_span_count`, `impact`, `static_lane` where a lane load takes no impact, and `approximate` where the capacity
    is too uncertain to need exact effects.
    """

    def __init__(self, bridges: pl.DataFrame, rows: pl.DataFrame, loads: Sequence[tuple[LegalLoad, Bools | None]]):
        firsts, self._alike = _distinct(bridges, rows)
        rows = rows[firsts, _NEEDED]
        self._impact, self._static_lane = floats(rows, "impact"), bools(rows, "static_lane")
        span, at_pier = floats(rows, "span_m"), bools(rows, _AT_PIER)
        effects = {name: bools(rows, name == _EFFECT) for name in EFFECTS.categories}
        wanted: dict[LegalVehicle, Bools] = {}
        for load, where in loads:
            asked = True if where is None else np.bincount(self._alike[where], minlength=rows.height) > 0
            for vehicle in load.vehicles:
                applies = (span > vehicle.span_over_m) & (span <= vehicle.span_up_to_m) & asked
                applies &= np.any([effects[name] for name in vehicle.effects if name in effects], axis=0)
                wanted[vehicle] = (applies & at_pier if vehicle.at_piers else applies) | wanted.get(vehicle, False)

        # A lane load that takes no impact is told from its axles by running those alone as well.
        with_lane = [vehicle for vehicle in wanted if vehicle.train.lane_kn_per_m]
        trains: list[Train] = [vehicle.train for vehicle in wanted]
        trains += [replace(vehicle.train, lane_kn_per_m=0.0) for vehicle in with_lane]
        applying = np.array([*wanted.values(), *(wanted[vehicle] & self._static_lane for vehicle in with_lane)])
        turns = applying * np.arange(1, len(trains) + 1, dtype=np.int32)[:, None] - 1
        found = Stations(bridges, rows, ints(rows, "bridge"), bools(rows, "approximate")).located(trains, turns)[0]
        self._whole: dict[LegalVehicle, Floats] = dict(zip(wanted, found, strict=False))
        self._axles: dict[LegalVehicle, Floats] = dict(zip(with_lane, found[len(wanted) :], strict=True))

    def largest(self, load: LegalLoad) -> Effects:
        """The effects of each section's worst vehicle; nan where none is for that section."""
        vehicles = [(self._whole[vehicle], self._axles.get(vehicle)) for vehicle in load.vehicles]
        return Effects._make(
            part.take(self._alike) for part in worst_vehicle(vehicles, self._impact, self._static_lane)
        )


def _distinct(bridges: pl.DataFrame, rows: pl.DataFrame) -> tuple[Ints, Ints]:
    """The first row of each kind, and each row's kind. Away from its piers, a simple span stands alone."""
    alone = IS_SIMPLE & ~_AT_PIER
    layouts = bridges.select("model_spans_m", "span_stiffness", "model_continuous").hash_rows()
    keys = rows.select(
        *("effect", "position", "span_m", "approximate"),
        simple=IS_SIMPLE,
        layout=pl.when(~alone).then(layouts.gather(rows["bridge"])),
        span=pl.when(~alone).then("span"),
        impact=pl.when("static_lane").then("impact"),
    )
    first_alike = ints(keys.hash_rows().to_frame("key").with_row_index(), pl.col("index").first().over("key"))
    is_first = first_alike == np.arange(rows.height)
    return np.flatnonzero(is_first), (is_first.cumsum() - 1).take(first_alike)
