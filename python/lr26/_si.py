"""Fields and sweeps in plain SI."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, TypeVar

from ._errors import InputError

if TYPE_CHECKING:
    import xarray as xr

Labelled = TypeVar("Labelled", "xr.Dataset", "xr.DataArray")
ANGLES = ("theta", "phi", "plane_theta", "plane_phi")
# The attribute that marks a dataset as converted.
SYSTEM = "unit_system"


def labelled(name: Hashable, array: xr.Variable, attributes: dict[Hashable, Any], unit: str) -> xr.Variable:
    """The CF conventions write a pure number's unit as 1, and ask whether a temperature is a difference."""
    array.attrs = attributes | {"units": unit or "1"}
    if "description" in attributes:
        array.attrs["description"] = attributes["description"].partition(", in units of")[0]
        array.attrs["long_name"] = array.attrs["description"]
    if unit == "K":
        # Only the field of a duct with ends has this name, and is a whole value.
        array.attrs["units_metadata"] = "temperature: on_scale" if name == "temperature" else "temperature: difference"
    return array


def scaled(name: Hashable, array: xr.Variable) -> xr.Variable:
    """An array of a solution, which carries its factor."""
    attributes = dict(array.attrs)
    factor, unit = attributes.pop("si_factor"), attributes.pop("si_unit")
    if "error" in attributes:
        attributes["error"] = factor * attributes["error"]
    if "si_reference" in attributes:
        attributes["reference"] = attributes.pop("si_reference")
    return labelled(name, factor * array.to_base_variable(), attributes, unit)


def of_sweep(table: xr.Dataset, name: str) -> dict[Hashable, xr.Variable]:
    """A result and its error. The factor may differ from point to point, and is that of the two values."""
    import numpy as np

    bare, in_si = table.variables[name], table.variables[f"{name}_si"]
    unit = in_si.attrs.get("units", "")
    arrays: dict[Hashable, xr.Variable] = {name: labelled(name, in_si.copy(), dict(in_si.attrs), unit)}
    error = table.variables.get(f"{name}_error")
    if error is not None:
        # Where the value is exactly 0 the factor is unknown, but the error is then 0 too.
        with np.errstate(invalid="ignore"):
            errors = np.where(error.values == 0, 0.0, error.values * abs(in_si.values) / abs(bare.values))
        arrays[f"{name}_error"] = labelled(f"{name}_error", error.copy(data=errors), dict(error.attrs), unit)
    return arrays


def in_si(data: Labelled) -> Labelled:
    """The fields of a solution, one of its groups, or the table of a sweep, in plain SI. The case needs `[gas]`.

    Values, coordinates and errors are converted, and each has `units` that pint and the CF conventions take. `T`, `p`
    and `rho` are still deviations from the gas's own, which is their attribute `reference`. A key that was varied in
    bare numbers stays as it was given, and has no `units`.
    """
    import xarray as xr

    if isinstance(data, xr.DataArray):
        return in_si(data.to_dataset(name="values"))["values"].rename(data.name)
    if not isinstance(data, xr.Dataset):
        raise InputError(f"{data!r} is no Dataset\nhelp: give a solution's `fields`, or the table of a sweep")
    if data.attrs.get(SYSTEM) == "SI":
        return data
    arrays = {name: scaled(name, array) for name, array in data.variables.items() if "si_factor" in array.attrs}
    copies = [f"{name}_si" for name in data.data_vars if f"{name}_si" in data]
    for copy in copies:
        arrays |= of_sweep(data, copy.removesuffix("_si"))
    if not arrays:
        raise InputError("these arrays have no SI values\nhelp: give the case [gas] in place of a Knudsen number")
    for name in data.variables.keys() & ANGLES:
        arrays[name] = labelled(name, data.variables[name].to_base_variable(), dict(data[name].attrs), "rad")

    # What has no one unit is left out, such as the `error` of a history, which is that of any field.
    left_out = [name for name, array in data.items() if array.dtype.kind in "fc" and name not in arrays]
    kept = {name: arrays.get(name, array) for name, array in data.variables.items() if name not in left_out}
    coordinates = {name: kept.pop(name) for name in data.coords}
    return xr.Dataset(kept, coordinates, data.attrs | {SYSTEM: "SI"})
