"""The files open in the tools that users read them with."""

import shutil
import subprocess
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest
import scipy.io
import scipy.sparse.linalg
import scipy.special
import xarray as xr
from lr26 import FileError, load
from support import ENGINES, PROGRAM, RELEASED, lr26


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
    point, run = sweep.sel(knudsen=0.1, model="r26"), lr26("run poiseuille")["results"]["mass_flow"]
    assert abs(point["mass_flow"] - run["value"]) <= point["mass_flow_error"] + run["error"] <= 2e-8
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


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "command",
    [
        "run sphere-drag",
        "run striped-wire",
        "run knudsen-pump",
        "run start-up -o a.xdmf",
        "run shaken-bead -o a.xdmf",
        "run piston",
        "sweep oscillating-plate --vary knudsen=0.1,1 --vary model=r13,r27",
    ],
)
def test_every_file_opens_as_a_tree(command, engine):
    lr26(f"{command} -o a.h5")
    tree = xr.open_datatree("a.h5", engine=engine).load()
    with h5py.File("a.h5") as file:
        for node in tree.subtree:
            arrays = {name: own for name, own in file[node.path].items() if isinstance(own, h5py.Dataset)}
            assert {name: node[name].shape for name in arrays} == {name: own.shape for name, own in arrays.items()}


def test_the_plane_keeps_its_coordinates():
    lr26("run sphere-drag -o a.h5")
    plane = xr.open_dataset("a.h5", group="plane")
    assert {"r", "theta"} <= set(plane["T"].coords)
    assert plane["r"].values[[0, -1]].tolist() == [1, 8]
    np.testing.assert_allclose(plane["position"][..., 2], plane["r"] * np.cos(plane["theta"]), atol=1e-14)


def test_every_released_array_keeps_its_name_and_type():
    lr26(f"run {RELEASED / 'format-1-solution.h5'} -o a.h5")
    with h5py.File(RELEASED / "format-1-solution.h5") as old, h5py.File("a.h5") as new:
        names = []
        old.visit(names.append)
        for name in names:
            assert set(old[name].attrs) - {"CLASS", "NAME", "REFERENCE_LIST"} <= set(new[name].attrs)
            if isinstance(old[name], h5py.Dataset):
                assert (new[name].dtype, new[name].ndim) == (old[name].dtype, old[name].ndim)


def test_netcdf_reads_a_run_with_a_frequency():
    printed = lr26("run oscillating-plate --at y=0 -o a.h5")
    header = subprocess.run(["ncdump", "-h", "a.h5"], capture_output=True, text=True, check=True).stdout
    assert "complex v_x(y)" in header
    with netCDF4.Dataset("a.h5", auto_complex=True) as file:
        assert file["v_x"][0] == pytest.approx(complex(*printed["probes"][0]["v_x"]))


def test_text_of_any_length_is_str_and_can_be_changed():
    title = "é" * 5000
    lr26(f"sweep couette --set title={title} --vary knudsen=0.01:0.1:300 --vary model=nsf,r27 -o a.h5")
    with h5py.File("a.h5", "r+") as file:
        assert file.attrs["title"] == title
        file.attrs["title"] = "mine"
        file["reason"][0, 0] = "seen"
    with h5py.File("a.h5") as file:
        reasons = file["reason"].asstr()[()]
        assert (file.attrs["title"], reasons[0, 0]) == ("mine", "seen")
        assert all("unknown model" in reason for reason in reasons[:, 1])


@pytest.mark.parametrize("command", ["run sphere-drag", "sweep poiseuille --vary knudsen=0.1,0.2"])
def test_what_a_user_adds_is_ignored(command):
    lr26(f"{command} -o a.h5 -o a.svg")
    with h5py.File("a.h5", "r+") as file:
        shape = file["T" if "T" in file else "mass_flow"].shape
        for kind in ["f4", "f8", "i2", "c8", "?", "S3", "f4,i4"]:
            file[f"v_{kind}"] = np.ones(shape, kind)
        file["v_f4"].attrs["description"] = "mine"
        file.create_dataset("huge", (10**6, 10**6), "f8", chunks=True)
        file["nowhere"] = h5py.SoftLink("/gone")
        file["elsewhere"] = h5py.ExternalLink("gone.h5", "/")
        file.create_group("mine").attrs["dimensions"] = "a b"
        file.attrs["numbers"] = np.ones((2, 2), "f4")
    subprocess.run([PROGRAM, "plot", "a.h5", "-o", "b.svg"], check=True)
    assert Path("a.svg").read_text() == Path("b.svg").read_text()
    assert lr26("run a.h5")["tolerance_met"]


TEXT = h5py.string_dtype()
UNFINISHED = {
    "text": {"dtype": TEXT},
    "compressed text": {"dtype": TEXT, "chunks": (1,), "compression": "gzip"},
    "checksums": {"dtype": "f8", "chunks": (1,), "fletcher32": True},
    "compressed with checksums": {"dtype": "i8", "chunks": (1,), "fletcher32": True, "compression": "gzip"},
    "in a file that is gone": {"dtype": "f8", "external": "gone.bin"},
}


def add_column(file, options):
    """An array along the first axis, of which only the first cell is written."""
    axis = file[file.attrs["dimensions"].split()[0]]
    column = file.create_dataset("mine", axis.shape, **options)
    column[0] = "seen" if options["dtype"] is TEXT else 7
    column.attrs["description"] = "mine"
    if file.attrs["lr26_version"] >= "0.3":
        column.dims[0].attach_scale(axis)
    return column


@pytest.mark.parametrize("options", UNFINISHED.values(), ids=UNFINISHED)
@pytest.mark.parametrize("name", ["release-0.2-sweep.h5", "release-0.3-sweep.h5", "release-0.3-drop.h5"])
def test_an_array_that_a_user_left_unfinished_is_no_damage(name, options):
    shutil.copy(RELEASED / name, "a.h5")
    with h5py.File("a.h5", "r+") as file:
        add_column(file, options)
    Path("gone.bin").unlink(missing_ok=True)
    xr.testing.assert_identical(load("a.h5").fields, load(RELEASED / name).fields)


def test_a_users_notes_are_no_damage():
    printed = lr26("run couette -o a.h5")
    with h5py.File("a.h5", "r+") as file:
        file.attrs.create("author", "José".encode("latin-1"), dtype=TEXT)
        never_written = h5py.h5t.py_create(TEXT, logical=True), h5py.h5s.create(h5py.h5s.SCALAR)
        h5py.h5a.create(file["T"].id, b"note", *never_written).close()
        file.create_dataset("results/measured", data=0.4).attrs["description"] = "mine"
        file.create_dataset("status", data=1).attrs["description"] = "mine"
    stored = load("a.h5")
    assert stored.tolerance_met and stored.results.keys() == printed["results"].keys()


def overwrite(offset, content):
    with open("a.h5", "r+b") as file:
        file.seek(offset)
        file.write(content)


def test_a_gap_in_an_array_of_ours_is_damage():
    """So many addresses of text do not fit in a header, and have no checksum."""
    lr26("sweep couette --set model=nsf --vary knudsen=0.1:1:5000 -o a.h5")
    with h5py.File("a.h5", "r+") as file:
        add_column(file, UNFINISHED["text"])
        offset = file["reason"].id.get_offset()
    assert load("a.h5").fields["reason"].size == 5000
    overwrite(offset, bytes(512))
    with pytest.raises(FileError, match="`reason` is damaged"):
        load("a.h5")


def test_a_wrong_checksum_is_damage_in_a_users_array_too():
    lr26("run couette -o a.h5")
    with h5py.File("a.h5", "r+") as file:
        offset = add_column(file, UNFINISHED["checksums"]).id.get_chunk_info(0).byte_offset
    overwrite(offset, b"\x01")
    with pytest.raises(FileError, match="`mine` is damaged: its checksum"):
        load("a.h5")


@pytest.mark.parametrize(
    ("case", "axis"),
    [
        ("poiseuille --set knudsen=0.001", "x"),
        ("poiseuille --set model=kinetic", "x"),
        ("poiseuille --set grid.order=4 --set grid.blocks=5", "x"),
        ("poiseuille --set drive.force.x=exp(-1e4*(y-0.2)^2) --set drive.force.z=exp(-1e5*(y+0.2)^2)", "x"),
        ("poiseuille --set drive.force.x=sign(y-0.1)", "x"),
        ("knudsen-pump", "x"),
        ("pipe", "z"),
        ("pipe --set geometry.span.0=0.3 --set walls.outer.velocity.z=cos(phi)", "z"),
        ("vacuum-pipe", "z"),
    ],
)
def test_weights_give_the_flow_rates(case, axis):
    results = lr26(f"run {case} -o a.h5")["results"]
    fields = xr.open_dataset("a.h5")
    for field, name in [("v", "mass_flow"), ("q", "heat_flow")]:
        total = float((fields[f"{field}_{axis}"] * fields["weight"]).sum())
        assert total == pytest.approx(results[name]["value"], rel=1e-9, abs=1e-9)
    assert fields["weight"].attrs["error"] <= max(own.attrs["error"] for own in fields.drop_vars("weight").values())


@pytest.mark.parametrize("case", ["heated-shell", "shaken-bead"])
def test_weights_integrate_over_a_shell(case):
    lr26(f"run {case} -o a.h5")
    fields = xr.open_dataset("a.h5", engine="h5netcdf")
    inner, outer = fields["r"].values[[0, -1]]
    square = (fields["r"] * np.cos(fields["theta"])) ** 2
    assert float((square * fields["weight"]).sum()) == pytest.approx(4 * np.pi / 15 * (outer**5 - inner**5), rel=1e-12)


def test_weights_reach_to_infinity():
    lr26("run sphere-drag -o a.h5")
    fields = xr.open_dataset("a.h5")
    assert float((fields["weight"] / fields["r"] ** 4).sum()) == pytest.approx(4 * np.pi, rel=1e-8)


def test_whole_numbers_are_integers():
    printed = lr26("run sphere-drag -o a.h5")
    lr26("sweep couette --vary grid.order=4,6 --vary knudsen=1,2 -o b.h5")
    with h5py.File("a.h5") as run, h5py.File("b.h5") as sweep:
        assert run.attrs["unknowns"] == printed["unknowns"]
        wholes = [run.attrs["unknowns"], run.attrs["tolerance_met"], run["modes/T"].attrs["helicity"]]
        assert [own.dtype.kind for own in [*wholes, sweep["grid.order"], sweep["knudsen"]]] == [*"iiiif"]


def test_every_array_has_a_checksum_that_libhdf5_takes():
    lr26("run squeeze-film -o a.h5")
    with h5py.File("a.h5") as file:
        names = []
        file.visit(names.append)
        arrays = [file[name] for name in names if isinstance(file[name], h5py.Dataset) and file[name].ndim]
        assert len(arrays) > 50 and all(own.fletcher32 and np.isfinite(own[()]).all() for own in arrays)
