//! The facts of a case that stand below a picture's title.

use super::canvas::text_width;
use super::labels;
use crate::case::keys::{Key, RAREFACTION, is_within};
use crate::case::units::{Measure, is_in_si, key_symbols, span};
use crate::case::{Case, Checked, Value};
use crate::error::excerpt;
use crate::theory::Equations;

const MOST_LINES: usize = 4;
/// The keys whose values are said without their names.
const CHOICES: [&str; 5] = ["model", "collisions", "wall_law", "gas.name", "geometry.kind"];
const TIMING: [&str; 2] = ["frequency", "time.end"];
/// The keys that change no result beyond its error.
const UNSAID: [&str; 3] = ["title", "grid", "time.steps"];
/// What the Knudsen number of a case with `[gas]` follows from.
const GAS: [&str; 4] = ["gas", "species", "pairs", "geometry.span"];

/// A value as it was typed, with its number and its unit set properly.
fn quantity(value: &Value) -> String {
    let Ok(Some(Measure { reading, mut symbol, .. })) = Measure::of(value) else {
        return value.number().map_or_else(|_| excerpt(&value.plain()), labels::number);
    };
    if symbol.starts_with('u') && symbol.len() > 1 {
        symbol.replace_range(..1, "µ");
    }
    format!("{} {}", quantity(&reading), symbol.replace("degC", "°C").replace("degF", "°F"))
}

fn fact(case: &Case, key: &str, value: &Value) -> String {
    if CHOICES.contains(&key) {
        return labels::choice(&value.plain());
    }
    if let Some(ends) = span::ends(value).filter(|_| key == "geometry.span") {
        return format!("from {} to {}", quantity(&ends[0]), quantity(&ends[1]));
    }
    let is_bare_si = matches!(value, Value::Number(_)) && is_in_si(key) && case.mentions("gas");
    let bare_unit = key_symbols(key).first().filter(|_| is_bare_si).unwrap_or(&"");
    let name = labels::key(key, Measure::of(value).ok().flatten().map(|measure| measure.symbol).as_deref());
    format!("{name} = {} {bare_unit}", quantity(value)).trim_end().into()
}

/// The frequency or the end time, if the case has one.
pub fn timing(case: &Case) -> Vec<String> {
    let given = TIMING.into_iter().filter_map(|key| Some((key, case.get(key)?)));
    given.filter(|entry| *entry.1 != Value::Number(0.0)).map(|(key, value)| fact(case, key, value)).collect()
}

/// Whether varying one key changes what another says.
fn changes(varied: &str, key: &str) -> bool {
    let are_rivals = Key::known(varied).zip(Key::known(key)).is_some_and(|(a, b)| a.is_rival(&b));
    let is_share = |key: &str| key.ends_with(".fraction") || key == "gas.name";
    is_within(varied, key) || is_within(key, varied) || are_rivals || (is_share(varied) && is_share(key))
}

/// The model, the collisions, the wall law and Kn, even where the case leaves them unsaid.
fn implied(case: &Case, checked: &Checked, varied: &[&str]) -> Vec<(&'static str, Value)> {
    let [model, collisions, wall_law] = checked.case().names().map(|(key, name)| (key, Value::from(name)));
    let model = if case.is_automatic() { (model.0, Equations::AUTO.into()) } else { model };
    // A duct with ends has no one Knudsen number, and its collisions go with its model.
    let is_duct = case.has_ends();
    let changes_gas = varied.iter().any(|key| GAS.iter().any(|table| is_within(key, table)));
    let has_knudsen = checked.setup().si.is_some() && !changes_gas && !is_duct;
    let knudsen = has_knudsen.then(|| ("knudsen", checked.setup().knudsen.into()));
    [Some(model), (!is_duct).then_some(collisions), Some(wall_law), knudsen].into_iter().flatten().collect()
}

/// All that stays as it is while the `varied` keys change: the model, Kn and the timing, and then the rest.
pub fn fixed(case: &Case, varied: &[&str]) -> Vec<String> {
    // A case may leave its Knudsen number to the sweep.
    let checked = Checked::new(case).or_else(|_| Checked::new(&case.clone().with("knudsen", 1)?));
    let mut settings = checked.map_or(Vec::new(), |checked| implied(case, &checked, varied));
    let mut own: Vec<(&str, &Value)> = case.in_order().collect();
    own.retain(|(key, _)| {
        !UNSAID.iter().any(|table| is_within(key, table)) && settings.iter().all(|said| said.0 != *key)
    });
    own.sort_by_key(|(key, _)| !(RAREFACTION.contains(key) || TIMING.contains(key)));
    settings.extend(own.into_iter().map(|(key, value)| (key, value.clone())));

    settings.retain(|(key, _)| !varied.iter().any(|varied| changes(varied, key)));
    settings.iter().map(|(key, value)| fact(case, key, value)).collect()
}

/// The facts in lines that fit into `room`. An ellipsis stands for any that are left out.
pub fn lines(facts: &[String], size: f64, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for fact in facts {
        let fits = |line: String| text_width(&line, size) <= room && excerpt(&line) == line;
        match lines.last_mut() {
            Some(line) if fits(format!("{line}, {fact}, …")) => *line += &format!(", {fact}"),
            last => {
                last.into_iter().for_each(|line| line.push(','));
                lines.push(fact.clone());
            }
        }
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines[MOST_LINES - 1] += " …";
    }
    lines
}
