"""Values that carry a unit: our own arrays and estimates, and the quantities of pint, unyt and astropy.

Each of those packages converts its own quantities, so none is imported and none's spelling is parsed here.
"""

from __future__ import annotations

import datetime
import re
import sys
from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._estimate import Estimate
from ._linear import unit_of_coordinate

# The SI unit of everything that a key, a coordinate, a field or a result measures, as all three packages spell it.
PURE = "m/m"
SYMBOLS = (
    *(PURE, "m", "Pa", "K", "s", "m/s", "Pa*s", "kg/mol", "Da", "kg/m**3", "m**-1", "m**-3", "K/m", "Pa/m", "m/s**2"),
    *("m**2/s", "J/kg", "J/mol", "W/m**2", "W/m**3", "W/(m*K)", "kg/(m**3*s)", "kg/(m**2*s)", "kg/(m*s)", "kg/s"),
    *("N", "N/m", "N*m", "W", "W/m", "W*m", "m**3/s", "m**4/s", "mol/s", "mol/(m*s)", "mol*m/s", "Pa*m**2/s**2"),
    *("Pa*m**3/s**3", "W/K", "W/(m**2*K)", "J/K", "J/(m*K)", "J/(m**2*K)", "m**2", "m**3", "s**-1"),
)
# pint counts an angle as 1, and so would turn 1 Hz into 1 rad/s. So the unit's name decides what a rate is.
TURNING = re.compile("rad|deg|arc|rev|rpm|rps|turn|cycle")
HERTZ = re.compile("Hz|hertz")
# A temperature with a unit is a whole value.
DIFFERENCE = re.compile("delta|\N{GREEK CAPITAL LETTER DELTA}")
# The last digit of a double is the round-off of the conversion.
DIGITS = 15


def of_quantity(quantity: Any, unit: object) -> tuple[Any, str]:  # noqa: ANN401 - the packages share no type
    name = f"{unit:D}" if hasattr(quantity, "magnitude") and hasattr(unit, "_units") else str(unit)
    rates = ["rad", "rad/s"] if TURNING.search(name) else ["Hz"] if HERTZ.search(name) else []
    is_astropy = hasattr(unit, "physical_type")
    options = {"equivalencies": sys.modules["astropy.units"].temperature()} if is_astropy else {}
    for symbol in (*rates, *SYMBOLS):
        try:
            converted = quantity.to(symbol, **options)
        except Exception:  # Each package has its own.
            continue
        if symbol == "K" and DIFFERENCE.search(name):
            raise InputError(f"{name} is a difference of temperatures\nhelp: give the whole value, in K or degC")
        numbers = converted.magnitude if hasattr(converted, "magnitude") else converted.value
        return numbers, "" if symbol == PURE else symbol.replace("**", "^")
    raise InputError(f"nothing here is measured in {name}\nhelp: check the unit, or write it as text, as in '2.5 um'")


def measured(value: Any) -> tuple[Any, str]:  # noqa: ANN401 - a number or an array of any kind
    """A value's plain numbers and the symbol of their unit, which is empty if they have none."""
    if isinstance(value, Estimate):
        return value.value, value.unit
    if isinstance(value, datetime.timedelta):
        return value.total_seconds(), "s"
    if getattr(getattr(value, "dtype", None), "kind", None) == "m":
        import numpy as np

        return np.asarray(value) / np.timedelta64(1, "s"), "s"
    # xarray, pandas and astropy's tables may wrap a quantity.
    inner = value
    if hasattr(value, "dims"):
        inner = getattr(value, "data", value)
    elif hasattr(getattr(value, "dtype", None), "units"):
        inner = value.array.quantity
    elif getattr(value, "unit", None) is not None:
        inner = getattr(value, "quantity", value)
    unit = next((own for own in (getattr(inner, name, None) for name in ("unit", "units")) if own is not None), None)
    attributes = getattr(value, "attrs", None)
    if isinstance(attributes, Mapping) and unit is None:
        unit = unit_of_coordinate(value) or attributes.get("units")
    if unit is None:
        return value, ""
    if not isinstance(unit, str):
        return of_quantity(inner, unit)
    import numpy as np

    # Our fields are in the paper's units, as a bare number is. Their `units` only say what that is worth.
    is_bare = unit == "1" or hasattr(value, "si_factor") or "si_factor" in (attributes or {})
    return np.asarray(value), "" if is_bare else unit


def with_unit(numbers: Any, symbol: str) -> Any:  # noqa: ANN401 - a number, or lists of them
    """Each number as text with a unit. Infinity needs none."""
    numbers = numbers.tolist() if hasattr(numbers, "tolist") else numbers
    if isinstance(numbers, list):
        return [with_unit(number, symbol) for number in numbers]
    if not isinstance(numbers, int | float) or not abs(numbers) < float("inf"):
        return numbers
    return f"{numbers:.{DIGITS}g} {symbol}"
