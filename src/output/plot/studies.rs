//! The pictures of a comparison of models and of a study of convergence.

use super::chart::{BLACK, Part};
use super::choice::{MOST_PANELS, PROFILES, choose};
use super::map::is_noise;
use super::solution::Rays;
use super::sweep::{Column, telling};
use super::{Chart, Figure, Series, labels, subtitle};
use crate::error::Result;
use crate::output::files::dataset::{Group, Values};
use crate::solution::{Estimate, Solution};
use crate::study::{Comparison, Convergence};

/// A comparison shows this many results unasked, and leaves the other panels to the fields.
const COMPARED_RESULTS: usize = 3;
/// A result whose error is below this share of the drive on the coarsest grid is exact.
const EXACT: f64 = 1e-13;

impl Comparison {
    /// The reference is black.
    fn colour(&self, k: usize) -> usize {
        if k + 1 == self.solutions.len() { BLACK } else { k % BLACK }
    }

    fn column(&self, name: &str) -> Column {
        let (factor, unit) = self.best().1.si_unit(name).unwrap_or((1.0, ""));
        let value = |(_, solution): (&str, &Solution)| {
            let value = solution.result(name).unwrap_or(Estimate::new(f64::NAN, 0.0)).times(factor);
            (value.complex(), value.error())
        };
        Column { name: name.into(), unit: unit.into(), values: self.solutions().map(value).collect() }
    }

    /// One result of each model. A complex one has a chart for each part.
    fn result_charts(&self, column: &Column) -> Vec<Chart> {
        let chart = |part: Part| {
            let models = self.solutions().map(|entry| labels::choice(entry.0)).collect();
            let mut chart = Chart::new("", &column.label()).with_named_ticks(models);
            for (k, &(value, _)) in column.values.iter().enumerate() {
                chart = chart.with(Series::marks("", [(k as f64, part.of(value))]).style(self.colour(k), 0));
            }
            chart
        };
        if column.is_complex() {
            Part::BOTH.map(|part| chart(part).titled(part.name())).into()
        } else {
            vec![chart(Part::Real)]
        }
    }

    /// One field of each model that has it, along the ray where the best one's is largest.
    fn field_chart(&self, records: &[Group], name: &str) -> Option<Chart> {
        let best = records.iter().rev().find(|record| record.variable(name).is_some())?;
        let rays = Rays::new(best, self.best().1.domain().geometry.name(), f64::INFINITY);
        let field = best.variable(name)?;
        let ray = rays.strongest(field).0;
        let is_complex = matches!(field.values, Values::Complex(_));
        let mut chart = rays.chart(&labels::with_unit(field)).titled(rays.place(ray).trim());
        for (k, (record, (model, _))) in records.iter().zip(self.solutions()).enumerate() {
            let Some(field) = record.variable(name) else { continue };
            let points = rays.points(field, ray);
            let error = field.shown().0 * field.error();
            let dashes = if is_complex || self.colour(k) == BLACK { 0 } else { k + 1 };
            let real = Series::line(&labels::choice(model), points.iter().map(|(x, value)| (*x, value.re)));
            chart = chart.with(real.style(self.colour(k), dashes).part(Part::Real, error));
            if is_complex {
                let imaginary = Series::line("", points.iter().map(|(x, value)| (*x, value.im)));
                chart = chart.with(imaginary.style(self.colour(k), 1).part(Part::Imaginary, error));
            }
        }
        Some(if is_complex { chart.with_key_to_parts() } else { chart })
    }

    /// The first few results in which the models differ, and the main fields.
    fn telling_names(&self) -> Vec<String> {
        let best = &self.best().1;
        let is_signal = |value: &Estimate| !is_noise(value.complex().norm(), value.error());
        let results =
            best.results().filter(|result| Self::is_of_model(result.0) && self.values(result.0).iter().any(is_signal));
        let results = telling(results.map(|result| self.column(result.0)).collect());
        let fields = best.layout().telling_fields();
        // A complex result takes two panels.
        let count = if best.is_complex() { COMPARED_RESULTS.div_ceil(2) } else { COMPARED_RESULTS };
        results.into_iter().take(count).map(|column| column.name).chain(fields).take(MOST_PANELS).collect()
    }

    /// Draws the results and fields with these `names` for every model; with no names, the main ones.
    ///
    /// # Errors
    /// If a name is neither a result nor a field.
    pub fn figure_of(&self, names: &[&str]) -> Result<Figure> {
        let best = &self.best().1;
        let offered: Vec<String> =
            best.results().map(|result| result.0).chain(best.field_names()).map(String::from).collect();
        let most = if names.is_empty() { MOST_PANELS } else { usize::MAX };
        let names = if names.is_empty() { self.telling_names() } else { choose(names, &offered)? };

        let all: Vec<&Solution> = self.solutions().map(|entry| entry.1).collect();
        let records = all.iter().map(|own| own.layout().compared(&names, &all)).collect::<Result<Vec<_>>>()?;

        let case = best.case();
        let differs = |key: &&str| self.solutions().any(|(_, own)| own.case().get(key) != case.get(key));
        let varied: Vec<&str> = ["model", "collisions"].into_iter().filter(differs).collect();
        let figure = Figure::of_case(case.text("title").unwrap_or_default(), subtitle::fixed(&case, &varied));
        let charts = |name: &String| match self.field_chart(&records, name) {
            Some(chart) => vec![chart],
            None => self.result_charts(&self.column(name)),
        };
        Ok(names.iter().flat_map(charts).take(most).fold(figure, Figure::with))
    }
}

impl Convergence {
    /// The error on each grid, over the larger of the value and the drive.
    fn relative_errors(&self, name: &str) -> Vec<f64> {
        if name == PROFILES {
            return self.levels.iter().map(|level| level.profile_error / self.drive).collect();
        }
        self.values(name).iter().map(|value| value.error() / value.complex().norm().max(self.drive)).collect()
    }

    /// Draws the errors of the results with these `names` against the blocks, beside the slope of the grid's order.
    /// `profiles` names the largest error of any field. With no names, all are drawn that are not exact.
    ///
    /// # Errors
    /// If a name is not a result.
    pub fn figure_of(&self, names: &[&str]) -> Result<Figure> {
        let mut offered: Vec<String> = self.floor.results.iter().map(|result| result.0.clone()).collect();
        offered.push(PROFILES.into());
        let mut shown = choose(names, &offered)?;
        if names.is_empty() {
            shown.extend(offered.into_iter().filter(|name| self.relative_errors(name).iter().any(|&x| x > EXACT)));
        }
        let figure = Figure::new(&format!("Convergence at order {}", self.order));
        if shown.is_empty() {
            return Ok(figure);
        }

        let blocks: Vec<f64> = self.levels.iter().map(|level| level.blocks as f64).collect();
        let across = if self.levels[0].steps.is_some() { "blocks, doubled with the time steps" } else { "blocks" };
        let mut chart = Chart::new(across, "relative error").log_x().log_y();
        for (colour, name) in shown.iter().enumerate() {
            let points = blocks.iter().copied().zip(self.relative_errors(name));
            chart = chart.with(Series::marks("", points.clone()).style(colour % BLACK, 0));
            chart = chart.with(Series::line(&labels::name(name), points).style(colour % BLACK, colour / BLACK));
        }
        let first = crate::numerics::largest(shown.iter().map(|name| self.relative_errors(name)[0]));
        let slope = blocks.iter().map(|&count| (count, first * (blocks[0] / count).powi(self.order as i32)));
        let slope = slope.filter(|point| point.1 > f64::EPSILON);
        Ok(figure.with(chart.with(Series::line(&format!("order {}", self.order), slope).style(BLACK, 2))))
    }
}
