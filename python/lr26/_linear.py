"""Tells by its numbers whether a computed array is linear in one of ours, and so has the same unit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import InputError, warn
from ._known import Factor, is_known

if TYPE_CHECKING:
    import xarray as xr

ROUND_OFF = 1e-12
# A factor that a user has typed has no more digits than this. One that comes from a field has sixteen.
TYPED_DIGITS = 6
# Another way to interpolate stays within this share of the linear one, and this share of the field's largest value.
INTERPOLATION = (0.2, 1e-4)


def is_typed(factor: float) -> bool:
    return any(abs(float(f"{own:.{TYPED_DIGITS}g}") / own - 1) < ROUND_OFF for own in (factor, 1 / factor))


def is_multiple(numbers: Any, original: Any) -> bool:  # noqa: ANN401 - arrays of NumPy, real or complex
    """Whether they are the original, or a typed number times it. A single round value must not be its own factor."""
    import numpy as np

    is_there = ~np.isnan(numbers)
    numbers, original = numbers[is_there], original[is_there]
    if not original.any():
        return not numbers.any()
    place = np.argmax(abs(original))
    factor, size = (numbers[place] / original[place]).real, abs(original[place])
    if not factor or not np.isfinite(factor) or not is_typed(factor):
        return False
    is_power = any(np.allclose(numbers, original**power, ROUND_OFF, 0) for power in (-1, 0, 0.5, 2, 3))
    return not is_power and np.allclose(numbers, factor * original, 0, ROUND_OFF * abs(factor) * size)


def spread_like(part: Any, array: xr.DataArray) -> Any:  # noqa: ANN401 - xarray does not type this method
    """The numbers of a part, one for each of the array's."""
    return part.variable.set_dims(dict(array.sizes)).values.ravel()


def parts(field: xr.DataArray, lost: list[str]) -> Iterator[xr.DataArray]:
    """The field, its parts and its modulus. Over the axes that are `lost`, their means and extremes."""
    for part in (field, field.real, field.imag, abs(field), field.conj()):
        yield from (part.mean(lost), part.real.max(lost), part.real.min(lost), part.sum(lost)) if lost else [part]


def follows_its_field(array: xr.DataArray) -> bool:
    """Whether it is a multiple or an interpolation of the field whose attributes it has, at its own coordinates."""
    import numpy as np
    import xarray as xr

    factor = array.attrs.get("si_factor")
    if not isinstance(factor, Factor) or array.dtype.kind not in "fc":
        return False
    field = factor.field()
    relative, absolute = INTERPOLATION[0], INTERPOLATION[1] * abs(field).max().item()
    kept = [name for name in factor.axes if name in array.coords]
    places = {name: xr.DataArray(array[name].variable.to_base_variable()) for name in kept}
    between = {name: own for name, own in places.items() if not np.isin(own, field[name]).all()}
    field = field.sel({name: own for name, own in places.items() if name not in between})
    field = field.interp(between) if between else field
    for part in parts(field, [name for name in factor.axes if name not in places]):
        if not set(part.dims) <= set(array.dims):
            continue
        numbers, original = array.values.ravel(), spread_like(part, array)
        with np.errstate(all="ignore"):
            is_near = bool(between) and np.allclose(numbers, original, relative, absolute, equal_nan=True)
            if is_near or is_multiple(numbers, original):
                return True
    return False


def own_coordinate(value: object) -> xr.DataArray | None:
    """The coordinate that an array was computed from. xarray leaves it that name, and keeps it beside the numbers."""
    array: Any = value
    is_array = hasattr(array, "coords") and not hasattr(array, "data_vars")
    return array[array.name] if is_array and array.name in array.coords and not is_known(array.variable) else None


def is_multiple_of_coordinate(array: xr.DataArray, coordinate: xr.DataArray) -> bool:
    import numpy as np

    original = spread_like(coordinate, array)
    with np.errstate(all="ignore"):
        return np.array_equal(array.values.ravel(), original) or is_multiple(array.values.ravel(), original)


def unit_of_coordinate(value: Any) -> str | None:  # noqa: ANN401 - a number or an array of any kind
    """The SI unit of what was computed from a coordinate in SI, which xarray may have dropped or wrongly kept."""
    coordinate = own_coordinate(value)
    if coordinate is None or "units" not in coordinate.attrs or "si_factor" in coordinate.attrs:
        return None
    unit = str(coordinate.attrs["units"])
    if "units" in value.attrs or is_multiple_of_coordinate(value, coordinate):
        return str(value.attrs.get("units", unit))
    raise InputError(
        f"this array was computed from `{value.name}` in {unit}, and xarray has dropped its unit\n"
        f"help: give it one, as in .assign_attrs(units='{unit}'), or write it as text, as in '2 {unit}'"
    )


def is_doubtful(value: Any) -> bool:  # noqa: ANN401 - a number or an array of any kind
    """Whether it has an array of xarray that may have lost its unit, or kept that of an array it was computed from."""
    if isinstance(value, list | tuple):
        return any(map(is_doubtful, value))
    array: Any = getattr(value, "variable", value)
    if not hasattr(array, "encoding") or not hasattr(array, "dims") or hasattr(array, "data_vars"):
        return False
    # A quantity follows its own unit. Whatever is computed from fields in the paper's units is in those too.
    if array.dtype.kind not in "ifc" or hasattr(array.data, "units") or "si_factor" in array.attrs:
        return False
    is_labelled_by_user = "units" in array.attrs and "description" not in array.attrs
    coordinate = own_coordinate(value)
    if coordinate is not None and coordinate.attrs:
        is_bare = "units" not in coordinate.attrs or "si_factor" in coordinate.attrs
        return not (is_bare or is_labelled_by_user or is_multiple_of_coordinate(value, coordinate))
    return not is_labelled_by_user and not is_known(array)


def warn_of_doubtful_units(case: _core.Case, values: Iterable[tuple[Any, Any]]) -> None:
    """Only a case with `[gas]` can take a number in two ways."""
    for name, value in values:
        if is_doubtful(value) and "[gas]" in case.text():
            attributes: Mapping[str, Any] = getattr(value, "attrs", {})
            taken = f"is taken in {attributes['units']}" if "units" in attributes else "may have lost a unit"
            text = (
                f"`{name}` {taken}: xarray does not follow units through arithmetic, and a number without one is in "
                "the paper's\nhelp: give a plain number with `.values`, or text with its unit, as in '2 mm/s'"
            )
            warn([("doubtful_unit", text)])
