//! Reads and writes case files.

use super::keys::{self, Key, Kind};
use super::units::span;
use super::{Case, Entry, Value, names};
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::text::{self, could_be_thousands, exact, parse_number};
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use toml::de::{DeTable, DeValue};

/// Rewrites the numbers in the unquoted part of a value as TOML wants them.
fn tidy_numbers(bare: &str, is_whole_value: bool) -> Result<String> {
    let lone = bare.trim();
    let mut bare = bare.to_owned();
    if is_whole_value && lone.contains(',') && parse_number(&lone.replace(',', ".")).is_some() {
        if could_be_thousands(lone, ',') {
            return Err(Error::input(format!("the comma in {lone} could be a decimal comma or mark thousands"))
                .help("write the number with a decimal point, or without the comma"));
        }
        bare = bare.replace(',', ".");
    } else if lone.starts_with('[') && lone.contains(';') {
        bare = bare.replace(',', ".").replace(';', ",");
    }
    let is_separator = |c: char| c.is_whitespace() || "[]{},=".contains(c);
    let tidy = |piece: &str| {
        let word = piece.trim_end_matches(is_separator);
        parse_number(word).map_or_else(|| piece.into(), |number| exact(number) + &piece[word.len()..])
    };
    Ok(bare.split_inclusive(is_separator).map(tidy).collect())
}

/// The length of the string or comment that `rest` starts with.
fn quoted_length(rest: &str) -> usize {
    let Some(mark) = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|mark| rest.starts_with(mark)) else {
        return rest.find('\n').unwrap_or(rest.len());
    };
    let mut is_escaped = false;
    for (at, c) in rest.char_indices().skip(mark.len()) {
        if !is_escaped && rest[at..].starts_with(mark) {
            return at + mark.len();
        }
        if c == '\n' && mark.len() == 1 {
            return at;
        }
        is_escaped = !is_escaped && c == '\\' && mark.starts_with('"');
    }
    rest.len()
}

/// Makes TOML of what people type: typographic signs, Fortran exponents, `.5`, decimal commas.
/// Strings, comments and the numbers of the lines stay as they are.
fn tidy(name: &str, text: &str) -> Result<String> {
    let (mut tidied, mut rest) = (String::new(), text);
    let (mut in_value, mut depth) = (false, 0_usize);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' | '\'' | '#' => quoted_length(rest),
            '\n' | '=' => 1,
            _ => rest.find(['"', '\'', '#', '\n', '=']).unwrap_or(rest.len()),
        };
        let piece = &rest[..length];
        match first {
            '"' | '\'' | '#' | '\n' | '=' => {
                in_value = first == '=' || (in_value && (first != '\n' || depth > 0));
                tidied.push_str(piece);
            }
            _ => {
                let plain = |c: char| if "\u{201c}\u{201d}\u{201e}".contains(c) { '"' } else { text::plain(c) };
                let bare: String = piece.chars().map(plain).collect();
                if in_value && !bare.contains('"') {
                    let line = || text[..text.len() - rest.len()].matches('\n').count() + 1;
                    tidied
                        .push_str(&tidy_numbers(&bare, depth == 0).map_err(|error| error.at_line(name, line(), text))?);
                    depth = (depth + bare.matches(['[', '{']).count()).saturating_sub(bare.matches([']', '}']).count());
                } else {
                    tidied.push_str(&bare);
                }
            }
        }
        rest = &rest[length..];
    }
    Ok(tidied)
}

fn convert(value: &DeValue<'_>) -> Result<Value> {
    let number =
        |number: Option<f64>| number.map(Value::Number).ok_or_else(|| Error::input("this number cannot be read"));
    match value {
        DeValue::String(text) => Ok(Value::Text(text.to_string())),
        DeValue::Integer(integer) => {
            number(i128::from_str_radix(integer.as_str(), integer.radix()).ok().map(|n| n as f64))
        }
        DeValue::Float(float) => number(float.as_str().parse().ok()),
        DeValue::Array(items) if items.len() == 2 && !items.iter().any(|item| item.get_ref().is_array()) => {
            span::between([convert(items[0].get_ref())?, convert(items[1].get_ref())?])
        }
        DeValue::Array(items) => Err(Error::input(format!("a list of {} items has no meaning here", items.len()))
            .help(
                "only geometry.span is a list, [from, to], with decimal points and \
                not decimal commas; `lr26 sweep` takes lists of values",
            )),
        other => Err(Error::input(format!("a {} has no meaning here", other.type_str()))
            .help("use a number, or a name or formula in quotes")),
    }
}

struct Reader<'a> {
    name: &'a str,
    /// As the user wrote it, and as it was parsed.
    text: &'a str,
    tidied: &'a str,
    /// The keys and tables that the caller is about to set or remove.
    changed: &'a [&'a str],
    case: Case,
}

impl Reader<'_> {
    fn line(&self, offset: usize) -> usize {
        self.tidied.as_bytes()[..offset.min(self.tidied.len())].iter().filter(|&&byte| byte == b'\n').count() + 1
    }

    fn table(&mut self, prefix: &str, table: &DeTable<'_>) -> Result<()> {
        for (key, value) in table {
            let (path, line) = (format!("{prefix}{}", key.get_ref().trim()), self.line(key.span().start));
            let read = match value.get_ref() {
                DeValue::Table(inner) if keys::is_table(&path) || prefix.eq_ignore_ascii_case("initial.") => {
                    self.case.tables.push((path.clone(), line));
                    names::check(&path).and_then(|()| self.table(&format!("{path}."), inner))
                }
                value => self.entry(&path, value, line).or_else(|error| self.excuse(&path, value, line).ok_or(error)),
            };
            read.map_err(|error| error.at_line(self.name, line, self.text))?;
        }
        Ok(())
    }

    /// Whether the caller names a key, or a table that holds it.
    fn is_named(&self, path: &str) -> bool {
        let folded = |path: &str| names::folded(keys::unalias(path));
        self.changed.iter().any(|key| keys::is_within(&folded(path), &folded(key)))
    }

    /// Passes over a bad entry, if the caller is about to mend it.
    fn excuse(&mut self, path: &str, value: &DeValue<'_>, line: usize) -> Option<()> {
        let Ok(key) = Key::find(path) else {
            return self.is_named(path).then(|| self.case.tables.push((path.into(), line)));
        };
        let is_replaced = self.changed.iter().filter_map(|other| Key::known(other)).any(|other| other.is_rival(&key));
        if self.is_named(path) || is_replaced {
            return Some(());
        }
        // One end of the span needs the other, and the two are checked when it is set.
        let moves_an_end = key.path == span::KEY && self.changed.iter().any(|other| keys::span_end(other).is_some());
        let value = convert(value).ok().filter(|value| moves_an_end && span::ends(value).is_some())?;
        self.case.entries.push(Entry { key, value, line: Some(line), is_pinned: false });
        Some(())
    }

    fn entry(&mut self, path: &str, value: &DeValue<'_>, line: usize) -> Result<()> {
        let key = Key::for_value(path, convert(value).ok().as_ref())?;
        let value = match (key.kind, value) {
            (Kind::Flag, DeValue::Boolean(flag)) => Value::from(*flag),
            _ => key.accept(convert(value).map_err(|error| error.about(&format!("`{}`", key.path)))?)?,
        };
        let is_repeat = |entry: &&Entry| entry.key.is(&key.path) || entry.key.is_rival(&key);
        if let Some(other) = self.case.entries.iter().filter(is_repeat).find(|entry| !self.is_named(&entry.key.path)) {
            let other = format!("`{}` on line {}", other.key.path, other.line.unwrap_or(0));
            return Err(Error::input(format!("`{}` says the same thing as {other}", key.path)).help("keep one of them"));
        }
        self.case.entries.push(Entry { key, value, line: Some(line), is_pinned: false });
        Ok(())
    }
}

/// The keys of a text, each checked on its own.
pub(super) fn parse_entries(name: &str, text: &str) -> Result<Case> {
    parse_to_change(name, text, &[])
}

fn parse_to_change(name: &str, text: &str, changed: &[&str]) -> Result<Case> {
    limits::check("bytes of a case", text.len(), limits::CASE_BYTES, "check that it is the right file")?;
    let text = text::unify(text);
    let tidied = tidy(name, &text)?;
    let mut reader = Reader {
        name,
        text: &text,
        tidied: &tidied,
        changed,
        case: Case { entries: Vec::new(), tables: Vec::new(), source: None, watcher: Default::default() },
    };
    let table = DeTable::parse(&tidied).map_err(|cause| {
        Error::input(format!("this is not valid TOML: {}", excerpt(cause.message())))
            .at_line(name, reader.line(cause.span().map_or(0, |span| span.start)), &text)
            .help(
                "write key = value, once for each key, with names, formulas and values with units \
                in quotes; `lr26 cases poiseuille` prints an example",
            )
    })?;
    if let Err(error) = reader.table("", table.get_ref()) {
        // A hint needs the geometry, which may stand below the error.
        if let Some(DeValue::Table(geometry)) = table.get_ref().get("geometry").map(|own| own.get_ref()) {
            reader.case.entries.clear();
            reader.table("geometry.", geometry).ok();
        }
        return Err(reader.case.with_own_wall(error));
    }
    let case = reader.case;
    Ok(Case { source: Some(Arc::new((name.into(), text))), ..case })
}

impl Case {
    /// Reads the text of a case file.
    ///
    /// # Errors
    /// If it is not TOML, or has an unknown key or a value out of range.
    pub fn parse(text: &str) -> Result<Self> {
        parse_entries("case", text)
    }

    /// Reads a case file, in UTF-8, UTF-16 or a Windows code page.
    ///
    /// # Errors
    /// If the file cannot be read, and as [`Case::parse`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_to_change(path.as_ref(), &[])
    }

    pub(crate) fn read_to_change(path: &Path, changed: &[&str]) -> Result<Self> {
        parse_to_change(&path.display().to_string(), &text::read(path, limits::CASE_BYTES)?, changed)
    }
}

/// The text of a case file that reads back as this case.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tables: Vec<(&str, String)> = Vec::new();
        for (path, value) in self.in_order() {
            let (mut table, mut name) = path.rsplit_once('.').map_or(("", path.into()), |(a, b)| (a, b.to_owned()));
            // TOML has no key that is both a value and a table, so an exception for one species is quoted whole.
            if let Some((outer, key)) = table.rsplit_once('.').filter(|_| self.get(table).is_some()) {
                (table, name) = (outer, format!("\"{key}.{name}\""));
            }
            let is_unquoted = Key::known(path).is_some_and(|key| matches!(key.kind, Kind::Span | Kind::Flag));
            let line = format!("{name} = {}\n", if is_unquoted { value.plain() } else { value.to_string() });
            match tables.iter_mut().find(|known| known.0 == table) {
                Some(known) => known.1 += &line,
                None => tables.push((table, line)),
            }
        }
        // An empty table states a species too.
        let is_empty = |table: &&String| {
            names::generic(table).eq_ignore_ascii_case("species.*") && self.within(table).next().is_none()
        };
        tables.extend(self.tables.iter().map(|table| &table.0).filter(is_empty).map(|table| (&**table, String::new())));
        for (table, lines) in tables {
            if !table.is_empty() {
                writeln!(f, "\n[{table}]")?;
            }
            f.write_str(&lines)?;
        }
        Ok(())
    }
}
