//! The picture of a solution: maps of its plane, profiles, and its course in time.

use super::chart::Part;
use super::choice::{ENTROPY, choose};
use super::map::{Map, is_noise};
use super::scale::spans_decades;
use super::symbols::{is_field, own_name};
use super::{Chart, Figure, Panel, Series, labels, subtitle};
use crate::case::Case;
use crate::error::Result;
use crate::numerics::largest;
use crate::output::files::dataset::{Group, Values, Variable};
use num_complex::Complex64;

/// The name of each chart of profiles, and the symbols of its fields.
const PROFILES: [(&str, &[&str]); 4] = [
    ("velocity", &["v"]),
    ("temperature, pressure, density", &["T", "p", "rho"]),
    ("heat flux", &["q"]),
    ("stress", &["sigma"]),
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
/// What a mixture has beside those. A trace's own fields may be huge, so they are drawn only when asked for.
const FRACTIONS: (&str, &[&str]) = ("change of mole fraction", &["fraction"]);
/// Past this ratio of the radii, what happens at the inner wall shows only on a logarithmic axis.
const WIDE_RADII: f64 = 30.0;
/// More points than this are finer than any print.
const MOST_POINTS: usize = 2000;
/// The shares of a history at which profiles are drawn. Most happens early.
const SHOWN_TIMES: [f64; 6] = [0.0, 0.04, 0.12, 0.3, 0.6, 1.0];
/// A ray must be this much stronger than an earlier one to be preferred, so that round-off does not choose.
const STRONGER: f64 = 1.000_001;

/// The lines across the gas along which a group has its fields.
pub struct Rays<'a> {
    /// The radial axis, and those along the walls.
    axes: &'a [Variable],
    /// How many radii are shown.
    radii: usize,
    count: usize,
    is_wide: bool,
    /// The place of the first value: not 0 for a later time of a history.
    start: usize,
}

impl<'a> Rays<'a> {
    /// Those of a group up to the radius `end`.
    pub fn new(group: &'a Group, geometry: &str, end: f64) -> Self {
        Self::along(&group.axes, geometry, end)
    }

    fn along(axes: &'a [Variable], geometry: &str, end: f64) -> Self {
        let shown: Vec<f64> = axes[0].values.real_parts().into_iter().take_while(|&r| r <= end).collect();
        let count = axes[1..].iter().map(|axis| axis.values.len()).product();
        let radii = shown.len();
        Self { axes, radii, count, is_wide: geometry != "channel" && spans_decades(shown, WIDE_RADII), start: 0 }
    }

    fn at_frame(&self, frame: usize) -> Self {
        Self { start: frame * self.axes[0].values.len() * self.count, ..*self }
    }

    fn value(&self, field: &Variable, ray: usize, k: usize) -> Complex64 {
        field.values.at(self.start + k * self.count + ray)
    }

    /// The ray along which a field is largest, and its size there.
    pub fn strongest(&self, field: &Variable) -> (usize, f64) {
        let size = |ray: usize| (ray, largest((0..self.radii).map(|k| self.value(field, ray, k).norm())));
        (0..self.count).map(size).fold((0, 0.0), |best, ray| if ray.1 > STRONGER * best.1 { ray } else { best })
    }

    /// Where a ray lies, to follow a name; empty if there is only one.
    pub fn place(&self, mut ray: usize) -> String {
        let mut settings = Vec::new();
        for axis in self.axes[1..].iter().rev() {
            settings.insert(0, labels::setting(axis, ray % axis.values.len()));
            ray /= axis.values.len();
        }
        if settings.is_empty() { String::new() } else { format!(" at {}", settings.join(", ")) }
    }

    /// A field along a ray, in the units that are shown.
    pub fn points(&self, field: &Variable, ray: usize) -> Vec<(f64, Complex64)> {
        let positions = self.axes[0].shown_values();
        let factor = field.shown().0;
        let shown = (0..self.radii).step_by(self.radii.div_ceil(MOST_POINTS).max(1));
        shown.map(|k| (positions[k], factor * self.value(field, ray, k))).collect()
    }

    /// An empty chart across the gas.
    pub fn chart(&self, name: &str) -> Chart {
        let chart = Chart::new(&labels::with_unit(&self.axes[0]), name);
        if self.is_wide { chart.log_x() } else { chart }
    }

    /// Adds the curves of one field: its real part, and its imaginary part dashed.
    fn add(&self, chart: Chart, field: &Variable, colour: usize) -> Chart {
        let ray = self.strongest(field).0;
        let label = format!("{}{}", labels::name(&field.name), self.place(ray));
        let points = self.points(field, ray);
        let real = points.iter().map(|(x, value)| (*x, value.re));
        if !matches!(field.values, Values::Complex(_)) {
            return chart.with(Series::line(&label, real).style(colour, colour));
        }
        let imaginary = Series::line(&format!("Im {label}"), points.iter().map(|(x, value)| (*x, value.im)));
        let (real, error) = (Series::line(&format!("Re {label}"), real), field.shown().0 * field.error());
        chart
            .with(real.style(colour, 0).part(Part::Real, error))
            .with(imaginary.style(colour, 1).part(Part::Imaginary, error))
    }
}

fn fields(group: &Group) -> impl Iterator<Item = &Variable> {
    group.variables.iter().filter(|field| field.rank == group.axes.len() && is_field(&field.name))
}

/// The record of a solution, as pictures see it.
struct View<'a> {
    root: &'a Group,
    geometry: String,
    /// Far from a body, charts show only the first few of its radii.
    end: f64,
    /// The plane, if it shows more than the profiles do.
    plane: Option<&'a Group>,
    history: Option<&'a Group>,
}

impl<'a> View<'a> {
    fn new(root: &'a Group) -> Self {
        let geometry = root.text("geometry");
        let radii = root.group("plane").and_then(|plane| plane.axes.first());
        let end = radii.map_or(f64::INFINITY, |axis| largest(axis.values.real_parts()));
        let plane = root.group("plane").filter(|_| geometry == "sphere" || root.axes.len() > 1);
        let history = root.group("history").filter(|history| history.axes.len() > 1);
        Self { root, geometry, end, plane, history }
    }

    fn rays(&self) -> Rays<'a> {
        Rays::new(self.root, &self.geometry, self.end)
    }

    /// Where the plane lies, if the solution also varies across it.
    fn cut(&self, plane: &Group) -> Option<String> {
        let cut = plane.text("cut");
        let (name, place) = cut.split_once(" = ")?;
        let axis = self.root.axes.iter().find(|axis| axis.name == name)?;
        Some(labels::setting(&Variable { values: Values::Real(vec![place.parse().ok()?]), ..axis.clone() }, 0))
    }

    fn facts(&self) -> Vec<String> {
        let root = self.root;
        let mut facts: Vec<String> =
            ["model", "collisions", "wall_law"].map(|key| labels::choice(&root.text(key))).into();
        facts.extend(root.text("knudsen").parse().map(|knudsen| format!("Kn = {}", labels::number(knudsen))));
        facts.extend(Case::parse(&root.text("case")).iter().flat_map(subtitle::timing));
        if let Some(plane) = self.plane {
            facts.extend(self.cut(plane).map(|cut| format!("plane at {cut}")));
            facts.extend((root.text("frequency") != "0").then(|| "plane at t = 0".into()));
        }
        facts.extend((root.text("tolerance_met") == "0").then(|| "tolerance not met".into()));
        facts
    }

    /// The fields with these `symbols` that are not zero.
    fn profiles(&self, name: &str, symbols: &[&str]) -> Option<Chart> {
        let rays = self.rays();
        let is_shown = |field: &&Variable| {
            let name = if own_name(&field.name) == "fraction" { "fraction" } else { &field.name };
            symbols.contains(&name.split('_').next().unwrap_or_default())
                && !is_noise(rays.strongest(field).1, field.error())
        };
        let mut chart = None;
        for (colour, field) in fields(self.root).filter(is_shown).enumerate() {
            chart = Some(rays.add(chart.unwrap_or_else(|| rays.chart(&field.label(name))), field, colour));
        }
        chart
    }

    /// A field at some of the stored times.
    fn course(&self, name: &str) -> Option<Chart> {
        let history = self.history?;
        let field = fields(history).find(|field| field.name == name)?;
        let last = history.axes[0].values.len() - 1;
        let rays = Rays::along(&history.axes[1..], &self.geometry, self.end);
        let mut frames = SHOWN_TIMES.map(|share| (share * last as f64).round() as usize).to_vec();
        frames.dedup();
        let strongest = frames.iter().map(|&frame| rays.at_frame(frame).strongest(field));
        let ray = strongest.max_by(|a, b| a.1.total_cmp(&b.1))?.0;
        let profile = |frame: usize| {
            let points = rays.at_frame(frame).points(field, ray).into_iter().map(|(x, value)| (x, value.re));
            Series::line(&labels::setting(&history.axes[0], frame), points)
        };
        let chart = rays.chart(&labels::with_unit(field)).titled(rays.place(ray).trim());
        Some(frames.into_iter().map(profile).fold(chart, Chart::with))
    }

    fn entropy(&self) -> Option<Chart> {
        let times = &self.history?.axes[0];
        let entropy = self.history?.variable(ENTROPY).filter(|entropy| entropy.rank == 1)?;
        let curve = Series::line("", times.shown_values().into_iter().zip(entropy.shown_values()));
        Some(Chart::new(&labels::with_unit(times), &labels::with_unit(entropy)).with(curve))
    }

    fn usual_panels(&self) -> Vec<Panel> {
        let maps = |plane| [Map::of_speed(plane, &self.geometry), Map::of_temperature(plane, &self.geometry)];
        let maps = self.plane.into_iter().flat_map(maps).flatten().filter(|map| !map.is_blank());

        let profiles: &[_] = if self.root.axes[0].si().is_some() { &SI_PROFILES } else { &PROFILES };
        let mut charts: Vec<Chart> =
            profiles.iter().chain([&FRACTIONS]).filter_map(|(name, own)| self.profiles(name, own)).collect();
        let size = |field: &Variable| largest(field.values.real_parts());
        let main =
            self.history.into_iter().flat_map(fields).filter(|own| own.name.starts_with("v_") || own.name == "T");
        charts.extend(main.max_by(|a, b| size(a).total_cmp(&size(b))).and_then(|field| self.course(&field.name)));
        charts.extend(self.entropy());
        maps.map(|map| Panel::Map(Box::new(map))).chain(charts.into_iter().map(Panel::Chart)).collect()
    }

    /// For each field, its map if it has one, and its profile or its course.
    fn chosen_panels(&self, asked: &[&str]) -> Result<Vec<Panel>> {
        let mut offered: Vec<String> = fields(self.root).map(|field| field.name.clone()).collect();
        offered.extend(self.history.map(|_| ENTROPY.into()));
        let rays = self.rays();
        let mut panels = Vec::new();
        for name in choose(asked, &offered)? {
            let Some(field) = fields(self.root).find(|field| field.name == name) else {
                panels.extend(self.entropy().map(Panel::Chart));
                continue;
            };
            let is_named = asked.iter().any(|own| own.trim().eq_ignore_ascii_case(&name));
            if is_named || !is_noise(rays.strongest(field).1, field.error()) {
                let map = self.plane.and_then(|plane| Map::of_field(plane, &self.geometry, &name));
                panels.extend(map.filter(|map| !map.is_blank()).map(|map| Panel::Map(Box::new(map))));
                let profile = || rays.add(rays.chart(&labels::with_unit(field)), field, 0);
                panels.push(Panel::Chart(self.course(&name).unwrap_or_else(profile)));
            }
        }
        Ok(panels)
    }
}

/// The fields that were `asked` for, or else the usual ones.
pub fn figure(root: &Group, asked: &[&str]) -> Result<Figure> {
    let view = View::new(root);
    let panels = if asked.is_empty() { view.usual_panels() } else { view.chosen_panels(asked)? };
    Ok(Figure { panels, ..Figure::of_case(&root.text("title"), view.facts()) })
}
