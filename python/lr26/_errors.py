"""Exceptions and warnings. Their text is the command's."""

import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """Any failure that lr26 reports."""


class InputError(Error, ValueError):
    """Bad input: what the command answers with status 2."""


class FileError(InputError, OSError):
    """A file could not be read or written."""


class NoSolutionError(Error):
    """The problem has no solution, or its matrix is singular: what the command answers with status 3."""


class SolverWarning(UserWarning):
    """Something to know before quoting a number, such as a missed tolerance or a model out of its range."""

    name = ""
    """What it is about, such as `out_of_range`. A name stays when the words change."""


def warn(named: Iterable[tuple[str, str]]) -> None:
    """Issues warnings, each given as its name and its text, at the user's line.

    Python shows a text once for each line, so a line of ours would hide repeats.
    """
    level = 1
    while sys._getframe(level - 1).f_back and sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    for name, text in named:
        warning = SolverWarning(text)
        warning.name = name
        warnings.warn(warning, stacklevel=level)


for _public in (Error, InputError, FileError, NoSolutionError, SolverWarning):
    _public.__module__ = "lr26"
