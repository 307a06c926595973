"""Whether the attributes of an array still give the unit of its numbers.

xarray knows nothing of units. Since release 2025.11 it gives `T**2` the attributes of `T`, and before that it took them
from `2 * T` too. So an array of ours has a `Record` in its `encoding`, which xarray hands on to a selection and to
nothing that it computes. What is computed is judged by its numbers, in `_linear`.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import xarray as xr

# Our key in an `encoding`, and the one with which xarray marks an array that is as it was read.
RECORD = "lr26"
SOURCE = "source"


class Record:
    """The unit and the numbers of an array. They give away one that is then overwritten, or joined to another."""

    def __init__(self, array: xr.Variable) -> None:
        self.units = array.attrs.get("units")
        self.numbers = array.values.flatten()

    @cached_property
    def ordered(self) -> Any:  # noqa: ANN401 - real or complex
        import numpy as np

        return np.sort(self.numbers)

    def covers(self, array: xr.Variable) -> bool:
        """Whether the array has this unit, and none but these numbers and NaN."""
        import numpy as np

        if array.attrs.get("units") != self.units:
            return False
        numbers = array.values.ravel()
        if np.array_equal(numbers, self.numbers):
            return True
        numbers = numbers[~np.isnan(numbers)]
        return np.array_equal(self.ordered.take(self.ordered.searchsorted(numbers), mode="clip"), numbers)

    def __deepcopy__(self, _: object) -> Record:
        """It never changes."""
        return self


def record(array: xr.Variable) -> None:
    """Notes that the attributes of an array are true of its present numbers."""
    if array.dtype.kind in "ifc":
        array.encoding = array.encoding | {RECORD: Record(array)}


def is_known(array: xr.Variable) -> bool:
    """Whether an array is as lr26 or a file gave it, or comes from such arrays by steps that keep the unit."""
    if RECORD in array.encoding:
        return array.dtype.kind in "ifc" and bool(array.encoding[RECORD].covers(array))
    # The arrays of several files, stacked, have the attributes and the encoding of the first.
    is_stacked = array.ndim > len(array.encoding.get("original_shape", array.shape))
    return SOURCE in array.encoding and "description" in array.attrs and not is_stacked


class Factor(float):
    """The attribute `si_factor` of a field. It remembers that field, and so takes it wherever the attributes go."""

    record: Record
    # The values and the attributes of each axis.
    axes: dict[str, tuple[Any, dict[Any, Any]]]

    def field(self) -> xr.DataArray:
        import xarray as xr

        coordinates = [(name, *axis) for name, axis in self.axes.items()]
        return xr.DataArray(self.record.numbers.reshape([len(axis[1]) for axis in coordinates]), coordinates)

    def __deepcopy__(self, _: object) -> Factor:
        """It never changes."""
        return self


def vouched_for(data: xr.Dataset) -> xr.Dataset:
    """A dataset that lr26 has just made. Without `[gas]` it has no unit to lose, and is left as plain as a file's."""
    has_units = any("units" in array.attrs for array in data.variables.values())
    axes = {name: (own.values, dict(own.attrs)) for name, own in data.variables.items() if name in data.dims}
    for array in data.variables.values():
        if not has_units:
            array.encoding[SOURCE] = "lr26"
            continue
        record(array)
        if "si_factor" in array.attrs and RECORD in array.encoding and axes.keys() >= set(array.dims):
            array.attrs["si_factor"] = factor = Factor(array.attrs["si_factor"])
            factor.record, factor.axes = array.encoding[RECORD], {str(name): axes[name] for name in array.dims}
    return data
