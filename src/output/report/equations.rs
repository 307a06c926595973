//! An explanation as text, LaTeX and JSON.

use super::names::Notation;
use super::page::{self, Line};
use super::run::introduce;
use super::{short, significant};
use crate::geometry::Harmonic;
use crate::geometry::direction::Direction;
use crate::model::basis::Moment;
use crate::problem::Regime;
use crate::study::explain::{Block, Body, Condition, Datum, Equation, Explanation, Factor, Sum};
use crate::system::{Place, inward};
use std::fmt;

const KINETIC: &str = "The kinetic model solves c . grad f + (collisions) / Kn = source for the deviation f of the \
    distribution function, at discrete velocities. Its \
    hundreds of components have no names, and its Knudsen layer is no finite sum of exponentials; choose a moment \
    system to see equations.";

pub const CARRIERS: &str = "Each species has its own variables, relative to its own density and pressure. Those marked \
    internal are moments of its internal energy.";

pub const TILDE: &str = "A tilde marks the part of a component that is trace-free within the wall's plane.";

struct Writer<'a> {
    explanation: &'a Explanation,
    block: &'a Block,
    notation: Notation,
}

impl Writer<'_> {
    fn name(&self, k: usize) -> String {
        self.notation.variable(self.explanation.posed.problem.domain.chart(), &self.block.variables[k])
    }

    /// What is added to a balance law: its source.
    fn source(&self, k: usize) -> String {
        let is_simple = self.explanation.posed.problem.gas.is_simple();
        match self.block.variables[k].component.moment.filter(|_| is_simple) {
            Some(Moment::DENSITY) => self.notation.pick("S_mass", "S_{\\mathrm{mass}}").into(),
            Some(Moment::TEMPERATURE) => self.notation.pick("S_heat", "S_{\\mathrm{heat}}").into(),
            _ => format!("S[{}]", self.name(k)),
        }
    }

    fn equation(&self, equation: &Equation) -> (String, String) {
        let (problem, notation) = (&self.explanation.posed.problem, self.notation);
        let radial = problem.domain.chart().coordinates[2];
        let derivative = |name: String, by: &str| {
            let name = if name.contains('.') { format!("({name})") } else { name };
            notation.over(&format!("d{name}"), &format!("d{by}"))
        };
        let in_time = |name: String| {
            if matches!(problem.regime, Regime::Transient { .. }) {
                derivative(name, "t")
            } else {
                format!("i {} {name}", notation.letter("omega").trim())
            }
        };
        let parts: [(&Sum, &dyn Fn(String) -> String); 4] = [
            (&equation.time, &in_time),
            (&equation.derivative, &|name| derivative(name, radial)),
            (&equation.over_r, &|name| notation.over(&name, "r")),
            (&equation.along, &|name| format!("k {name}")),
        ];
        let left = parts
            .into_iter()
            .flat_map(|(sum, form)| sum.iter().map(move |&(k, coefficient)| (coefficient, form(self.name(k)))));
        let over_knudsen = |k: usize| notation.over(&self.name(k), notation.pick("Kn", "\\mathrm{Kn}"));
        let damping = equation.collisions.iter().map(|&(k, rate)| (-rate, over_knudsen(k)));
        (
            notation.sum(left),
            notation.sum(damping.chain(equation.has_source.then(|| (1.0, self.source(equation.variable))))),
        )
    }

    /// A variable less its value in the wall, if a wall has one.
    fn jump(&self, k: usize) -> String {
        if self.block.variables[k].has_wall_value() { format!("({0} - {0}^w)", self.name(k)) } else { self.name(k) }
    }

    fn condition(&self, side: usize, condition: &Condition) -> (String, String) {
        let notation = self.notation;
        let normal = self.block.variables.iter().position(|variable| variable.symbol == "v" && variable.axes == [2]);
        let factor = match condition.factor {
            Factor::Kappa => notation.pick("kappa ", "\\varkappa "),
            Factor::Varsigma => notation.pick("varsigma ", "\\varsigma "),
            Factor::Permeability => notation.pick("permeability kappa ", "\\epsilon \\varkappa "),
            Factor::One => "",
        };
        let bracket = notation.sum(condition.bracket.iter().map(|&(k, coefficient)| (coefficient, self.jump(k))));
        let bracket = (!condition.bracket.is_empty()).then(|| {
            (-inward(side), notation.pick(format!("{factor}[{bracket}]"), format!("{factor}\\left[{bracket}\\right]")))
        });
        let carried = normal.filter(|_| condition.share != 0.0).map(|v| (condition.share, self.jump(v)));
        (
            self.jump(condition.variable).trim_matches(['(', ')']).into(),
            notation.sum(carried.into_iter().chain(bracket)),
        )
    }

    /// The equation of one of a wall's unknowns, and the wall values that follow from it.
    fn body(&self, body: &Body) -> Vec<(String, String)> {
        let notation = self.notation;
        let word = |word: &str| notation.pick(word.into(), format!("\\text{{{word}}}"));
        let chart = self.explanation.posed.problem.domain.chart();
        let own = format!("{}^w", notation.variable(chart, &body.unknown));
        let mut terms: Vec<_> = body.fluxes.iter().map(|&(k, size)| (inward(body.side) * size, self.jump(k))).collect();
        let difference = if body.latent_heat.is_some() {
            own.clone()
        } else {
            format!("({own} - {})", word("that of the whole drop"))
        };
        terms.extend((body.admittance > 0.0).then_some((body.admittance, difference)));

        let supply = if body.latent_heat.is_some() { word("heating") } else { "0".into() };
        let mut rows = vec![(notation.sum(terms), supply)];
        for &(k, size) in &body.state {
            let given = (self.block.variables[k].symbol == "p").then(|| (1.0, word("pressure")));
            rows.push((format!("{}^w", self.name(k)), notation.sum(given.into_iter().chain([(size, own.clone())]))));
        }
        rows.retain(|(left, right)| left != right);
        rows
    }

    fn datum(&self, datum: &Datum) -> (String, String) {
        let (chart, notation, name) =
            (self.explanation.posed.problem.domain.chart(), self.notation, self.name(datum.variable));
        let words = |text: String| notation.pick(format!(" {text}"), format!("\\text{{ {text}}}"));
        let value = datum.value.map_or_else(
            || words(format!("a function of {}", chart.coordinates[2])).trim().into(),
            |value| notation.number(value),
        );
        match datum.place {
            Place::Wall(side) => (format!("{name}^w"), value + &words(format!("at the {} wall", chart.walls[side]))),
            Place::Heating(side) => {
                (words("heating".into()).trim().into(), value + &words(format!("at the {} wall", chart.walls[side])))
            }
            Place::Source => (self.source(datum.variable), value),
            Place::Initial => (name, value + &words("at t = 0".into())),
            Place::Far { power } => (name, value + if power == 1 { " r" } else { "" } + &words("far away".into())),
        }
    }

    /// The factor of each amplitude in one harmonic.
    fn shapes(&self, harmonic: Harmonic) -> String {
        let domain = &self.explanation.posed.problem.domain;
        let along = |axis: usize| {
            let (name, direction, order) =
                (domain.chart().coordinates[axis], domain.direction(axis), self.block.mode[axis]);
            let phase = if domain.chart().curved[axis] { format!("{order} {name}") } else { format!("k {name}") };
            match direction {
                _ if order == 0 => None,
                Direction::Polar if order == 1 => Some("cos(theta), or sin(theta) with a tangential index".into()),
                Direction::Polar => Some(format!(
                    "the Legendre function of cos(theta) of degree {order}, whose order is \
                     the number of tangential indices (no Condon-Shortley sign)"
                )),
                _ if direction.is_shifted(harmonic[axis]) => {
                    Some(format!("sin({phase}), or -cos({phase}) with an odd number of indices {name}"))
                }
                _ => Some(format!("cos({phase}), or sin({phase}) with an odd number of indices {name}")),
            }
        };
        let shapes: Vec<String> = (0..2).filter_map(along).collect();
        if shapes.is_empty() {
            "Data:".into()
        } else {
            format!("Data, where each variable multiplies {}:", shapes.join("; and "))
        }
    }

    fn lines(&self) -> Vec<Line> {
        let (problem, block) = (&self.explanation.posed.problem, self.block);
        let (domain, chart) = (&problem.domain, problem.domain.chart());
        let order = |axis: usize| match domain.direction(axis) {
            Direction::Polar => format!("degree {}", block.mode[axis]),
            _ if chart.curved[axis] => format!("m = {}", block.mode[axis]),
            direction => format!("k = {}", short(direction.wavenumber(block.mode[axis]), 12)),
        };
        let orders: Vec<String> = (0..2).filter(|&axis| block.mode[axis] > 0).map(order).collect();
        let mode = if orders.is_empty() { "Uniform mode".into() } else { format!("Mode with {}", orders.join(", ")) };
        let mut lines = vec![
            Line::Heading(format!("{mode}: {} equations", block.equations.len())),
            Line::Formulas(block.equations.iter().map(|equation| self.equation(equation)).collect()),
        ];
        if block.variables.iter().any(|variable| variable.component.family.helicity > 1) {
            lines.push(Line::Prose(TILDE.into()));
        }
        if !problem.gas.is_simple() {
            lines.push(Line::Prose(CARRIERS.into()));
        }
        for (side, conditions) in &block.walls {
            let factors = problem.walls[*side].iter().filter(|wall| wall.is_papers(&problem.gas)).flat_map(|wall| {
                let surface = wall.surfaces[0];
                [("kappa", surface.kappa), ("varsigma", surface.varsigma), ("permeability", wall.permeability)]
            });
            let factors: String = factors
                .filter(|factor| factor.0 == "kappa" || factor.1 > 0.0)
                .map(|(name, value)| format!(", {name} = {}", short(value, 12)))
                .collect();
            lines.push(Line::Prose(format!(
                "At the {} wall, {} = {}{factors}:",
                chart.walls[*side],
                chart.coordinates[2],
                short(domain.span[*side], 12)
            )));
            let mut rows: Vec<_> = conditions.iter().map(|condition| self.condition(*side, condition)).collect();
            rows.extend(block.bodies.iter().filter(|body| body.side == *side).flat_map(|body| self.body(body)));
            lines.push(Line::Formulas(rows));
        }
        if problem.radiates() {
            lines.push(Line::Prose(format!(
                "As {} grows, every wave travels outward and dies away.",
                chart.coordinates[2]
            )));
        }
        for (harmonic, data) in &block.data {
            lines.extend([
                Line::Prose(self.shapes(*harmonic)),
                Line::Formulas(data.iter().map(|datum| self.datum(datum)).collect()),
            ]);
        }
        for (helicity, rates) in &block.layers {
            let rates = if rates.is_empty() {
                "none".into()
            } else {
                rates.iter().map(|&rate| significant(rate, 12)).collect::<Vec<_>>().join(", ")
            };
            lines.push(Line::Prose(format!(
                "Knudsen-layer rates gamma in exp(-gamma distance / Kn), helicity {helicity}: {rates}"
            )));
        }
        lines
    }
}

impl Explanation {
    fn lines(&self, notation: Notation) -> Vec<Line> {
        let mut lines: Vec<Line> = introduce(&self.checked).into_iter().map(Line::Prose).collect();
        if self.blocks.is_empty() {
            let has_names = self.posed.problem.method.moment_system().is_some();
            let prose = if has_names { "Nothing drives the gas, so there is nothing to solve." } else { KINETIC };
            lines.push(Line::Prose(prose.into()));
        }
        lines.extend(self.blocks.iter().flat_map(|block| Writer { explanation: self, block, notation }.lines()));
        lines
    }

    /// The same as LaTeX, to paste into a document that uses `amsmath` and `amssymb`.
    pub fn to_latex(&self) -> String {
        page::latex(self.lines(Notation::Latex))
    }

    /// What `lr26 explain --json` prints: every coefficient as a number.
    pub fn to_json(&self) -> String {
        format!("{:#}", super::coefficients::of(self))
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        page::plain(f, self.lines(Notation::Plain))
    }
}
