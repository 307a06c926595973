//! A derivation as text and as LaTeX.

mod json;
mod terms;

use super::names::Notation;
use super::page::{self, Line, escaped};
use super::run::introduce;
use super::{DIGITS, aligned, heading, short, size, value};
use crate::closed_form::Factor;
use crate::geometry::direction::Direction;
use crate::solution::Estimate;
use crate::study::Derivation;
use crate::study::derive::written::{Summand, Written};
use std::fmt;
use terms::{Signed, Terms, signed};

struct Writer<'a> {
    derivation: &'a Derivation,
    notation: Notation,
}

/// Whether a value is nothing but round-off about zero.
fn is_zero(estimate: Estimate) -> bool {
    value(estimate, true, DIGITS).chars().all(|c| "0+-i ".contains(c))
}

impl Writer<'_> {
    fn is_complex(&self) -> bool {
        self.derivation.grid().is_complex()
    }

    fn word(&self, word: &str) -> String {
        self.notation.pick(word.into(), escaped(word))
    }

    fn number(&self, x: f64) -> String {
        self.notation.decimal(x.into(), 8)
    }

    /// The cells of a value and its error.
    fn cells(&self, estimate: Estimate) -> [String; 2] {
        let notation = self.notation;
        [aligned(estimate, self.is_complex()), size(estimate.error())]
            .map(|text| notation.inline(&notation.scientific(&text)))
    }

    fn introduction(&self) -> Vec<Line> {
        let checked = &self.derivation.grid().checked;
        let (problem, notation) = (&self.derivation.posed.problem, self.notation);
        let mut lines: Vec<Line> = introduce(checked).into_iter().map(Line::Prose).collect();
        if notation == Notation::Latex {
            let [model, collisions, law] = checked.case().names().map(|name| escaped(name.1));
            let [from, to] = problem.domain.span;
            let end = if to.is_finite() { format!("\\le {}", self.number(to)) } else { "< \\infty".into() };
            let title = checked.case().text("title").map(|title| escaped(&crate::error::excerpt(title)));
            lines = Vec::from_iter(title.map(Line::Heading));
            lines.push(Line::Marked(format!(
                "The model is {}, with {collisions} collisions and {} walls. The gas fills ${} \\le {} {end}$, \
                 and $\\mathrm{{Kn}} = \\mu \\sqrt{{RT}} / (p L)$.",
                model.to_uppercase(),
                law.to_uppercase(),
                self.number(from),
                problem.domain.chart().coordinates[2],
            )));
        }
        if self.is_complex() {
            let omega = notation.letter("omega");
            let value = format!(
                "{} {} = {}",
                omega.trim(),
                notation.knudsen(),
                self.number(problem.frequency() * problem.knudsen)
            );
            lines.push(Line::Marked(format!(
                "The variables are amplitudes of {}. The rates and the coefficients hold for {} alone.",
                notation.pick("exp(i omega t)", "$e^{i \\omega t}$"),
                notation.inline(&value)
            )));
        }
        if self.derivation.modes.is_empty() {
            lines.push(Line::Marked("Nothing drives the gas, so every variable is 0.".into()));
        }
        lines
    }

    fn title(&self, written: &Written) -> String {
        let (domain, order) = (&self.derivation.posed.problem.domain, written.mode[0]);
        let mode = match domain.direction(0) {
            _ if order == 0 => "Uniform mode".into(),
            Direction::Polar => format!("Mode of degree {order}"),
            _ => format!("Mode with {}", self.notation.inline(&format!("m = {order}"))),
        };
        let count = written.summands.iter().filter(|summand| summand.constant.is_some()).count();
        format!("{mode}, with {count} constant{}", if count == 1 { "" } else { "s" })
    }

    /// What the symbols of one harmonic mean.
    fn legend(&self, written: &Written) -> Vec<String> {
        let (problem, notation) = (&self.derivation.posed.problem, self.notation);
        let has_bessel = |summand: &Summand| matches!(summand.terms[0].0, Factor::Bessel(_));
        let bessel = match problem.domain.chart().dimension() {
            1 => notation.pick(
                "besseli(n, z) and besselk(n, z) are the modified Bessel functions.",
                "$\\mathcal{I}_n$ and $\\mathcal{K}_n$ are the modified Bessel functions.",
            ),
            _ => notation.pick(
                "sphericali(n, z) is sqrt(pi/(2 z)) besseli(n + 1/2, z), the modified spherical Bessel function.",
                "$\\mathrm{i}_n(z) = \\sqrt{\\pi / 2z}\\, I_{n + 1/2}(z)$ is the modified spherical Bessel function.",
            ),
        };
        let is_polar = problem.domain.direction(0) == Direction::Polar && written.mode[0] > 1;
        let has_tilde = written.variables.iter().any(|variable| variable.component.family.helicity > 1);
        let terms = Terms { notation, domain: &problem.domain, written };
        let all = [
            (written.summands.iter().any(|own| terms.abbreviates(own)), "$\\xi$ stands for $\\mathrm{Kn} / r$."),
            (written.summands.iter().any(has_bessel), bessel),
            (is_polar, "The Legendre functions have no Condon-Shortley sign."),
            (has_tilde, super::equations::TILDE),
            (!problem.gas.is_simple(), super::equations::CARRIERS),
        ];
        all.into_iter().filter(|note| note.0).map(|note| note.1.into()).collect()
    }

    /// The constants, each with the term that it multiplies by 1, and the unknowns of the bodies.
    fn constants(&self, terms: &Terms<'_>) -> Vec<Vec<String>> {
        let (notation, written, chart) = (self.notation, terms.written, terms.domain.chart());
        let mut rows = vec![heading(["constant", " value", "error", "scaled by"])];
        for summand in &written.summands {
            let Some(constant) = &summand.constant else { continue };
            let [term, variable] = constant.unit;
            let (factor, coefficients) = &summand.terms[term];
            let unit =
                coefficients[variable].map(|own| terms.term(summand, *factor, own, &terms.symbols(summand)).text);
            let name = notation.inline(&notation.variable(chart, &written.variables[variable]));
            let [value, error] = self.cells(constant.value);
            let scaling = format!("{} in {name}", notation.inline(&unit.unwrap_or_default()));
            rows.push(vec![notation.inline(&notation.constant(constant)), value, error, scaling]);
        }
        for (side, variable, estimate) in &written.bodies {
            let [value, error] = self.cells(*estimate);
            let name = notation.inline(&format!("{}^w", notation.variable(chart, variable)));
            rows.push(vec![name, value, error, format!("the {} wall's own", chart.walls[*side])]);
        }
        rows
    }

    fn harmonic(&self, written: &Written) -> Vec<Line> {
        let (problem, notation) = (&self.derivation.posed.problem, self.notation);
        let terms = Terms { notation, domain: &problem.domain, written };
        let formula = |&k: &usize| (notation.variable(problem.domain.chart(), &written.variables[k]), terms.general(k));
        let mut lines = vec![Line::Heading(self.title(written))];
        let definitions = written.summands.iter().filter_map(|summand| terms.definitions(summand));
        let mut layers: Vec<Vec<String>> =
            definitions.map(|row| row.iter().map(|cell| notation.inline(cell)).collect()).collect();
        if let Some(columns) = layers.iter().map(Vec::len).max() {
            layers.insert(0, heading(["rate", "exponential", "argument"])[..columns].into());
            let what =
                if self.is_complex() { "The waves and the Knudsen layers have:" } else { "The Knudsen layers have:" };
            lines.extend([Line::Marked(what.into()), Line::Table(layers)]);
        }
        lines.extend(self.legend(written).into_iter().map(Line::Marked));
        lines.push(Line::Marked("The general solution is:".into()));
        lines.push(Line::Sums(written.order.iter().map(formula).collect()));

        let constants = self.constants(&terms);
        if constants.len() > 1 {
            let knudsen = notation.inline(&format!("{} = {}", notation.knudsen(), self.number(problem.knudsen)));
            let prose =
                format!("Each constant is scaled so that one term has the coefficient 1. At {knudsen} the walls give:");
            lines.extend([Line::Marked(prose), Line::Table(self.fitted(constants))]);
        }
        lines
    }

    /// Complex values leave a page no room for a fourth column, which then goes below the second.
    fn fitted(&self, rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
        if self.notation == Notation::Plain || !self.is_complex() {
            return rows;
        }
        let mut fitted = vec![rows[0][..3].to_vec()];
        for row in &rows[1..] {
            fitted.push(row[..3].into());
            fitted.push([vec![format!("$\\quad$ {}", rows[0][3].trim())], row[3..].into()].concat());
        }
        fitted
    }

    fn results(&self) -> Vec<Line> {
        let derivation = self.derivation;
        let (zero, shown): (Vec<_>, Vec<_>) = derivation.results().partition(|result| is_zero(result.1));
        let mut rows = vec![heading(["result", " closed form", "error", " grid", "error"])];
        for (name, own) in shown {
            let on_grid = derivation.grid().result(name).map(|other| self.cells(other)).unwrap_or_default();
            rows.push([vec![self.word(name)], self.cells(own).into(), on_grid.into()].concat());
        }
        if self.notation == Notation::Latex && !self.is_complex() {
            rows.iter_mut().for_each(|row| row.truncate(4));
        }
        let mut lines = vec![Line::Heading("Results".into()), Line::Table(self.fitted(rows))];
        let zero: Vec<String> = zero.iter().map(|result| self.word(result.0)).collect();
        if !zero.is_empty() && self.notation == Notation::Plain {
            lines.push(Line::Marked(format!("zero: {}", zero.join(", "))));
        }
        lines
    }

    fn series(&self) -> Vec<Line> {
        let (notation, Some(all)) = (self.notation, &self.derivation.series) else { return Vec::new() };
        let term = |(k, own): (usize, &Estimate)| {
            let digits = value(Estimate::new(own.value().abs(), own.error()), false, DIGITS);
            let digits = notation.scientific(&short(digits.parse().unwrap_or(0.0), notation.pick(12, 9)));
            Signed {
                is_negative: own.value() < 0.0,
                text: if k == 0 {
                    digits
                } else {
                    [digits, notation.power(notation.knudsen(), k as i32)].join(notation.pick(" ", "\\,"))
                },
            }
        };
        let mut rows = Vec::new();
        for (name, series) in all {
            let is_known = |own: &Estimate| own.value().abs() > own.error();
            let terms: Vec<Signed> = series.iter().enumerate().filter(|own| is_known(own.1)).map(term).collect();
            if !terms.is_empty() {
                let rest = format!("O({})", notation.power(notation.knudsen(), series.len() as i32));
                let pieces = signed(terms.into_iter().chain([Signed { is_negative: false, text: rest }]));
                rows.push((notation.pick(name.clone(), format!("\\text{{{}}}", escaped(name))), pieces));
            }
        }
        let mut lines =
            vec![Line::Heading(format!("Series in {}", notation.inline(notation.knudsen()))), Line::Sums(rows)];
        let is_singular = |name: &&str| all.iter().all(|series| series.0 != *name);
        let singular: Vec<String> =
            self.derivation.results().map(|own| own.0).filter(is_singular).map(|name| self.word(name)).collect();
        lines.push(Line::Marked(
            "The last two digits of a coefficient may be round-off. One within its error of 0 is left out.".into(),
        ));
        lines.extend(
            (!singular.is_empty())
                .then(|| Line::Marked(format!("These have a pole, and no series: {}.", singular.join(", ")))),
        );
        lines
    }

    fn lines(&self) -> Vec<Line> {
        let harmonics = self.derivation.modes.iter().flat_map(|written| self.harmonic(written));
        self.introduction().into_iter().chain(harmonics).chain(self.results()).chain(self.series()).collect()
    }
}

impl Derivation {
    /// The same as LaTeX, to paste into a document that uses `amsmath`.
    pub fn to_latex(&self) -> String {
        page::latex(Writer { derivation: self, notation: Notation::Latex }.lines())
    }

    /// The same as Markdown with formulas, which a notebook typesets.
    pub fn to_markdown(&self) -> String {
        page::markdown(Writer { derivation: self, notation: Notation::Latex }.lines())
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        page::plain(f, Writer { derivation: self, notation: Notation::Plain }.lines())
    }
}
