//! What each column of a table holds: by its heading, or by the user's `THEIRS=OURS`.

use super::Target;
use super::advice;
use super::cells::Cells;
use super::renaming::Renaming;
use crate::case::keys::{self, Key, Kind};
use crate::case::units::{Unit, key_symbols};
use crate::error::{Error, Result, excerpt, suggest};

/// What a column holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Coordinate(&'static str),
    /// A key, and whether its values must be numbers.
    Key(String, bool),
    Target(Target),
    Ignored,
}

/// The units of a column's numbers.
#[derive(Clone, Debug, PartialEq)]
pub enum Units {
    /// The paper's.
    Bare,
    /// `NAME_si`.
    Si,
    /// `NAME [symbol]`.
    Named(Unit, String),
}

#[derive(Clone, Debug)]
pub struct Column {
    pub role: Role,
    pub units: Units,
    /// The column holds this multiple of its role.
    pub factor: f64,
}

impl Role {
    /// Whether it gives the Knudsen number, in any convention.
    pub fn is_rarefaction(&self) -> bool {
        matches!(self, Self::Key(key, _) if keys::RAREFACTION.contains(&key.as_str()))
    }
}

impl Column {
    const IGNORED: Self = Self { role: Role::Ignored, units: Units::Bare, factor: 1.0 };

    /// The symbol that follows each number of a key's column, if any.
    pub fn key_symbol(&self, key: &str) -> Result<Option<&str>> {
        match &self.units {
            Units::Bare => Ok(None),
            Units::Named(_, symbol) => Ok(Some(symbol)),
            Units::Si if key == "frequency" => Err(Error::input("`frequency_si` could be in Hz or in rad/s")
                .help("try --column 'frequency_si=frequency [Hz]'")),
            Units::Si => Ok(key_symbols(key).first().copied()),
        }
    }
}

/// A heading's name, and what it has in brackets at its end.
pub fn split_brackets(heading: &str) -> (&str, Option<&str>) {
    let heading = heading.trim();
    let inside = |open: char, close: char| heading.strip_suffix(close)?.split_once(open);
    inside('[', ']')
        .or_else(|| inside('(', ')'))
        .map_or((heading, None), |(name, unit)| (name.trim(), Some(unit.trim())))
}

/// The units that brackets state, if they hold a unit.
fn stated(symbol: &str) -> Option<Units> {
    if ["", "-", "1"].contains(&symbol) {
        return Some(Units::Bare);
    }
    Unit::parse(symbol).map(|unit| Units::Named(unit, symbol.into()))
}

/// The names that a header may have.
pub struct Vocabulary {
    pub coordinates: [&'static str; 3],
    pub targets: Vec<(String, bool)>,
    pub is_transient: bool,
}

impl Vocabulary {
    fn role(&self, name: &str) -> Option<Role> {
        let name = match name {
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
        // The other arrays that a sweep or a run writes.
        let is_error = name.strip_suffix("_error").is_some_and(|stem| Target::among(&self.targets, stem).is_some());
        if is_error || ["status", "reason", "unknowns", "out_of_range", "weight"].contains(&name) {
            return Some(Role::Ignored);
        }
        if keys::span_end(name).is_some() {
            return Some(Role::Key(name.into(), true));
        }
        let key = Key::known(name)?;
        let takes_text = matches!(key.kind, Kind::Title | Kind::Model | Kind::Name(_) | Kind::Span | Kind::Data);
        Some(Role::Key(key.path.into(), !takes_text))
    }

    /// The column that a heading such as `y`, `y [mm]` or `drag_si` names.
    pub fn column(&self, heading: &str) -> Option<Column> {
        let (name, symbol) = split_brackets(heading);
        let name = name.to_lowercase().replace([' ', '-'], "_");
        let without_si = ["", "_re", "_im"]
            .into_iter()
            .find_map(|part| Some(format!("{}{part}", name.strip_suffix(part)?.strip_suffix("_si")?)));
        let units = match symbol {
            Some(symbol) => stated(symbol)?,
            None if without_si.is_some() => Units::Si,
            None => Units::Bare,
        };
        Some(Column { role: self.role(without_si.as_deref().unwrap_or(&name))?, units, factor: 1.0 })
    }

    pub fn suggest(&self, heading: &str) -> String {
        let targets = self.targets.iter().map(|target| target.0.as_str());
        suggest(
            split_brackets(heading).0,
            self.coordinates.into_iter().chain(["knudsen", "rarefaction"]).chain(targets),
        )
    }

    /// A renamed column keeps the unit of its heading, unless its new name states one.
    fn renamed(&self, heading: &str, renaming: &Renaming, notes: &mut Vec<String>) -> Result<Column> {
        if renaming.ours.is_empty() {
            return Ok(Column::IGNORED);
        }
        let column = self.column(&renaming.ours).ok_or_else(|| renaming.blame(self.unknown(&renaming.ours)))?;
        let mut column = Column { factor: renaming.factor, ..column };
        if column.units == Units::Bare && split_brackets(&renaming.ours).1.is_none() {
            match split_brackets(heading).1.map(stated) {
                Some(Some(units)) => column.units = units,
                Some(None) => notes.push(format!("`{}` has no known unit, and is read as bare", excerpt(heading))),
                None if heading.ends_with("_si") => column.units = Units::Si,
                None => {}
            }
        }
        Ok(column)
    }

    fn unknown(&self, heading: &str) -> Error {
        let cause = match split_brackets(heading) {
            ("G_P" | "G_T" | "specific_conductance", None) => "needs a case whose only drive is its own drop".into(),
            (name, Some(symbol)) if self.column(name).is_some() => {
                format!("has the unknown unit `{}`", excerpt(symbol))
            }
            _ => "is no coordinate, key, field or result of this case".into(),
        };
        Error::input(format!("the column `{}` {cause}", excerpt(heading))).help(self.suggest(heading))
    }

    /// Every column, with notes on those that were skipped. One of text under an unknown name is a
    /// remark. One of numbers may be a misspelling, so it is refused unless the user has named columns.
    pub fn columns(&self, cells: &Cells, renamings: &[Renaming]) -> Result<(Vec<Column>, Vec<String>)> {
        let by_column = Renaming::by_column(renamings, &cells.header)?;
        let advised = |error: Error| error.also(&advice::columns_to_try(self, cells, &by_column));
        if renamings.is_empty() && cells.header.iter().all(|heading| self.column(heading).is_none()) {
            let cause = "the table has no header that names a coordinate, a key, a field or a result";
            return Err(advised(Error::input(cause).help("start it with a line such as y,v_x or knudsen,mass_flow")));
        }

        let mut columns = Vec::new();
        let mut notes = Vec::new();
        let mut skipped = Vec::new();
        for (k, heading) in cells.header.iter().enumerate() {
            columns.push(match (by_column[k], self.column(heading)) {
                (Some(renaming), _) => self.renamed(heading, renaming, &mut notes)?,
                _ if self.is_transient && split_brackets(heading).0 == "t" => {
                    return Err(Error::input("the column `t` could be the time or the temperature")
                        .help("name it, with --column t=time.end or --column t=T"));
                }
                (None, Some(column)) => column,
                (None, None) if !cells.has_numbers(k) => Column::IGNORED,
                (None, None) if !renamings.is_empty() => {
                    skipped.push(k);
                    Column::IGNORED
                }
                (None, None) if heading.is_empty() && k == 0 => Column::IGNORED,
                (None, None) => return Err(advised(self.unknown(heading))),
            });
        }

        // Beside a Knudsen number and no coordinate, `delta` is that number again and not the field.
        let has_radial = columns.iter().any(|column| column.role == Role::Coordinate(self.coordinates[2]));
        if !renamings.is_empty() && !has_radial && columns.iter().any(|column| column.role.is_rarefaction()) {
            let is_delta = |&k: &usize| by_column[k].is_none() && cells.header[k].eq_ignore_ascii_case("delta");
            for k in (0..columns.len()).filter(is_delta) {
                skipped.push(k);
                columns[k] = Column::IGNORED;
            }
        }
        if !skipped.is_empty() {
            let names: Vec<String> = skipped.iter().map(|&k| format!("`{}`", excerpt(&cells.name_of(k)))).collect();
            notes.push(format!("these columns mean nothing here and were skipped: {}", names.join(", ")));
        }
        notes.extend(drop_si_copies(&mut columns));
        check_distinct(&columns, cells)?;
        self.check_targets(&columns, has_radial).map_err(advised)?;
        Ok((columns, notes))
    }

    fn check_targets(&self, columns: &[Column], has_radial: bool) -> Result<()> {
        let radial = self.coordinates[2];
        let mut targets = columns
            .iter()
            .filter_map(|column| if let Role::Target(target) = &column.role { Some(target) } else { None })
            .peekable();
        if targets.peek().is_none() {
            return Err(Error::input("no column is a field or a result").help("add one such as v_x or mass_flow"));
        }
        match targets.find(|target| target.is_field && !has_radial) {
            Some(target) if target.name == "Delta" => Err(Error::input("`delta` is read as the field Delta")
                .help(format!("name the rarefaction parameter `rarefaction`, or add the column {radial}"))),
            Some(target) => Err(Error::input(format!("the field {} needs the coordinate {radial}", target.name))
                .help(format!("add a column named {radial}"))),
            None => Ok(()),
        }
    }
}

/// Our own files have `NAME_si` beside `NAME`, and the bare one is enough. Returns a note if any was dropped.
fn drop_si_copies(columns: &mut [Column]) -> Option<String> {
    let bare: Vec<Role> =
        columns.iter().filter(|column| column.units == Units::Bare).map(|column| column.role.clone()).collect();
    let mut note = None;
    for column in columns.iter_mut().filter(|column| column.units == Units::Si && bare.contains(&column.role)) {
        *column = Column::IGNORED;
        note = Some("each column NAME_si beside a column NAME was skipped".into());
    }
    note
}

fn check_distinct(columns: &[Column], cells: &Cells) -> Result<()> {
    for (k, column) in columns.iter().enumerate().filter(|(_, column)| column.role != Role::Ignored) {
        if let Some(first) = columns[..k].iter().position(|other| other.role == column.role) {
            let [first, second] = [first, k].map(|k| excerpt(&cells.name_of(k)));
            return Err(Error::input(format!("two columns hold the same thing: `{first}` and `{second}`"))
                .help(format!("remove one, or skip it with --column {}=", k + 1)));
        }
    }
    Ok(())
}
