//! A solved case, as users see it.

mod beyond;
mod doubts;
pub(crate) mod duct;
mod lifetime;
mod measured;
mod points;
mod range;
mod solve;
mod warnings;
mod wet_bulb;

use crate::case::conventions::Reference;
use crate::case::{Case, Checked, derived};
use crate::duct::Profile;
use crate::error::{Error, Result, excerpt, suggest};
use crate::geometry::Domain;
use crate::geometry::direction::Direction;
use crate::model::fields::Field;
use crate::numerics::linspace;
use crate::problem::Excitation;
use crate::superposition::{Derived, Quantity, Superposition};
use duct::DuctField;
use ndarray::{Array1, Array3, ArrayD, Axis};
use num_complex::Complex64;
pub(crate) use solve::Extent;
use std::fmt;
use std::sync::{Arc, Mutex};

/// A computed number with an estimate of its absolute discretisation error. That says nothing of
/// the model's own error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    value: Complex64,
    error: f64,
}

impl Estimate {
    pub(crate) fn new(value: impl Into<Complex64>, error: f64) -> Self {
        // Adding zero turns a negative zero into a plain one.
        Self { value: value.into() + Complex64::ZERO, error }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self::new(factor * self.value, factor.abs() * self.error)
    }

    /// The value. With a frequency it is the real part, the value at time 0: see [`Self::complex`].
    pub fn value(self) -> f64 {
        self.value.re
    }

    /// The amplitude of `exp(+i frequency t)`. It is real unless the case has a frequency.
    pub fn complex(self) -> Complex64 {
        self.value
    }

    /// The estimated absolute error.
    pub fn error(self) -> f64 {
        self.error
    }
}

/// Every field at one point.
#[derive(Clone, Debug)]
pub struct Probe {
    pub(crate) point: Vec<(&'static str, f64)>,
    pub(crate) fields: Vec<(String, Estimate)>,
    pub(crate) si: Option<Reference>,
}

impl Probe {
    /// One field, such as `v_r`. Its error is the largest that the field has on the grid. Far out in a wave, it is
    /// the point's own.
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn field(&self, name: &str) -> Result<Estimate> {
        find("field", name, self.fields.iter().map(|field| (field.0.as_str(), field.1)))
    }

    /// One field in SI units with the unit's symbol, if the case has `[gas]`. `rho`, `p` and `T` are
    /// still deviations from the gas's own.
    pub fn field_in_si(&self, name: &str) -> Option<(Estimate, &str)> {
        let (name, value) = self.fields.iter().find(|field| field.0.eq_ignore_ascii_case(name.trim()))?;
        let (factor, unit) = self.si.as_ref()?.field_unit(name)?;
        Some((value.times(factor), unit))
    }
}

fn find<'a>(what: &str, name: &str, all: impl Iterator<Item = (&'a str, Estimate)> + Clone) -> Result<Estimate> {
    let found = all.clone().find(|entry| entry.0.eq_ignore_ascii_case(name.trim()));
    found.map(|entry| entry.1).ok_or_else(|| {
        Error::input(format!("this solution has no {what} `{}`", excerpt(name)))
            .help(suggest(name, all.map(|entry| entry.0)))
    })
}

/// The course of a start-up, at the stored times.
#[derive(Clone, Copy, Debug)]
pub struct History<'a>(&'a Solution);

impl History<'_> {
    fn column(&self, k: usize) -> Array1<f64> {
        self.0.sum.history.iter().map(|row| row[k]).collect()
    }

    /// The stored times, from 0 to `time.end`.
    pub fn times(&self) -> Array1<f64> {
        self.column(0)
    }

    /// The entropy `-u.E u / 2` of the whole gas.
    pub fn entropy(&self) -> Array1<f64> {
        self.column(1)
    }

    /// The largest estimated error of any field of the whole gas. Only the last is held to the tolerance.
    pub fn errors(&self) -> Array1<f64> {
        self.column(2)
    }

    /// A field, with time as its first axis and then those of [`Solution::axes`].
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn field(&self, name: &str) -> Result<ArrayD<f64>> {
        let (field, mesh) = (self.0.checked.field(name)?.1, self.0.mesh());
        let frames: Vec<ArrayD<f64>> = (0..self.0.sum.history.len())
            .map(|k| self.0.sample(&[field], &mesh, Some(k)).remove(0).mapv(|z| z.re))
            .collect();
        Ok(ndarray::stack(Axis(0), &frames.iter().map(|frame| frame.view()).collect::<Vec<_>>())
            .expect("frames of one shape"))
    }
}

/// The coordinates along the three axes; an axis with one coordinate is left out of arrays.
pub(crate) type Mesh = [Vec<f64>; 3];

/// The fields and results of a case. It displays as the summary that `lr26 run` prints.
pub struct Solution {
    pub(crate) checked: Checked,
    pub(crate) sum: Superposition,
    /// The fields of a duct with ends. Its `sum` has only results.
    pub(crate) duct: Option<Profile>,
    pub(crate) drive: f64,
    names: Vec<String>,
    warnings: Vec<String>,
    /// Whether the last warning says that the model is out of its range.
    pub(crate) is_out_of_range: bool,
    /// For a gas that sound leaves, the solution out to the farthest point that was asked for.
    beyond_reach: Mutex<Option<Arc<Superposition>>>,
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.results()).finish()
    }
}

impl Solution {
    fn new(
        mut checked: Checked,
        excitation: &Excitation,
        mut sum: Superposition,
        has_own_start: bool,
        may_measure: bool,
    ) -> Result<Self> {
        checked.add_linearisation(&mut sum);
        let result = |wanted| Some(sum.results[checked.quantities.iter().position(|&own| own == wanted)?]);
        let evaporates = result(Quantity::EvaporationRate).is_some_and(|(rate, error)| rate.re > error);
        let has_lifetime = evaporates && result(Quantity::Derived(Derived::Lifetime)).is_some();
        let lifetime = has_lifetime.then(|| checked.lifetime()).transpose()?;
        derived::fill(&mut checked, &mut sum, lifetime.clone().and_then(|lifetime| lifetime.ok()));
        let verdict = range::Verdict::new(&checked, excitation, &sum, may_measure)?;
        let mut warnings = warnings::collect(&checked, excitation, &sum, verdict.factor());
        warnings.extend(lifetime.and_then(|lifetime| lifetime.err()));
        warnings.extend(
            has_own_start.then(|| "the initial state came from a program, so the stored case does not hold it".into()),
        );
        let names = checked.quantities.iter().map(|quantity| quantity.name(&checked.problem)).collect();
        let of_range = verdict.warning(&checked);
        let is_out_of_range = of_range.is_some();
        warnings.extend(of_range);
        Ok(Self {
            checked,
            sum,
            duct: None,
            drive: excitation.drive,
            names,
            warnings,
            is_out_of_range,
            beyond_reach: Mutex::default(),
        })
    }

    /// For a report that shows the model's true error.
    pub(crate) fn without_range_warning(mut self) -> Self {
        if std::mem::take(&mut self.is_out_of_range) {
            self.warnings.pop();
        }
        self
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.checked.problem.domain
    }

    /// The case as it was solved, with its defaults and the model that `auto` took written out.
    pub fn case(&self) -> Case {
        self.checked.as_solved()
    }

    /// The model that was solved. For `auto` it is `r26` or `kinetic`.
    pub fn model(&self) -> &str {
        self.checked.model()
    }

    /// Whether a moment system is out of its range, or is one that `auto` had to keep. A warning then says why.
    pub fn out_of_range(&self) -> bool {
        self.is_out_of_range
    }

    /// The Knudsen number, in whichever convention the case gave it.
    pub fn knudsen(&self) -> f64 {
        self.checked.problem.knudsen
    }

    /// Whether the case has a frequency, so that its values are complex.
    pub fn is_complex(&self) -> bool {
        self.checked.problem.frequency() != 0.0
    }

    /// Whether every result and profile has `error <= tolerance * max(|value|, largest drive)`.
    /// A case that fixes its grid, its steps or its velocities is not held to that; only its
    /// modes must suffice.
    pub fn tolerance_met(&self) -> bool {
        self.sum.meets(&self.checked.problem.control)
    }

    /// What to know before quoting this solution; a missed tolerance is among it. A moment system that is
    /// out of its range has the only warning with the word `kinetic`.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of unknowns, summed over the harmonics and sectors that were solved.
    pub fn unknowns(&self) -> usize {
        self.duct.as_ref().map_or_else(|| self.sum.unknowns(), |profile| profile.size()[1])
    }

    /// Every result with its name.
    pub fn results(&self) -> impl Iterator<Item = (&str, Estimate)> + Clone {
        self.names
            .iter()
            .zip(&self.sum.results)
            .map(|(name, &(value, error))| (name.as_str(), Estimate::new(value, error)))
    }

    /// One result, such as `mass_flow` or `inner.heat_flux`.
    ///
    /// # Errors
    /// If this problem has no such result.
    pub fn result(&self, name: &str) -> Result<Estimate> {
        find("result", name, self.results())
    }

    /// One result in SI units with the unit's symbol, if the case gives its gas in them.
    pub fn result_in_si(&self, name: &str) -> Option<(Estimate, &str)> {
        let (factor, unit) = self.si_unit(name)?;
        Some((self.result(name).ok()?.times(factor), unit))
    }

    /// The SI value and the symbol of the unit of a result, a field or a length along an axis, if the case has `[gas]`.
    pub fn si_unit(&self, name: &str) -> Option<(f64, &'static str)> {
        let gas = self.checked.si.as_ref()?;
        match self.names.iter().position(|known| known.eq_ignore_ascii_case(name)) {
            Some(k) => Some(gas.unit(self.checked.quantities[k], self.domain().chart().dimension())),
            None if self.domain().chart().coordinates.contains(&name) => gas.field_unit(name),
            None if self.duct.is_some() => gas.field_unit(DuctField::named(name).ok()?.name()),
            None => gas.field_unit(&self.checked.field(name).ok()?.1.name),
        }
    }

    /// The name of every field that the model has. A duct with ends has `pressure`, `temperature` and `rarefaction`.
    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        let of_model = self.checked.problem.fields().filter(|_| self.duct.is_none());
        let of_duct = self.duct.iter().flat_map(|_| DuctField::ALL.map(DuctField::name));
        of_model.map(|(_, field)| field.name.as_str()).chain(of_duct.map(|name| name as &str))
    }

    /// The axes of the arrays of [`Self::field`]: `y` or `r`, crowded toward the walls, and then evenly
    /// spaced values of each other coordinate in which the solution varies. A duct with ends has only the axis along it.
    pub fn axes(&self) -> Vec<(&str, Array1<f64>)> {
        match &self.duct {
            Some(profile) => vec![(self.duct_axis(), duct::positions(profile).into())],
            None => self.axes_of(&self.mesh()),
        }
    }

    /// A field on [`Self::axes`]. With a frequency it is the real part: see [`Self::complex_field`].
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn field(&self, name: &str) -> Result<ArrayD<f64>> {
        Ok(self.complex_field(name)?.mapv(|value| value.re))
    }

    /// The amplitude of `exp(+i frequency t)` in a field, on [`Self::axes`].
    ///
    /// # Errors
    /// If the model has no such field.
    pub fn complex_field(&self, name: &str) -> Result<ArrayD<Complex64>> {
        if let Some(profile) = &self.duct {
            return Ok(Array1::from(duct::values(profile, DuctField::named(name)?)).mapv(Complex64::from).into_dyn());
        }
        Ok(self.sample(&[self.checked.field(name)?.1], &self.mesh(), None).remove(0))
    }

    /// Every field at a point such as `[("r", 1.5), ("theta", 0.8)]`. A coordinate left out is 0.
    /// [`Case::coordinate`] converts one that has a unit.
    ///
    /// # Errors
    /// If a coordinate is unknown, or the point is not in the gas. With a frequency in an unbounded gas, a point
    /// beyond [`Self::axes`] may take another solve, which may be past the limits.
    pub fn at(&self, point: &[(&str, f64)]) -> Result<Probe> {
        if let Some(profile) = &self.duct {
            return self.probe_in(profile, point);
        }
        let (position, chart) = (self.locate(point)?, self.domain().chart());
        let is_shown = |&axis: &usize| {
            axis == 2
                || self.domain().direction(axis) != Direction::Uniform
                || position[axis] != 0.0
                || point.iter().any(|given| given.0 == chart.coordinates[axis])
        };
        Ok(Probe {
            point: chart
                .written
                .into_iter()
                .filter(is_shown)
                .map(|axis| (chart.coordinates[axis], position[axis]))
                .collect(),
            fields: self.fields_at(position)?,
            si: self.checked.si.clone(),
        })
    }

    /// The course of the solution, if the case has `[time]`.
    pub fn history(&self) -> Option<History<'_>> {
        (!self.sum.history.is_empty()).then_some(History(self))
    }

    /// The coordinates of a point along the three axes.
    pub(crate) fn locate(&self, point: &[(&str, f64)]) -> Result<[f64; 3]> {
        let (domain, names) = (self.domain(), self.domain().chart().coordinates);
        let mut position = [None; 3];
        for &(name, value) in point {
            let axis = names.iter().position(|known| known.eq_ignore_ascii_case(name.trim()));
            let axis = axis.ok_or_else(|| {
                Error::input(format!("a {} has no coordinate `{}`", domain.geometry.name(), excerpt(name)))
                    .help(suggest(name, names))
            })?;
            if position[axis].replace(value).is_some() || value.is_nan() || value.abs() > crate::limits::MAGNITUDE {
                return Err(
                    Error::input(format!("{name} needs one finite value")).help("write a point as r=1.5,theta=0.8")
                );
            }
        }
        let mut position = position.map(|value| value.unwrap_or(0.0));
        for (axis, [from, to]) in [(2, domain.span), (0, [0.0, std::f64::consts::PI])]
            .into_iter()
            .filter(|(axis, _)| *axis == 2 || domain.direction(0) == Direction::Polar)
        {
            let (value, inside) = (position[axis], position[axis].clamp(from, to));
            // A wall's coordinate may be off in the last digit, and pi in the last that was typed.
            if (value - inside).abs() > if axis == 2 { 1e-14 * inside.abs() } else { 1e-3 } {
                let error = Error::input(format!(
                    "{} = {value} is not in the gas, which has {from} <= {0} <= {to}",
                    names[axis]
                ));
                let error = error.help("a coordinate that is left out is 0, and angles are in radians");
                return Err(match &self.checked.si {
                    Some(gas) => error.also(&format!("these lengths are in units of L = {:e} m", gas.length)),
                    None => error,
                });
            }
            position[axis] = if axis == 2 { inside } else { value };
        }
        Ok(position)
    }

    /// The highest order along each tangential axis.
    pub(crate) fn orders(&self) -> [usize; 2] {
        let modes: Vec<_> = self.sum.harmonics().into_iter().map(|harmonic| self.domain().mode_of(harmonic)).collect();
        [0, 1].map(|axis| modes.iter().map(|mode| mode[axis]).max().unwrap_or(0))
    }

    /// The nodes of the finest grid. A chosen grid has so few that points are added between them,
    /// to make smooth curves.
    pub(crate) fn radii(&self) -> Vec<f64> {
        const FEWEST: usize = 80;
        // As a share of a bounded span.
        const WIDEST_GAP: f64 = 1.0 / 32.0;
        let nodes = self.sum.radii();
        let [from, to] = self.domain().span;
        let smooth = |gap: f64| FEWEST.div_ceil(nodes.len()).max((gap / (WIDEST_GAP * (to - from))).ceil() as usize);
        let parts = |gap: f64| if self.checked.problem.control.fixes_grid() { 1 } else { smooth(gap) };
        let divided = |pair: &[f64]| linspace(pair[0], pair[1], parts(pair[1] - pair[0]) + 1).into_iter().skip(1);
        let between = nodes.windows(2).flat_map(divided);
        let mut radii: Vec<f64> = std::iter::once(nodes[0]).chain(between).collect();
        radii.dedup_by(|next, kept| next <= kept);
        radii
    }

    pub(crate) fn mesh(&self) -> Mesh {
        let orders = self.orders();
        let [fewest, most] = if orders[0] > 0 && orders[1] > 0 { [16, 32] } else { [64, 512] };
        let along = |axis: usize| match orders[axis] {
            0 => vec![0.0],
            order => linspace(
                0.0,
                self.domain().direction(axis).length(),
                (2 * order).next_power_of_two().clamp(fewest, most) + 1,
            ),
        };
        [along(0), along(1), self.radii()]
    }

    pub(crate) fn axes_of(&self, mesh: &Mesh) -> Vec<(&'static str, Array1<f64>)> {
        let varying = [2, 0, 1].into_iter().filter(|&axis| mesh[axis].len() > 1);
        varying.map(|axis| (self.domain().chart().coordinates[axis], Array1::from(mesh[axis].clone()))).collect()
    }

    /// `fields` on the axes of `mesh`: at the end, or at a stored time.
    pub(crate) fn sample(&self, fields: &[&Field], mesh: &Mesh, frame: Option<usize>) -> Vec<ArrayD<Complex64>> {
        let shape: Vec<usize> =
            [2, 0, 1].into_iter().map(|axis| mesh[axis].len()).filter(|&length| length > 1).collect();
        let arrange = |array: Array3<Complex64>| {
            ArrayD::from_shape_vec(shape.clone(), array.permuted_axes([2, 0, 1]).iter().copied().collect())
                .expect("as many values as the mesh has points")
        };
        self.sum.sample(fields, [&mesh[0], &mesh[1], &mesh[2]], frame).into_iter().map(arrange).collect()
    }
}
