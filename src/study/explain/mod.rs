//! The problem as it is solved, in the paper's variables.

mod walls;

use crate::case::{Case, Checked};
use crate::error::Result;
use crate::geometry::{Harmonic, Mode};
use crate::model::Model;
use crate::model::gas::Gas;
use crate::model::variables::{Variable, Variables};
use crate::problem::{Problem, Regime, Task};
use crate::setup::Posed;
use crate::system::sector::Link;
use crate::system::{Load, Place, Sector};
use faer::Mat;
pub(crate) use walls::{Body, Condition, Factor};

/// A sum of multiples of a block's variables, each given by its number.
pub(crate) type Sum = Vec<(usize, f64)>;

/// The balance law of one variable:
///
/// ```text
/// d(time)/dt + d(derivative)/dr + over_r / r + k along = -collisions / Kn + source
/// ```
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub variable: usize,
    pub time: Sum,
    pub derivative: Sum,
    pub over_r: Sum,
    pub along: Sum,
    pub collisions: Sum,
    pub has_source: bool,
}

/// The amplitude of one variable in a wall's state, a source, the initial state or the far solution.
#[derive(Clone, Debug)]
pub(crate) struct Datum {
    pub place: Place,
    pub variable: usize,
    /// `None` if it varies with the radius.
    pub value: Option<f64>,
}

/// One driven sector of one mode.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub mode: Mode,
    pub variables: Vec<Variable>,
    pub equations: Vec<Equation>,
    /// For each wall, its side and its conditions.
    pub walls: Vec<(usize, Vec<Condition>)>,
    /// The unknowns of the walls' own states.
    pub bodies: Vec<Body>,
    pub data: Vec<(Harmonic, Vec<Datum>)>,
    /// For each helicity, the rates of its Knudsen layers.
    pub layers: Vec<(usize, Vec<f64>)>,
}

/// The ordinary differential equations of each driven mode, with their wall conditions and
/// Knudsen-layer rates. It displays as text.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(crate) checked: Checked,
    pub(crate) posed: Posed,
    pub(crate) blocks: Vec<Block>,
}

/// The share of a coefficient that is round-off. The variables of a trace magnify it.
fn round_off(gas: &Gas) -> f64 {
    1e-13 / gas.smallest_share()
}

/// The non-zero entries of a row.
fn sum_of(gas: &Gas, matrix: &Mat<f64>, row: usize) -> Sum {
    let negligible = round_off(gas) * matrix.row(row).norm_max().max(1.0);
    matrix.row(row).iter().copied().enumerate().filter(|term| term.1.abs() > negligible).collect()
}

/// The amplitudes of one list of loads, in the paper's variables.
fn data(sector: &Sector, variables: &Variables, loads: &[Load]) -> Vec<Datum> {
    let (balances, measures) = (variables.balances(), variables.measures());
    let places = [
        Place::Wall(0),
        Place::Wall(1),
        Place::Source,
        Place::Initial,
        Place::Far { power: 0 },
        Place::Far { power: 1 },
    ];
    let mut data = Vec::new();
    for load in loads.iter().filter(|load| matches!(load.place, Place::Heating(_))) {
        data.push(Datum { place: load.place, variable: 0, value: load.amplitude.as_constant() });
    }
    for place in places {
        // A constant in column 0, and the size of a function of the radius in column 1.
        let mut state = Mat::<f64>::zeros(sector.size(), 2);
        for (load, k) in
            loads.iter().filter(|load| load.place == place).filter_map(|load| Some((load, sector.slots[load.slot]?)))
        {
            let constant = load.amplitude.as_constant();
            state[(k, usize::from(constant.is_none()))] += constant.unwrap_or_else(|| load.amplitude.extreme());
        }
        let values = if place == Place::Source { &balances * &state } else { &measures * &state };
        let negligible = |variable: usize| {
            let fraction = sector.gas.species()[sector.components[variable].carrier.species].fraction;
            1e-13 * state.norm_max() / fraction.sqrt()
        };
        let is_there = |variable: usize, column: usize| values[(variable, column)].abs() > negligible(variable);
        let there = (0..sector.size()).filter(|&variable| is_there(variable, 0) || is_there(variable, 1));
        data.extend(there.map(|variable| Datum {
            place,
            variable,
            value: (!is_there(variable, 1)).then(|| values[(variable, 0)]),
        }));
    }
    data
}

fn block(problem: &Problem, model: &Model, task: &Task) -> Block {
    let (domain, sector) = (&problem.domain, Sector::new(model, &task.setting(problem)));
    let variables = sector.variables(domain, task.mode);
    let (balances, states) = (variables.balances(), variables.states());
    let operator = |entry: &dyn Fn(usize, &Link) -> f64| &balances * sector.dense(entry) * &states;
    let wavenumber = domain.chart().duct.map_or(0.0, |axis| domain.direction(axis).wavenumber(task.mode[axis]));
    let is_unsteady = problem.regime != Regime::Steady;
    let time = operator(&|i, link| if link.column == i && is_unsteady { sector.inertia[i] } else { 0.0 });
    let collisions = operator(&|i, link| if link.column == i { problem.knudsen * sector.damping[i] } else { 0.0 });
    let (derivative, over_r) = (operator(&|_, link| link.flux), operator(&|_, link| link.curvature));
    let along =
        operator(&|i, link| if link.column == i || link.constant == 0.0 { 0.0 } else { link.constant / wavenumber });

    let data: Vec<(Harmonic, Vec<Datum>)> =
        task.sides.iter().map(|side| (side.harmonic, data(&sector, &variables, &side.loads))).collect();
    let equation = |k: usize| Equation {
        variable: k,
        time: sum_of(&problem.gas, &time, k),
        derivative: sum_of(&problem.gas, &derivative, k),
        over_r: sum_of(&problem.gas, &over_r, k),
        along: sum_of(&problem.gas, &along, k),
        collisions: sum_of(&problem.gas, &collisions, k),
        has_source: data
            .iter()
            .flat_map(|(_, data)| data)
            .any(|datum| datum.place == Place::Source && datum.variable == k),
    };
    let members = model.families.iter().filter(|members| task.families.contains(&members.family));
    let mut layers: Vec<(usize, Vec<f64>)> =
        members.map(|members| (members.family.helicity, model.layer_rates(members))).collect();
    layers.dedup_by_key(|layer| layer.0);
    Block {
        mode: task.mode,
        equations: variables.order().into_iter().map(equation).collect(),
        walls: walls::conditions(problem, model, task, &sector, &variables),
        bodies: walls::bodies(problem, task, &sector, &variables),
        variables: variables.all,
        data,
        layers,
    }
}

/// Writes out the equations that solving `case` would discretise.
///
/// # Errors
/// If the keys of the case do not fit together.
pub fn explain(case: &Case) -> Result<Explanation> {
    let (checked, posed) = Checked::separable(case, "explain")?;
    let posed = posed.settled()?;
    let (problem, excitation) = (&posed.problem, posed.excitation()?);
    let Some(model) = problem.method.moment_system().map(|system| system.model(&problem.gas)) else {
        return Ok(Explanation { checked, posed, blocks: Vec::new() });
    };
    let tasks = Task::plan(problem, &[&excitation])?;
    let count: usize = tasks.iter().map(|task| Sector::new(&model, &task.setting(problem)).size()).sum();
    crate::limits::check(
        "equations to print",
        count,
        crate::limits::EQUATIONS,
        "use a smaller model, or fewer grid.modes",
    )?;
    Ok(Explanation { blocks: tasks.iter().map(|task| block(problem, &model, task)).collect(), checked, posed })
}
