"""Sweeps, and their progress."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _core
from ._case import CaseLike, Keys, core_case, flattened, setting
from ._errors import FileError, warn
from ._units import measured, with_unit
from ._values import dataset

if TYPE_CHECKING:
    import xarray as xr

# A sweep that is done within this many seconds shows nothing, and a longer one is redrawn this often.
PATIENCE = 1.0
REDRAW = 0.5


def variations(vary: Mapping[str, Any] | None) -> list[_core._Varied]:
    """Each key with a list of its values, or with the text that `--vary` takes."""
    varied: list[_core._Varied] = []
    for key, values in flattened({} if vary is None else vary):
        if isinstance(values, str):
            varied.append((key, values))
        else:
            numbers, symbol = measured(values)
            values = with_unit(numbers, symbol) if symbol else numbers
            is_many = isinstance(values, Iterable) and not isinstance(values, str) and getattr(values, "ndim", 1) > 0
            varied.append((key, [setting(key, value) for value in (values if is_many else [values])]))
    return varied


class Progress:
    """One line on standard error, which a terminal or a notebook redraws."""

    def __init__(self, is_shown: bool) -> None:
        self.start = time.monotonic()
        self.due = PATIENCE if is_shown else float("inf")
        self.width = 0

    def __call__(self, done: int, total: int) -> None:
        elapsed = time.monotonic() - self.start
        if elapsed >= self.due:
            left = f", {elapsed * (total - done) / done:.0f} s left" if done else ""
            self.draw(f"{done}/{total} points in {elapsed:.0f} s{left}")
            self.due = elapsed + REDRAW

    def draw(self, line: str) -> None:
        print(f"\r{line:<{self.width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self.width = len(line)

    def clear(self) -> None:
        if self.width:
            self.draw("")


def sweep(
    case: CaseLike,
    vary: Mapping[str, Any],
    keys: Keys | None = None,
    *,
    save: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] = (),
    progress: bool = True,
    **keywords: object,
) -> xr.Dataset:
    """Solves a case for every combination of the values in `vary`, on all cores.

    Each key of `vary` has a list or an array of values, or text such as `"0.01:10:40:log"`, and becomes a dimension. A
    point that fails holds NaN, with its `status` and `reason`. `save` names files to write: h5, csv, json, svg, png
    or pdf.

    Ctrl-C stops the sweep. The files are still written, and the `KeyboardInterrupt` has the table as its `partial`. So
    has the `FileError` of a file that fails to be written.
    """
    paths = [save] if isinstance(save, str | os.PathLike) else list(save)
    shown = Progress(progress)
    try:
        core = core_case(case, keys, keywords, vary)
        groups, warnings, raised = _core.sweep(core, variations(vary), paths, shown)
    finally:
        shown.clear()
    table = dataset(groups[""])
    for exception in raised:
        vars(exception)["partial"] = table
        if isinstance(exception, FileError):
            exception.args = (f"{exception}. The table is kept as this exception's `partial`",)
    if raised:
        raise raised[0] from (raised[1] if len(raised) > 1 else None)
    warn(warnings)
    return table
