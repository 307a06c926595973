//! Where each model can be trusted: the table and the figure of `docs/accuracy.md`, from the accuracy map.

use crate::report::{docs, table};
use crate::trial::{FAMILIES, Family};
use crate::{map, plain};
use lr26::plot::{Chart, Figure, Series};

/// What the page shows: a label, and the problem's name and shape in the map.
const SHOWN: [(&str, &str, f64); 12] = [
    ("Channel: flow rate", "flow", 1.0),
    ("Channel: transpiration", "creep", 1.0),
    ("Channel: shear", "cylinder sliding", 1.0),
    ("Channel: heat flux", "cylinder heat", 1.0),
    ("Pipe: flow rate", "pipe flow", 1.0),
    ("Annulus of ratio 3: heat flux", "cylinder heat", 3.0),
    ("Fine wire: heat flux", "cylinder heat", 1000.0),
    ("Sphere: drag", "sphere drag", 1000.0),
    ("Sphere of conductivity 10: thermophoresis", "thermophoresis", 12.0),
    ("Droplet: evaporation", "sphere evaporation", 1000.0),
    ("Droplet: drag", "droplet drag", 1.0),
    ("Oscillating plate: shear", "oscillating shear", 1.0),
];
const SYSTEMS: [&str; 4] = ["nsf", "r13", "r26", "r45"];
/// The bands of the table, and the end of the figure's curves, in per cent.
const BANDS: [f64; 2] = [2.0, 10.0];
const MOST_DRAWN: f64 = 40.0;
/// The number of problems in the trial of each family.
const TRIALS: [u64; 4] = [250, 100, 100, 100];

const MAP: &str = include_str!("../src/range/map.csv");
/// The page ends at this Knudsen number.
const LARGEST: f64 = 100.0;

/// Measures anew those problems of the map whose name holds a `word`, and any that it lacks.
pub fn measure(word: &str) -> std::io::Result<()> {
    let mut text = map::heading();
    for plain in plain::problems() {
        let start = format!("{},{},{},", plain.name, plain.collisions, plain.shape);
        if plain.name.contains(word) || !MAP.lines().any(|row| row.starts_with(&start)) {
            eprintln!("{start}");
            text += &plain.rows();
        } else {
            text.extend(MAP.split_inclusive('\n').filter(|row| row.starts_with(&start)));
        }
    }
    std::fs::write(docs("../src/range/map.csv"), text)
}

/// The error of a model with `pbc` walls, in per cent, at each Knudsen number.
fn errors(name: &str, shape: f64, model: &str) -> Vec<(f64, f64)> {
    let starts = ["", "gu-emerson"].map(|collisions| format!("{name},{collisions},{shape},{model},,"));
    let mut rows = MAP.lines();
    let row = rows.find_map(|row| starts.iter().find_map(|start| row.strip_prefix(start.as_str()))).expect("a row");
    map::knudsens()
        .into_iter()
        .zip(row.split(','))
        .filter_map(|(knudsen, cell)| Some((knudsen, cell.parse().ok()?)))
        .collect()
}

/// The Knudsen number at which the error first leaves the band, interpolated in `ln Kn`.
fn reach(errors: &[(f64, f64)], band: f64) -> String {
    match errors.iter().position(|point| point.1.abs() > band && point.0 <= LARGEST) {
        None => format!("> {LARGEST}"),
        Some(0) => "none".into(),
        Some(k) => {
            let (before, inside) = errors[k - 1];
            let (after, outside) = errors[k];
            let knudsen = before * (after / before).powf((band.copysign(outside) - inside) / (outside - inside));
            format!("{knudsen:.0e}").parse::<f64>().unwrap_or(knudsen).to_string()
        }
    }
}

fn chart((label, name, shape): (&str, &str, f64)) -> Chart {
    let mut chart = Chart::new("local Kn", "error, in per cent").titled(label).log_x();
    for (colour, model) in SYSTEMS.into_iter().rev().enumerate() {
        let drawn = |(knudsen, error): (f64, f64)| (knudsen, if error.abs() <= MOST_DRAWN { error } else { f64::NAN });
        let points = errors(name, shape, model).into_iter().filter(|point| (0.009..11.0).contains(&point.0)).map(drawn);
        chart = chart.with(Series::line(&model.to_uppercase(), points).style(colour, colour));
    }
    chart
}

/// Runs one trial, and lists its faults on standard error.
fn trial_row((family, problems): (&Family, u64)) -> Vec<String> {
    let tally = family.run(problems);
    let mut row = vec![format!("{problems}: {}", family.name), format!("{}, {}", tally.failures.len(), tally.unjudged)];
    tally.failures.iter().for_each(|failure| eprintln!("failed: {failure}"));
    for (what, faults, total) in [
        ("the map misses", &tally.by_map.misses, tally.by_map.owed),
        ("the map warns of", &tally.by_map.false_alarms, tally.by_map.unwanted),
        ("run misses", &tally.measured.misses, tally.measured.owed),
        ("run warns of", &tally.measured.false_alarms, tally.measured.unwanted),
        ("auto leaves", &tally.broken_promises, tally.left_to_r26),
    ] {
        faults.iter().for_each(|fault| eprintln!("{what} {fault}"));
        row.push(format!("{} of {total}", faults.len()));
    }
    row
}

/// The generated part of the page, after redrawing its figure and trying the warning.
pub fn page() -> lr26::Result<String> {
    let figure =
        Figure::new(&format!("Error against the Boltzmann equation\ndiffuse walls; curves end beyond {MOST_DRAWN}%"));
    [0, 1, 4, 6, 7, 9]
        .map(|k| chart(SHOWN[k]))
        .into_iter()
        .fold(figure, Figure::with)
        .save(docs("figures/accuracy.svg"))?;

    let row = |(label, name, shape): (&str, &str, f64)| {
        let cell = |model: &str| BANDS.map(|band| reach(&errors(name, shape, model), band)).join(" / ");
        std::iter::once(label.into()).chain(SYSTEMS.map(cell)).collect()
    };
    let reaches = table(&["Within 2% / 10% up to Kn", "NSF", "R13", "R26", "R45"], SHOWN.map(row));

    let heading = [
        "Seeded problems",
        "Failed, unjudged",
        "Map: missed",
        "Map: false",
        "`run`: missed",
        "`run`: false",
        "`auto`: 1% off",
    ];
    let trials = table(&heading, FAMILIES.iter().zip(TRIALS).map(trial_row));
    Ok(format!("\n{reaches}\n{trials}\n"))
}
