//! The matrix `L` of fluxes `J = L X` for all uniform drives `X`, signed so that `J . X` is the
//! total entropy production.
//!
//! A velocity or a heating changes sign when time is reversed, and the other drives do not. With `e = -1` for
//! the former and `+1` for the latter, Onsager's and Casimir's relation is `L_ab = e_a e_b L_ba`.

use crate::case::{Case, Checked, Value, names};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::direction::Direction;
use crate::numerics::largest;
use crate::problem::{Control, Excitation, Problem, Regime};
use crate::setup::{Data, Request};
use crate::solution::Estimate;
use crate::superposition::{self, Drives, Quantity, WallQuantity};
use crate::theory::Equations;
use crate::warning::{Warning, Warnings};
use faer::{Mat, Side};

/// A unit drive, and the result that `weight` makes its flux.
#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub key: String,
    pub unit: Value,
    pub result: String,
    pub weight: f64,
    pub is_velocity: bool,
    quantity: Quantity,
}

impl Pair {
    /// A gradient that reaches to infinity makes infinite entropy.
    fn is_far_gradient(&self) -> bool {
        matches!(self.quantity, Quantity::HeatDipole | Quantity::FractionDipole(_))
    }
}

/// The flux-force matrix of a geometry.
#[derive(Clone, Debug)]
pub struct Onsager {
    pub(crate) model: String,
    pub(crate) pairs: Vec<Pair>,
    /// By flux, then by drive.
    pub(crate) matrix: Vec<Vec<Estimate>>,
    pub(crate) is_complex: bool,
    pub(crate) notes: Vec<String>,
    tolerance_met: bool,
}

impl Onsager {
    /// The key of each drive, in the order of the rows and the columns.
    pub fn drives(&self) -> impl Iterator<Item = &str> {
        self.pairs.iter().map(|pair| pair.key.as_str())
    }

    /// The flux that pairs with drive `row`, when drive `column` is 1 and the others are 0.
    pub fn entry(&self, row: usize, column: usize) -> Option<Estimate> {
        self.matrix.get(row)?.get(column).copied()
    }

    /// The largest `|L_ab - e_a e_b L_ba|`, over the largest entry.
    pub fn asymmetry(&self) -> f64 {
        let all = || (0..self.pairs.len()).flat_map(|a| (0..self.pairs.len()).map(move |b| (a, b)));
        let defect = |(a, b): (usize, usize)| {
            let sign = if self.pairs[a].is_velocity == self.pairs[b].is_velocity { 1.0 } else { -1.0 };
            (self.matrix[a][b].complex() - sign * self.matrix[b][a].complex()).norm()
        };
        let size = largest(all().map(|(a, b)| self.matrix[a][b].complex().norm()));
        // Inside a single wall no drive makes a flux, and the entries are all round-off.
        let is_zero = size <= 1e-9 && size <= 3.0 * largest(all().map(|(a, b)| self.matrix[a][b].error()));
        largest(all().map(defect)) / if is_zero { 1.0 } else { size }
    }

    /// The smallest eigenvalue of the symmetric (or Hermitian) part: the least entropy production
    /// for drives of unit length. The second law forbids a negative one. A far gradient
    /// is left out, since its flux is only the excess over an infinite production.
    pub fn smallest_eigenvalue(&self) -> Estimate {
        let kept: Vec<usize> = (0..self.pairs.len()).filter(|&k| !self.pairs[k].is_far_gradient()).collect();
        let entry = |i: usize, j: usize| self.matrix[kept[i]][kept[j]];
        let hermitian =
            Mat::from_fn(kept.len(), kept.len(), |i, j| 0.5 * (entry(i, j).complex() + entry(j, i).complex().conj()));
        let eigenvalues = hermitian.self_adjoint_eigenvalues(Side::Lower).expect("a finite Hermitian matrix");
        let errors = Mat::from_fn(kept.len(), kept.len(), |i, j| entry(i, j).error());
        Estimate::new(eigenvalues[0], errors.norm_l2() + 4.0 * f64::EPSILON * hermitian.norm_l2())
    }

    fn doubts(&self) -> Warnings {
        (!self.tolerance_met).then_some(Warning::ToleranceOfEntries).into_iter().collect()
    }

    /// What to know before quoting it.
    pub fn warnings(&self) -> Vec<String> {
        self.doubts().texts().into()
    }

    /// The name of each of those, as [`Solution::warning_names`](crate::solution::Solution::warning_names) gives it.
    pub fn warning_names(&self) -> Vec<&'static str> {
        self.doubts().names()
    }

    /// Whether every solve met its tolerance.
    pub fn tolerance_met(&self) -> bool {
        self.tolerance_met
    }
}

/// The species whose fractions are independent drives: all but the commonest.
fn minor_species(problem: &Problem) -> Vec<usize> {
    let all = problem.gas.named_species();
    let commonest = all.clone().max_by(|a, b| a.1.fraction.total_cmp(&b.1.fraction)).map(|entry| entry.0);
    // A gas without a name has no key of its own.
    let left_out = all.clone().find(|entry| names::check(&format!("species.{}", entry.1.name)).is_err());
    all.map(|entry| entry.0).filter(|&species| Some(species) != left_out.map(|entry| entry.0).or(commonest)).collect()
}

/// Every drive that might act in the problem's geometry.
fn candidates(problem: &Problem) -> Vec<Pair> {
    let (domain, chart, gas) = (&problem.domain, problem.domain.chart(), &problem.gas);
    let pair = |key: String, unit: Value, quantity: Quantity, weight: f64| Pair {
        is_velocity: names::within(&key).is_none() && (key.contains("velocity") || key.ends_with("heating")),
        key,
        unit,
        result: quantity.name(chart, gas),
        weight,
        quantity,
    };
    let drives = [
        ("drive.pressure_drop", if gas.is_mixture() { Quantity::MolarFlow } else { Quantity::MassFlow }),
        ("drive.temperature_drop", Quantity::HeatFlow),
        ("drive.far_velocity", Quantity::Drag),
        ("drive.far_temperature_gradient", Quantity::HeatDipole),
    ];
    let mut pairs = Vec::from(drives.map(|(key, quantity)| pair(key.into(), 1.into(), quantity, 1.0)));
    for a in minor_species(problem) {
        let drives =
            [("fraction_drop", Quantity::DiffusionFlow(a)), ("far_fraction_gradient", Quantity::FractionDipole(a))];
        let name = &gas.species()[a].name;
        pairs.extend(drives.map(|(drive, quantity)| pair(format!("drive.{drive}.{name}"), 1.into(), quantity, 1.0)));
    }
    for (side, wall) in problem.present_walls() {
        let (area, key) = (domain.area(domain.span[side]), |name: &str| format!("walls.{}.{name}", chart.walls[side]));
        pairs.push(match wall.conductivity {
            None => pair(key("temperature"), 1.into(), Quantity::Wall(side, WallQuantity::HeatFlux), area),
            Some(_) => pair(key("heating"), 1.into(), Quantity::Wall(side, WallQuantity::Temperature), area),
        });
        pairs.extend(
            (!wall.is_sealed() && !gas.is_mixture())
                .then(|| pair(key("pressure"), 1.into(), Quantity::Wall(side, WallQuantity::MassFlux), area)),
        );
        // A share of the whole pressure pairs with the species' own velocity.
        for (a, own) in gas.named_species().filter(|entry| !wall.is_sealed_to(entry.0)) {
            let flux = Quantity::Wall(side, WallQuantity::SpeciesFlux(a));
            pairs.push(pair(key(&format!("pressure.{}", own.name)), 1.into(), flux, area / (own.fraction * own.mass)));
        }
        for &(axis, _) in chart.slides {
            let key = key(&format!("velocity.{}", chart.coordinates[axis]));
            pairs.push(match domain.direction(0) {
                Direction::Polar => pair(key, "r*sin(theta)".into(), Quantity::Wall(side, WallQuantity::Torque), -1.0),
                _ => pair(key, 1.into(), Quantity::Wall(side, WallQuantity::Shear(axis)), -area),
            });
        }
    }
    pairs
}

/// The matrix of the kinetic model, if `auto` takes that for any one of the drives.
fn with_chosen_model(case: &Case, at_rest: &Case, problem: &Problem) -> Result<Onsager> {
    let takes_kinetic = |pair: &Pair| {
        let unit = at_rest.clone().with(&pair.key, pair.unit.clone());
        unit.and_then(|unit| Checked::new(&unit)).is_ok_and(|unit| unit.model() == Equations::REFERENCE)
    };
    let is_kinetic = candidates(problem).iter().any(takes_kinetic);
    let model = if is_kinetic { Equations::REFERENCE } else { Equations::DEFAULT };
    let mut matrix = onsager(&case.clone().with("model", model)?)?;
    matrix.notes.push(format!("model = \"auto\" took {model}"));
    Ok(matrix)
}

/// Solves for every uniform unit drive that the case's geometry admits, in place of its own drives.
///
/// # Errors
/// As [`Case::solve`], and if the case has `[time]`.
pub fn onsager(case: &Case) -> Result<Onsager> {
    let mut at_rest = case.at_rest()?;
    let (checked, first) = Checked::separable(&at_rest, "onsager")?;
    if case.is_automatic() {
        return with_chosen_model(case, &at_rest, &first.problem);
    }
    // Where a wall's temperature is given, its latent heat only adds to the pressure, which is a drive of its own.
    for (side, _) in first.problem.present_walls().filter(|(_, wall)| wall.conductivity.is_none()) {
        let key = first.setup.wall_key(side, "latent_heat");
        at_rest = at_rest.without(&key)?.with(&key, 0)?;
    }
    let (_, posed) = Checked::separable(&at_rest, "onsager")?;
    let problem = &posed.problem;
    if matches!(problem.regime, Regime::Transient { .. }) {
        return Err(case.blame(
            "time",
            Error::input("a start-up has no Onsager matrix").help("remove [time], or pass --unset time"),
        ));
    }
    let is_open =
        problem.domain.is_unbounded() && problem.domain.direction(0) == Direction::Polar && !problem.radiates();
    let fraction_drops = minor_species(problem);
    let fraction_gradients = if is_open { fraction_drops.clone() } else { Vec::new() };
    let drives = Drives { has_gradient: is_open, fraction_gradients, fraction_drops, ..Drives::default() };
    let mut quantities = Quantity::all(problem, &drives);
    quantities.retain(|quantity| !quantity.is_quadratic());

    let (mut pairs, mut excitations, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for pair in candidates(problem) {
        let unit = at_rest.clone().with(&pair.key, pair.unit.clone())?;
        let excitation = Checked::separable(&unit, "onsager").and_then(|(_, unit)| unit.excitation());
        match excitation
            .and_then(|excitation: Excitation| superposition::admit(problem, &excitation).map(|()| excitation))
        {
            Ok(excitation) => {
                pairs.push(pair);
                excitations.push(excitation);
            }
            Err(error) if error.kind() == ErrorKind::NoSolution => notes.push(format!(
                "{} is left out: {}",
                pair.key,
                error.message().rsplit("`: ").next().unwrap_or_default()
            )),
            // The geometry has no such drive.
            Err(_) => {}
        }
    }
    notes.extend(pairs.iter().filter(|pair| pair.is_far_gradient()).map(|pair| {
        format!(
            "the undisturbed gas makes infinite entropy under {}, so that flux is the excess \
            due to the sphere. It may have either sign, and is left out of the eigenvalue",
            pair.key
        )
    }));

    let sums = posed.solve(&Request {
        data: excitations.iter().map(Data::Expanded).collect(),
        quantities: &quantities,
        control: Control { shows_symmetry: true, ..problem.control },
        ..posed.request(Data::Of(Vec::new()))
    })?;
    let row = |pair: &Pair| {
        let k =
            quantities.iter().position(|&quantity| quantity == pair.quantity).expect("an admitted drive has its flux");
        sums.iter().map(|sum| Estimate::new(sum.results[k].0, sum.results[k].1).times(pair.weight)).collect()
    };
    let tolerance_met = sums.iter().all(|sum| sum.meets(&problem.control));
    Ok(Onsager {
        model: checked.model().into(),
        matrix: pairs.iter().map(row).collect(),
        pairs,
        is_complex: problem.frequency() != 0.0,
        notes,
        tolerance_met,
    })
}
