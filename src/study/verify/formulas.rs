//! Compares formulas and functions with the solution.

use super::expected::{Expected, Statement};
use super::judge::conventions;
use super::vocabulary::Column;
use super::{Finding, Sample, Verdict, Verification, decide, passed_on};
use crate::case::{Case, Checked, Value};
use crate::error::{Error, Result};
use crate::geometry::direction::Direction;
use crate::limits;
use crate::numerics::scattered;
use crate::solution::{Estimate, Mesh, Separable, Solution};
use crate::study::sweep::{Variation, apply, count, settings};
use crate::text::exact;

/// A statement, with what has been sampled so far.
struct Claim<'a> {
    statement: Statement<'a>,
    /// The range of y or r over which it is made, if that is not the whole gas.
    span: Option<[f64; 2]>,
    samples: Vec<Sample>,
    /// Its variables at each sample.
    arguments: Vec<[f64; 4]>,
}

impl Claim<'_> {
    fn add(
        &mut self,
        solution: &Solution,
        arguments: [f64; 4],
        expected: f64,
        found: Estimate,
        place: Vec<(String, Value)>,
    ) -> Result<()> {
        let [first, _, r, _] = arguments;
        if expected.abs() < 1e100 {
            let Statement { target, units, .. } = &self.statement;
            let sample = target.sample(solution, found, expected, place)?;
            let column = Column { units: units.clone(), ..Column::IGNORED };
            self.samples.push(column.in_own_units(solution, target, sample)?.0);
            self.arguments.push(arguments);
            return limits::check(
                "points to compare",
                self.samples.len(),
                limits::SWEEP_POINTS,
                "use fewer values or a coarser grid",
            );
        }
        // A right formula may still be 0/0 on the axis.
        let domain = solution.domain();
        let is_on_axis =
            (r == 0.0 && !domain.has_wall(0)) || (domain.direction(0) == Direction::Polar && first.sin().abs() < 1e-12);
        if self.statement.target.is_field && is_on_axis {
            return Ok(());
        }
        let place: String = place.iter().map(|(name, value)| format!(", {name} = {value}")).collect();
        Err(Error::input(format!(
            "the formula for {} is infinite or undefined at Kn = {}{place}",
            self.statement.target.name,
            exact(solution.knudsen())
        ))
        .help("check its poles, and write layers as exp(-distance/Kn) so that they do not overflow"))
    }

    /// The solution's own mesh with more points between, however coarse the grid is. They are
    /// unevenly spaced, so that no wave has a zero at each.
    fn mesh(&self, solution: &Separable) -> Result<Mesh> {
        let (mut mesh, domain) = (solution.mesh(), solution.domain());
        let varies = [0, 1].map(|axis| mesh[axis].len() > 1 || self.statement.uses[axis]);
        let [mut from, mut to] = [domain.span[0], solution.sum.shown_end()];
        if let Some([first, last]) = self.span {
            [from, to] = [from.max(first), domain.span[1].min(solution.sum.reach()).min(last)];
            if from >= to || (to - from).is_nan() {
                let name = &self.statement.target.name;
                return Err(Error::input(format!("the profile of {name}, from {first} to {last}, is not in the gas"))
                    .help("give its positions in units of the reference length"));
            }
            mesh[2].retain(|r| (from..=to).contains(r));
        }
        mesh[2].extend((0..if varies == [false; 2] { 500 } else { 60 }).map(|k| from + (to - from) * scattered(k)));
        for axis in (0..2).filter(|&axis| varies[axis]) {
            let count = if mesh[axis].len() > 1 { 7 } else { 40 };
            mesh[axis].extend((0..count).map(|k| domain.direction(axis).length() * scattered(k)));
        }
        mesh.iter_mut().for_each(|coordinates| coordinates.sort_by(f64::total_cmp));
        Ok(mesh)
    }

    fn sample(&mut self, solution: &Solution, settings: &[(String, Value)]) -> Result<()> {
        if !self.statement.target.is_field {
            let arguments = [0.0, 0.0, 0.0, solution.knudsen()];
            let expected = (self.statement.values)(&[arguments])?[0];
            return self.add(
                solution,
                arguments,
                expected,
                solution.result(&self.statement.target.name)?,
                settings.to_vec(),
            );
        }
        let separable = solution.separable().expect("only its fields are among the targets");
        let (mesh, chart) = (self.mesh(separable)?, solution.domain().chart());
        let (number, field) = separable.posed.field(&self.statement.target.name)?;
        let values = separable.sum.sample(&[field], [&mesh[0], &mesh[1], &mesh[2]], None).remove(0);
        let points: Vec<[f64; 4]> = values
            .indexed_iter()
            .map(|((i, j, k), _)| [mesh[0][i], mesh[1][j], mesh[2][k], solution.knudsen()])
            .collect();
        for ((&point, expected), &value) in points.iter().zip((self.statement.values)(&points)?).zip(&values) {
            let coordinates = chart
                .written
                .into_iter()
                .filter(|&axis| mesh[axis].len() > 1)
                .map(|axis| (chart.coordinates[axis].into(), point[axis].into()));
            self.add(
                solution,
                point,
                expected,
                Estimate::new(value, separable.sum.field_errors[number]),
                settings.iter().cloned().chain(coordinates).collect(),
            )?;
        }
        Ok(())
    }

    /// A note if the claim leaves out a part of the gas.
    fn note(&self, gas: [f64; 2]) -> Option<String> {
        let [from, to] = self.span.filter(|&[from, to]| from > gas[0] || to < gas[1])?.map(exact);
        Some(format!(
            "{} is given only from {from} to {to}, and was compared only there",
            self.statement.target.label()
        ))
    }

    fn judge(self, tolerance: f64) -> Finding {
        let mut finding = Finding::new(&self.statement.target, self.samples, tolerance);
        if finding.verdict == Verdict::Disagrees && self.statement.uses[3] {
            let agrees_with = |factor: f64| {
                let points: Vec<[f64; 4]> =
                    self.arguments.iter().map(|&[a, b, r, kn]| [a, b, r, factor * kn]).collect();
                (self.statement.values)(&points).is_ok_and(|values| finding.would_agree(|k, _| values[k]))
            };
            if let Some((name, _)) = conventions().find(|&(_, factor)| agrees_with(factor)) {
                let own = format!(
                    "the formula agrees if its Kn is {name} times this one, mu sqrt(RT) \
                     / (p L): it may be written for another Knudsen number"
                );
                finding.hint = Some(finding.hint.map_or(own.clone(), |factor| format!("{factor}. Also, {own}")));
            }
        }
        finding
    }
}

/// Compares each of `formulas` with the solution of `case`, to a relative `tolerance`.
///
/// A formula gives a field in terms of the coordinates and `Kn`, such as `sigma_xy = y`, or a
/// result in terms of `Kn`. It is checked for every combination of the `variations`, if any.
///
/// # Errors
/// As [`Case::solve`], and if a formula cannot be read or is not finite.
pub fn verify_formulas(
    case: &Case,
    formulas: &[&str],
    variations: &[Variation],
    tolerance: f64,
) -> Result<Verification> {
    verify(case, &formulas.iter().map(|text| Expected::formula(text)).collect::<Vec<_>>(), variations, tolerance)
}

/// As [`verify_formulas`], where a claim may also be a function of the program's own.
///
/// # Errors
/// As [`verify_formulas`].
pub fn verify(
    case: &Case,
    expected: &[Expected<'_>],
    variations: &[Variation],
    tolerance: f64,
) -> Result<Verification> {
    if expected.is_empty() {
        return Err(Error::input("there is nothing to verify").help("give a formula such as 'sigma_xy = y'"));
    }
    let points = count(variations)?;
    decide(case, tolerance, |case| {
        let checked = Checked::new(&apply(case, &settings(variations, 0))?)?;
        let mut claims = Vec::new();
        for expected in expected {
            let claim =
                |statement| Claim { statement, span: expected.span, samples: Vec::new(), arguments: Vec::new() };
            claims.extend(expected.statements(&checked)?.into_iter().map(claim));
        }
        let mut warnings = Vec::new();
        for settings in (0..points).map(|point| settings(variations, point)) {
            let solution = apply(case, &settings)?.solve()?;
            warnings.extend(solution.warnings.iter().cloned());
            claims.iter_mut().try_for_each(|claim| claim.sample(&solution, &settings))?;
        }
        if let Some(claim) = claims.iter().find(|claim| claim.samples.is_empty()) {
            return Err(Error::input(format!("the formula for {} is nowhere finite", claim.statement.target.name))
                .help("check its poles"));
        }
        let notes = claims.iter().filter_map(|claim| claim.note(checked.setup().domain.span)).collect();
        Ok(Verification {
            tolerance,
            findings: claims.into_iter().map(|claim| claim.judge(tolerance)).collect(),
            notes,
            warnings: passed_on(warnings),
        })
    })
}
