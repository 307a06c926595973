//! The standard pictures of a solution, a sweep and a verification.

use super::map::{Map, is_noise};
use super::{Chart, Figure, Panel, Series};
use crate::case::Value;
use crate::numerics::largest;
use crate::output::files::dataset::{Group, Values, Variable};
use crate::output::report::short;
use crate::study::verify::{Finding, Sample, Verification};

/// The name of each chart of profiles, and the start of the names of its fields.
const PROFILES: [(&str, &[&str]); 4] = [
    ("velocity", &["v_"]),
    ("temperature, pressure, density", &["T", "p", "rho"]),
    ("heat flux", &["q_"]),
    ("stress", &["sigma_"]),
];
/// The same where each has an SI unit, and so needs an axis of its own.
const SI_PROFILES: [(&str, &[&str]); 6] = [
    PROFILES[0],
    ("temperature deviation", &["T"]),
    ("pressure deviation", &["p"]),
    ("density deviation", &["rho"]),
    PROFILES[2],
    PROFILES[3],
];
/// Past this ratio of the radii, what happens at the inner wall shows only on a logarithmic axis.
const WIDE_RADII: f64 = 30.0;
const MOST_PANELS: usize = 9;
const MOST_CURVES: usize = 28;
const MOST_MARKS: usize = 40;

/// A coordinate or a key with one of its values.
fn setting(axis: &Variable, k: usize) -> String {
    match &axis.values {
        Values::Text(values) => values[k].clone(),
        values => {
            let name = axis.name.replace("theta", "θ").replace("phi", "φ");
            let (factor, unit) = axis.shown();
            format!("{name} = {} {unit}", short(factor * values.at(k).re, 3)).trim_end().into()
        }
    }
}

/// The curves of one variable: its real part, and its imaginary part dashed.
fn curves(
    chart: Chart,
    label: &str,
    colour: usize,
    points: Vec<(f64, num_complex::Complex64)>,
    is_complex: bool,
) -> Chart {
    let real = points.iter().map(|(x, value)| (*x, value.re));
    if !is_complex {
        return chart.with(Series::line(label, real).style(colour, colour));
    }
    let imaginary = Series::line(&format!("Im {label}"), points.iter().map(|(x, value)| (*x, value.im)));
    chart.with(Series::line(&format!("Re {label}"), real).style(colour, 0)).with(imaginary.style(colour, 1))
}

/// How many radii a chart shows: far from a body, only the first few of its own size.
fn shown_radii(root: &Group) -> usize {
    let last = root
        .group("plane")
        .and_then(|plane| plane.axes.first())
        .map_or(f64::INFINITY, |axis| largest(axis.values.real_parts()));
    root.axes[0].values.real_parts().iter().take_while(|&&r| r <= last).count()
}

/// The ray, out of `rays` interleaved from `start` on, along which a variable is largest.
fn strongest_ray(variable: &Variable, start: usize, rays: usize, radii: usize) -> (usize, f64) {
    let size = |ray: usize| largest((0..radii).map(|k| variable.values.at(start + k * rays + ray).norm()));
    (0..rays)
        .map(|ray| (ray, size(ray)))
        .fold((0, 0.0), |best, ray| if ray.1 > 1.000_001 * best.1 { ray } else { best })
}

fn ray_label(root: &Group, name: &str, ray: usize) -> String {
    let place: Vec<String> =
        (1..root.axes.len()).map(|axis| setting(&root.axes[axis], root.index(ray, axis))).collect();
    if place.is_empty() { name.into() } else { format!("{name} at {}", place.join(", ")) }
}

fn profiles(root: &Group) -> Vec<Chart> {
    let (radii, rays, radial) = (shown_radii(root), root.shape()[1..].iter().product(), &root.axes[0]);
    let is_wide = root.text("geometry") != "channel"
        && spans_decades(radial.values.real_parts().into_iter().take(radii), WIDE_RADII);
    let positions = radial.shown_values();
    let across = radial.label(&radial.name);
    let empty = |name: &str| if is_wide { Chart::new(&across, name).log_x() } else { Chart::new(&across, name) };
    let chart = |&(name, starts): &(&str, &[&str])| {
        let fields = root
            .variables
            .iter()
            .filter(|field| field.rank == root.axes.len() && starts.iter().any(|start| field.name.starts_with(start)));
        let fields = fields
            .map(|field| (field, strongest_ray(field, 0, rays, radii)))
            .filter(|(field, (_, size))| !is_noise(*size, field.error()));
        fields.enumerate().fold(None, |chart: Option<Chart>, (colour, (field, (ray, _)))| {
            let factor = field.shown().0;
            let points = (0..radii)
                .step_by(radii.div_ceil(2000))
                .map(|k| (positions[k], factor * field.values.at(k * rays + ray)))
                .collect();
            Some(curves(
                chart.unwrap_or_else(|| empty(&field.label(name))),
                &ray_label(root, &field.name, ray),
                colour,
                points,
                matches!(field.values, Values::Complex(_)),
            ))
        })
    };
    let charts: &[_] = if radial.si().is_some() { &SI_PROFILES } else { &PROFILES };
    charts.iter().filter_map(chart).collect()
}

/// The entropy against time, and the largest velocity or temperature at some of the times.
fn course(root: &Group, history: &Group) -> Option<[Chart; 2]> {
    let (times, entropy) = (history.axes.first()?, history.variable("entropy").filter(|entropy| entropy.rank == 1)?);
    let [frames, radii, ..] = history.shape()[..] else { return None };
    let rays: usize = history.shape()[2..].iter().product();
    let is_main =
        |field: &&Variable| field.rank == history.axes.len() && (field.name.starts_with("v_") || field.name == "T");
    let field = history
        .variables
        .iter()
        .filter(is_main)
        .max_by(|a, b| largest(a.values.real_parts()).total_cmp(&largest(b.values.real_parts())))?;
    let ray = strongest_ray(field, (frames - 1) * radii * rays, rays, radii).0;
    let mut shown: Vec<usize> =
        [0.0, 0.04, 0.12, 0.3, 0.6, 1.0].iter().map(|share| (share * (frames - 1) as f64).round() as usize).collect();
    shown.dedup();
    let across = &history.axes[1];
    let positions = across.shown_values();
    let factor = field.shown().0;
    let profile = |frame: usize| {
        Series::line(
            &setting(times, frame),
            (0..radii).map(|k| (positions[k], factor * field.values.at((frame * radii + k) * rays + ray).re)),
        )
    };
    let profiles = shown
        .into_iter()
        .map(profile)
        .fold(Chart::new(&across.label(&across.name), &field.label(&ray_label(root, &field.name, ray))), Chart::with);
    Some([
        profiles,
        Chart::new(&times.label("t"), &entropy.label("entropy"))
            .with(Series::line("", times.shown_values().into_iter().zip(entropy.shown_values()))),
    ])
}

fn of_solution(root: &Group) -> Figure {
    let geometry = root.text("geometry");
    let knudsen = root.text("knudsen").parse().map_or_else(|_| String::new(), |knudsen| short(knudsen, 4));
    let mut about = format!(
        "{}, {}, {}, Kn = {knudsen}",
        root.text("model").to_uppercase(),
        root.text("collisions"),
        root.text("wall_law")
    );
    let plane = root.group("plane").filter(|_| geometry == "sphere" || root.axes.len() > 1);
    about.extend(plane.filter(|_| root.axes.len() > 2).map(|plane| format!("; plane at {}", plane.text("cut"))));
    about.extend(plane.filter(|_| root.text("frequency") != "0").map(|_| "; plane at t = 0"));
    about.extend((root.text("tolerance_met") == "0").then_some("; tolerance not met"));
    let mut figure = Figure::new(format!("{}\n{about}", root.text("title").replace('\n', " ")).trim_start());
    let maps =
        plane.into_iter().flat_map(|plane| [Map::of_speed(plane, &geometry), Map::of_temperature(plane, &geometry)]);
    figure.panels.extend(maps.flatten().filter(|map| !map.is_blank()).map(|map| Panel::Map(Box::new(map))));
    profiles(root)
        .into_iter()
        .chain(root.group("history").and_then(|history| course(root, history)).into_iter().flatten())
        .fold(figure, Figure::with)
}

/// Whether values are better shown by their logarithm.
fn spans_decades(values: impl IntoIterator<Item = f64>, ratio: f64) -> bool {
    let (low, high) = values
        .into_iter()
        .filter(|value| !value.is_nan())
        .fold((f64::INFINITY, 0.0), |(low, high): (f64, f64), x| (low.min(x), high.max(x)));
    low > 0.0 && high > ratio * low
}

/// Each result that is not zero against the longest numeric axis, with a curve for each setting of the others.
fn of_sweep(root: &Group) -> Figure {
    let (shape, figure) = (root.shape(), Figure::new(&root.text("title").replace('\n', " ")));
    let is_numeric = |axis: usize| !matches!(root.axes[axis].values, Values::Text(_));
    let main =
        (0..shape.len()).rev().max_by_key(|&axis| (is_numeric(axis) && shape[axis] > 1, shape[axis])).unwrap_or(0);
    let (axis, stride): (_, usize) = (&root.axes[main], shape[main + 1..].iter().product());
    let xs: Vec<f64> =
        if is_numeric(main) { axis.values.real_parts() } else { (1..=shape[main]).map(|k| k as f64).collect() };
    let listed: Vec<String> = (0..shape[main].min(8)).map(|k| format!("{} {}", k + 1, setting(axis, k))).collect();
    let x_name =
        if is_numeric(main) { axis.label(&axis.name) } else { format!("{}: {}", axis.name, listed.join(", ")) };
    let mut order: Vec<usize> = (0..xs.len()).collect();
    order.sort_by(|&a, &b| xs[a].total_cmp(&xs[b]));
    let starts: Vec<usize> = (0..shape.iter().product()).filter(|&k| root.index(k, main) == 0).collect();

    let chart = |result: &Variable| {
        let errors = root
            .variable(&format!("{}_error", result.name))
            .filter(|errors| errors.rank == shape.len() && result.rank == shape.len())?;
        let sizes = (0..result.values.len()).map(|k| (result.values.at(k).norm(), errors.values.at(k).re));
        sizes.filter(|(size, _)| !size.is_nan()).find(|&(size, error)| !is_noise(size, error))?;
        let in_si = root.variable(&format!("{}_si", result.name)).filter(|in_si| in_si.rank == shape.len());
        let (name, result) = in_si
            .and_then(|in_si| Some((format!("{} ({})", result.name, in_si.unit()?), in_si)))
            .unwrap_or((result.name.clone(), result));
        let is_complex = (0..result.values.len()).any(|k| result.values.at(k).im.abs() > 0.0);
        let mut chart = Chart::new(&x_name, &name);
        let is_even = xs.windows(3).all(|x| (x[2] - 2.0 * x[1] + x[0]).abs() < 1e-9 * x[2].abs());
        chart = if spans_decades(xs.iter().copied(), 9.0) && !is_even { chart.log_x() } else { chart };
        chart = if spans_decades(result.values.real_parts(), 100.0) && !is_complex { chart.log_y() } else { chart };
        for (colour, &start) in starts.iter().step_by(starts.len().div_ceil(MOST_CURVES)).enumerate() {
            let others: Vec<String> = (0..shape.len())
                .filter(|&other| other != main)
                .map(|other| setting(&root.axes[other], root.index(start, other)))
                .collect();
            let points: Vec<_> = order.iter().map(|&k| (xs[k], result.values.at(start + k * stride))).collect();
            let marks = Series::marks("", points.iter().filter(|_| xs.len() <= 8).map(|(x, value)| (*x, value.re)))
                .style(colour, 0);
            chart = curves(
                if xs.len() <= 8 { chart.with(marks) } else { chart },
                &others.join(", "),
                colour,
                points,
                is_complex,
            );
        }
        let marks = root.variable("out_of_range").filter(|marks| marks.rank == shape.len());
        let drawn = starts.iter().step_by(starts.len().div_ceil(MOST_CURVES));
        let marked: Vec<(f64, f64)> = drawn
            .flat_map(|start| {
                (0..xs.len()).step_by(xs.len().div_ceil(MOST_MARKS)).map(move |k| (k, start + k * stride))
            })
            .filter(|&(_, point)| marks.is_some_and(|marks| marks.values.at(point).re > 0.0))
            .map(|(k, point)| (xs[k], result.values.at(point).re))
            .collect();
        Some(if marked.is_empty() { chart } else { chart.with(Series::crosses("out of range", marked).style(6, 0)) })
    };
    root.variables.iter().filter_map(chart).take(MOST_PANELS).fold(figure, Figure::with)
}

/// The picture of a solution or a sweep.
pub fn of_record(root: &Group) -> Figure {
    match root.text("content").as_str() {
        _ if root.axes.is_empty() => Figure::new(&root.text("title")),
        "sweep" => of_sweep(root),
        _ => of_solution(root),
    }
}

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
            format!(", {name} = {}", if number(worst, j).is_nan() { value.plain() } else { short(number(worst, j), 3) })
        })
        .collect();
    let chart = |y: &str| {
        let chart = Chart::new(varying.map_or("point", |k| &worst.place[k].0), y);
        if spans_decades(line.iter().map(|entry| entry.0), 30.0) { chart.log_x() } else { chart }
    };
    let of =
        |value: fn(&Sample) -> f64, step: usize| line.iter().step_by(step).map(move |(x, sample)| (*x, value(sample)));
    let values = chart(&finding.name)
        .titled(&format!("{}{fixed}", finding.verdict))
        .with(Series::line("solver", of(|sample| sample.found, 1)));
    let differences = chart("absolute difference")
        .log_y()
        .with(Series::line("solver's own error", of(|sample| sample.error, 1)).style(0, 1));
    [
        values.with(Series::marks("yours", of(|sample| sample.expected, line.len().div_ceil(60)))),
        differences.with(Series::line("difference", of(|sample| sample.difference().abs(), 1))),
    ]
}

pub fn of_verification(verification: &Verification) -> Figure {
    verification.findings.iter().take(MOST_PANELS).flat_map(of_finding).fold(Figure::new("").columns(2), Figure::with)
}
