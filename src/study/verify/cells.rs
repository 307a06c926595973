//! Cuts a text table into cells, whatever its separator, title and decimal mark.

use crate::case::text::{could_be_thousands, parse_number, plain};
use crate::error::{Error, Result, excerpt};
use std::cmp::Reverse;

/// The last stands for any run of white space.
const SEPARATORS: [char; 5] = [';', '\t', ',', '|', ' '];
const COMMENTS: [char; 3] = ['#', '%', '!'];
/// The header is sought within this many lines that are not empty.
const PREAMBLE: usize = 200;

/// A spreadsheet's errors start like comments, but stand for values.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(COMMENTS)
        && !["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"]
            .iter()
            .any(|error| line.starts_with(error))
}

fn split(line: &str, separator: char) -> Vec<String> {
    let line: String = line.chars().map(plain).collect();
    let line = if separator == '|' { line.trim().trim_matches('|') } else { &line };
    let mut is_quoted = false;
    let ends_cell = |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && (c == separator || (separator == ' ' && c.is_whitespace()))
    };
    let cells = line.split(ends_cell).filter(|cell| separator != ' ' || !cell.is_empty());
    cells.map(|cell| cell.trim().trim_start_matches("=\"").trim_matches(['"', '\'']).trim().to_owned()).collect()
}

/// A table of text.
pub struct Cells {
    pub header: Vec<String>,
    pub header_line: usize,
    /// Each row with its line, as wide as the header.
    pub rows: Vec<(usize, Vec<String>)>,
    separator: char,
    /// Whether some number can only be read with a decimal comma, and some only with a point.
    marks: [bool; 2],
}

impl Cells {
    /// The header is the line, even a commented one, that has the most names for which `is_known` holds.
    pub fn parse(name: &str, text: &str, is_known: impl Fn(&str) -> bool) -> Result<Self> {
        let lines = || text.lines().zip(1_usize..).filter(|(line, _)| !line.trim().is_empty());
        let score = |line: &str, separator: char| {
            let cells = split(line.trim_start_matches(COMMENTS), separator);
            let known = cells.iter().filter(|cell| is_known(cell)).count();
            // Prose that happens to mention some names is no header.
            let is_prose = separator == ' ' && 2 * known < cells.len();
            (known > 0 && !is_prose)
                .then(|| ((Reverse(known), cells.iter().filter(|cell| !cell.is_empty()).count()), cells))
        };
        let candidates = lines().take(PREAMBLE).filter(|line| line.0.len() < 100_000).flat_map(|(line, number)| {
            SEPARATORS.into_iter().filter_map(move |separator| Some((score(line, separator)?, number, separator)))
        });
        let ((_, header), header_line, separator) =
            candidates.min_by_key(|candidate| candidate.0.0).ok_or_else(|| {
                Error::input(format!("{name} has no header that names a coordinate, a key, a field or a result"))
                    .help("start it with a line such as y,v_x or knudsen,mass_flow")
            })?;

        let mut rows = Vec::new();
        for (line, number) in lines().filter(|&(line, number)| number > header_line && !is_comment(line)) {
            let mut cells = split(line, separator);
            if cells == header || cells.iter().all(|cell| cell.chars().all(|c| "-=:".contains(c))) {
                continue;
            }
            let is_short = cells.len() < header.len() && separator == ' ';
            if is_short || cells.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
                let help = match separator {
                    ',' => "if its numbers have decimal commas, separate the cells with semicolons",
                    ' ' => "spaces cannot mark an empty cell: write nan in it, or separate the cells with commas",
                    _ => "give every column a name",
                };
                return Err(Error::input(format!(
                    "this row has {} cells, but the header has {}",
                    cells.len(),
                    header.len()
                ))
                .at_line(name, number, text)
                .help(help));
            }
            cells.resize(header.len(), String::new());
            rows.push((number, cells));
            crate::limits::check(
                "cells of a table",
                rows.len() * header.len(),
                crate::limits::TABLE_CELLS,
                "use fewer rows",
            )?;
        }
        let needs = |mark: char, cell: &String| {
            cell.contains(mark) && !could_be_thousands(cell, mark) && parse_number(&cell.replace(mark, ".")).is_some()
        };
        let marks = [',', '.'].map(|mark| rows.iter().flat_map(|row| &row.1).any(|cell| needs(mark, cell)));
        Ok(Self { header, header_line, rows, separator, marks })
    }

    /// The number in a cell, or `None` if the cell is empty or says that it has none.
    pub fn number(&self, cell: &str) -> Result<Option<f64>> {
        if ["", "-", "na", "n/a", "#n/a", "null", "none"].contains(&cell.to_lowercase().as_str()) {
            return Ok(None);
        }
        let has_commas = self.marks[0] || (self.separator == ';' && !self.marks[1]);
        let is_unclear = (could_be_thousands(cell, ',') && (!has_commas || self.marks[1]))
            || (could_be_thousands(cell, '.') && self.marks[0]);
        if is_unclear || (cell.contains(',') && cell.contains('.')) {
            return Err(Error::input(format!(
                "in `{}` a mark could be decimal or could separate thousands",
                excerpt(cell)
            ))
            .help("save the table with one decimal mark and no thousands separators"));
        }
        let number = parse_number(&cell.replace(',', ".")).ok_or_else(|| {
            Error::input(format!("`{}` is not a number", excerpt(cell)))
                .help("leave a cell empty if it has no value, and start a remark with #")
        })?;
        Ok((!number.is_nan()).then_some(number))
    }
}

/// The significant digits of a number as it is written.
pub fn digits(cell: &str) -> usize {
    let mantissa = cell.split(['e', 'E', 'd', 'D', '*']).next().unwrap_or_default();
    mantissa.chars().filter(char::is_ascii_digit).skip_while(|&digit| digit == '0').count()
}
