"""The peers of the Poiseuille benchmark, each in its best fair form.

The paper's eight channel equations reduce by hand to six first-order ones, y' = M y + f, for

    y = (a, b, m_xyy, sigma_xy, R_xy, Phi_xyyy)
    a = v + 2/5 q + m,      b = 14/5 q + 2 m + Psi + Omega / 5

with the phenomenological wall law. They are solved on the whole channel, as lr26 solves it, or by
symmetry on half of it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_bvp

Array = NDArray[np.float64]

PR, PR_M, PR_R, PR_PHI, PR_PSI = 2 / 3, 3 / 2, 7 / 6, 2.097, 1.698
KAPPA = math.sqrt(2 / math.pi)


@dataclass
class Channel:
    """Each row is an affine function of y: its six coefficients, and then a constant."""

    slopes: Array
    wall: Array
    velocity: Array


def channel(knudsen: float) -> Channel:
    """The equations, the conditions at y = 1/2, and the velocity, for a unit pressure drop."""
    a, b, m, sigma, r, phi, one = np.eye(7)
    r_slope = -(b - 2 * m + 2.8 * knudsen / PR * one) / (knudsen * (1.4 / PR + 72 / 35 / PR_PSI + 0.8))
    q = -knudsen / PR * (one + r_slope / 2)
    psi, omega, v = -72 / 35 * knudsen / PR_PSI * r_slope, -4 * knudsen * r_slope, a - 0.4 * q - m
    phi_slope = -PR_M / knudsen * m - 1.6 * one - 8 / 35 * r_slope
    slopes = [-sigma / knudsen, -PR_R / knudsen * r, -7 / 15 * PR_PHI / knudsen * phi, one, r_slope, phi_slope]
    wall = [
        sigma - KAPPA * (v + q / 5 + m / 2 - psi / 14 - omega / 70),
        r - KAPPA * (-v + 11 / 5 * q + m / 2 + 13 / 14 * psi + 13 / 70 * omega),
        phi - KAPPA * (-4 / 7 * v - 12 / 35 * q + 9 / 7 * m - 2 / 49 * psi - 2 / 245 * omega),
    ]
    return Channel(np.array(slopes), np.array(wall), v)


def scipy_flow(knudsen: float, tolerance: float, nodes: int, layer: float | None = None) -> float:
    """The flow rate by `solve_bvp` with exact Jacobians.

    It starts from an even mesh of the whole channel, or from one of half of it graded to `layer` Kn.
    """
    system = channel(knudsen)
    matrix, source = system.slopes[:, :6], system.slopes[:, 6:]
    if layer is None:
        mesh, lower = np.linspace(-0.5, 0.5, nodes), system.wall * [1, 1, 1, -1, -1, -1, 1]
    else:
        width = layer * knudsen
        mesh, lower = 0.5 - width * np.expm1(np.linspace(math.log1p(0.5 / width), 0, nodes)), np.eye(7)[3:6]
    at_start, at_end = np.zeros((6, 6)), np.zeros((6, 6))
    at_start[:3], at_end[3:] = lower[:, :6], system.wall[:, :6]
    constant = np.concatenate([lower[:, 6], system.wall[:, 6]])
    solution = solve_bvp(
        lambda _, y: matrix @ y + source,
        lambda start, end: at_start @ start + at_end @ end + constant,
        mesh,
        np.zeros((6, nodes)),
        fun_jac=lambda x, _: np.broadcast_to(matrix[:, :, None], (6, 6, x.size)),
        bc_jac=lambda _start, _end: (at_start, at_end),
        tol=tolerance,
        max_nodes=20_000,
    )
    mean = solution.sol.integrate(mesh[0], 0.5) / (0.5 - mesh[0])
    return float(system.velocity[:6] @ mean + system.velocity[6])


def dedalus_flow(knudsen: float, modes: int) -> float:
    """The flow rate by Dedalus with this many Chebyshev modes on half of the channel, built and solved."""
    import dedalus.public as d3

    system = channel(knudsen)
    y = d3.Coordinate("y")
    distributor = d3.Distributor(y, dtype=np.float64)
    basis = d3.Chebyshev(y, size=modes, bounds=(0, 0.5))
    fields = [distributor.Field(bases=basis) for _ in range(6)]
    taus = [distributor.Field() for _ in range(6)]

    def combination(row: Array) -> d3.Field:
        return sum(float(c) * field for c, field in zip(row, fields, strict=False) if c != 0)

    problem = d3.LBVP(fields + taus)
    for field, tau, row in zip(fields, taus, system.slopes, strict=True):
        lifted = d3.Lift(tau, basis.derivative_basis(1), -1)
        problem.add_equation((d3.Differentiate(field, y) - combination(row) + lifted, float(row[6])))
    for field, row in zip(fields[3:], system.wall, strict=True):
        problem.add_equation((field(y=0), 0))
        problem.add_equation((combination(row)(y=0.5), -float(row[6])))
    problem.build_solver().solve()
    return float(2 * d3.Integrate(combination(system.velocity), y).evaluate()["g"].item() + system.velocity[6])
