//! Compares a table with the solution.

use super::cells::{Cells, Layout, digits};
use super::renaming::Renaming;
use super::vocabulary::{Column, Role, Units, Vocabulary};
use super::{Finding, Sample, Target, Verdict, Verification, decide, passed_on};
use crate::case::units::Measure;
use crate::case::{Case, Checked, Value};
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::numerics::largest;
use crate::study::sweep::apply;
use crate::text;
use crate::text::exact;
use crate::warning::Warning;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::Path;

struct Row {
    line: usize,
    settings: Vec<(String, Value)>,
    /// By column, the cells of coordinates, fields and results; `None` for an empty one, which is never read as zero.
    numbers: Vec<Option<f64>>,
}

fn read_row(cells: &Cells, columns: &[Column], line: usize, row: &[String]) -> Result<Row> {
    let mut read = Row { line, settings: Vec::new(), numbers: vec![None; columns.len()] };
    for (k, (column, cell)) in columns.iter().zip(row).enumerate() {
        let needed = |name: &str| {
            cells.number(cell)?.ok_or_else(|| {
                Error::input(format!("the cell for `{name}` is empty")).help("fill it in, or remove the row")
            })
        };
        match &column.role {
            Role::Coordinate(name) => read.numbers[k] = Some(needed(name)?),
            Role::Key(key, is_numeric) => {
                let text = Value::from(cell.as_str());
                let is_plain = column.units == Units::Bare && column.factor == 1.0;
                let may_be_text = !is_numeric || matches!(Measure::of(&text), Ok(Some(_)));
                let value = if is_plain && may_be_text && cells.number(cell).is_err() {
                    text
                } else {
                    let number = needed(key)? / column.factor;
                    column.key_symbol(key)?.map_or(number.into(), |symbol| format!("{} {symbol}", exact(number)).into())
                };
                read.settings.push((key.clone(), value));
            }
            Role::Target(_) => read.numbers[k] = cells.number(cell)?,
            Role::Ignored => {}
        }
    }
    if read.numbers.iter().flatten().any(|value| value.abs() > 1e100) {
        return Err(Error::input("a value is infinite or far too large").help("leave a cell empty if it has no value"));
    }
    Ok(read)
}

/// The cells under the header that has the most known names. Where there is none, or columns are
/// given by number and that line proves to be a title, they start where the numbers do.
fn read_cells(name: &str, text: &str, vocabulary: &Vocabulary, renamings: &[Renaming]) -> Result<Cells> {
    let lines: Vec<&str> = text.lines().collect();
    let parse = |layout: Layout| Cells::parse(name, text, &lines, layout);
    let is_known =
        |heading: &str| vocabulary.column(heading).is_some() || renamings.iter().any(|own| own.names(heading));
    let by_numbers = || Layout::by_numbers(&lines).map(parse);
    let found = match Layout::by_names(&lines, is_known).map(parse) {
        Some(Err(error)) if !renamings.is_empty() => by_numbers().filter(Result::is_ok).or(Some(Err(error))),
        None => by_numbers(),
        named => named,
    };
    found.unwrap_or_else(|| {
        Err(Error::input(format!("{name} has no header that names a coordinate, a key, a field or a result"))
            .help("start it with a line such as y,v_x or knudsen,mass_flow, above rows of numbers"))
    })
}

/// The comparison of one cell.
struct Compared {
    line: usize,
    column: usize,
    sample: Sample,
    /// Whether the cell held a whole temperature, pressure or density.
    is_whole: bool,
}

/// A table that has been read.
struct Table {
    name: String,
    text: String,
    cells: Cells,
    columns: Vec<Column>,
    rows: Vec<Row>,
    notes: Vec<String>,
}

impl Table {
    fn read(case: &Case, name: String, text: String, renamings: &[Renaming]) -> Result<Self> {
        // A column may choose the model, so every field of LR26 is known here.
        let checked = Checked::new(&case.clone().without("model")?)?;
        let vocabulary = Vocabulary {
            coordinates: checked.setup().domain.chart().coordinates,
            targets: Target::names(&checked),
            is_transient: case.get("time.end").is_some(),
        };
        let cells = read_cells(&name, &text, &vocabulary, renamings)?;
        let (columns, notes) =
            vocabulary.columns(&cells, renamings).map_err(|error| error.at_line(&name, cells.header_line, &text))?;
        let rows = cells.rows.iter().map(|(line, row)| {
            read_row(&cells, &columns, *line, row).map_err(|error| error.at_line(&name, *line, &text))
        });
        let mut rows = rows.collect::<Result<Vec<_>>>()?;
        let is_value =
            |(column, number): (&Column, &Option<f64>)| matches!(column.role, Role::Target(_)) && number.is_some();
        rows.retain(|row| columns.iter().zip(&row.numbers).any(is_value));
        if rows.is_empty() {
            return Err(Error::input(format!("{name} has no values under its header")).help("add a row"));
        }
        Ok(Self { name, text, cells, columns, rows, notes })
    }

    /// The case with a row's keys. A column that has a key's name may mean something else.
    fn case_of(&self, case: &Case, row: &Row) -> Result<Case> {
        apply(case, &row.settings).map_err(|error| {
            let is_blamed = |column: &Column| {
                matches!(&column.role, Role::Key(key, _) if error.message().starts_with(&format!("`{key}`")))
            };
            let Some(k) = self.columns.iter().position(is_blamed) else { return error };
            let theirs = excerpt(&self.cells.name_of(k));
            let ours = if theirs.eq_ignore_ascii_case("model") { "collisions" } else { "KEY" };
            error.also(&format!("if the column holds something else, try --column '{theirs}={ours}', \
                 or skip it with --column '{theirs}='"))
        })
    }

    /// The comparisons of rows that share their settings, and the warnings of their solution.
    fn sample(&self, case: &Case, rows: &[&Row]) -> Result<(Vec<Compared>, Vec<Warning>)> {
        let blame = |row: &Row, error: Error| error.at_line(&self.name, row.line, &self.text);
        let blame_header = |error: Error| error.at_line(&self.name, self.cells.header_line, &self.text);
        let solution = self.case_of(case, rows[0]).map_err(|error| blame(rows[0], error))?.solve()?;
        let mut compared = Vec::new();
        for row in rows {
            let mut given = Vec::new();
            for (column, number) in self.columns.iter().zip(&row.numbers) {
                if let (&Role::Coordinate(name), &Some(number)) = (&column.role, number) {
                    given.push((name, column.coordinate(&solution, name, number).map_err(blame_header)?));
                }
            }
            let probe = solution.at(&given);
            // A probe also names the coordinates that were left out, and so are 0.
            let point = probe.as_ref().ok().filter(|_| !given.is_empty()).map_or(&given, |probe| &probe.point);
            let coordinates = point.iter().map(|&(name, x)| (name.into(), x.into()));
            let place: Vec<(String, Value)> = row.settings.iter().cloned().chain(coordinates).collect();
            for (k, column) in self.columns.iter().enumerate() {
                let (Role::Target(target), Some(expected)) = (&column.role, row.numbers[k]) else { continue };
                let found = if target.is_field {
                    probe.as_ref().map_err(Clone::clone).and_then(|probe| probe.field(&target.name))
                } else {
                    solution.result(&target.name)
                };
                let sample = found.and_then(|found| target.sample(&solution, found, expected, place.clone()));
                let sample = sample.map_err(|error| blame(row, error))?;
                let (sample, is_whole) = column.in_own_units(&solution, target, sample).map_err(blame_header)?;
                compared.push(Compared { line: row.line, column: k, sample, is_whole });
            }
        }
        Ok((compared, solution.warnings.iter().cloned().collect()))
    }

    /// A hint if the differences are no larger than the rounding of a column's digits.
    fn rounding_hint(&self, column: usize, finding: &Finding) -> Option<String> {
        let digits = self.cells.rows.iter().map(|row| digits(&row.1[column])).max()?.min(20) as i32;
        let step = 10.0_f64.powi(1 - digits);
        let size = largest(finding.samples.iter().map(|sample| sample.found));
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
        let (sampled, warnings): (Vec<_>, Vec<_>) = sampled.into_iter().collect::<Result<_>>()?;
        let mut sampled: Vec<Compared> = sampled.into_iter().flatten().collect();
        sampled.sort_by_key(|compared| compared.line);
        let mut by_column = vec![Vec::new(); self.columns.len()];
        let mut is_whole = vec![false; self.columns.len()];
        for compared in sampled {
            is_whole[compared.column] |= compared.is_whole;
            by_column[compared.column].push(compared.sample);
        }

        let mut findings = Vec::new();
        let mut notes = self.notes.clone();
        for (k, (column, samples)) in self.columns.iter().zip(by_column).enumerate() {
            let Role::Target(target) = &column.role else { continue };
            if is_whole[k] {
                notes.push(format!("{}: the column holds whole values, so the gas's own was taken off", target.name));
            }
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
        Ok(Verification { tolerance, findings, notes, warnings: passed_on(warnings.into_iter().flatten()) })
    }
}

/// Compares the table in a text file with the solution of `case`, to a relative `tolerance`.
///
/// Its header names coordinates or case keys, and the fields or results that it gives for them.
/// A name such as `y [m]` or `drag_si` is in SI units.
///
/// # Errors
/// As [`Case::solve`], and if the table cannot be read or is ambiguous.
pub fn verify_table(case: &Case, path: impl AsRef<Path>, tolerance: f64) -> Result<Verification> {
    verify_table_with(case, path, &[], tolerance)
}

/// As [`verify_table`], for a table with other names or none. Each of `columns` is `THEIRS=OURS`, where
/// `THEIRS` is a column's name or its number from 1. `OURS` may have a factor and a unit, as in
/// `p_xy=-0.7071*sigma_xy` and `1=y [mm]`, and is empty for a column to skip.
///
/// # Errors
/// As [`verify_table`], and if one of `columns` names no column or nothing of the case.
pub fn verify_table_with(
    case: &Case,
    path: impl AsRef<Path>,
    columns: &[&str],
    tolerance: f64,
) -> Result<Verification> {
    let text = text::read(path.as_ref(), limits::TABLE_BYTES)?;
    verify_text(case, &path.as_ref().display().to_string(), &text, columns, tolerance)
}

/// As [`verify_table_with`], for the `text` of a table that messages call by a `name`.
///
/// # Errors
/// As [`verify_table_with`].
pub fn verify_text(case: &Case, name: &str, text: &str, columns: &[&str], tolerance: f64) -> Result<Verification> {
    let renamings = columns.iter().map(|text| Renaming::parse(text)).collect::<Result<Vec<_>>>()?;
    let table = Table::read(case, name.into(), text::unify(text), &renamings)?;
    decide(case, tolerance, |case| table.compare(case, tolerance))
}
