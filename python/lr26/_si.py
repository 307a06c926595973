"""Fields and sweeps in plain SI."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, TypeVar

from ._errors import InputError
from ._known import Factor, is_known, record
from ._linear import follows_its_field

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
    record(array)
    return array


def scaled(name: Hashable, array: xr.Variable) -> xr.Variable:
    """An array of a solution, which carries its factor."""
    attributes = dict(array.attrs)
    factor, unit = float(attributes.pop("si_factor")), attributes.pop("si_unit")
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


def computed(name: Hashable) -> InputError:
    subject = "this array" if name is None else f"`{name}`"
    return InputError(
        f"the unit of {subject} is not known, since its numbers are not as lr26 gave them\n"
        "help: convert first and compute afterwards, as in in_si(fields)['T'] ** 2 or in_si(fields).differentiate('y')"
    )


def without_gas() -> InputError:
    return InputError("these arrays have no SI values\nhelp: give the case [gas] in place of a Knudsen number")


def without_factor(subject: str) -> InputError:
    return InputError(
        f"{subject} carries no factor to SI\n"
        "help: convert the whole table of a sweep, or the whole group, and then choose, as in in_si(table)['drag']"
    )


def with_new_axes(data: xr.Dataset) -> xr.Dataset:
    """An interpolation gives new values to an axis. They have the old unit, if a field has its own values there."""
    data = data.copy()
    new = [name for name in data.coords if not is_known(data.variables[name])]
    for array in data.values():
        factor = array.attrs.get("si_factor")
        axes = {name: factor.axes[name][1] for name in new if isinstance(factor, Factor) and name in factor.axes}
        if axes and follows_its_field(array):
            for name, attributes in axes.items():
                data.variables[name].attrs = attributes
                record(data.variables[name])
                new.remove(name)
    return data


def has_its_unit(data: xr.Dataset, name: Hashable) -> bool:
    """A result of a sweep remembers nothing, so one that is computed must have been interpolated to new keys."""
    array = data[name]
    if is_known(array.variable) or (name in data.data_vars and follows_its_field(array)):
        return True
    is_of_sweep = data.attrs.get("content") == "sweep" and name in data.data_vars
    return is_of_sweep and any(own.dtype.kind == "f" and not is_known(own.variable) for own in array.coords.values())


def of_array(array: xr.DataArray) -> xr.DataArray:
    if not is_known(array.variable) and not follows_its_field(array):
        raise computed(array.name)
    if "si_factor" in array.attrs:
        return in_si(array.to_dataset(name="values"))["values"].rename(array.name)
    if "units" in array.attrs:
        unit = array.attrs["units"] or "1"
        raise InputError(f"`{array.name}` is already in the unit {unit}, and carries no factor\nhelp: use it as it is")
    # A field or a result of a solution has this attribute, and a result of a sweep has not.
    raise without_gas() if "error" in array.attrs else without_factor(f"`{array.name}`")


def in_si(data: Labelled) -> Labelled:
    """The fields of a solution, one of its groups, or the table of a sweep, in plain SI. The case needs `[gas]`.

    Values, coordinates and errors are converted, and each has `units` that pint and the CF conventions take. `T`, `p`
    and `rho` are still deviations from the gas's own, which is their attribute `reference`. A key that was varied in
    bare numbers stays as it was given, and has no `units`.

    A field's selections, interpolations, parts, multiples and means are converted too. A product, a power, a derivative
    or anything else that may have another unit raises `InputError`: convert first, and compute afterwards.
    """
    import xarray as xr

    if isinstance(data, xr.DataArray):
        return of_array(data)
    if not isinstance(data, xr.Dataset):
        raise InputError(f"{data!r} is no Dataset\nhelp: give a solution's `fields`, or the table of a sweep")
    if data.attrs.get(SYSTEM) == "SI":
        return data
    data = with_new_axes(data)
    fields: list[Hashable] = [name for name, array in data.variables.items() if "si_factor" in array.attrs]
    results: list[str] = [str(name) for name in data.data_vars if f"{name}_si" in data]
    needed = [*fields, *(name + suffix for name in results for suffix in ("", "_si", "_error"))]
    if not data.data_vars.keys() & needed:
        # Nothing would be left. xarray may have taken the attributes from what it computed.
        needed += [name for name, array in data.items() if array.dtype.kind in "fc"]
    for name in needed:
        if name in data.variables and not has_its_unit(data, name):
            raise computed(name)

    arrays = {name: scaled(name, data.variables[name]) for name in fields}
    for name in results:
        arrays |= of_sweep(data, name)
    if not arrays:
        raise without_factor("this dataset") if "[gas]" in data.attrs.get("case", "") else without_gas()
    for name in data.variables.keys() & ANGLES:
        # A function of an angle, such as `degrees`, has no description.
        if "description" in data[name].attrs:
            arrays[name] = labelled(name, data.variables[name].to_base_variable(), dict(data[name].attrs), "rad")

    # What has no one unit is left out, such as the `error` of a history, which is that of any field.
    left_out = [name for name, array in data.items() if array.dtype.kind in "fc" and name not in arrays]
    kept = {name: arrays.get(name, array) for name, array in data.variables.items() if name not in left_out}
    coordinates = {name: kept.pop(name) for name in data.coords}
    return xr.Dataset(kept, coordinates, data.attrs | {SYSTEM: "SI"})
