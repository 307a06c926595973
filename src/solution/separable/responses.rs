//! The means over the walls at any temperature of their liquids, from one solve.
//!
//! The gas responds linearly. To linearise a liquid at another temperature changes its wall's conditions just as two
//! more data would, in which `j` is the molar flux of the vapour:
//!
//! ```text
//! pressure = (change of pressure) + x (change of slope) T_w,        heating = -(change of latent heat) j
//! ```
//!
//! A moment system's factors give the responses to those at little cost. For the kinetic model each would cost a solve,
//! so it borrows R26's, which serve for a small change.

use crate::error::Result;
use crate::problem::Control;
use crate::setup::{Action, Data, Drive, Harmonics, Liquid, Posed, Request, Setup, Shape};
use crate::superposition::{Quantity, Superposition, WallQuantity};
use crate::system::inward;
use crate::theory::Equations;
use faer::Mat;
use faer::linalg::solvers::Solve;

/// The tolerance of a solve that only guides another.
pub(super) const ROUGH: f64 = 3e-2;
/// A borrowed response is off by up to this many times the share by which R26 misses the result itself.
const BORROWED: f64 = 2.0;

/// One of the two data that stand for a change of the liquid on a `side`.
#[derive(Clone, Copy)]
struct Datum {
    side: usize,
    species: usize,
    is_heating: bool,
}

impl Datum {
    /// A sealed liquid has neither, and a latent heat that was given does not change.
    fn of_liquid(posed: &Posed, side: usize) -> Vec<Self> {
        let Some((liquid, wall)) = posed.liquids[side].zip(posed.setup.walls[side].as_ref()) else { return Vec::new() };
        let exchange = wall.exchanges[liquid.species];
        let datum = |is_heating: bool| Self { side, species: liquid.species, is_heating };
        let both = [Some(datum(false)), exchange.latent_heat.is_none().then(|| datum(true))];
        both.into_iter().flatten().filter(|_| exchange.evaporation > 0.0).collect()
    }

    fn unit(self, posed: &Posed) -> Drive {
        let Self { side, species, is_heating } = self;
        let action = if is_heating { Action::Heating { side } } else { Action::Pressure { side, species } };
        Drive { action, shape: Shape::Uniform(1.0), key: posed.setup.wall_key(side, "liquid"), is_bare: false }
    }

    /// The result that it depends on.
    fn argument(self, posed: &Posed) -> Quantity {
        let is_mixture = posed.problem.gas.is_mixture();
        let flux = if is_mixture { WallQuantity::SpeciesFlux(self.species) } else { WallQuantity::MassFlux };
        Quantity::Wall(self.side, if self.is_heating { flux } else { WallQuantity::Temperature })
    }

    /// The datum is `c + d * argument` with the liquid `to`, in a problem that is `posed` with the liquid `from`.
    fn coefficients(self, posed: &Posed, from: &Liquid, to: &Liquid) -> Result<[f64; 2]> {
        let vapour = &posed.problem.gas.species()[self.species];
        if self.is_heating {
            // The flux of mass counts what a moving wall displaces too, which takes no latent heat.
            let velocity = posed.setup.mean(&Action::Velocity { side: self.side, axis: 2 })?;
            let change = to.latent_heat - from.latent_heat;
            return Ok([change * inward(self.side) * vapour.fraction * velocity, -change / vapour.mass]);
        }
        let [from, to] = [from, to].map(|liquid| liquid.saturation.unwrap_or_default());
        Ok([to[0] - from[0], vapour.fraction * (to[1] - from[1])])
    }
}

/// A result, with the error of the grid and that of any borrowed responses.
#[derive(Clone, Copy)]
pub(super) struct Mean {
    pub value: f64,
    pub error: f64,
    pub doubt: f64,
}

/// The means over the walls, for the problem as it is `posed` and for a unit of each of the `data`.
pub(super) struct Responses {
    posed: Posed,
    data: Vec<Datum>,
    quantities: Vec<Quantity>,
    sums: Vec<Superposition>,
    /// For each quantity, the share by which its responses may be off for being another model's.
    doubts: Vec<f64>,
}

impl Posed {
    /// The means of some `quantities`, for its own drives and then for a unit of each of the `data`.
    fn means(&self, quantities: &[Quantity], data: &[Datum], control: Control) -> Result<Vec<Superposition>> {
        let (harmonics, control) = (Harmonics::Mean, Control { has_fields: false, ..control });
        let mut request = Request { quantities, harmonics, control, ..self.request(Data::Of(self.drives())) };
        request.data.extend(data.iter().map(|datum| Data::Of(vec![datum.unit(self)])));
        self.solve(&request)
    }
}

impl Responses {
    /// The liquids on these `sides` may change.
    pub fn new(posed: &Posed, sides: &[usize], wanted: &[Quantity], control: Control) -> Result<Self> {
        let data: Vec<Datum> = sides.iter().flat_map(|&side| Datum::of_liquid(posed, side)).collect();
        let quantities: Vec<_> = data.iter().map(|datum| datum.argument(posed)).chain(wanted.iter().copied()).collect();
        let mut doubts = vec![0.0; quantities.len()];
        let sums = if posed.setup.equations.is_kinetic() && !data.is_empty() {
            let lender = Setup { equations: Equations::r26(), ..posed.setup.clone() }.pose()?;
            let mut sums = lender.means(&quantities, &data, Control { tolerance: ROUGH, ..lender.problem.control })?;
            let own = posed.means(&quantities, &[], control)?.remove(0);
            for (doubt, (own, lent)) in doubts.iter_mut().zip(own.results.iter().zip(&sums[0].results)) {
                *doubt = (BORROWED * ((lent.0 - own.0).norm() / own.0.norm())).min(1.0);
            }
            sums[0] = own;
            sums
        } else {
            posed.means(&quantities, &data, control)?
        };
        Ok(Self { posed: posed.clone(), data, quantities, sums, doubts })
    }

    /// The size of each datum, with the liquids of another problem.
    pub fn amounts(&self, other: &Posed) -> Result<Vec<f64>> {
        let count = self.data.len();
        let (mut matrix, mut right) = (Mat::<f64>::identity(count, count), Mat::<f64>::zeros(count, 1));
        for (i, datum) in self.data.iter().enumerate() {
            let [from, to] = [&self.posed, other].map(|posed| posed.liquids[datum.side].expect("a wall of liquid"));
            let [c, d] = datum.coefficients(&self.posed, &from, &to)?;
            right[(i, 0)] = c + d * self.sums[0].results[i].0.re;
            for k in 0..count {
                matrix[(i, k)] -= d * self.sums[1 + k].results[i].0.re;
            }
        }
        Ok(matrix.partial_piv_lu().solve(right).col(0).iter().copied().collect())
    }

    /// A result with these `amounts` of the data.
    pub fn result(&self, quantity: Quantity, amounts: &[f64]) -> Mean {
        let place = self.quantities.iter().position(|own| *own == quantity).expect("a result that was wanted");
        let (value, error) = self.sums[0].results[place];
        let mut mean = Mean { value: value.re, error, doubt: 0.0 };
        for (amount, sum) in amounts.iter().zip(&self.sums[1..]) {
            let (response, error) = sum.results[place];
            mean.value += amount * response.re;
            mean.error += amount.abs() * error;
            mean.doubt += (amount * response.re).abs() * self.doubts[place];
        }
        mean
    }
}
