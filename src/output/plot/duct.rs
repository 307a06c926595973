//! The picture of a duct with ends: its fields along it.

use super::choice::choose;
use super::{Chart, Figure, Series, labels};
use crate::error::Result;
use crate::output::files::dataset::{Group, Variable};

/// The fields that were `asked` for, or else the pressure and the rarefaction.
pub fn figure(root: &Group, asked: &[&str]) -> Result<Figure> {
    let offered: Vec<String> = root.variables.iter().map(|field| field.name.clone()).collect();
    let names = choose(if asked.is_empty() { &["pressure", "rarefaction"] } else { asked }, &offered)?;
    let mut facts: Vec<String> = ["model", "collisions"].map(|key| labels::choice(&root.text(key))).into();
    facts.extend((root.text("tolerance_met") == "0").then(|| "tolerance not met".into()));

    let axis = &root.axes[0];
    let unit = axis.si().map_or(1.0, |si| si.0);
    let metres: Vec<f64> = axis.values.real_parts().into_iter().map(|position| unit * position).collect();
    let chart = |field: &Variable| {
        let name = if field.name == "rarefaction" { "rarefaction δ".into() } else { labels::with_unit(field) };
        let curve = Series::line("", metres.iter().copied().zip(field.shown_values()));
        Chart::new(&format!("{} from the inlet (m)", axis.name), &name).with(curve)
    };
    let charts = names.iter().filter_map(|name| root.variable(name)).map(chart);
    Ok(charts.fold(Figure::of_case(&root.text("title"), facts), Figure::with))
}
