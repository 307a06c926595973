"""Units on their way into the package and out of it. The expected side of each is text, which the command reads."""

import datetime
import math
import re
from pathlib import Path

import astropy.table
import astropy.units
import cf_units
import h5py
import lr26
import numpy as np
import pint
import pytest
import sympy.physics.units
import unyt
import xarray as xr

pytestmark = pytest.mark.filterwarnings("ignore::lr26.SolverWarning")
REGISTRY = pint.UnitRegistry()
MAKERS = {
    "pint": REGISTRY.Quantity,
    "pint in cgs": pint.UnitRegistry(system="cgs").Quantity,
    "unyt": lambda value, unit: value * unyt.Unit(unit),
    "astropy": lambda value, unit: (
        value * astropy.units.Unit(unit.replace("degC", "deg_C").replace("rpm", "cycle/min"))
    ),
}
each_package = pytest.mark.parametrize("quantity", MAKERS.values(), ids=MAKERS)


def drag(keys):
    return lr26.solve("argon-particle", keys).results["drag"]


def test_a_coordinate_of_a_sweep_keeps_its_unit():
    table = lr26.sweep("argon-particle", {"drive.far_velocity": ["1 mm/s", "2 mm/s"]}, save="a.h5")
    with h5py.File("a.h5") as file:
        xr.testing.assert_equal(lr26.sweep("argon-particle", {"drive.far_velocity": file["drive.far_velocity"]}), table)
    with xr.open_dataset("a.h5") as file:
        for source in [table, lr26.load("a.h5").fields, file, lr26.in_si(table)]:
            speeds = source["drive.far_velocity"]
            assert drag({"drive.far_velocity": speeds[0]}) == drag({"drive.far_velocity": "1 mm/s"})
            xr.testing.assert_equal(lr26.sweep("argon-particle", {"drive.far_velocity": speeds}), table)
            xr.testing.assert_equal(lr26.sweep("argon-particle", {"drive.far_velocity": list(speeds)}), table)


@pytest.mark.parametrize(
    ("case", "vary", "result"),
    [
        ("argon-particle", {"drive.far_velocity": "1mm/s,2mm/s", "gas.pressure": [5e4, 1e5]}, "drag"),
        ("squeeze-film", {"frequency": "100kHz,1MHz", "model": ["r13", "r26"]}, "upper.normal_stress"),
        (lr26.Case("pirani-gauge", model="r26"), {"walls.inner.temperature": "25degC,26degC"}, "inner.heat_flux"),
    ],
)
def test_lr26_agrees_with_its_own_sweep(case, vary, result):
    table = lr26.sweep(case, vary)
    first = {key: 0 for key in vary}
    for form in [table, lr26.in_si(table), table[result], table[f"{result}_si"], table.isel(first)]:
        assert lr26.verify(case, form).agrees
    assert not lr26.verify(case, table.assign({result: 1.001 * table[result]})).agrees


def test_an_estimate_in_si_keeps_its_unit():
    drift = lr26.solve("argon-particle", {"drive.far_temperature_gradient": "100 K/cm"}).results["drift_velocity"]
    expected = drag({"drive.far_velocity": 2 * drift.value}).value
    for speed in [2 * drift, 2 * drift.si, (drift + drift).si]:
        assert drag({"drive.far_velocity": speed}).value == pytest.approx(expected, rel=1e-13)


@each_package
@pytest.mark.parametrize(
    ("key", "reading", "unit", "expected"),
    [
        ("gas.pressure", 0.5, "bar", "50000 Pa"),
        ("gas.temperature", 20, "degC", "293.15 K"),
        ("gas.molar_mass", 40, "g/mol", "0.04 kg/mol"),
        ("gas.viscosity", 20, "uPa*s", "2e-05 Pa*s"),
        ("frequency", 14, "kHz", "14000 Hz"),
        ("frequency", 3, "rad/ms", "3000 rad/s"),
        ("walls.inner.velocity.phi", 60, "rpm", f"{math.tau:.15g} rad/s"),
        ("drive.far_velocity", 36, "km/hr", "10 m/s"),
        ("drive.far_temperature_gradient", 1, "K/cm", "100 K/m"),
        ("walls.inner.latent_heat", 44, "kJ/mol", "44000 J/mol"),
        ("walls.inner.latent_heat", 2, "kJ/g", "2000000 J/kg"),
        ("walls.inner.evaporation", 50, "percent", 0.5),
    ],
)
def test_a_quantity_is_converted(quantity, key, reading, unit, expected):
    assert lr26.Case("argon-particle", {key: quantity(reading, unit)})[key] == expected


@each_package
def test_every_example_of_the_manual_may_be_a_quantity(quantity):
    manual = (Path(__file__).parents[2] / "docs/units.md").read_text()
    rows = manual.partition("## Keys")[2].partition("\n## ")[0]
    examples = re.findall(r'`"([\d.]+) ([a-zA-Z][^"`]*)"`', rows)
    assert len(examples) > 20
    for reading, unit in examples:
        given = quantity(float(reading), unit.replace("^", "**").replace(" ", "*"))
        with pytest.raises(lr26.InputError, match="pure number, but has the unit"):
            lr26.Case("argon-particle", {"grid.tolerance": given})


@each_package
def test_quantities_serve_in_spans_sweeps_points_and_tables(quantity):
    text = lr26.solve("squeeze-film", {"geometry.span": [0, "3 um"]})
    for span in [quantity(np.array([0, 3.0]), "um"), (0, quantity(3000, "nm"))]:
        assert lr26.solve("squeeze-film", {"geometry.span": span}).results == text.results

    table = lr26.sweep("squeeze-film", {"frequency": quantity(np.array([10.0, 20]), "kHz")})
    xr.testing.assert_identical(table, lr26.sweep("squeeze-film", {"frequency": "10kHz,20kHz"}))

    heights = quantity(np.array([0, 1.5, 3]), "um")
    expected = text.at(y=[0, 0.5, 1])["v_y"]
    for given in [heights, list(heights), xr.DataArray(heights.to("mm")) if hasattr(heights, "magnitude") else heights]:
        np.testing.assert_allclose(text.at(y=given)["v_y"], expected, rtol=1e-13)
    sphere = lr26.solve("sphere-drag")
    assert sphere.at(r=2, theta=quantity(60, "deg"))["T"] == pytest.approx(sphere.at(r=2, theta=math.pi / 3)["T"])

    # At the walls the gas moves with them.
    walls = {"y": quantity(np.array([0, 2.0]), "um"), "v_y": quantity(np.array([0, -1 + 0j]), "mm/s")}
    assert lr26.verify("squeeze-film", walls).agrees
    assert lr26.verify("argon-particle", {"drag": quantity(1e12 * drag({}).si.value, "pN")}).agrees


def test_a_table_of_astropy_keeps_its_units():
    table = astropy.table.Table(
        {"y": [0, 2.0], "v_y_re": [0, -1.0], "model": ["nsf", "r13"]}, units={"y": "um", "v_y_re": "mm/s"}
    )
    assert lr26.verify("squeeze-film", table).agrees
    assert lr26.verify("squeeze-film", astropy.table.QTable(table)).agrees


def test_a_formula_may_be_a_quantity():
    warm = REGISTRY.Quantity(300 + sympy.cos(sympy.Symbol("theta")), "K")
    assert drag({"walls.inner.temperature": warm}) == drag({"walls.inner.temperature": "300 + cos(theta) K"})


def test_a_duration_is_a_time():
    for duration in [datetime.timedelta(microseconds=2), np.timedelta64(2000, "ns")]:
        assert lr26.Case("squeeze-film", {"time.end": duration})["time.end"] == "2e-06 s"


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: lr26.solve("squeeze-film", frequency=1e4 / REGISTRY.s), "dimension of rad/s"),
        (lambda: lr26.solve("squeeze-film", {"gas.pressure": 1 * REGISTRY.m}), "dimension of Pa"),
        (lambda: lr26.solve("squeeze-film", {"gas.pressure": 1 * REGISTRY.volt}), "volt"),
        (lambda: lr26.solve("pirani-gauge", {"walls.inner.temperature": 3 * REGISTRY.delta_degC}), "difference"),
        (lambda: lr26.solve("squeeze-film", {"gas.pressure": 2 * sympy.physics.units.bar}), "unit of SymPy"),
        (lambda: lr26.solve("sphere-drag", {"drive.far_velocity": 1 * unyt.m / unyt.s}), r"needs \[gas\]"),
        (lambda: lr26.solve("sphere-drag").at(r=2 * astropy.units.um), r"needs \[gas\]"),
        (lambda: lr26.solve("argon-particle").at(r=90 * REGISTRY.deg), "dimension of m"),
        (lambda: lr26.verify("squeeze-film", {"v_y": lambda y: y * REGISTRY("mm/s")}), "paper's units"),
        (lambda: lr26.in_si(lr26.solve("pipe").fields), "no SI values"),
        (lambda: lr26.in_si(xr.load_dataset(Path(__file__).parents[1] / "released/release-0.3-sweep.h5")), "no SI"),
    ],
)
def test_a_unit_that_cannot_serve_is_refused(attempt, cause):
    with pytest.raises(lr26.InputError, match=cause):
        attempt()


def test_fields_in_si():
    solution = lr26.solve("squeeze-film")
    fields = lr26.in_si(solution.fields)
    # The case's own gap, speed and temperature.
    assert fields["y"].values[-1] == pytest.approx(2e-6, rel=1e-14)
    assert fields["v_y"].values[-1] == pytest.approx(-1e-3, rel=1e-9)
    assert float(fields["weight"].sum()) == pytest.approx(2e-6, rel=1e-12)
    assert fields["T"].attrs["error"] == pytest.approx(293.15 * solution.fields["T"].attrs["error"], abs=0)
    np.testing.assert_allclose(solution.at(y=fields["y"])["T"], solution.at(y=solution.fields["y"])["T"], rtol=1e-12)
    xr.testing.assert_identical(lr26.in_si(solution.fields["T"]), fields["T"])
    xr.testing.assert_identical(lr26.in_si(fields), fields)
    assert lr26.verify("squeeze-film", fields).agrees


def test_a_sweep_in_si():
    table = lr26.in_si(lr26.sweep("argon-particle", {"gas.pressure": [5e4, 1e5]}))
    run = drag({"gas.pressure": 5e4}).si
    assert table["drag"][0] == pytest.approx(run.value, rel=1e-7, abs=0)
    assert 0 < table["drag_error"][0] < 1e-7 * run.value
    assert [table[name].units for name in ["gas.pressure", "drag", "drag_error", "drag_ratio"]] == ["Pa", "N", "N", "1"]
    assert not any(own.isnull().any() for own in table.values())


PIPE = lr26.Case("pipe", gas={"name": "argon", "pressure": "1 mbar", "temperature": "300 K", "length": "1 mm"})


@pytest.mark.parametrize("case", ["argon-particle", PIPE, "water-drop", "fuel-rod-gap"], ids=repr)
def test_pint_and_the_cf_conventions_take_every_unit(case):
    case = lr26.Case(case, model="r13")
    solution = lr26.solve(case)
    table = lr26.sweep(case, {"gas.temperature": ["293 K"]})
    groups = [solution.groups[name] for name in ["results", "plane", "modes"]]
    for dataset in map(lr26.in_si, [solution.fields, table, *groups]):
        for name, array in dataset.variables.items():
            if array.dtype.kind == "f":
                assert REGISTRY.Quantity(1, array.attrs["units"]).to_base_units().magnitude == 1, name
                assert not cf_units.Unit(array.attrs["units"]).is_unknown()


def test_a_duct_with_ends_takes_quantities_and_gives_si():
    duct = lr26.solve("leak", {"ends.inlet.pressure": 20 * REGISTRY.mbar}, model="nsf")
    fields = lr26.in_si(duct.fields)
    assert fields["pressure"].values[[0, -1]] == pytest.approx([2000, 10])
    assert fields["temperature"].attrs["units_metadata"] == "temperature: on_scale"
    assert duct.at(z=50 * REGISTRY.cm)["pressure"] == pytest.approx(duct.fields["pressure"][-1].item())


def test_an_end_is_closed_by_a_bool():
    gauge = {
        "model": "nsf",
        "gas": {"name": "helium"},
        "geometry": {"kind": "cylinder", "span": [0, "1.5 mm"], "length": "0.4 m"},
        "ends": {"inlet": {"pressure": "0.1 Pa", "temperature": "300 K"}, "outlet": {"closed": True}},
    }
    found = lr26.solve(gauge, {"ends.outlet.temperature": "77 K"}).results["pressure_ratio"]
    assert found.value == lr26.solve("cold-gauge", model="nsf").results["pressure_ratio"].value


def test_a_keyword_mends_a_bad_value_in_a_file():
    Path("pipe.toml").write_text(lr26.cases()["pipe"].replace("knudsen = ", "knudsen = -"))
    assert lr26.solve("pipe.toml", knudsen=0.2).knudsen == 0.2
    with pytest.raises(lr26.InputError, match="out of range"):
        lr26.solve("pipe.toml", model="nsf")
