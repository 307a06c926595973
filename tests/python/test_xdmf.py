"""The XDMF index gives the right points and fields in meshio and in ParaView's reader."""

import os

import h5py
import meshio
import numpy as np
import pytest
from support import lr26
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader


def vtk_reader():
    reader = vtkXdmfReader()
    reader.SetFileName("a.xdmf")
    reader.Update()
    return reader


def arrays_of(reader):
    grid = reader.GetOutputDataObject(0)
    data = grid.GetPointData()
    arrays = {data.GetArrayName(k): vtk_to_numpy(data.GetArray(k)) for k in range(data.GetNumberOfArrays())}
    return vtk_to_numpy(grid.GetPoints().GetData()), arrays


def by_vtk():
    return arrays_of(vtk_reader())


def by_meshio():
    mesh = meshio.read("a.xdmf")
    assert mesh.cells_dict["quad"].max() == len(mesh.points) - 1
    return mesh.points, mesh.point_data


@pytest.mark.parametrize("read", [by_vtk, by_meshio])
@pytest.mark.parametrize(("case", "suffix"), [("sphere-drag", ""), ("shaken-bead", "_im")])
def test_vectors_and_the_stress_are_cartesian(read, case, suffix):
    os.mkdir("data")
    lr26(f"run {case} -o a.xdmf -o data/a.h5")
    points, arrays = read()
    x, _, z = points[1234].astype(float)
    theta = np.arctan2(x, z)
    probe = lr26(f"run {case} --at r={np.hypot(x, z)},theta={theta}")["probes"][0]
    at = {name: np.atleast_1d(value)[-1] for name, value in probe.items()}
    units = np.array([[np.sin(theta), 0, np.cos(theta)], [np.cos(theta), 0, -np.sin(theta)], [0, 1, 0]])
    shear = at["sigma_rtheta"]
    stress = [[at["sigma_rr"], shear, 0], [shear, at["sigma_thetatheta"], 0], [0, 0, at["sigma_phiphi"]]]
    np.testing.assert_allclose(arrays[f"v{suffix}"][1234], [at["v_r"], at["v_theta"], 0] @ units, atol=1e-6)
    np.testing.assert_allclose(arrays[f"sigma{suffix}"][1234].reshape(3, 3), units.T @ stress @ units, atol=1e-6)


def test_a_history_is_a_time_series():
    lr26("run start-up -o a.xdmf")
    with h5py.File("a.h5") as file:
        times, speeds = file["history/t"][()], file["history/v_x"][()]
    with meshio.xdmf.TimeSeriesReader("a.xdmf") as series:
        points, _ = series.read_points_cells()
        steps = [series.read_data(k) for k in range(series.num_steps)]
    is_first = points[:, 0] == 0
    assert [step[0] for step in steps] == times.tolist()
    np.testing.assert_allclose([step[1]["v"][is_first, 0] for step in steps], speeds, atol=1e-14)

    reader = vtk_reader()
    np.testing.assert_allclose(reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()), times)
    reader.UpdateTimeStep(times[7])
    np.testing.assert_allclose(arrays_of(reader)[1]["v"][is_first, 0], speeds[7], atol=1e-14)
