"""The peer of the kinetic benchmark: discrete ordinates with source iteration for the Shakhov pipe, in NumPy.

In units of sqrt(2RT) and the radius, with the axial velocity integrated out, a unit pressure gradient drives

    c (cos t d/dr - sin t / r d/dt) phi = delta [u + 2/15 (c^2 - 1) q - phi] - 1/2
    c (cos t d/dr - sin t / r d/dt) psi = delta [q / 5 - psi]

    u = 1/pi int phi exp(-c^2) c dc dt          q = 1/pi int [(c^2 - 1) phi + psi] exp(-c^2) c dc dt

where t is the angle from the radius. This is the field's usual form (Sharipov and Seleznev 1998), with its usual
second-order box scheme in r and t. A sweep follows the molecules from the wall inward and out again. All cells on one
diagonal of the (r, t) grid are independent, so each step takes a whole diagonal, all speeds and both functions at once.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def speeds(count: int) -> tuple[Array, Array]:
    """The Gauss rule of the weight exp(-c^2) on (0, inf), by Lanczos; the weights are times c."""
    x, w = np.polynomial.legendre.leggauss(60)
    c = 3.5 * (x + 1)
    root = np.sqrt(3.5 * w * np.exp(-(c**2)))
    basis = np.linalg.qr(root[:, None] * np.polynomial.legendre.legvander(x, count - 1))[0]
    nodes, vectors = np.linalg.eigh(basis.T @ (c[:, None] * basis))
    return nodes, nodes * vectors[0] ** 2 * (root @ root)


def diagonals(rows: int, columns: int) -> Iterator[tuple[int, slice]]:
    """Each diagonal of cells, as the sum of its indices and the range of its rows."""
    for total in range(rows + columns - 1):
        yield total, slice(max(0, total - columns + 1), min(rows, total + 1))


class Half:
    """The cells that molecules cross on their way in, or on their way out, in the order of the sweep."""

    def __init__(self, radii: Array, angles: Array, c: Array, delta: float) -> None:
        middle, angle = (radii[1:] + radii[:-1]) / 2, (angles[1:] + angles[:-1]) / 2
        radial = np.cos(angle) / np.diff(radii)[:, None] / 2
        turning = -np.sin(angle) / np.diff(angles) / middle[:, None] / 2
        self.rows, self.columns = radial.shape
        self.steps: list[tuple[int, slice, slice, Array, list[Array]]] = []
        for total, rows in diagonals(self.rows, self.columns):
            i = np.arange(rows.start, rows.stop)
            a, b = radial[i, total - i, None] * c, turning[i, total - i, None] * c
            scale = 1 / (a + b + delta / 4)
            factors = [scale * term for term in (a - b - delta / 4, b - a - delta / 4, a + b - delta / 4)]
            self.steps.append((total, rows, slice(rows.start + 1, rows.stop + 1), scale, factors))
        # Values are stored by diagonal and row, so that a step reads and writes slices.
        self.values = np.zeros((self.rows + self.columns + 1, self.rows + 1, len(c)))
        self.i, j = np.indices((self.rows + 1, self.columns + 1))
        self.diagonal = self.i + j

    def sweep(self, first_row: Array, first_column: Array, source: Array) -> Array:
        """All values, from those where the molecules enter and the source in each row of cells."""
        f = self.values
        f[: self.columns + 1, 0] = first_row
        f[self.diagonal[:, 0], self.i[:, 0]] = first_column
        for total, rows, later, scale, (by_row, by_column, by_corner) in self.steps:
            f[total + 2, later] = (
                scale * source[rows]
                + by_row * f[total + 1, rows]
                + by_column * f[total + 1, later]
                + by_corner * f[total, rows]
            )
        return np.asarray(f[self.diagonal, self.i])


def pipe_flow(delta: float, cells: int, angles: int, count: int, tolerance: float) -> float:
    """G_P, with `angles` cells in each half of t and `count` speeds. The radii crowd toward the wall."""
    c, weights = speeds(count)
    both = np.tile(c, 2)
    radii = np.sin(np.linspace(0, np.pi / 2, cells + 1))
    inward = Half(radii[::-1], np.linspace(np.pi, np.pi / 2, angles + 1), both, delta)
    outward = Half(radii, np.linspace(np.pi / 2, 0, angles + 1), both, delta)
    trapezoid = np.full(angles + 1, 1 / angles)
    trapezoid[[0, -1]] /= 2
    # From (u, q) to the source, and from the functions to (u, q).
    gain = delta * np.block([[np.ones(count), np.zeros(count)], [2 / 15 * (c**2 - 1), np.full(count, 1 / 5)]])
    drive = np.repeat([-0.5, 0.0], count)
    measure = np.block([[weights, np.zeros(count)], [(c**2 - 1) * weights, weights]]).T
    along = both / -np.diff(radii[::-1])[:, None]
    damping, response = (along - delta / 2) / (along + delta / 2), 1 / (along + delta / 2)

    moments, flow = np.zeros((cells + 1, 2)), 0.0
    radial = np.zeros((cells + 1, 2 * count))
    while True:
        source = (moments[1:] + moments[:-1]) / 2 @ gain + drive
        fed = response * source[::-1]
        for i in range(cells):
            radial[i + 1] = damping[i] * radial[i] + fed[i]
        incoming = inward.sweep(np.zeros(1), radial, source[::-1])[::-1]
        # On the axis all directions are alike.
        incoming[0] = radial[-1]
        outgoing = outward.sweep(radial[-1], incoming[:, -1], source)
        moments = trapezoid @ (incoming + outgoing) @ measure
        previous, flow = flow, float(-4 * np.trapezoid(moments[:, 0] * radii, radii))
        if abs(flow - previous) < tolerance * flow:
            return flow
