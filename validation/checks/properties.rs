//! Properties that hold for any Knudsen number, model, walls and grid, tried on seeded random ones.

use crate::report::{Check, Random, Read, case, least, solve, worst};
use lr26::Solution;
use lr26::study::onsager;

const TRIALS: u64 = 60;

/// A random gas and grid, and two random walls.
struct Trial {
    gas: String,
    walls: [[f64; 2]; 2],
    random: Random,
}

impl Trial {
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let gas = format!(
            "knudsen={} model={} collisions={} grid.order={} grid.blocks={} grid.tolerance=1e-4",
            10.0_f64.powf(random.between(-2.0, 1.0)),
            random.pick(&["nsf", "r13", "r26", "r26", "r45", "g13", "g26"]),
            random.pick(&["gu-emerson", "maxwell", "bgk", "shakhov"]),
            random.pick(&[2, 4, 6, 12]),
            random.pick(&[1, 2, 5, 16]),
        );
        let walls = [0; 2].map(|_| [random.between(0.1, 1.0), random.between(-0.5, 1.0).max(0.0)]);
        Self { gas, walls, random }
    }

    /// A shipped case with this gas, and these walls under the given names.
    fn text(&self, name: &str, sides: &[&str]) -> String {
        let wall = |(side, [accommodation, evaporation]): (&&str, [f64; 2])| {
            format!(" walls.{side}.accommodation={accommodation} walls.{side}.evaporation={evaporation}")
        };
        format!("{name} {}{}", self.gas, sides.iter().zip(self.walls).map(wall).collect::<String>())
    }

    /// A channel with a pressure drop, a temperature drop, and the first wall's temperature, pressure and velocity.
    fn channel(&self, sides: [&str; 2], [force, drop, temperature, pressure, velocity]: [f64; 5]) -> Solution {
        let wall = format!(
            "walls.{0}.temperature={temperature} walls.{0}.pressure={pressure} walls.{0}.velocity.x={velocity}",
            sides[0]
        );
        solve(&format!(
            "{} drive.pressure_drop={force} drive.temperature_drop={drop} {wall}",
            self.text("poiseuille", &sides)
        ))
    }

    fn drives(&mut self) -> [f64; 5] {
        [0; 5].map(|_| self.random.between(-1.0, 1.0))
    }
}

const UPRIGHT: [&str; 2] = ["lower", "upper"];

/// Every field at one height.
fn fields(solution: &Solution, y: f64) -> Vec<f64> {
    solution.field_names().map(|name| solution.probe(name, &[("y", y)])).collect()
}

fn relative_gap(a: &[f64], b: &[f64]) -> f64 {
    worst(a.iter().zip(b).map(|(a, b)| a - b)) / worst(a.iter().copied()).max(1.0)
}

fn asymmetry(trial: &mut Trial) -> f64 {
    let geometries: [(&str, &[&str]); 4] = [
        ("poiseuille", &UPRIGHT),
        ("sphere-drag", &["inner"]),
        ("cylindrical-couette", &["inner", "outer"]),
        ("pipe", &["outer"]),
    ];
    let (name, sides) = trial.random.pick(&geometries);
    onsager(&case(&trial.text(name, sides))).expect("a matrix").asymmetry()
}

fn least_production(trial: &mut Trial) -> f64 {
    let drives = trial.drives();
    let solutions = [
        trial.channel(UPRIGHT, drives),
        solve(&trial.text("knudsen-pump", &UPRIGHT)),
        solve(&trial.text("droplet-in-stream", &["inner"])),
    ];
    least(solutions.iter().flat_map(|solution| {
        solution.results().filter(|result| result.0.ends_with("production")).map(|result| result.1.value())
    }))
}

fn nonlinearity(trial: &mut Trial) -> f64 {
    let (first, second, y) = (trial.drives(), trial.drives(), trial.random.between(-0.5, 0.5));
    let [a, b, both] = [first, second, std::array::from_fn(|k| 2.0 * first[k] - 3.0 * second[k])]
        .map(|drives| fields(&trial.channel(UPRIGHT, drives), y));
    relative_gap(&both, &a.iter().zip(b).map(|(a, b)| 2.0 * a - 3.0 * b).collect::<Vec<_>>())
}

/// A channel turned upside down has the same fields, with the sign of each index `y` changed.
fn mirror_gap(trial: &mut Trial) -> f64 {
    let (drives, y) = (trial.drives(), trial.random.between(-0.5, 0.5));
    let (upright, turned) = (trial.channel(UPRIGHT, drives), trial.channel(["upper", "lower"], drives));
    let signs = turned.field_names().map(|name| if name.matches('y').count() % 2 == 0 { 1.0 } else { -1.0 });
    relative_gap(
        &fields(&upright, y),
        &fields(&turned, -y).iter().zip(signs).map(|(value, sign)| value * sign).collect::<Vec<_>>(),
    )
}

/// Walls in one state of equilibrium put the gas in it, and leave every other field at zero.
fn unrest(trial: &mut Trial) -> f64 {
    let [temperature, pressure, velocity, y, _] = trial.drives();
    let state: String = UPRIGHT
        .map(|side| {
            format!(
                " walls.{side}.temperature={temperature} \
        walls.{side}.pressure={pressure} \
        walls.{side}.velocity.z={velocity}"
            )
        })
        .concat();
    let law = trial.random.pick(&["pbc", "mbc"]);
    let solution =
        solve(&format!("{} drive.pressure_drop=0 wall_law={law}{state}", trial.text("poiseuille", &UPRIGHT)));
    let pressure = if trial.walls.iter().all(|wall| wall[1] == 0.0) { temperature } else { pressure };
    let expected = |name: &str| {
        [("rho", pressure - temperature), ("p", pressure), ("T", temperature), ("v_z", velocity)]
            .iter()
            .find(|entry| entry.0 == name)
            .map_or(0.0, |entry| entry.1)
    };
    relative_gap(&fields(&solution, 0.5 * y), &solution.field_names().map(expected).collect::<Vec<_>>())
}

pub fn checks() -> Vec<Check> {
    let trials = |property: fn(&mut Trial) -> f64| (0..TRIALS).map(move |seed| property(&mut Trial::new(seed)));
    vec![
        Check::zero("reciprocity: asymmetry of the Onsager matrix", worst(trials(asymmetry)), 1e-12),
        Check::above("least entropy production, in the gas or at a wall", 0.0, least(trials(least_production))),
        Check::zero("linearity", worst(trials(nonlinearity)), 1e-12),
        Check::zero("mirror symmetry", worst(trials(mirror_gap)), 1e-12),
        Check::zero("equilibrium stays at rest", worst(trials(unrest)), 1e-12),
    ]
}
