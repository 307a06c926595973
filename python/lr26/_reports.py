"""What the studies give."""

from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import InputError
from ._estimate import Estimate, number
from ._symbolic import System, systems
from ._values import Figure

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Report:
    """A study's report. It shows as the command prints it, and `report[key]` reads the command's JSON."""

    def __init__(self, core: _core.Report) -> None:
        self._text, self._latex, self._markdown = core.text, core.latex or "", core.markdown or ""
        self.data: dict[str, Any] = json.loads(core.json)
        """What the command prints with `--json`."""
        figure = core.figure()
        self.figure: Figure | None = Figure(figure) if figure else None
        """The picture that the command draws with `-o`, if it draws one."""

    def __getitem__(self, key: str) -> Any:  # noqa: ANN401 - JSON
        return self.data[key]

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        return f"<div><pre>{html.escape(repr(self))}</pre>{self.figure._repr_html_() if self.figure else ''}</div>"


class Verification(Report):
    """What `verify` found. It is true if everything agrees."""

    @property
    def verdict(self) -> str:
        """The worst verdict: `agrees`, `the grid cannot tell` or `disagrees`."""
        return str(self.data["verdict"])

    @property
    def agrees(self) -> bool:
        """Whether every difference is within the tolerance, with the solver's own error added."""
        return self.verdict == "agrees"

    @property
    def comparisons(self) -> dict[str, dict[str, Any]]:
        """For each name its `verdict`, its `largest_difference`, the point that this is `at`, and any `hint`."""
        return {comparison["name"]: comparison for comparison in self.data["comparisons"]}

    @property
    def hints(self) -> dict[str, str]:
        """The likely mistake in each claim that has one."""
        return {name: comparison["hint"] for name, comparison in self.comparisons.items() if comparison["hint"]}

    def __bool__(self) -> bool:
        return self.agrees


class Comparison(Report):
    """Several models on one case."""

    @property
    def reference(self) -> str:
        """The model from which the differences are taken."""
        return str(self.data["reference"])

    @property
    def results(self) -> dict[str, dict[str, Estimate]]:
        """For each model, its results by name."""
        return {
            model: {name: Estimate._of_json(entry) for name, entry in own["results"].items()}
            for model, own in self.data["models"].items()
        }

    @property
    def differences(self) -> dict[str, dict[str, float | None]]:
        """For each model, the relative difference of its results from the reference's; `None` where that is zero."""
        return {model: own["relative_differences"] for model, own in self.data["models"].items()}


class Convergence(Report):
    """Results on a sequence of grids."""

    def values(self, name: str) -> list[Estimate]:
        """One result on each grid."""
        return [Estimate._of_json(level["results"][name]) for level in self.data["levels"]]

    def orders(self, name: str) -> list[float | None]:
        """Its observed order on each grid; `None` on the first, and once the error is round-off."""
        return [level["results"][name]["order"] for level in self.data["levels"]]


class Onsager(Report):
    """The matrix `L` of the fluxes `J = L X` that unit drives `X` give."""

    @property
    def drives(self) -> list[str]:
        """The key of each drive, in the order of the rows and the columns."""
        return list(self.data["drives"])

    @property
    def matrix(self) -> NDArray[Any]:
        """`L`, by flux and drive."""
        import numpy as np

        return np.array([[number(entry) for entry in row] for row in self.data["matrix"]])

    @property
    def asymmetry(self) -> float:
        """The largest departure from the symmetry of Onsager and Casimir, over the largest entry."""
        return float(self.data["asymmetry"])

    @property
    def smallest_eigenvalue(self) -> Estimate:
        """That of the symmetric part. The second law forbids a negative one."""
        return Estimate._of_json(self.data["smallest_eigenvalue"])


class Slip(Report):
    """The slip and jump coefficients of a model and a wall."""

    @property
    def results(self) -> dict[str, Estimate]:
        """`viscous_slip`, `thermal_creep`, `temperature_jump`, `evaporation_pressure`, `evaporation_temperature`."""
        return {name: Estimate._of_json(entry) for name, entry in self.data["results"].items()}


class Explanation(Report):
    """The equations of a case, as they are solved."""

    @property
    def latex(self) -> str:
        """The same as LaTeX, for a document that uses `amsmath` and `amssymb`."""
        return self._latex

    def sympy(self) -> list[System]:
        """The equations and wall conditions as SymPy objects: one `System` for each driven harmonic and sector."""
        if not self.data["modes"]:
            raise InputError("this case has no equations to write out\nhelp: drive the gas, and use a moment system")
        return list(systems(self.data))
