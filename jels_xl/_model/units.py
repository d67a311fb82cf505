"""Units of weight, distance and volume, by their size in kg, km and m³."""

from .._errors import JelsError
from .._wording import listed, quoted

POUND = 0.45359237
WEIGHTS = {"lb": POUND, "kg": 1.0, "g": 0.001, "oz": POUND / 16, "t": 1000.0, "cwt": 100 * POUND}
DISTANCES = {"mi": 1.609344, "km": 1.0}
VOLUMES = {"m3": 1.0, "ft3": 0.3048**3, "in3": 0.0254**3, "l": 0.001, "cm3": 1e-6}
PALLETS = {"pallets": 1.0}
SIZES = WEIGHTS | DISTANCES | VOLUMES | PALLETS


def conversion(source: str | None, target: str | None) -> float:
    """What to multiply by. A quantity with no unit is already in the other side's."""
    return SIZES[source] / SIZES[target] if source and target else 1.0


def base_unit(unit: str) -> str:
    """The unit that a table works in when it names this one."""
    return {"g": "kg", "t": "kg", "oz": "lb", "cwt": "lb"}.get(unit, unit)


def check_units(weight_unit: str | None, distance_unit: str | None) -> None:
    for unit, known in ((weight_unit, WEIGHTS), (distance_unit, DISTANCES)):
        if unit is not None and unit not in known:
            raise JelsError(f"The unit {quoted(unit)} is not known. Use {listed(list(known), 'or')}.")
