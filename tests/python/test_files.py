"""The files open in the tools that users read them with. `LR26` names the program."""

import json
import os
import subprocess
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse.linalg
import scipy.special
import xarray as xr
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader

ENGINES = ["h5netcdf", "netcdf4"]


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lr26(arguments):
    done = subprocess.run([os.environ["LR26"], *arguments.split(), "--json"], capture_output=True, check=False)
    return json.loads(done.stdout)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("case", "dimensions"),
    [
        ("poiseuille", ("y",)),
        ("sphere-drag", ("r", "theta")),
        ("start-up", ("y",)),
        ("striped-wire", ("r", "phi", "z")),
    ],
)
def test_xarray_finds_named_dimensions_in_every_group(case, dimensions, engine):
    lr26(f"run {case} -o a.h5")
    groups = xr.open_groups("a.h5", engine=engine)
    assert {"/", "/results", "/modes", "/plane"} <= set(groups)
    assert groups["/"]["T"].dims == dimensions
    for group in groups.values():
        assert all(name in group.coords for name in group.load().dims)
        assert all(variable.attrs["description"] for variable in group.data_vars.values())


def test_h5py_reads_the_results_and_a_case_that_runs_again():
    printed = lr26("run droplet-in-stream --set knudsen=0.36 -o a.h5")
    with h5py.File("a.h5") as file:
        assert file.attrs["format_version"] == 1
        assert [dimension[0].name for dimension in file["v_r"].dims] == ["/r", "/theta"]
        drag = file["results/drag_ratio"]
        assert {"value": drag[()], "error": drag.attrs["error"]} == printed["results"]["drag_ratio"]
        with open("again.toml", "w") as again:
            again.write(file.attrs["case"])
    assert lr26("run again.toml") == printed


def test_complex_values_are_complex():
    printed = lr26("run oscillating-plate --at y=0 -o a.h5")
    assert xr.open_dataset("a.h5", engine="h5netcdf")["v_x"][0] == pytest.approx(complex(*printed["probes"][0]["v_x"]))


def test_the_modes_sum_to_the_fields():
    lr26("run heated-shell -o a.h5")
    fields, modes = xr.open_dataset("a.h5"), xr.open_dataset("a.h5", group="modes")
    for name, order in [("T", 0), ("v_theta", 1), ("Phi_rrrr", 0)]:
        degrees = modes["order_theta"].values[:, None]
        norm = np.sqrt(np.maximum(degrees * (degrees + 1), 1)) ** order
        shapes = (-1) ** order * scipy.special.lpmv(order, degrees, np.cos(fields["theta"].values)) / norm
        np.testing.assert_allclose(modes[name].values.T @ shapes, fields[name], atol=1e-13)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_sweep_has_its_keys_as_dimensions(engine):
    lr26("sweep poiseuille --vary knudsen=0.01:10:4:log --vary model=r13,r26,r27 -o a.h5")
    sweep = xr.open_dataset("a.h5", engine=engine)
    assert sweep["mass_flow"].dims == ("knudsen", "model")
    assert sweep["mass_flow"].sel(knudsen=0.1, model="r26") == lr26("run poiseuille")["results"]["mass_flow"]["value"]
    failed = sweep.sel(knudsen=1, model="r27")
    assert np.isnan(failed["mass_flow"])
    assert "unknown model" in failed["reason"].values.item()


@pytest.mark.parametrize(("case", "wall"), [("couette", "y=-0.5"), ("oscillating-plate", "y=0")])
def test_the_exported_system_has_the_solution(case, wall):
    printed = lr26(f"run {case} --at {wall} -o k.mtx")
    matrix, side = scipy.io.mmread("k.mtx").tocsc(), scipy.io.mmread("k_rhs.mtx")
    assert matrix.shape[0] == printed["unknowns"]
    expected = complex(*np.atleast_1d(printed["probes"][0]["v_x"]))
    assert scipy.sparse.linalg.spsolve(matrix, side)[0] == pytest.approx(expected, abs=1e-12)


def test_paraviews_reader_opens_the_plane():
    os.mkdir("data")
    lr26("run sphere-drag -o a.xdmf -o data/a.h5 -o a.svg")
    reader = vtkXdmfReader()
    reader.SetFileName("a.xdmf")
    reader.Update()
    grid = reader.GetOutputDataObject(0)
    (x, _, z), velocity = grid.GetPoint(1234), vtk_to_numpy(grid.GetPointData().GetArray("v"))[1234]
    theta = np.arctan2(x, z)
    probe = lr26(f"run sphere-drag --at r={np.hypot(x, z)},theta={theta}")["probes"][0]
    assert velocity[2] == pytest.approx(probe["v_r"] * np.cos(theta) - probe["v_theta"] * np.sin(theta), abs=1e-6)
    assert "Drag on a sphere" in ElementTree.parse("a.svg").getroot().itertext()
