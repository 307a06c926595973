//! Arguments, progress and messages. It uses only the library's public API, and has no numerics.

mod arguments;
mod console;
mod progress;
mod sweep;

use arguments::{Arguments, Command, Common, Drawn};
use clap::{CommandFactory, Parser};
use console::{Failure, print, remark};
use lr26::plot::{Figure, Subject};
use lr26::study::{self, Variation, Verdict};
use lr26::{Case, Outputs, Probe, Solution, Stored};
use progress::watching;
use std::path::{Path, PathBuf};

const DISAGREES: u8 = 1;
const TOLERANCE_MISSED: u8 = 4;

/// Runs a command line that starts with the program's name, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    execute(Arguments::parse_from(arguments).command).unwrap_or_else(|failure| {
        remark("error", failure.message);
        failure.status
    })
}

impl Common {
    /// The case with `--unset` and `--set` applied. A file wins over a shipped case of its name.
    fn load(&self) -> Result<Case, Failure> {
        self.load_to_vary(&[])
    }

    /// As [`Self::load`]. An end of the span may pass the other's old place if that is among the `variations`.
    fn load_to_vary(&self, variations: &[study::Variation]) -> Result<Case, Failure> {
        let mut settings = Vec::new();
        for setting in &self.set {
            let pair = setting.split_once('=').filter(|(_, value)| !value.trim().is_empty());
            let (key, value) = pair.ok_or_else(|| {
                Failure::input(format!(
                    "--set {setting} is not KEY=VALUE\nhelp: write --set knudsen=0.5, or remove a key with --unset"
                ))
            })?;
            let unquoted =
                ['"', '\''].into_iter().find_map(|quote| value.trim().strip_prefix(quote)?.strip_suffix(quote));
            settings.push((key, lr26::Value::from(unquoted.unwrap_or(value.trim()))));
        }
        let varied = variations.iter().filter_map(|variation| variation.settings().next()).map(|setting| setting.0);
        let changed: Vec<&str> = self
            .unset
            .iter()
            .map(String::as_str)
            .chain(settings.iter().map(|setting| setting.0))
            .chain(varied)
            .collect();
        let case = Case::open_to_change(&self.case, &changed)?;
        let case = self.unset.iter().try_fold(case, |case, key| case.without(key))?;
        let with = |end| case.clone().with_all(settings.iter().cloned().chain(end));
        let ends = variations.iter().flat_map(study::Variation::settings);
        let mut ends = ends.filter(|(key, _)| key.starts_with("geometry.span."));
        Ok(with(None).or_else(|error| ends.find_map(|(key, end)| with(Some((key, end.clone()))).ok()).ok_or(error))?)
    }

    /// Prints a report in the form that was asked for.
    fn show<R: ToString>(&self, report: &R, json: impl FnOnce(&R) -> String) -> Result<(), Failure> {
        print(if self.json { json(report) } else { report.to_string() })
    }
}

/// Reads `r=1.5,theta=pi/2` or `r=2,5um,theta=45deg`: a comma ends a coordinate only before the next name.
fn parse_point<'a>(case: &Case, text: &'a str) -> Result<Vec<(&'a str, f64)>, Failure> {
    let malformed = || Failure::input(format!("--at {text} is not a point\nhelp: write y=0.3 or r=1.5,theta=0.8"));
    let mut coordinates: Vec<(&str, String)> = Vec::new();
    for part in text.split(',') {
        match part.split_once('=') {
            Some((name, value)) => coordinates.push((name, value.into())),
            None => coordinates.last_mut().ok_or_else(malformed)?.1.push_str(&format!(",{part}")),
        }
    }
    coordinates.into_iter().map(|(name, value)| Ok((name, case.coordinate(name, value)?))).collect()
}

fn parse_variations(texts: &[String]) -> lr26::Result<Vec<Variation>> {
    texts.iter().map(|text| Variation::parse(text)).collect()
}

/// Prints a solution's warnings, and returns its exit status.
fn warn(prefix: &str, solution: &Solution) -> u8 {
    solution.warnings().iter().for_each(|warning| remark("warning", format!("{prefix}{warning}")));
    if solution.tolerance_met() { 0 } else { TOLERANCE_MISSED }
}

/// A report as text, and then the fields at each point.
fn with_probes(report: &impl ToString, probes: &[Probe]) -> String {
    std::iter::once(report.to_string()).chain(probes.iter().map(ToString::to_string)).collect::<Vec<_>>().join("\n")
}

fn solve(common: &Common, at: &[String], output: &[PathBuf], drawn: &Drawn) -> Result<u8, Failure> {
    let case = common.load()?;
    let points = at.iter().map(|text| parse_point(&case, text)).collect::<Result<Vec<_>, _>>()?;
    let outputs = Outputs::for_solution(output)?.spare(&common.case)?.drawing(&drawn.names())?;
    Subject::Solution.check(&case, &drawn.names())?;
    let solution = watching(case, Case::solve_measured)?;
    let probes = points.iter().map(|point| solution.at(point)).collect::<lr26::Result<Vec<_>>>()?;
    let written = outputs.write_solution(&solution);
    print(if common.json { solution.to_json(&probes) } else { with_probes(&solution, &probes) })?;
    let status = warn("", &solution);
    written?;
    outputs.paths().for_each(|path| remark("wrote", path.display()));
    Ok(status)
}

fn derive(common: &Common, latex: bool, at: &[String], series: Option<usize>) -> Result<u8, Failure> {
    let case = common.load()?;
    let points = at.iter().map(|text| parse_point(&case, text)).collect::<Result<Vec<_>, _>>()?;
    let form =
        watching(case, |case| series.into_iter().try_fold(study::derive(case)?, study::Derivation::with_series))?;
    let probes = points.iter().map(|point| form.at(point)).collect::<lr26::Result<Vec<_>>>()?;
    print(match (latex, common.json) {
        (true, _) => form.to_latex(),
        (_, true) => form.to_json(&probes),
        _ => with_probes(&form, &probes),
    })?;
    form.warnings().iter().for_each(|warning| remark("warning", warning));
    Ok(if form.tolerance_met() { 0 } else { TOLERANCE_MISSED })
}

fn draw(outputs: &Outputs, figure: &Figure) -> lr26::Result<()> {
    outputs.paths().try_for_each(|path| figure.save(&path).map(|()| remark("wrote", path.display())))
}

fn list_cases() -> lr26::Result<String> {
    let line = |name: &str| {
        Ok(format!(
            "{name:<21}{}\n",
            Case::shipped(name)?.get("title").map(ToString::to_string).unwrap_or_default().trim_matches('"')
        ))
    };
    Case::shipped_names().map(line).collect()
}

fn execute(command: Command) -> Result<u8, Failure> {
    match command {
        Command::Run { common, at, output, drawn } => return solve(&common, &at, &output, &drawn),
        Command::Cases { name: Some(name) } => print(Case::shipped_text(&name)?)?,
        Command::Cases { name: None } => print(list_cases()?)?,
        Command::Sweep { common, vary, output, drawn } => {
            let variations = parse_variations(&vary)?;
            let case = common.load_to_vary(&variations)?;
            let outputs = Outputs::for_sweep(&output)?.spare(&common.case)?.drawing(&drawn.names())?;
            Subject::Sweep(&variations).check(&case, &drawn.names())?;
            return sweep::run(&case, &variations, &outputs, common.json);
        }
        Command::Verify { common, formula, table, column, tolerance, vary, output } => {
            let outputs = Outputs::for_pictures(&output)?
                .spare(&common.case)?
                .spare(table.as_deref().unwrap_or(Path::new("")))?;
            let variations = parse_variations(&vary)?;
            let formulas: Vec<&str> = formula.iter().map(String::as_str).collect();
            let columns: Vec<&str> = column.iter().map(String::as_str).collect();
            let verification = watching(common.load_to_vary(&variations)?, |case| match table {
                Some(table) => study::verify_table_with(case, table, &columns, tolerance),
                None => study::verify_formulas(case, &formulas, &variations, tolerance),
            })?;
            common.show(&verification, study::Verification::to_json)?;
            verification.warnings().iter().for_each(|warning| remark("warning", warning));
            draw(&outputs, &verification.figure())?;
            return Ok(match verification.verdict() {
                Verdict::Agrees => 0,
                Verdict::Disagrees => DISAGREES,
                _ => TOLERANCE_MISSED,
            });
        }
        Command::Explain { common, latex: true } => print(study::explain(&common.load()?)?.to_latex())?,
        Command::Explain { common, .. } => {
            common.show(&study::explain(&common.load()?)?, study::Explanation::to_json)?
        }
        Command::Derive { common, latex, at, series } => return derive(&common, latex, &at, series),
        Command::Converge { common, levels, output, drawn } => {
            let outputs = Outputs::for_pictures(&output)?.spare(&common.case)?;
            let case = common.load()?;
            Subject::Convergence.check(&case, &drawn.names())?;
            let convergence = watching(case, |case| study::converge(case, levels))?;
            common.show(&convergence, study::Convergence::to_json)?;
            draw(&outputs, &convergence.figure_of(&drawn.names())?)?
        }
        Command::Onsager { common } => {
            let matrix = watching(common.load()?, study::onsager)?;
            common.show(&matrix, study::Onsager::to_json)?;
            for warning in matrix.warnings() {
                remark("warning", warning);
            }
            if !matrix.tolerance_met() {
                return Ok(TOLERANCE_MISSED);
            }
        }
        Command::Compare { common, models, output, drawn } => {
            let outputs = Outputs::for_pictures(&output)?.spare(&common.case)?;
            let models: Vec<&str> = models.iter().map(String::as_str).collect();
            let case = common.load()?;
            Subject::Comparison.check(&case, &drawn.names())?;
            let comparison = watching(case, |case| study::compare(case, &models))?;
            common.show(&comparison, study::Comparison::to_json)?;
            let status = comparison.solutions().map(|(model, solution)| warn(&format!("{model}: "), solution)).max();
            for (model, error) in comparison.failures() {
                remark("error", format!("{model}: {error}"));
            }
            let status = comparison.failures().map(|(_, error)| error.status()).chain(status).max();
            if !output.is_empty() {
                draw(&outputs, &comparison.figure_of(&drawn.names())?)?;
            }
            return Ok(status.unwrap_or(0));
        }
        Command::Slip { common } => common.show(&watching(common.load()?, study::slip)?, study::Slip::to_json)?,
        Command::Plot { file, output, drawn } => {
            draw(&Outputs::for_pictures(&output)?.spare(&file)?, &Stored::open(&file)?.figure_of(&drawn.names())?)?
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "lr26", &mut script);
            print(String::from_utf8_lossy(&script))?;
        }
    }
    Ok(0)
}
