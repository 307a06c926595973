"""Units of arrays that a user has computed with xarray, whose releases differ in the attributes that they keep."""

import pickle

import lr26
import numpy as np
import pytest
import xarray as xr

pytestmark = pytest.mark.filterwarnings("error::lr26.SolverWarning")
# The temperature and the gap of `squeeze-film`, which are the units of its `T` and `y`.
KELVINS, METRES = 293.15, 2e-6
SPEED = "drive.far_velocity"
# At this pressure the model is within its range, and gives no warning of its own.
PARTICLE = lr26.Case("argon-particle", {"gas.pressure": "10 bar"})


@pytest.fixture(scope="module")
def film():
    return lr26.solve("squeeze-film").fields


@pytest.fixture(scope="module")
def table():
    return lr26.sweep(PARTICLE, {SPEED: ["1 mm/s", "3 mm/s"]})


def computed(expression, fields):
    """Each array of the fields goes by its name, and all of them by `f`."""
    fields = fields.copy(deep=True)
    return eval(expression, {"np": np, "xr": xr, "f": fields} | {name: fields[name] for name in fields.variables})


def plain(data):
    return xr.Dataset({name: (own.dims, own.values) for name, own in data.variables.items()})


@pytest.mark.parametrize(
    "expression",
    [
        *("T[3]", "T[::-2]", "f.T.sel(y=0.3, method='nearest')", "f.isel(y=[1, 0])['T']", "T.rename('mine')"),
        *("T.interp(y=0.3)", "T.interp(y=[0.1, 0.2], method='cubic')", "f[['T']].interp(y=[0.3]).T"),
        *("T.real", "T.imag[2:]", "np.real(T)", "f.real.T", "abs(T)", "np.abs(T)", "T.conj()", "T.real.astype('f8')"),
        *("T.mean()", "np.mean(T)", "f.mean('y').T", "abs(T).max()", "T.sum()", "T.real.interp(y=0.3)"),
        *("T.where(y > 0.5)", "T.where(y > 0.5, drop=True)", "xr.concat([T[:2], T[5:]], 'y')"),
        *("2 * T", "-T", "T / 3", "np.float64(2) * T", "2 * T[3]", "(2 * f).T", "T.__imul__(2)"),
        *("T.broadcast_like(p)", "T.expand_dims('k')", "f.assign(mine=2 * T).mine"),
    ],
)
def test_what_is_still_a_temperature_is_converted(film, expression):
    with xr.set_options(keep_attrs=True):
        found, bare = lr26.in_si(computed(expression, film)), computed(expression, plain(film))
    np.testing.assert_allclose(found.values, KELVINS * bare.values, rtol=1e-14)
    assert found.attrs["units"] == "K"
    if "y" in bare.coords:
        np.testing.assert_allclose(found["y"].values, METRES * bare["y"].values, rtol=1e-14)


@pytest.mark.parametrize(
    "expression",
    [
        *(
            "T**2",
            "T[3] ** 2",
            "1 / q_y[3]",
            "T * T",
            "T * T.conj()",
            "T / T[3]",
            "p * sigma_yy",
            "T * y",
            "T @ T",
        ),
        *("np.sqrt(T)", "np.log(abs(T))", "np.exp(T)", "np.square(T)", "np.sign(T.real)", "2**T", "T * T.values"),
        *(
            "T + p",
            "T - y",
            "T.where(y > 0.5, p)",
            "np.maximum(T.real, p.real)",
            "T.real > 0",
        ),
        *("T / abs(T).max()", "T.__ipow__(2)"),
        *("T.real.var()", "T.prod()", "T.count()", "T.real.argmax('y')", "T.real.idxmax()", "(T * weight).sum()"),
        *("T.differentiate('y')", "T.integrate('y')", "T.cumulative_integrate('y')", "f.differentiate('y')"),
        *("(T**2).real", "(T**2).interp(y=0.3)", "2 * T**2", "(T**2).mean()", "T + T**2", "T.rolling(y=2).prod()"),
        *("T.weighted(weight).sum()", "T.real.weighted(weight).var()", "(T**2).weighted(weight).mean()"),
        *("f**2", "f.assign(T=T**2)", "f.map(np.square)", "T.copy(data=T.values**2)", "T.assign_coords(y=y**2)"),
        *("xr.concat([T, p], 'k')", "xr.concat([T, T**2], 'k')", "xr.apply_ufunc(np.square, T, keep_attrs=True)"),
    ],
)
def test_what_may_have_another_unit_is_refused(film, expression):
    with xr.set_options(keep_attrs=True), np.errstate(all="ignore"):
        data = computed(expression, film)
    with pytest.raises(lr26.InputError, match="convert first"):
        lr26.in_si(data)


def test_the_arrays_are_xarrays_own(film):
    assert (type(film), type(film["T"])) == (xr.Dataset, xr.DataArray)


def test_a_field_that_is_one_throughout_is_not_its_own_square():
    with xr.set_options(keep_attrs=True), pytest.raises(lr26.InputError, match="convert first"):
        lr26.in_si(lr26.solve("leak").fields["temperature"] ** 2)


def test_a_sweep_may_be_interpolated(table):
    """The drag is linear in the speed."""
    found = lr26.in_si(table[["drag", "drag_si"]].interp({SPEED: 0.002}))["drag"]
    assert found.item() == pytest.approx(2 * table["drag_si"][0].item(), rel=1e-9)


def test_a_derivative_gets_a_true_message(film):
    for data in [film["T"].differentiate("y"), film.differentiate("y")]:
        with pytest.raises(lr26.InputError, match="convert first"):
            lr26.in_si(data)


def test_one_array_of_a_sweep_gets_a_true_message(table):
    for data in [table["drag"], table["drag_error"][0], table[["drag"]]]:
        with pytest.raises(lr26.InputError, match="whole table"):
            lr26.in_si(data)
    with pytest.raises(lr26.InputError, match="convert first"):
        lr26.in_si(table[["drag", "drag_si"]] ** 2)
    with pytest.raises(lr26.InputError, match=r"\[gas\]"):
        lr26.in_si(lr26.solve("pipe").fields["v_z"])
    for data in [table["drag_si"], table[SPEED], lr26.in_si(table)["drag"]]:
        with pytest.raises(lr26.InputError, match=r"already in the unit (N|m/s),"):
            lr26.in_si(data)


def test_a_pickle_keeps_what_is_known(film):
    copy = pickle.loads(pickle.dumps(film))
    np.testing.assert_allclose(lr26.in_si(copy["T"].real), KELVINS * film["T"].values.real, rtol=1e-14)


def speed_of(value):
    return lr26.Case(PARTICLE, {SPEED: value})[SPEED]


@pytest.mark.parametrize("expression", ["2 * v[0]", "v[1] / 1.5", "2 * f.drag.coords[v.name][0]"])
@pytest.mark.parametrize("keep_attrs", [True, False])
def test_a_multiple_of_a_coordinate_keeps_its_unit(table, expression, keep_attrs):
    with xr.set_options(keep_attrs=keep_attrs):
        assert speed_of(eval(expression, {"np": np, "f": table, "v": table[SPEED]})) == "0.002 m/s"


@pytest.mark.parametrize("expression", ["v[0] ** 2", "v[0] * np.pi", "1 / v[0]"])
def test_a_unit_that_was_dropped_is_refused(table, expression):
    with xr.set_options(keep_attrs=False), pytest.raises(lr26.InputError, match="dropped its unit"):
        speed_of(eval(expression, {"np": np, "v": table[SPEED]}))


def test_a_place_in_si_may_be_computed(film):
    solution = lr26.solve("squeeze-film")
    assert solution.at(y=lr26.in_si(film)["y"][-1] / 2)["T"] == pytest.approx(solution.at(y=0.5)["T"], rel=1e-12)


@pytest.mark.parametrize("expression", ["v.mean()", "v[1] - v[0]", "v[1] / v[0] * 0.002 / 3"])
@pytest.mark.parametrize("keep_attrs", [True, False])
def test_a_unit_that_cannot_be_followed_is_warned_of(table, expression, keep_attrs):
    with xr.set_options(keep_attrs=keep_attrs):
        speed = eval(expression, {"np": np, "v": table[SPEED]})
    attempts = [
        lambda: lr26.Case(PARTICLE, {SPEED: speed}),
        lambda: lr26.Case({"gas": {"name": "argon"}, "drive": {"far_velocity": speed}}),
        lambda: lr26.sweep(PARTICLE, {SPEED: [speed]}),
        lambda: lr26.verify(PARTICLE, {SPEED: [speed], "drag_ratio": [1]}),
    ]
    for attempt in attempts:
        with pytest.warns(lr26.SolverWarning, match="does not follow units") as caught:
            attempt()
        assert caught[0].filename == __file__


def test_a_number_that_is_surely_bare_is_taken_in_silence():
    bare = lr26.sweep(PARTICLE, {SPEED: [1e-6]})[SPEED]
    assert speed_of(2 * bare[0]) == 2e-6
    assert speed_of(lr26.sweep("sphere-drag", {SPEED: [1e-6]})[SPEED][0]) == 1e-6
    assert speed_of(xr.DataArray(2, attrs={"units": "mm/s"})) == "2 mm/s"
    assert lr26.Case("sphere-drag", {SPEED: xr.DataArray(2)})[SPEED] == 2
