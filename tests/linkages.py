"""Bridges and joints that the linkage tests share, and how to read their results."""

import random

from bridgescreen.rate.linkages import rate_linkages
from bridgescreen.rate.needs import LINKAGES
from bridgescreen.working import gaps
from tests.networks import network_of

# 0.30 × 1.3 × 3.0 × 0.67 = 0.7839 g on 2400 kN, and half of that is 940.68 kN.
SHORT = {"spans_m": [20.0], "hazard_z": 0.3, "soil_class": "D", "superstructure_weight_kn": 2400.0}
PULL = 940.68
# M36 has a stress area of 817 mm², so these hold 6 × 245 = 1470 kN.
JOINT = {"linkage_id": "A", "location": "abutment", "bar_count": 6, "bar_type": "mild_steel"}
JOINT |= {"diameter_mm": 36.0, "yield_mpa": 300.0}


class Rated:
    """The outcome for a network, as plain rows. `bridge` is the first bridge's summary."""

    def __init__(self, **rows):
        self.outcome = rate_linkages(network_of(**rows).only(LINKAGES))
        self.bridges = {row["bridge_id"]: row for row in self.outcome.summary.to_dicts()}
        self.bridge = self.bridges[rows["bridges"][0].get("bridge_id", "B1")]
        self.checks, self.flags = self.outcome.checks.to_dicts(), self.outcome.flags.to_dicts()
        self.findings = self.outcome.findings.to_dicts()
        self.assumed = "\n".join(self.bridge["assumptions"])
        self.failed = {row["check"] for row in self.checks if row["outcome"] == "fail"}

    def check(self, name, item="A"):
        """One check, with the numbers of its working among its keys."""
        (row,) = (row for row in self.checks if (row["check"], row["item_id"]) == (name, item))
        return dict(zip(gaps(row["formula"] or ""), row["terms"] or [], strict=True)) | row


def one_joint(bridge=None, settings=None, inspections=(), **changes):
    """`JOINT` on `SHORT`, each with some changes; None blanks a value."""
    return Rated(
        bridges=[SHORT | (bridge or {})], linkages=[JOINT | changes], inspections=inspections, settings=settings
    )


def random_network(seed, count=40):
    """Bridges of every method, with any of their values blank."""
    rng = random.Random(seed)

    def sparse(**values):
        return {name: value for name, value in values.items() if rng.random() < 0.75}

    rows = {"bridges": [], "linkages": [], "supports": [], "inspections": []}
    for number in range(count):
        key, spans = {"bridge_id": f"B{number}"}, [rng.uniform(5, 30) for _ in range(rng.choice([1, 2, 3, 4, 7, 15]))]
        facts = sparse(soil_class=rng.choice("ABCDE"), superstructure_weight_kn=sum(spans) * rng.uniform(30, 120))
        facts |= sparse(spans_m=spans, continuous=rng.random() < 0.3, skew_deg=rng.uniform(-50, 50))
        rows["bridges"].append(key | facts | {"hazard_z": rng.uniform(0.05, 0.6)})
        for joint in range(rng.randint(0, 3)):
            place = rng.choice(["abutment", "hinge", "pier"][: 2 + (len(spans) > 1)])
            row = sparse(bar_count=rng.randint(0, 20), diameter_mm=rng.uniform(12, 50), locknuts=rng.random() < 0.9)
            row |= sparse(
                bar_type=rng.choice(["mild_steel", "reidbar", "high_tensile"]), yield_mpa=rng.uniform(250, 800)
            )
            row |= sparse(other_capacity_kn=rng.uniform(0, 900), seat_length_mm=rng.uniform(100, 900))
            row |= sparse(stiffness_mn_m=rng.uniform(20, 500), push_capacity_kn=rng.uniform(2000, 20000))
            if place == "pier" and "spans_m" in facts:
                row |= sparse(support=rng.randint(2, len(spans)))
            rows["linkages"].append(key | row | {"linkage_id": f"J{joint}", "location": place})
        if rng.random() < 0.3:
            rows["supports"].append(key | {"location": "abutment", "stiffness_mn_m": rng.uniform(50, 500)})
            rows["inspections"].append(key | sparse(condition="deteriorated", section_loss_pct=rng.uniform(0, 100)))
    return rows
