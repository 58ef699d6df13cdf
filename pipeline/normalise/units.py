"""Units that a header, a cell or a column map may state."""

import math
import re
import unicodedata

FOOT_M = 0.3048
_POUND_KG = 0.45359237
_GRAVITY = 9.80665
_KIP_KN = _POUND_KG * _GRAVITY

# For each kind of quantity, the spellings of each unit and its size.
_KINDS: dict[str, dict[str, float]] = {
    "length": {
        "m metre metres meter meters mtr mtrs": 1,
        "mm millimetre millimetres millimeter millimeters": 1e-3,
        "cm centimetre centimetres centimeter centimeters": 1e-2,
        "km kms kilometre kilometres kilometer kilometers": 1e3,
        "ft foot feet '": FOOT_M,
        'in inch inches "': FOOT_M / 12,
        "yd yard yards": 3 * FOOT_M,
        "mi mile miles": 5280 * FOOT_M,
    },
    "area": {"mm2 sqmm": 1, "cm2": 1e2, "m2 sqm": 1e6, "in2 sqin": 25.4**2},
    "modulus": {"mm3": 1, "cm3": 1e3, "m3": 1e9, "in3": 25.4**3},
    "inertia": {"mm4": 1, "cm4": 1e4, "m4": 1e12, "in4": 25.4**4},
    "mass": {"kg kgs kilograms": 1, "t tonne tonnes": 1e3, "lb lbs pounds": _POUND_KG, "shorttons": 2000 * _POUND_KG},
    "force": {"kn": 1, "n": 1e-3, "mn": 1e3, "kip kips": _KIP_KN, "lbf": _KIP_KN / 1e3, "t tf tonne tonnes": _GRAVITY},
    # A member's row holds a moment or a force, so only units that scale both alike are known.
    "effect": {"knmorkn knm kn knorknm knm/kn kn/knm": 1, "mnm mn": 1e3},
    "line": {"kn/m n/mm": 1, "mn/m kn/mm": 1e3, "n/m": 1e-3, "kip/ft": _KIP_KN / FOOT_M},
    "moment": {"knm": 1, "nm": 1e-3, "nmm": 1e-6, "mnm": 1e3, "kipft ftkip ftkips": _KIP_KN * FOOT_M},
    "stress": {"mpa n/mm2": 1, "kpa kn/m2": 1e-3, "gpa": 1e3, "psi": 0.006894757293168, "ksi": 6.894757293168},
    "speed": {"km/h kmh kph km/hr": 1, "mph": 1.609344},
    "angle": {"degrees degree deg degs ° o dd decimaldegrees": 1, "rad radians": 180 / math.pi},
    "share": {"% pct percent pc": 1, "fraction": 100},
    "time": {"months month mths mo": 1, "years year yrs yr": 12},
}
_SIZES = [{word: size for words, size in units.items() for word in words.split()} for units in _KINDS.values()]
_KIND_OF_DECLARED = {"knm": _SIZES[list(_KINDS).index("moment")]}


def _spelling(unit: str) -> str:
    return re.sub(r"[\s·.*^_-]", "", unicodedata.normalize("NFKC", unit).lower())


def is_unit(word: str) -> bool:
    spelt = _spelling(word)
    return any(spelt in sizes for sizes in _SIZES)


def unit_factor(given: str, declared: str) -> float | None:
    """What a value in `given` is multiplied by to be in `declared`; None where they do not measure the same thing."""
    given, declared = _spelling(given), _spelling(declared)
    if given == declared:
        return 1.0
    sizes = _KIND_OF_DECLARED.get(declared) or next((sizes for sizes in _SIZES if declared in sizes), {})
    return sizes[given] / sizes[declared] if given in sizes else None
