"""The studies that take only a case."""

from __future__ import annotations

from collections.abc import Iterable

from . import _core
from ._case import CaseLike, Keys, core_case
from ._errors import InputError, warn
from ._reports import Comparison, Convergence, Explanation, Onsager, Slip


def compare(case: CaseLike, keys: Keys | None = None, *, models: Iterable[str] = (), **keywords: object) -> Comparison:
    """Sets models side by side: by default NSF, R13, R26 and R45, against the kinetic solution."""
    names = models.split(",") if isinstance(models, str) else list(models)
    report = _core.compare(core_case(case, keys, keywords), names)
    warn(report.warnings)
    return Comparison(report)


def converge(case: CaseLike, keys: Keys | None = None, *, levels: int | None = None, **keywords: object) -> Convergence:
    """Doubles the blocks of a fixed grid, and observes the order of convergence on `levels` grids (6 by default)."""
    if levels is not None and levels < 0:
        raise InputError(f"{levels} levels is out of range\nhelp: use 2 or more")
    return Convergence(_core.converge(core_case(case, keys, keywords), levels))


def onsager(case: CaseLike, keys: Keys | None = None, **keywords: object) -> Onsager:
    """The matrix of the fluxes that every uniform unit drive of the case's geometry gives."""
    report = _core.onsager(core_case(case, keys, keywords))
    warn(report.warnings)
    return Onsager(report)


def slip(case: CaseLike = "couette", keys: Keys | None = None, **keywords: object) -> Slip:
    """The coefficients of slip, creep, temperature jump and evaporation of the case's gas and first wall."""
    return Slip(_core.slip(core_case(case, keys, keywords)))


def explain(case: CaseLike, keys: Keys | None = None, **keywords: object) -> Explanation:
    """The equations and wall conditions of each driven mode, in the paper's variables."""
    return Explanation(_core.explain(core_case(case, keys, keywords)))
