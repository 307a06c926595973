"""Solutions and stored files."""

from __future__ import annotations

import contextlib
import html
import math
import os
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._case import Case, CaseLike, Keys, core_case
from ._errors import Error, warn
from ._estimate import Estimate
from ._probe import Probe
from ._values import Figure, dataset

if TYPE_CHECKING:
    import xarray as xr
    from numpy.typing import ArrayLike

# A pickle of a solution with more unknowns than this carries its fields. A smaller one is quicker to solve again.
COSTLY = 10_000
# A table shows no more digits than the command's summary, and enough to tell a size.
MOST_DIGITS, FEWEST_DIGITS = 12, 2
# A value in SI rests on the data of a gas, which have fewer digits still.
SI_DIGITS = 6


def _digits(result: Estimate) -> int:
    """Up to the first that the error leaves in doubt."""
    ratio = abs(result.value) / result.error if result.error else math.inf
    if not ratio > 1:
        return FEWEST_DIGITS
    return math.ceil(min(MOST_DIGITS, math.log10(ratio) + 1))


def _table(results: Mapping[str, Estimate]) -> str:
    """The results that are not zero, each to the digits that its error leaves."""
    rows = ""
    for name, result in results.items():
        if result.value != 0:
            digits = _digits(result)
            in_si = "" if result.si is None else f"{result.si.value:.{min(digits, SI_DIGITS)}g} {result.si.unit}"
            cells = (name, f"{result.value:.{digits}g}", f"{result.error:.1e}", in_si)
            rows += "<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in cells) + "</tr>"
    last = "SI" if any(result.si is not None for result in results.values()) else ""
    return f"<table><tr><th>result</th><th>value</th><th>error</th><th>{last}</th></tr>{rows}</table>"


class _Shown:
    """What a solution and a stored file share."""

    case: Case
    results: dict[str, Estimate]
    warnings: list[str]
    warning_names: list[str]
    figure: Figure

    def _title(self) -> str:
        return str(self.case.get("title") or self.case.get("geometry.kind"))

    def _repr_html_(self) -> str:
        notes = "".join(f"<p><b>warning:</b> {html.escape(text)}</p>" for text in self.warnings)
        table = _table(self.results) if self.results else ""
        return f"<div><h4>{html.escape(self._title())}</h4>{table}{notes}{self.figure._repr_html_()}</div>"


class Solution(_Shown):
    """The fields and results of a case. `str` gives the summary that `lr26 run` prints.

    A pickle holds the results, the case and any arrays that have been read, and the `fields` of a costly solution. For
    anything else, such as `at` or `save`, the copy solves its case again, once, to the same numbers.
    """

    def __init__(self, given: Case, measured: bool = False) -> None:
        core = given._core.solve(measured)
        self._given = given
        self._solved = core
        self.warnings = [text for _, text in core.warnings()]
        """What to know before quoting this solution."""
        self.warning_names = [name for name, _ in core.warnings()]
        """The name of each of those, such as `out_of_range`."""
        self.tolerance_met = core.tolerance_met()
        """Whether every result and profile meets the tolerance."""
        self.model = core.model()
        """The model that was solved. For `auto` it is `r26` or `kinetic`."""
        self.out_of_range = core.out_of_range()
        """Whether a moment system is out of its range, or is one that `auto` had to keep."""
        self.knudsen = core.knudsen()
        """The Knudsen number, in whichever convention the case gave it."""
        self.unknowns = core.unknowns()
        """The size of the linear systems."""

    def __getstate__(self) -> dict[str, Any]:
        state = vars(self) | {name: getattr(self, name) for name in ("results", "case", "_text")}
        # Fields past the limit on sizes cannot be had at all.
        with contextlib.suppress(Error):
            state |= {"fields": self.fields} if self.unknowns > COSTLY else {}
        return {name: value for name, value in state.items() if name != "_solved"}

    @cached_property
    def _solved(self) -> _core.Solution:
        """Only a copy from a pickle comes here."""
        again = Solution(self._given)
        if again.results != self.results:
            text = "this solution was pickled by another release or machine, and its fields come from a new solve"
            warn([("solved_again", text)])
        return again._solved

    @cached_property
    def _text(self) -> str:
        return self._solved.text()

    @cached_property
    def results(self) -> dict[str, Estimate]:  # type: ignore[override]
        """Every result by name, such as `mass_flow` or `inner.heat_flux`."""
        is_complex = self._solved.is_complex()
        return {
            name: Estimate._of(complex(real, imaginary) if is_complex else real, error, unit)
            for name, (real, imaginary, error), unit in self._solved.results()
        }

    @cached_property
    def fields(self) -> xr.Dataset:
        """Every field with its error, as the root of the HDF5 file holds them."""
        return dataset(self._solved.groups(False)[""])

    @cached_property
    def groups(self) -> dict[str, xr.Dataset]:
        """The other groups of the HDF5 file, such as `plane`, `modes` and `history`."""
        return {name: dataset(group) for name, group in self._solved.groups(True).items() if name}

    @cached_property
    def case(self) -> Case:  # type: ignore[override]
        """The case as it was solved, with its defaults written out."""
        return Case._of(self._solved.case())

    @cached_property
    def figure(self) -> Figure:  # type: ignore[override]
        """The picture that `save` draws."""
        return Figure(self._solved.figure())

    def at(self, **coordinates: ArrayLike) -> Probe:
        """The fields at points such as `r=radii, theta=0.8`.

        Arrays broadcast, a coordinate that is left out is 0, and with `[gas]` a length may be text such as `"3 um"`,
        or a quantity of pint, unyt or astropy.
        """
        return Probe(self, coordinates)

    def si_unit(self, name: str) -> tuple[float, str] | None:
        """The SI value and the symbol of the unit of a result, a field or a length, if the case has `[gas]`."""
        return self._solved.si_unit(name)

    def save(self, *paths: str | os.PathLike[str]) -> None:
        """Writes files in the formats that their endings name: h5, csv, json, svg, png, pdf, xdmf or mtx."""
        self._solved.save(paths)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        verdict = "" if self.tolerance_met else ", tolerance not met"
        return f"<lr26.Solution {self._title()[:60]!r}: {self.case['model']}, Kn = {self.knudsen:.4g}{verdict}>"


class Stored(_Shown):
    """The HDF5 file of a solution or a sweep, read back. `solve(stored.case)` runs it again."""

    def __init__(self, core: _core.Stored) -> None:
        self._core = core
        self.case = Case._of(core.case())
        """The case as it was solved."""
        self.groups = {name: dataset(group) for name, group in core.groups().items()}
        """The groups below the root, such as `plane`, `modes` and `history`."""
        self.fields = self.groups.pop("")
        """The root: the fields of a solution, or the table of a sweep."""
        self.warnings = str(self.fields.attrs.get("warnings", "")).splitlines()
        self.warning_names = str(self.fields.attrs.get("warning_names", "")).splitlines()
        """The name of each warning. A file of release 0.3 or earlier has none."""
        is_sweep = self.fields.attrs["content"] == "sweep"
        self.tolerance_met = bool(
            (self.fields["status"] == 0).all() if is_sweep else self.fields.attrs["tolerance_met"]
        )
        self.results = {}
        """The results of a solution; a sweep has its own in `fields`."""
        for name, array in self.groups.get("results", {}).items():
            # A number that a user has added has no error.
            if "error" in array.attrs:
                unit = (array.si_factor, array.si_unit) if "si_factor" in array.attrs else None
                self.results[str(name)] = Estimate._of(array.item(), array.error, unit)

    @cached_property
    def figure(self) -> Figure:  # type: ignore[override]
        """The picture that saving the solution or the sweep would have drawn."""
        return Figure(self._core.figure())

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_core"} | {"figure": self.figure}

    def __repr__(self) -> str:
        return f"<lr26.Stored {self.fields.attrs['content']} {self._title()[:60]!r}>"


def solve(case: CaseLike, keys: Keys | None = None, *, measured: bool = False, **keywords: object) -> Solution:
    """Solves a case. A missed tolerance is no error: it gives a `SolverWarning`, and `tolerance_met` is false.

    With `measured`, a moment system's own error is measured against a coarse kinetic solve, as `lr26 run` does.
    Without it, the warning of a model that is out of its range gives a likely error.

    Raises `InputError` for bad input, and `NoSolutionError` for a problem without a solution.
    """
    solution = Solution(Case._of(core_case(case, keys, keywords)), measured)
    warn(zip(solution.warning_names, solution.warnings, strict=True))
    return solution


def load(path: str | os.PathLike[str]) -> Stored:
    """Reads an HDF5 file that this or an earlier release wrote."""
    return Stored(_core.Stored.open(path))
