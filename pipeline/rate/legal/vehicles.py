"""The legal load cases of a rule set: vehicles that it states, and the worst that its mass limits allow."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from rating_kernels.analysis.legal_vehicles import AxleSet, MassLaw, worst_vehicles

from ...rules import RuleSet
from ..envelopes import KN_PER_TONNE, Train
from ..load_cases import design_trains

ORDINARY, SPECIALISED, EMERGENCY = "ordinary", "specialised", "emergency"

_KN_PER_KIP, _M_PER_FT = 4.4482216152605, 0.3048
_EVERY_EFFECT = ("sagging", "hogging", "shear", "reaction")


@dataclass(frozen=True)
class LegalVehicle:
    """A train, and the sections that it is for."""

    name: str
    train: Train
    span_over_m: float = 0.0
    span_up_to_m: float = math.inf
    at_piers: bool = False
    effects: tuple[str, ...] = _EVERY_EFFECT
    kind: str = ORDINARY
    recalled: bool = False


@dataclass(frozen=True)
class LegalLoad:
    """A load case. At each section it is the worst of its vehicles."""

    name: str
    vehicles: tuple[LegalVehicle, ...]

    @property
    def kind(self) -> str:
        return self.vehicles[0].kind

    @property
    def recalled(self) -> bool:
        return any(vehicle.recalled for vehicle in self.vehicles)

    @property
    def mass_t(self) -> float:
        """That of its heaviest vehicle. A lane load stands for no one vehicle, so a case of those alone gives nan."""
        trains = (vehicle.train for vehicle in self.vehicles if not vehicle.train.lane_kn_per_m)
        return max((round(sum(train.axles_kn) / KN_PER_TONNE, 9) for train in trains), default=math.nan)


def is_us_law(rules: RuleSet) -> bool:
    return rules.legal.law == "us"


def legal_loads(rules: RuleSet) -> list[LegalLoad]:
    """Every case, in the order of the rule set."""
    cases = {} if is_us_law(rules) else {name: list(_allowed_by(rules, name)) for name in rules["legal.mass_limits"]}
    for name, stated in rules["legal.vehicles"].items():
        for case in stated.get("cases", [name]):
            cases.setdefault(case, []).append(_stated(name, stated))
    return [LegalLoad(name, tuple(vehicles)) for name, vehicles in cases.items()]


def design_load(rules: RuleSet, name: str) -> LegalLoad:
    """A design loading that an operating rating is stated against."""
    vehicles = (LegalVehicle(own, train, effects=effects) for own, train, effects in design_trains(rules, name))
    return LegalLoad(name, tuple(vehicles))


def _stated(name: str, stated: Mapping[str, Any]) -> LegalVehicle:
    """Each rule set states its vehicles in its own country's units."""
    force, length, kn, m = ("kip", "ft", _KN_PER_KIP, _M_PER_FT) if "axles_kip" in stated else ("kn", "m", 1.0, 1.0)
    train = Train(stated[f"axles_{force}"], stated[f"spacings_{length}"], stated.get(f"lane_{force}_per_{length}", 0.0))
    return LegalVehicle(
        name,
        train.scaled(kn, m),
        span_over_m=m * stated.get(f"span_over_{length}", 0.0),
        span_up_to_m=m * stated.get(f"span_up_to_{length}", math.inf),
        at_piers=stated.get("at_piers", False),
        kind=stated.get("kind", ORDINARY),
        recalled=stated.get("recalled", False),
    )


def _allowed_by(rules: RuleSet, name: str) -> Iterator[LegalVehicle]:
    """A table that extends another has its rows too, and so allows its vehicles."""
    tables, layout = rules["legal.mass_limits"], rules.legal.layout
    own = tables[name]
    sets = tuple(AxleSet(int(each["axles"]), each["length_m"], each["mass_t"]) for each in rules.legal.axle_sets)
    distances: tuple[float, ...] = ()
    masses: tuple[float, ...] = ()
    found: dict[LegalVehicle, None] = {}
    for table in filter(None, [tables.get(own.get("extends")), own]):
        distances, masses = (*distances, *table["distances_m"]), (*masses, *table["masses_t"])
        found |= dict.fromkeys(_worst(MassLaw(sets, distances, masses, layout["gap_m"], int(layout["axles"]))))
    yield from found


@cache
def _worst(law: MassLaw) -> list[LegalVehicle]:
    return [
        LegalVehicle(
            f"a {masses.sum():.3g} t vehicle",
            Train(masses.tolist(), spacings.round(9).tolist()).scaled(KN_PER_TONNE),
        )
        for masses, spacings in worst_vehicles(law)
    ]
