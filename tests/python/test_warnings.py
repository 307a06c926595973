"""Warnings by their names, and the measured one."""

import lr26
import pytest


def test_a_warning_has_its_name(tmp_path):
    with pytest.warns(lr26.SolverWarning) as caught:
        solution = lr26.solve("sphere-drag", knudsen=10)
    assert [warning.message.name for warning in caught] == solution.warning_names == ["out_of_range"]
    solution.save(tmp_path / "a.h5")
    assert lr26.load(tmp_path / "a.h5").warning_names == ["out_of_range"]


def test_the_studies_name_their_warnings():
    with pytest.warns(lr26.SolverWarning) as caught:
        table = lr26.sweep("sphere-drag", {"knudsen": [0.01, 10]})
        form = lr26.derive("sphere-drag", knudsen=1)
    assert [warning.message.name for warning in caught] == ["out_of_range"] * 2
    assert list(table["warning_names"].values) == ["", "out_of_range"]
    assert form.warning_names == ["out_of_range"]


def test_the_measured_warning_gives_the_kinetic_value():
    with pytest.warns(lr26.SolverWarning, match="is likely"):
        lr26.solve("sphere-drag", knudsen=10)
    with pytest.warns(lr26.SolverWarning, match="where the kinetic model gives"):
        lr26.solve("sphere-drag", knudsen=10, measured=True)
