"""Pictures, and the labelled arrays of a file."""

from __future__ import annotations

import base64
import os
from pathlib import Path
from typing import TYPE_CHECKING

from . import _core
from ._errors import FileError
from ._known import vouched_for

if TYPE_CHECKING:
    import xarray as xr

ENDINGS = (".svg", ".png", ".pdf")


class _Drawn:
    """Stands for a compiled figure that has been pickled, by holding its files."""

    def __init__(self, core: _core.Figure) -> None:
        self.files = {ending: core.file(f"figure{ending}") for ending in ENDINGS}

    def file(self, path: str | os.PathLike[str]) -> bytes:
        ending = Path(path).suffix.lower()
        if ending not in self.files:
            raise FileError(f"cannot write {path}: its ending names no format\nhelp: end it in {', '.join(ENDINGS)}")
        return self.files[ending]

    def save(self, path: str | os.PathLike[str]) -> None:
        content, target = self.file(path), Path(path).resolve()
        temporary = target.with_name(f".lr26-{os.urandom(6).hex()}.part")
        try:
            temporary.write_bytes(content)
            temporary.replace(target)
        except OSError as cause:
            temporary.unlink(missing_ok=True)
            raise FileError(f"cannot write {path}: {cause.strerror}\nhelp: choose a folder that is writable") from None


class Figure:
    """A picture. A notebook shows it."""

    def __init__(self, core: _core.Figure | _Drawn) -> None:
        self._core = core

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes an `.svg`, a `.png` or a `.pdf` file."""
        self._core.save(path)

    def _repr_svg_(self) -> str:
        return self._core.file("figure.svg").decode()

    def _repr_html_(self) -> str:
        data = base64.b64encode(self._repr_svg_().encode()).decode()
        return f'<img alt="figure" style="max-width: 100%" src="data:image/svg+xml;base64,{data}"/>'

    def __reduce__(self) -> tuple[type[Figure], tuple[_Drawn]]:
        return Figure, (self._core if isinstance(self._core, _Drawn) else _Drawn(self._core),)

    def __repr__(self) -> str:
        return "<lr26.Figure>"


def dataset(group: _core._Group) -> xr.Dataset:
    """One group of a file. xarray is slow to import, so that waits until here."""
    import numpy as np
    import xarray as xr

    attributes, arrays = group
    # An axis that differs from the root's has a dimension of its own, so that the groups make a tree.
    dimensions = {name: str(own["dimension"]) for name, *_, own in arrays if "dimension" in own}
    variables = {}
    for name, axes, kind, cells, own in arrays:
        values = np.array(cells, dtype=object) if isinstance(cells, list) else np.frombuffer(cells, dtype=kind)
        # xarray keeps track of the coordinates itself, and writes this attribute anew.
        own.pop("coordinates", None)
        along = [dimensions.get(axis, axis) for axis, _ in axes]
        variables[name] = (along, values.reshape([length for _, length in axes]), own)
    variables |= {dimension: variables[name] for name, dimension in dimensions.items()}
    return vouched_for(xr.Dataset(variables, attrs=attributes).set_coords(dimensions))
