"""Slow flows of rarefied gases: the linearised R26 equations, their relatives, and the Boltzmann equation.

    >>> import lr26
    >>> round(lr26.solve("droplet-in-stream", knudsen=0.36).results["drag_ratio"].value, 8)
    0.57750496

Wherever a function takes a `case`, that is a shipped name, a path, a dict shaped like a case file, or a `Case`. `keys`
is a dict of dotted paths, and top-level keys may be keywords. A key set to `None` is removed.
"""

import os as _os

from . import _core
from ._case import Case, cases
from ._core import VERSION as __version__
from ._derive import Derivation, derive
from ._errors import Error, FileError, InputError, NoSolutionError, SolverWarning
from ._estimate import Estimate
from ._probe import Probe
from ._reports import Comparison, Convergence, Explanation, Onsager, Report, Slip, Verification
from ._si import in_si
from ._solution import Solution, Stored, load, solve
from ._studies import compare, converge, explain, onsager, slip
from ._sweep import sweep
from ._symbolic import System
from ._values import Figure
from ._verify import verify

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(before=_core.before_fork, after_in_parent=_core.after_fork)

__all__ = [
    "Case",
    "Comparison",
    "Convergence",
    "Derivation",
    "Error",
    "Estimate",
    "Explanation",
    "Figure",
    "FileError",
    "InputError",
    "NoSolutionError",
    "Onsager",
    "Probe",
    "Report",
    "Slip",
    "Solution",
    "SolverWarning",
    "Stored",
    "System",
    "Verification",
    "__version__",
    "cases",
    "compare",
    "converge",
    "derive",
    "explain",
    "in_si",
    "load",
    "onsager",
    "slip",
    "solve",
    "sweep",
    "verify",
]
