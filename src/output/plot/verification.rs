//! The picture of a verification.

use super::choice::MOST_PANELS;
use super::scale::spans_decades;
use super::{Chart, Figure, Series, labels};
use crate::case::Value;
use crate::study::verify::{Finding, Sample, Verification};

/// Both values and their difference, along the line through the largest difference.
fn of_finding(finding: &Finding) -> [Chart; 2] {
    let worst = &finding.samples[finding.worst];
    let number =
        |sample: &Sample, k: usize| if let Some((_, Value::Number(x))) = sample.place.get(k) { *x } else { f64::NAN };
    let in_line = |k: usize| {
        finding
            .samples
            .iter()
            .filter(move |sample| sample.place.iter().zip(&worst.place).enumerate().all(|(j, (a, b))| j == k || a == b))
    };
    let varying = (0..worst.place.len())
        .filter(|&k| !number(worst, k).is_nan())
        .max_by_key(|&k| in_line(k).count())
        .filter(|&k| in_line(k).count() > 1);
    let mut line: Vec<(f64, &Sample)> = match varying {
        Some(k) => in_line(k).map(|sample| (number(sample, k), sample)).collect(),
        None => (1..).map(f64::from).zip(&finding.samples).collect(),
    };
    line.sort_by(|a, b| a.0.total_cmp(&b.0));
    let fixed: String = worst
        .place
        .iter()
        .enumerate()
        .filter(|entry| varying.is_some_and(|k| k != entry.0))
        .map(|(j, (name, value))| {
            let x = number(worst, j);
            let value = if x.is_nan() { labels::choice(&value.plain()) } else { labels::value(name, x) };
            format!(", {} = {value}", labels::name(name))
        })
        .collect();
    let chart = |y: &str| {
        let chart = Chart::new(&labels::name(varying.map_or("point", |k| &worst.place[k].0)), y);
        if spans_decades(line.iter().map(|entry| entry.0), 30.0) { chart.log_x() } else { chart }
    };
    let of =
        |value: fn(&Sample) -> f64, step: usize| line.iter().step_by(step).map(move |(x, sample)| (*x, value(sample)));
    let values = chart(&labels::name(&finding.name))
        .titled(&format!("{}{fixed}", finding.verdict))
        .with(Series::line("solver", of(|sample| sample.found, 1)));
    let differences = chart("absolute difference")
        .log_y()
        .with(Series::line("solver's own error", of(|sample| sample.error, 1)).style(0, 1));
    [
        values.with(Series::marks("yours", of(|sample| sample.expected, line.len().div_ceil(60)))),
        differences.with(Series::line("difference", of(|sample| sample.difference().abs(), 1)).style(2, 0)),
    ]
}

pub fn of_verification(verification: &Verification) -> Figure {
    verification.findings.iter().take(MOST_PANELS).flat_map(of_finding).fold(Figure::new("").columns(2), Figure::with)
}
