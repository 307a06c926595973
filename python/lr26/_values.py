"""Numbers with their errors, pictures, and the labelled arrays of a file."""

from __future__ import annotations

import base64
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _core

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True)
class Estimate:
    """A computed number, with an estimate of its absolute discretisation error.

    `value` is complex if the case has a frequency. The error says nothing of the model's own. With `[gas]`, `si` is the
    same in SI units, and has their symbol as its `unit`.
    """

    value: Any
    error: float
    unit: str = ""
    si: Estimate | None = None

    @classmethod
    def _of(cls, value: complex, error: float, si_unit: tuple[float, str] | None = None) -> Estimate:
        return cls(value, error, si=si_unit and cls(si_unit[0] * value, si_unit[0] * error, si_unit[1]))

    @classmethod
    def _of_json(cls, entry: dict[str, Any]) -> Estimate:
        return cls(number(entry["value"]), entry["error"])

    def __float__(self) -> float:
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)

    def __repr__(self) -> str:
        return f"{self.value:.12g} ± {self.error:.1e} {self.unit}".rstrip()


def number(entry: float | list[float]) -> complex:
    """A number of the JSON reports, in which a complex one is a pair."""
    return complex(*entry) if isinstance(entry, list) else entry


class Figure:
    """A picture. A notebook shows it."""

    def __init__(self, core: _core.Figure) -> None:
        self._core = core

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes an `.svg` or a `.png` file."""
        self._core.save(path)

    def _repr_svg_(self) -> str:
        svg = self._core.svg()
        return svg[svg.index("<svg") :]

    def _repr_html_(self) -> str:
        data = base64.b64encode(self._core.svg().encode()).decode()
        return f'<img alt="figure" style="max-width: 100%" src="data:image/svg+xml;base64,{data}"/>'

    def __repr__(self) -> str:
        return "<lr26.Figure>"


def dataset(group: _core._Group) -> xr.Dataset:
    """One group of a file. xarray is slow to import, so that waits until here."""
    import numpy as np
    import xarray as xr

    attributes, arrays = group
    variables = {}
    for name, axes, kind, cells, own in arrays:
        values = np.array(cells, dtype=object) if isinstance(cells, list) else np.frombuffer(cells, dtype=kind)
        variables[name] = ([axis for axis, _ in axes], values.reshape([length for _, length in axes]), own)
    return xr.Dataset(variables, attrs=attributes)
