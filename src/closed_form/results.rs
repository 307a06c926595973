//! The results of a closed form. The gas's entropy production is what the walls and the source bring it:
//!
//! ```text
//! integral of u* P u / Kn  =  sum over the walls of r^d u* A_n u / 2  +  Re integral of f . u
//! ```

use super::quadrature::integral;
use super::{Equations, Form};
use crate::error::Result;
use crate::numerics::scalar::add_multiple;
use crate::problem::Problem;
use crate::superposition::{Quantity, Results};
use crate::system::{AtWall, Load};
use num_complex::Complex64;

/// The points from which a polynomial of degree 4 is continued to `i`.
const POINTS: [f64; 5] = [-2.0, -1.0, 0.0, 1.0, 2.0];

/// The gas at each wall, less the far solution, and the unknowns of the bodies.
struct Traces<'a> {
    gas: Vec<Vec<Complex64>>,
    bodies: &'a [Complex64],
}

impl Form {
    fn traces<'a>(&self, unknowns: &'a [Complex64], knudsen: Complex64) -> Traces<'a> {
        let problem = &self.equations.problem;
        let at_wall = |(side, _)| self.deviation(unknowns, knudsen, problem.domain.span[side]);
        Traces { gas: problem.present_walls().map(at_wall).collect(), bodies: &unknowns[self.parts.len()..] }
    }

    fn at_rest(&self) -> [Option<AtWall>; 2] {
        let sector = &self.equations.sector;
        sector.boundaries.each_ref().map(|wall| wall.as_ref().map(|_| AtWall::at_rest(sector.slots.len())))
    }

    /// Adds `unit` times one real `part` of the traces to the `sums`. Kn is `ratio` times the case's.
    fn add_traces(
        &self,
        sums: &mut [Option<AtWall>; 2],
        (unit, part): (Complex64, impl Fn(&Complex64) -> f64),
        loads: &[Load],
        traces: &Traces<'_>,
        ratio: f64,
    ) {
        let mut values = traces.bodies.iter().map(&part);
        for ((wall, gas), sum) in self.equations.conditions().iter().zip(&traces.gas).zip(sums.iter_mut().flatten()) {
            let mut loads = loads.to_vec();
            for (body, value) in wall.bodies.iter().zip(&mut values) {
                loads.extend(wall.loads_of(body, value));
                sum.add_body(body.axis, ratio * body.admittance, unit, value);
            }
            let even: Vec<f64> = gas[..self.equations.sector.evens].iter().map(&part).collect();
            wall.boundary.add_gas(sum, unit, &loads, &even);
        }
    }

    /// The results, given the gas at the walls and the `integrals` of the components.
    fn read(
        &self,
        problem: &Problem,
        quantities: &[Quantity],
        walls: &[Option<AtWall>; 2],
        integrals: &[Complex64],
    ) -> Vec<Complex64> {
        let of_source: f64 = self.source().iter().flatten().zip(integrals).map(|(f, u)| f * u.re).sum();
        let results = Results {
            problem,
            harmonic: self.side().harmonic,
            stream: self.side().floors.stream,
            walls,
            integral: &|slot| self.equations.sector.slots[slot].map_or(Complex64::ZERO, |k| integrals[k]),
            production: walls.iter().flatten().map(|wall| wall.supply).sum::<f64>() + of_source,
            square: 0.0,
        };
        quantities.iter().map(|&quantity| results.value(quantity)).collect()
    }

    /// Its share of each of the `quantities`.
    pub fn results(&self, quantities: &[Quantity]) -> Result<Vec<Complex64>> {
        let Equations { problem, sector, .. } = &*self.equations;
        let traces = self.traces(&self.unknowns, problem.knudsen.into());
        let mut walls = self.at_rest();
        self.add_traces(&mut walls, (Complex64::ONE, |z| z.re), &self.side().loads, &traces, 1.0);
        self.add_traces(&mut walls, (Complex64::I, |z| z.im), &[], &traces, 1.0);

        let mut integrals = vec![Complex64::ZERO; sector.size()];
        let has_flow = quantities.contains(&Quantity::MassFlow) && self.side().harmonic == [0, 0];
        if has_flow || self.particular.is_some() {
            for (part, constant) in self.weighted(&self.unknowns) {
                add_multiple(&mut integrals, constant, &integral(part, &problem.domain, problem.knudsen, 0)?);
            }
        }
        Ok(self.read(problem, quantities, &walls, &integrals))
    }

    /// The same at a complex Knudsen number, for a steady gas outside a sphere.
    ///
    /// Kn times a result is a real polynomial of degree 4 at most in Kn and the traces. So it is taken for real
    /// values `Re + t Im` of all those, and then continued to `t = i`.
    pub fn continued(&self, quantities: &[Quantity], knudsen: Complex64) -> Result<Vec<Complex64>> {
        let equations = &*self.equations;
        let unknowns = self.fit(knudsen)?;
        let traces = self.traces(&unknowns, knudsen);
        let mut problem = equations.problem.clone();
        let no_integrals = vec![Complex64::ZERO; equations.sector.size()];
        let mut results = vec![Complex64::ZERO; quantities.len()];
        for t in POINTS {
            problem.knudsen = knudsen.re + t * knudsen.im;
            let ratio = problem.knudsen / equations.problem.knudsen;
            let scaled = |load: &Load| {
                let factor = if equations.is_response(load) { ratio } else { 1.0 };
                Load { amplitude: load.amplitude.scaled(factor), ..*load }
            };
            let loads: Vec<Load> = self.side().loads.iter().map(scaled).collect();
            let mut walls = self.at_rest();
            self.add_traces(&mut walls, (Complex64::ONE, |z| z.re + t * z.im), &loads, &traces, ratio);

            let others = POINTS.into_iter().filter(|&other| other != t);
            let lagrange: Complex64 = others.map(|other| (Complex64::I - other) / (t - other)).product();
            let values = self.read(&problem, quantities, &walls, &no_integrals);
            add_multiple(&mut results, lagrange * problem.knudsen / knudsen, &values);
        }
        Ok(results)
    }
}
