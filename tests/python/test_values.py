"""Estimates as numbers, SymPy expressions as data, and splines as profiles."""

import lr26
import numpy as np
import pytest
import scipy.interpolate
import scipy.optimize
import sympy as sp

pytestmark = pytest.mark.filterwarnings("ignore::lr26.SolverWarning")
y, theta = sp.symbols("y theta")


def test_an_estimate_takes_a_format():
    estimate = lr26.Estimate(0.123456, 1e-5)
    assert [f"{estimate:.3f}", f"{estimate:8.1%}", f"{estimate}"] == ["0.123", "   12.3%", "0.123456 ± 1.0e-05"]
    assert f"{lr26.Estimate(1 + 2j, 0):.1f}" == "1.0+2.0j"
    assert round(estimate, 2) == 0.12


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: a + b,
        lambda a, b: 1 - a - b,
        lambda a, b: -a * b,
        lambda a, b: a / b,
        lambda a, b: 2 / a + abs(b) * np.float64(3),
        lambda a, b: np.float64(3) * a**-2 + 2**b,
        lambda a, b: sum([a, b]),
    ],
)
def test_arithmetic_carries_the_errors(function):
    """The expected error is the largest change at the corners of the operands' intervals."""
    result = function(lr26.Estimate(2.0, 1e-6), lr26.Estimate(-3.0, 2e-6))
    changes = [function(2 + a, -3 + b) - function(2.0, -3.0) for a in (-1e-6, 1e-6) for b in (-2e-6, 2e-6)]
    assert result.value == function(2.0, -3.0)
    assert result.error == pytest.approx(max(changes), rel=1e-4)


def test_an_estimate_serves_where_a_number_does():
    small, large = lr26.Estimate(1.0, 0.1), lr26.Estimate(4.0, 0.1)
    assert small < large and 2 < large and max(large, small) is large
    assert np.sqrt(large) == 2 and np.array([small, large]).dtype == float
    assert (np.array([1, 2]) * large).tolist() == (large * np.array([1, 2])).tolist() == [4, 8]
    assert (large * y).subs(y, 1) == 4.0 * sp.Integer(1)
    assert (lr26.Estimate(3 + 4j, 0.1).imag, abs(lr26.Estimate(3 + 4j, 0.1)).value) == (large, 5)
    with pytest.raises(lr26.InputError, match="cannot be added"):
        lr26.Estimate(1, 0, "m") + lr26.Estimate(1, 0, "s")


def test_an_estimate_equals_its_value():
    zero, half = lr26.Estimate(0, 0), lr26.Estimate(0.5, 0.1)
    assert zero == 0 and 0.0 == zero and not (zero != 0)
    assert (
        half == np.float64(0.5) == lr26.Estimate(0.5, 0.2) != half and half in {0.5} and half != 0.55 and half != "0.5"
    )
    assert (half == np.array([0.5, 1])).tolist() == (half != np.array([1, 0.5])).tolist() == [True, False]
    assert lr26.Estimate(1, 0, "m") != lr26.Estimate(1, 0, "s")
    assert (-lr26.Estimate(0, 0, si=lr26.Estimate(0, 0, "m"))).si.unit == "m"


@pytest.mark.parametrize(
    ("value", "error", "shown"),
    [
        (123456789012345.0, 0.0, "1.23456789012e+14"),
        (1.2345e300, 1e-300, "1.2345e+300"),
        (1.2345e-305, 0.0, "1.2345e-305"),
        (1.2345, 0.02, "1.23"),
        (1.2345e-300, 1e300, "1.2e-300"),
        (1.2345, np.inf, "1.2"),
        (1.2345, np.nan, "1.2"),
        (np.inf, 0.0, "inf"),
        (np.nan, 0.0, "nan"),
    ],
)
def test_a_notebook_shows_a_result_of_any_size(value, error, shown):
    solution = lr26.solve("couette", model="nsf")
    solution.results["mine"] = lr26.Estimate(value, error)
    assert f"<td>mine</td><td>{shown}</td>" in solution._repr_html_()


def test_curve_fit_takes_estimates():
    def flows(knudsens, accommodation):
        keys = {"walls.outer.accommodation": accommodation}
        return [lr26.solve("pipe", keys, knudsen=knudsen).results["mass_flow"] for knudsen in knudsens]

    knudsens = [0.05, 0.1, 0.2]
    (found,), _ = scipy.optimize.curve_fit(flows, knudsens, flows(knudsens, 0.8), p0=[0.6])
    assert found == pytest.approx(0.8, abs=1e-6)


@pytest.mark.parametrize(
    "force",
    [
        sp.Heaviside(y - 0.1),
        sp.Heaviside(y, 0) * sp.Heaviside(0.3 - y, 1) * sp.E,
        sp.Piecewise((y, y < -0.2), (2, y <= 0.1), (sp.cos(y), True)),
        sp.Piecewise((1, (y > -0.3) & (y < 0.1) | (y > 0.4)), (0, True)),
        sp.Piecewise((sp.log(y), y > 0.25), (0, True)),
        sp.Piecewise((1, abs(y) < 0.25), (5, sp.Eq(y, 0.4)), (0, True)),
        sp.Max(y, -y / 2, 0.1) + sp.ceiling(3 * y) + sp.Mod(y, 0.3),
    ],
    ids=str,
)
def test_a_piecewise_expression_serves_as_data(force):
    """The walls take up the whole force, whose integral is a fine midpoint sum of SymPy's own values."""
    results = lr26.solve("couette", {"walls": None, "drive.force.x": force}).results
    midpoints = (np.arange(600_000) + 0.5) / 600_000 - 0.5
    with np.errstate(invalid="ignore"):
        whole = sp.lambdify(y, force)(midpoints).mean()
    assert results["lower.shear_x"] + results["upper.shear_x"] == pytest.approx(whole, rel=1e-7)


def test_a_branch_holds_on_its_boundary():
    def flux(temperature):
        return lr26.solve("heat-transfer", {"walls": None, "walls.upper.temperature": temperature}).results

    assert flux(sp.Piecewise((1, y >= 0.5), (0, True)))["upper.heat_flux"] == flux(1)["upper.heat_flux"]
    assert flux(sp.Piecewise((1, y > 0.5), (0, True)))["upper.heat_flux"].value == 0
    with pytest.raises(lr26.InputError):
        flux(sp.Piecewise((1, y < 0)))


def test_a_step_on_a_sphere_is_the_formulas():
    def drag(temperature):
        return lr26.solve("janus-sphere", {"walls.inner.temperature": temperature, "grid.modes": 8}).results["drag"]

    expected = drag("step(cos(theta))")
    for step in [sp.Heaviside(sp.cos(theta)), sp.Piecewise((1, theta < sp.pi / 2), (0, True))]:
        assert drag(step).value == pytest.approx(expected.value, rel=1e-9)


@pytest.mark.parametrize(
    "spline",
    [
        scipy.interpolate.CubicSpline,
        scipy.interpolate.PchipInterpolator,
        scipy.interpolate.make_interp_spline,
        scipy.interpolate.InterpolatedUnivariateSpline,
        scipy.interpolate.interp1d,
        scipy.interpolate.BarycentricInterpolator,
        lambda places, values: np.polynomial.Polynomial.fit(places, values, 1),
    ],
)
def test_a_spline_is_a_profile(spline):
    """The stress balances the force: it is y in a channel, and r/2 in a pipe."""
    heights, radii = np.linspace(-0.5, 0.5, 6), np.linspace(0, 1, 6)
    assert lr26.verify("poiseuille", {"sigma_xy": spline(heights, heights)}).agrees
    assert lr26.verify("pipe", {"sigma_rz": spline(radii, radii / 2)}).agrees
    assert not lr26.verify("pipe", {"sigma_rz": spline(radii, radii)}).agrees


def test_a_spline_is_compared_only_where_it_has_data():
    """A heated sphere's flux falls as 1/r^2."""
    keys = {"walls": None, "walls.inner.heating": 1}
    radii = np.linspace(1, 3, 400)
    report = lr26.verify("cooling-droplet", {"q_r": scipy.interpolate.CubicSpline(radii, radii**-2)}, keys)
    assert report.agrees and "only from 1 to 3" in repr(report)
    with pytest.raises(lr26.InputError, match="not in the gas"):
        lr26.verify("cooling-droplet", {"q_r": scipy.interpolate.CubicSpline(1e-6 * radii, radii)}, keys)
    with pytest.raises(lr26.InputError, match="two variables"):
        lr26.verify("sphere-drag", {"T": scipy.interpolate.RectBivariateSpline(radii, radii, np.eye(400))})
