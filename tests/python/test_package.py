"""The Python package, against the command line (`LR26` names it) and against closed forms."""

import doctest
import json
import math
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import lr26
import numpy as np
import pandas as pd
import pytest
import sympy as sp
import xarray as xr

pytestmark = pytest.mark.filterwarnings("ignore::lr26.SolverWarning")
RELEASED = Path(__file__).parent.parent / "released"
y, r, Kn = sp.symbols("y r Kn", real=True)
SLIP_FLOW = (sp.Rational(1, 4) - y**2) / (2 * Kn) + sp.sqrt(sp.pi / 2) / 2


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*arguments):
    return subprocess.run([os.environ["LR26"], *arguments], capture_output=True, text=True, check=False)


def printed(arguments):
    return json.loads(command(*arguments.split(), "--json").stdout)


def test_results_and_probes_are_the_commands():
    solution = lr26.solve("sphere-drag", {"walls.inner.evaporation": np.int8(1)}, knudsen=np.float32(0.5))
    expected = printed("run sphere-drag --set walls.inner.evaporation=1 --set knudsen=0.5 --at r=2,theta=0.8")
    assert {name: {"value": own.value, "error": own.error} for name, own in solution.results.items()} == expected[
        "results"
    ]
    probe = solution.at(r=np.array([[1.0], [2.0]]), theta=(0.1, 0.8, 3))
    assert probe["v_r"].shape == (2, 3)
    assert {name: values[1, 1] for name, values in probe.items()} | {"r": 2, "theta": 0.8} == expected["probes"][0]
    assert isinstance(solution.at(r=2)["T"], float)
    assert "v_x" not in probe


def test_every_form_of_a_case_is_the_same_case():
    Path("pipe.toml").write_text(lr26.cases()["pipe"])
    lr26.solve("pipe").save(Path("pipe.h5"))
    typed = {"knudsen": 0.1, "geometry": {"kind": "cylinder", "span": (0, 1)}, "drive.pressure_drop": 1}
    changed = lr26.Case("couette", {"walls": None, "geometry.span": np.array([0, 1])}, geometry={"kind": "cylinder"})
    forms = [Path("pipe.toml"), "pipe.h5", typed, changed.with_keys(drive={"pressure_drop": sp.Integer(1)})]
    forms += [pickle.loads(pickle.dumps(lr26.Case("pipe"))), lr26.load("pipe.h5").case]
    assert {lr26.solve(form).results["mass_flow"] for form in forms} == {lr26.solve("pipe").results["mass_flow"]}


def test_units_go_in_and_come_out():
    gas = {"name": "argon", "pressure": "0.04 mbar", "temperature": "20 degC"}
    geometry = {"kind": "cylinder", "span": ["2.5 µm", "20 mm"]}
    wire = lr26.solve({"gas": gas, "geometry": geometry, "walls": {"inner": {"temperature": "296.15 K"}}})
    assert wire.results["inner.heat_flux"].si.unit == "W/m^2"
    assert wire.at(r="5 um")["T"] == wire.at(r=2)["T"]


@pytest.mark.parametrize("case", ["sphere-drag", "oscillating-plate", "argon-particle", "start-up"])
def test_fields_are_those_of_the_file(case):
    solution = lr26.solve(case)
    solution.save("a.h5", "a.csv", "a.json", "a.svg", "a.png", "a.xdmf", "a.mtx")
    stored = lr26.load("a.h5")
    with xr.open_dataset("a.h5", engine="h5netcdf") as file:
        xr.testing.assert_equal(solution.fields, file)
        assert solution.fields["p"].attrs == file["p"].attrs
        assert all(file.attrs[name] == value for name, value in solution.fields.attrs.items())
    assert isinstance(solution.fields.attrs["unknowns"], int)
    xr.testing.assert_identical(stored.fields, solution.fields.assign_attrs(format_version=1))
    xr.testing.assert_equal(stored.groups["plane"], solution.groups["plane"])
    assert stored.results == solution.results


@pytest.mark.parametrize("path", sorted(RELEASED.rglob("*.h5")), ids=str)
def test_released_files_load(path):
    stored = lr26.load(path)
    assert stored.fields.sizes and "<img" in stored._repr_html_()


@pytest.mark.parametrize("case", ["argon-particle", "start-up", "squeeze-film"])
def test_fields_and_groups_make_a_tree_that_netcdf_takes(case):
    solution = lr26.solve(case)
    solution.save("a.h5")
    for source in [solution, lr26.load("a.h5")]:
        tree = xr.DataTree.from_dict({"/": source.fields, **source.groups})
        with xr.open_datatree("a.h5", engine="h5netcdf") as file:
            xr.testing.assert_equal(tree, file)
        for engine, options in [("h5netcdf", {}), ("netcdf4", {"auto_complex": True})]:
            tree.to_netcdf("b.nc", engine=engine, **options)
            with xr.open_datatree("b.nc", engine=engine, **options) as file:
                xr.testing.assert_equal(tree, file)


@pytest.mark.parametrize("path", sorted(RELEASED.rglob("*.h5")), ids=str)
def test_a_released_file_can_be_written_as_netcdf(path):
    fields = lr26.load(path).fields
    fields.to_netcdf("a.nc", engine="netcdf4", auto_complex=True)
    with xr.open_dataset("a.nc", engine="netcdf4", auto_complex=True) as file:
        xr.testing.assert_equal(fields, file)


def test_a_sweep_is_the_commands():
    table = lr26.sweep("poiseuille", {"knudsen": np.geomspace(0.1, 10, 3), "model": ["r13", "r26"]}, save="a.h5")
    points = printed("sweep poiseuille --vary knudsen=0.1,1,10 --vary model=r13,r26")["points"]
    assert table["mass_flow"].values.ravel().tolist() == [point["results"]["mass_flow"]["value"] for point in points]
    assert table["out_of_range"].sel(model="r26", knudsen=10) == 1
    xr.testing.assert_equal(table, lr26.load("a.h5").fields)
    assert lr26.sweep("pipe", {"knudsen": "0.1:1:4:log", "walls.outer.accommodation": (1, 0)})["status"].max() == 3


def test_failures_are_exceptions_with_the_commands_text():
    with pytest.raises(ValueError, match="did you mean") as raised:
        lr26.solve("poiseuille", knudsn=1)
    assert isinstance(raised.value, lr26.InputError)
    assert command("run", "poiseuille", "--set", "knudsn=1").stderr.strip() == f"error: {raised.value}"
    with pytest.raises(lr26.NoSolutionError, match="no friction"):
        lr26.solve("pipe", {"walls.outer.accommodation": 0})
    for bad in [
        lambda: lr26.solve(3),
        lambda: lr26.solve("pipe", knudsen=True),
        lambda: lr26.solve("pipe", knudsen=1j),
        lambda: lr26.solve("pipe", knudsen=math.nan),
        lambda: lr26.solve({"knudsen": 1, "rarefaction": 1}),
        lambda: lr26.solve("pipe").at(r=[0.5, 2]),
        lambda: lr26.solve("pipe").at(r=[0, 1], phi=[1, 2, 3]),
        lambda: lr26.solve("pipe").at(r=0)["v_x"],
        lambda: lr26.load("missing.h5"),
        lambda: lr26.sweep("pipe", {"knudsen": []}),
        lambda: lr26.verify("pipe", {"v_z": lambda y: y}),
        lambda: lr26.verify("pipe", {"v_z": lambda r: [1, 2]}),
    ]:
        with pytest.raises(lr26.InputError, match="help"):
            bad()


def test_warnings_go_through_pythons():
    with pytest.warns(lr26.SolverWarning, match="kinetic") as caught:
        solution = lr26.solve("pipe", knudsen=10)
    assert [str(warning.message) for warning in caught] == solution.warnings
    assert caught[0].filename == __file__


def test_verify_gives_the_commands_verdict_and_hint():
    formula = "(1/4 - y^2)/(sqrt(2)*Kn) + sqrt(pi/2)/2"
    expected = json.loads(
        command("verify", "poiseuille", "--set=model=nsf", f"--formula=v_x={formula}", "--json").stdout
    )
    claims = [
        formula,
        SLIP_FLOW.subs(Kn, Kn / sp.sqrt(2)),
        lambda y, Kn: (0.25 - math.pow(y, 2)) / (2**0.5 * Kn) + (math.pi / 8) ** 0.5,
    ]
    for claim in claims:
        report = lr26.verify("poiseuille", {"v_x": claim}, model="nsf")
        assert not report and report.hints["v_x"] == expected["comparisons"][0]["hint"]
    claims = {"v_x": SLIP_FLOW, "sigma_xy": lambda y: y, "T": 0, "lower.shear_x": lambda: 0.5}
    assert lr26.verify("poiseuille", claims, model="nsf", vary={"knudsen": [1e-3, 1, 10]}).agrees


def test_verify_takes_complex_bessel_functions():
    """Womersley's flow in a pipe, for NSF with the slip length Kn."""
    k = sp.sqrt(3 * sp.I / Kn)
    flow = (1 - sp.besseli(0, k * r) / (sp.besseli(0, k) + Kn * k * sp.besseli(1, k))) / (3 * sp.I)
    keys = {"walls.outer.kappa": 1, "frequency": 3, "model": "nsf"}
    assert lr26.verify("pipe", {"v_z": flow}, keys, vary={"knudsen": [1e-6, 0.3]}).agrees
    assert lr26.verify("pipe", {"v_z": sp.conjugate(flow)}, keys).comparisons["v_z_im"]["verdict"] == "disagrees"


def test_verify_takes_tables():
    heights = np.linspace(-0.5, 0.5, 7)
    columns = {"y": heights, "sigma_xy": heights}
    for table in [columns, pd.DataFrame(columns), xr.Dataset({"sigma_xy": ("y", heights)}, {"y": heights})]:
        assert lr26.verify("poiseuille", table).comparisons["sigma_xy"]["points"] == 7
    assert "sign" in lr26.verify("poiseuille", {"y": heights, "sigma_xy": -heights}).hints["sigma_xy"]
    assert lr26.verify("poiseuille", {"a": heights, "b": -heights}, columns={"a": "y", "b": "-1*sigma_xy"})
    assert lr26.verify("oscillating-plate", lr26.solve("oscillating-plate").fields)
    assert lr26.verify("couette", lr26.sweep("couette", {"knudsen": [0.1, 1], "model": ["nsf", "r26"]}))


def test_an_exception_in_a_users_function_comes_back():
    class Own(ValueError):
        pass

    def claim(y):
        raise Own(lr26.solve("pipe").results["outer.shear_z"].value)

    with pytest.raises(Own, match="0.5|0.4999"):
        lr26.verify("poiseuille", {"v_x": claim})


def test_a_closed_form_satisfies_the_symbolic_equations():
    (system,) = lr26.explain("poiseuille", model="nsf").sympy()
    assert system.residuals({"v_x": SLIP_FLOW, "sigma_xy": y}) == [0] * 5
    assert system.residuals({"v_x": SLIP_FLOW + 1, "sigma_xy": y})[3:] != [0, 0]
    # All that a sphere is given leaves by conduction, with Maxwell's jump at the wall.
    (system,) = lr26.explain("cooling-droplet", {"walls": None, "walls.inner.heating": 1}, model="nsf").sympy()
    temperature = 4 / (15 * Kn * r)
    heat = {"T": temperature, "q_r": 1 / r**2, "T_inner": temperature.subs(r, 1) + sp.sqrt(sp.pi / 8)}
    assert set(system.residuals(heat)) == {0}


def test_the_other_studies_are_the_commands():
    assert lr26.compare("couette", models=["nsf", "r26"]).data == printed("compare couette --models nsf,r26")
    assert lr26.converge("pipe", levels=3).data == printed("converge pipe --levels 3")
    assert lr26.onsager("oscillating-plate").matrix[0, 0] == complex(
        *printed("onsager oscillating-plate")["matrix"][0][0]
    )
    assert lr26.slip(model="nsf", wall_law="mbc").results["thermal_creep"].value == pytest.approx(0.75, abs=1e-10)
    assert repr(lr26.explain("pipe")) == command("explain", "pipe").stdout.rstrip()


def test_a_notebook_gets_a_table_and_a_picture_with_the_title_as_text():
    solution = lr26.solve("sphere-drag", title="<script>")
    shown = solution._repr_html_()
    assert "<td>drag_ratio</td>" in shown and "<img" in shown and "<script>" not in shown
    assert len(repr(solution)) < 100


def test_other_threads_run_during_a_solve():
    solver = threading.Thread(target=lr26.solve, args=("hot-wire",))
    solver.start()
    turns = 0
    while solver.is_alive():
        time.sleep(0.001)
        turns += 1
    assert turns > 20


def drag(knudsen):
    return lr26.solve("janus-sphere", knudsen=knudsen).results["drag"].value


def test_a_forked_child_can_solve():
    own = drag(0.05)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(drag, (0.05,)).get(timeout=120) == own


def test_ctrl_c_stops_a_sweep_that_shows_its_progress():
    script = """if True:
        import lr26, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            lr26.sweep("sphere-drag", {"knudsen": "0.1:1:200000"})
        except KeyboardInterrupt as stop:
            print(sorted(set(stop.partial["status"].values.tolist())))
    """
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert b"/200000 points" in child.stderr.read(25)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=120)[0].strip() == b"[0, 130]"


def test_the_package_carries_the_command():
    done = subprocess.run([sys.executable, "-m", "lr26", "run", "pipe"], capture_output=True, text=True, check=True)
    assert done.stdout == command("run", "pipe").stdout
    assert command("--version").stdout.split()[-1] == lr26.__version__


def test_the_stubs_and_the_docstring_fit_the_module():
    subprocess.run(
        [
            sys.executable,
            "-m",
            "mypy.stubtest",
            "--mypy-config-file",
            Path(__file__).parents[2] / "pyproject.toml",
            "lr26._core",
        ],
        check=True,
    )
    assert doctest.testmod(lr26) == (0, 2)


def test_a_mixture_has_the_fields_and_the_equations_of_its_species():
    solution = lr26.solve("diffusiophoresis", {"species.He.fraction": 0.3})
    helium, nitrogen = solution.fields["He.fraction"], solution.fields["N2.fraction"]
    assert float(abs(helium + nitrogen).max()) < 1e-14 * float(abs(helium).max())
    table = lr26.sweep("fuel-rod-gap", {"species.Xe.fraction": [0.1, 0.5]})
    assert table["lower.heat_flux"][0] > table["lower.heat_flux"][1]

    # A gas at rest with the temperature of both its walls solves every equation and condition.
    keys = {"species.A.internal_heat_capacity": 1, "species.B.molar_mass": 1, "walls.lower.thermal_accommodation": 0.5}
    warm = {"walls.lower.temperature": 1, "walls.upper.temperature": 1}
    (system,) = lr26.explain("heat-transfer", keys | warm, model="r13").sympy()
    temperatures = {"A.T_translation": 1, "A.T_internal": 1, "B.T": 1}
    assert max(abs(residual.subs(system.knudsen, 1)) for residual in system.residuals(temperatures)) < 1e-10
    assert any(residual != 0 for residual in system.residuals(temperatures | {"A.T_internal": 0}))
