//! Every factor by which an error estimate is raised. `docs/method.md` lists them in this order.

/// The estimate of the discretisation's error is the larger of two products.
#[derive(Clone, Copy, Debug)]
pub struct Safety {
    /// The factor on the difference from the coarser resolution, and the share of that factor which results get.
    pub on_difference: f64,
    pub for_results: f64,
    /// The factor on the estimate for the resolution before.
    pub on_last_estimate: f64,
    /// One result may agree between two levels by chance, so each may be given the relative error of the worst.
    /// For one that is small beside the drive, that is taken of this factor times the geometric mean of the two.
    pub on_worst_result: f64,
    /// All may agree by chance, so none is taken to have a smaller relative error than this.
    pub least_error: f64,
    /// Neither applies to a result that agrees to this share. That is no chance: a conservation law fixes it.
    pub conserved: f64,
    /// A further factor on the error of each entropy production, as far as the tolerance leaves room for it.
    pub on_squares: f64,
}

impl Safety {
    /// A smooth solution converges so fast that the difference is the coarser resolution's error.
    pub const FAST: Self = Self {
        on_difference: 1.0,
        for_results: 1.0,
        on_last_estimate: 0.0,
        on_worst_result: 0.0,
        least_error: 0.0,
        conserved: 0.0,
        on_squares: 1.0,
    };
    /// One whose blocks have had to be halved is not smooth. A shared collision rate converges as slowly.
    pub const SLOW: Self = Self { on_difference: 3.0, ..Self::FAST };

    /// The errors of the velocities and of the grid may cancel, and do so in different results at different levels.
    const KINETIC: Self = Self { on_worst_result: 3.0, conserved: 1e-9, ..Self::FAST };

    /// The half-range basis, where molecules fly over so many `gaps`. Each level gains about a factor `e`
    /// in the slowest speed toward a wall, which must come down to `1 / gaps`.
    pub fn of_half_range(has_shared_rate: bool, gaps: f64) -> Self {
        let least = if has_shared_rate { Self::SLOW } else { Self::FAST };
        Self { on_difference: least.on_difference.max(gaps.ln() - 1.0), ..Self::KINETIC }
    }

    /// The discrete ordinates, at the `level` `k = velocities / 4`. Where molecules fly far, the error falls only
    /// as `k^-q`, and is then `k / q` times the last difference. `q` is about 3, or 1.5 with a shared rate.
    /// Results are means, and without a shared rate their `q` is 6 or more. The first level has no estimate before
    /// it to fall back on, so it takes no credit for that.
    /// Errors of opposite sign can make one difference small by chance, so a share of the estimate before
    /// is kept. That share is less if it rests on the coarsest level, which is far worse than the others.
    pub fn of_ordinates(has_shared_rate: bool, level: usize) -> Self {
        const FIRST_LEVEL: usize = 3;
        /// The true error of the first level in the easiest problems.
        const BEST_AT_FIRST: f64 = 2e-5;
        const ORDER_OF_RESULTS: i32 = 6;
        let least_order = if has_shared_rate { 1.0 } else { 2.0 };
        let for_results = if has_shared_rate || level <= FIRST_LEVEL { 1.0 } else { 1.0 / 3.0 };
        let on_last_estimate = if level <= FIRST_LEVEL + 1 { 0.02 } else { 0.15 };
        Self {
            on_difference: level as f64 / least_order,
            for_results,
            on_last_estimate,
            least_error: BEST_AT_FIRST * (FIRST_LEVEL as f64 / level as f64).powi(ORDER_OF_RESULTS),
            // How the production divides between the gas and the walls is no mean, and converges as the fields do.
            on_squares: 3.0,
            ..Self::KINETIC
        }
    }

    /// A wall with endless modes, at the `level` `k = velocities / 4`. The weight of those that are left out falls
    /// by a `ratio` from level to level. Near its specular end their error falls only as `k^-2`, and against
    /// that of the velocities, so that one difference may be small by chance.
    pub fn with_endless_wall(self, ratio: f64, level: usize) -> Self {
        let of_wall = (ratio / (1.0 - ratio)).min(0.5 * level as f64);
        let on_difference = self.on_difference.max(of_wall);
        let for_results = (self.for_results * self.on_difference).max(of_wall) / on_difference;
        Self { on_difference, for_results, on_last_estimate: self.on_last_estimate.max(0.5 * ratio), ..self }
    }

    /// Where a free path is longer than the data's wavelength along a straight wall, results converge as the fields do.
    pub fn with_short_waves(self, are_short: bool) -> Self {
        if are_short { Self { for_results: 1.0, ..self } } else { self }
    }

    /// Where molecules fly for longer than the solution takes to change, their phases mix. Discrete
    /// velocities then leave an error that swings from level to level.
    pub fn with_phase_mixing(self, phases_mix: bool) -> Self {
        let on_difference = self.on_difference.max(Self::SLOW.on_difference);
        if phases_mix { Self { on_difference, for_results: 1.0, on_last_estimate: 0.5, ..self } } else { self }
    }
}

/// `on_squares` raises no error past this share of the tolerance. The rest is for the errors that the sum over the modes adds.
pub const ROOM: f64 = 0.8;
/// On the waves that the time steps have lost, since their estimate may have another phase.
pub const LOST_WAVES: f64 = 2.0;
/// The rounding errors in a collision's loss less its gain, relative to either.
pub const COLLISION_LEAK: f64 = 4.0 * f64::EPSILON;
/// On the response to the harmonics that were left out, which is judged by the weakest that were solved.
pub const TRUNCATION: f64 = 2.0;
/// A result whose error is within this many times its noise is one that the grid does not affect.
pub const ABOVE_NOISE: f64 = 4.0;
/// Noise above this share of a result or its floor is mostly an iteration's, and may hide what the grid does.
pub const MOST_ROUND_OFF: f64 = 1e-9;
/// The round-off by which the eigenvectors of the collisions mix the unknowns of different species.
pub const MIXING: f64 = 4.0 * f64::EPSILON;
/// On the largest change in a closed form when rounding errors are added to it.
pub const JITTER: f64 = 6.0;
/// Once a profile's relative error is above this and the tolerance, the grids may agree on a result because both miss it.
pub const UNRESOLVED: f64 = 0.5;
/// The relative round-off in the rate of a wave that is followed beyond the grid.
pub const WAVE_RATE: f64 = 16.0 * f64::EPSILON;
/// On the next term of the polynomial that interpolates a duct's flow rates, and on its last slope beyond the nodes.
pub const INTERPOLATION: f64 = 2.0;
