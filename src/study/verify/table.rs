//! Compares a table with the solution.

use super::cells::{Cells, digits};
use super::{Finding, Sample, Target, Verdict, Verification, decide};
use crate::case::keys::{self, Key, Kind};
use crate::case::{Case, Checked, Value, text};
use crate::error::{Error, Result, excerpt, suggest};
use crate::limits;
use crate::study::sweep::apply;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::Path;

/// What a column holds.
#[derive(Clone, Debug, PartialEq)]
enum Role {
    Coordinate(&'static str),
    /// A key, and whether its values must be numbers.
    Key(String, bool),
    Target(Target),
    Ignored,
}

/// The names that a header may have.
struct Vocabulary {
    coordinates: [&'static str; 3],
    targets: Vec<(String, bool)>,
    is_transient: bool,
}

impl Vocabulary {
    fn role(&self, heading: &str) -> Option<Role> {
        let name =
            heading.trim_end_matches("[-]").trim_end_matches("(-)").trim().to_lowercase().replace([' ', '-'], "_");
        let name = match name.as_str() {
            "kn" => "knudsen",
            "\u{3b8}" => "theta",
            "\u{3c6}" | "\u{3d5}" => "phi",
            other => other,
        };
        if let Some(coordinate) = self.coordinates.into_iter().find(|&coordinate| coordinate == name) {
            return Some(Role::Coordinate(coordinate));
        }
        if let Some(target) = Target::among(&self.targets, name) {
            return Some(Role::Target(target));
        }
        // The other columns that a sweep writes.
        let is_extra =
            |suffix| name.strip_suffix(suffix).is_some_and(|stem| Target::among(&self.targets, stem).is_some());
        if ["status", "reason", "unknowns", "out_of_range"].contains(&name)
            || ["_error", "_si", "_si_re", "_si_im"].into_iter().any(is_extra)
        {
            return Some(Role::Ignored);
        }
        match keys::span_end(name) {
            Some(_) => Some(Role::Key(name.into(), true)),
            None => Key::known(name).map(|key| {
                Role::Key(
                    key.path.into(),
                    !matches!(key.kind, Kind::Title | Kind::Model | Kind::Name(_) | Kind::Span | Kind::Data),
                )
            }),
        }
    }

    /// The role of every column. One of text under an unknown name is a remark; one of numbers may be a misspelling.
    fn roles(&self, cells: &Cells) -> Result<Vec<Role>> {
        let mut roles = Vec::new();
        for (k, heading) in cells.header.iter().enumerate() {
            let has_numbers = || cells.rows.iter().any(|row| matches!(cells.number(&row.1[k]), Ok(Some(_))));
            let role = match self.role(heading) {
                _ if self.is_transient && heading == "t" => {
                    return Err(Error::input("the column `t` could be the time or the temperature")
                        .help("name it `time.end` or `T`"));
                }
                Some(role) if role != Role::Ignored && roles.contains(&role) => {
                    return Err(
                        Error::input(format!("two columns are named `{}`", excerpt(heading))).help("remove one")
                    );
                }
                Some(role) => role,
                None if (heading.is_empty() && k == 0) || !has_numbers() => Role::Ignored,
                None => {
                    let known = self
                        .coordinates
                        .into_iter()
                        .chain(["knudsen", "rarefaction"])
                        .chain(self.targets.iter().map(|target| target.0.as_str()));
                    return Err(Error::input(format!(
                        "the column `{}` is no coordinate, key, field or result of this case",
                        excerpt(heading)
                    ))
                    .help(suggest(heading, known)));
                }
            };
            roles.push(role);
        }
        let radial = self.coordinates[2];
        let mut targets = roles
            .iter()
            .filter_map(|role| if let Role::Target(target) = role { Some(target) } else { None })
            .peekable();
        if targets.peek().is_none() {
            return Err(Error::input("no column is a field or a result").help("add one such as v_x or mass_flow"));
        }
        match targets.find(|target| target.is_field && !roles.contains(&Role::Coordinate(radial))) {
            Some(target) if target.name == "Delta" => Err(Error::input("`delta` is read as the field Delta")
                .help(format!("name the rarefaction parameter `rarefaction`, or add the column {radial}"))),
            Some(target) => Err(Error::input(format!("the field {} needs the coordinate {radial}", target.name))
                .help(format!("add a column named {radial}"))),
            None => Ok(roles),
        }
    }
}

struct Row {
    line: usize,
    settings: Vec<(String, Value)>,
    point: Vec<(&'static str, f64)>,
    /// By column; `None` for an empty cell, which is never read as zero.
    expected: Vec<Option<f64>>,
}

fn read_row(cells: &Cells, roles: &[Role], line: usize, row: &[String]) -> Result<Row> {
    let mut read = Row { line, settings: Vec::new(), point: Vec::new(), expected: vec![None; roles.len()] };
    for (k, (role, cell)) in roles.iter().zip(row).enumerate() {
        let needed = |name: &str| {
            cells.number(cell)?.ok_or_else(|| {
                Error::input(format!("the cell for `{name}` is empty")).help("fill it in, or remove the row")
            })
        };
        match role {
            Role::Coordinate(name) => read.point.push((name, needed(name)?)),
            Role::Key(key, is_numeric) if *is_numeric || cell.is_empty() || cells.number(cell).is_ok() => {
                read.settings.push((key.clone(), needed(key)?.into()))
            }
            Role::Key(key, _) => read.settings.push((key.clone(), cell.as_str().into())),
            Role::Target(_) => read.expected[k] = cells.number(cell)?,
            Role::Ignored => {}
        }
    }
    if read.expected.iter().flatten().any(|value| value.abs() > 1e100) {
        return Err(Error::input("a value is infinite or far too large").help("leave a cell empty if it has no value"));
    }
    Ok(read)
}

/// A table that has been read.
struct Table {
    name: String,
    text: String,
    cells: Cells,
    roles: Vec<Role>,
    rows: Vec<Row>,
}

impl Table {
    fn read(case: &Case, path: &Path) -> Result<Self> {
        let (name, text) = (path.display().to_string(), text::unify(&text::read(path, limits::TABLE_BYTES)?));
        // A column may choose the model, so every field of LR26 is known here.
        let checked = Checked::new(&case.clone().without("model")?)?;
        let vocabulary = Vocabulary {
            coordinates: checked.problem.domain.chart().coordinates,
            targets: Target::names(&checked),
            is_transient: case.get("time.end").is_some(),
        };
        let cells = Cells::parse(&name, &text, |heading| vocabulary.role(heading).is_some())?;
        let roles = vocabulary.roles(&cells).map_err(|error| error.at_line(&name, cells.header_line, &text))?;
        let rows = cells.rows.iter().map(|(line, row)| {
            read_row(&cells, &roles, *line, row).map_err(|error| error.at_line(&name, *line, &text))
        });
        let mut rows = rows.collect::<Result<Vec<_>>>()?;
        rows.retain(|row| row.expected.iter().any(Option::is_some));
        if rows.is_empty() {
            return Err(Error::input(format!("{name} has no values under its header")).help("add a row"));
        }
        Ok(Self { name, text, cells, roles, rows })
    }

    /// The samples of rows that share their settings, each with its line and column.
    fn sample(&self, case: &Case, rows: &[&Row]) -> Result<Vec<(usize, usize, Sample)>> {
        let blame = |row: &Row, error: Error| error.at_line(&self.name, row.line, &self.text);
        let solution = apply(case, &rows[0].settings).map_err(|error| blame(rows[0], error))?.solve()?;
        let mut samples = Vec::new();
        for row in rows {
            let probe = solution.at(&row.point);
            // A probe also names the coordinates that were left out, and so are 0.
            let point = probe.as_ref().ok().filter(|_| !row.point.is_empty()).map_or(&row.point, |probe| &probe.point);
            let coordinates = point.iter().map(|&(name, x)| (name.into(), x.into()));
            let place: Vec<(String, Value)> = row.settings.iter().cloned().chain(coordinates).collect();
            for (k, role) in self.roles.iter().enumerate() {
                let (Role::Target(target), Some(expected)) = (role, row.expected[k]) else { continue };
                let found = if target.is_field {
                    probe.as_ref().map_err(Clone::clone).and_then(|probe| probe.field(&target.name))
                } else {
                    solution.result(&target.name)
                };
                samples.push((
                    row.line,
                    k,
                    found
                        .and_then(|found| target.sample(&solution, found, expected, place.clone()))
                        .map_err(|error| blame(row, error))?,
                ));
            }
        }
        Ok(samples)
    }

    /// A hint if the differences are no larger than the rounding of a column's digits.
    fn rounding_hint(&self, column: usize, finding: &Finding) -> Option<String> {
        let digits = self.cells.rows.iter().map(|row| digits(&row.1[column])).max()?.min(20) as i32;
        let (step, size) =
            (10.0_f64.powi(1 - digits), crate::numerics::largest(finding.samples.iter().map(|sample| sample.found)));
        let is_rounding = digits > 2 && finding.samples[finding.worst].difference().abs() <= step * size;
        is_rounding.then(|| {
            format!(
                "the differences are within the rounding of the table's {digits} digits: try a tolerance of {step:.0e}"
            )
        })
    }

    fn compare(&self, case: &Case, tolerance: f64) -> Result<Verification> {
        let mut groups: BTreeMap<String, Vec<&Row>> = BTreeMap::new();
        self.rows.iter().for_each(|row| groups.entry(format!("{:?}", row.settings)).or_default().push(row));
        let sampled: Vec<Result<_>> = groups.par_iter().map(|(_, rows)| self.sample(case, rows)).collect();
        let mut sampled: Vec<(usize, usize, Sample)> =
            sampled.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        sampled.sort_by_key(|sample| sample.0);
        let mut columns = vec![Vec::new(); self.roles.len()];
        sampled.into_iter().for_each(|(_, k, sample)| columns[k].push(sample));

        let (mut findings, mut notes) = (Vec::new(), Vec::new());
        for (k, (role, samples)) in self.roles.iter().zip(columns).enumerate() {
            let Role::Target(target) = role else { continue };
            let empty = self.cells.rows.len() - samples.len();
            notes.extend((empty > 0).then(|| {
                format!("{}: {empty} of {} cells are empty and were skipped", target.label(), self.cells.rows.len())
            }));
            if !samples.is_empty() {
                let mut finding = Finding::new(target, samples, tolerance);
                if finding.verdict == Verdict::Disagrees {
                    finding.hint = self.rounding_hint(k, &finding).or(finding.hint);
                }
                findings.push(finding);
            }
        }
        Ok(Verification { tolerance, findings, notes })
    }
}

/// Compares the table in a text file with the solution of `case`, to a relative `tolerance`.
///
/// Its header names coordinates or case keys, and the fields or results that it gives for them.
///
/// # Errors
/// As [`Case::solve`], and if the table cannot be read or is ambiguous.
pub fn verify_table(case: &Case, path: impl AsRef<Path>, tolerance: f64) -> Result<Verification> {
    let table = Table::read(case, path.as_ref())?;
    decide(case, tolerance, |case| table.compare(case, tolerance))
}
