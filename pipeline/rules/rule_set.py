"""A rule set, and how its values are read."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from .subjects import Subjects


@dataclass(frozen=True)
class Rule:
    """One value and what it rests on: S a source at hand, R recalled, A assumed, U set by the user.

    `range` bounds what a user may set: one pair for every number in the value, or a pair for each key name.
    An `open` table takes new entries, shaped like those that it has; an `open` list of numbers, any length.
    """

    value: Any
    tag: Literal["S", "R", "A", "U"]
    source: str
    about: str
    range: list[float] | dict[str, list[float]] | None = None
    open: bool = False


@dataclass(frozen=True)
class RuleSet(Subjects):
    """Rules by dotted key. `rules.members.overload_factor` is one of them, typed.

    `lineage` is the name of the set, then those that it extends.
    """

    lineage: tuple[str, ...]
    method: str
    rules: Mapping[str, Rule]

    @property
    def name(self) -> str:
        return self.lineage[0]

    @property
    def loads_line_models(self) -> bool:
        """Whether its main checks are sections of a line model, on which other vehicles can then be tried."""
        return self.method == "bridge_manual"

    def __getitem__(self, key: str) -> Any:
        return self.rules[key].value

    def number(self, key: str) -> float:
        return float(self[key])

    def as_json(self) -> dict[str, Any]:
        """The whole set, inherited rules included, as plain values."""
        rules = {key: dict(vars(rule)) for key, rule in self.rules.items()}
        return {"lineage": list(self.lineage), "method": self.method, "rules": rules}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "RuleSet":
        rules = {key: Rule(**facts) for key, facts in stored["rules"].items()}
        return cls(tuple(stored["lineage"]), stored["method"], rules)
