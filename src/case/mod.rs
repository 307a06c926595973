//! The user's problem: its keys, its file and its units. Text stops here: a checked case holds typed values.

mod checked;
mod composition;
pub(crate) mod conventions;
mod doubts;
mod drives;
mod ends;
mod file;
mod hints;
pub(crate) mod keys;
mod medium;
pub(crate) mod names;
mod read;
mod shipped;
mod surfaces;
pub(crate) mod units;
mod value;
mod walls;

pub(crate) use checked::{Checked, Configuration};
pub use value::Value;

use crate::error::{Error, Result};
use crate::geometry::Geometry;
use crate::setup::VAPOUR;
use crate::watch::{Progress, Watcher};
use keys::Key;
use std::sync::Arc;

/// A problem to solve: the keys of a case file with their values.
///
/// Each value is checked as it is set, and their combination when the case is solved.
/// `docs/cases.md` lists the keys.
#[derive(Clone, Debug)]
pub struct Case {
    entries: Vec<Entry>,
    /// The tables that the file opens, and any unknown keys that are about to be removed, with their lines.
    tables: Vec<(String, usize)>,
    /// The name and the text of the file, for messages.
    source: Option<Arc<(String, String)>>,
    pub(crate) watcher: Watcher,
}

#[derive(Clone, Debug)]
struct Entry {
    key: Key,
    value: Value,
    line: Option<usize>,
    /// Whether a program or `--set` gave it, and no other setting has changed it since.
    is_pinned: bool,
}

impl Case {
    /// A gas at rest between `span[0]` and `span[1]`, in `y` or `r`, with every other key at its default.
    ///
    /// # Errors
    /// If `knudsen` is not positive, or `span` does not ascend.
    pub fn new(knudsen: f64, geometry: Geometry, span: [f64; 2]) -> Result<Self> {
        let empty =
            Self { entries: Vec::with_capacity(8), tables: Vec::new(), source: None, watcher: Watcher::default() };
        empty.with("knudsen", knudsen)?.with("geometry.kind", geometry.name())?.with("geometry.span", span)
    }

    /// Sets a key by its dotted path, such as `walls.inner.evaporation`. Text is read as `--set`
    /// reads it, so `"1/3"`, `"[1, inf]"`, `"14 kHz"` and `"cos(theta)"` all work where they make sense.
    ///
    /// A key replaces those that say the same thing in another way: `rarefaction` replaces `knudsen`.
    /// `Kn` is another name for `knudsen`. Where it changes one species' `fraction`, the others change in proportion.
    ///
    /// # Errors
    /// If the key is unknown, or the value is not one that it can have.
    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Result<Self> {
        let value = value.into();
        if keys::span_end(key).is_some() {
            return self.with_all([(key, value)]);
        }
        if let Value::Text(text) = &value
            && text.trim_start().starts_with('{')
            && keys::is_table(key)
        {
            let table = file::parse_entries("--set", &format!("{key} = {text}"))?;
            return table
                .entries
                .into_iter()
                .try_fold(self.without(key)?, |case, entry| case.with(&entry.key.path, entry.value));
        }
        let key = Key::for_value(key, Some(&value)).map_err(|error| self.with_own_wall(error))?;
        let value = key.accept(value)?;
        self.make_room(&key, &value);
        self.open_or_close(&key.path, &value);
        self.set(Entry { key, value, line: None, is_pinned: true });
        Ok(self)
    }

    /// Puts an entry in the place of its own key, of its rivals, and of what that key said for single species.
    fn set(&mut self, entry: Entry) {
        let is_replaced = |old: &Key| old.is_rival(&entry.key) || keys::is_within(&old.path, &entry.key.path);
        self.entries.retain(|old| old.key.is(&entry.key.path) || !is_replaced(&old.key));
        match self.entries.iter_mut().find(|old| old.key.is(&entry.key.path)) {
            // A species keeps the spelling that its results have.
            Some(old) => *old = Entry { key: old.key.clone(), ..entry },
            None => self.entries.push(entry),
        }
    }

    /// Sets several keys in turn, as [`Case::with`] does. The span is checked only after all of them,
    /// so `geometry.span.0` and `geometry.span.1` may pass its old ends.
    ///
    /// # Errors
    /// As [`Case::with`].
    pub fn with_all<K: AsRef<str>, V: Into<Value>>(
        mut self,
        settings: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self> {
        let mut ends = [None, None];
        for (key, value) in settings {
            let key = key.as_ref();
            if let Some(end) = keys::span_end(key) {
                ends[end] = Some(units::span::end(&value.into()).map_err(|error| error.about(&format!("`{key}`")))?);
                continue;
            }
            if keys::is_within("geometry.span", &key.trim().to_lowercase()) {
                ends = [None, None];
            }
            self = self.with(key, value)?;
        }
        let span = match ends {
            [None, None] => return Ok(self),
            [Some(from), Some(to)] => [from, to],
            [from, to] => {
                let [old_from, old_to] = match self.get("geometry.span").and_then(units::span::ends) {
                    Some(old) => old,
                    None => self.span()?.map(Value::Number),
                };
                [from.unwrap_or(old_from), to.unwrap_or(old_to)]
            }
        };
        self.with("geometry.span", units::span::between(span)?)
    }

    /// Removes a key, or a whole table such as `time`, so that the defaults hold again.
    ///
    /// # Errors
    /// If the key is unknown.
    pub fn without(mut self, key: &str) -> Result<Self> {
        let is_listed = self.tables.iter().any(|(table, _)| table.eq_ignore_ascii_case(key.trim()));
        let path =
            if keys::is_table(key) || is_listed { names::folded(key) } else { names::folded(&Key::find(key)?.path) };
        self.entries.retain(|entry| !keys::is_within(&names::folded(&entry.key.path), &path));
        self.tables.retain(|(table, _)| !keys::is_within(&names::folded(table), &path));
        Ok(self)
    }

    /// The value that the case gives a key, if it gives one. One with a unit is text, as it was typed.
    pub fn get(&self, key: &str) -> Option<&Value> {
        let key = keys::unalias(key);
        self.entries.iter().find(|entry| entry.key.is(key)).map(|entry| &entry.value)
    }

    /// Has every solve of this case, and of those made from it, call `proceed` before each grid,
    /// iteration and time step, from any thread. Where it says no, the solve ends with
    /// [`ErrorKind::Interrupted`](crate::error::ErrorKind::Interrupted).
    #[must_use]
    pub fn watched(self, proceed: impl Fn(&Progress) -> bool + Send + Sync + 'static) -> Self {
        Self { watcher: Watcher::new(proceed), ..self }
    }

    pub(crate) fn number(&self, key: &str) -> Option<f64> {
        if let Some(Value::Number(number)) = self.get(key) { Some(*number) } else { None }
    }

    /// The value of a key whose default is 0.
    fn or_zero(&self, key: &str) -> f64 {
        self.number(key).unwrap_or(0.0)
    }

    /// The entry of a table of names that a key chooses, or the first by default.
    fn chosen<T: Copy>(&self, key: &str, names: &[(&str, T)]) -> T {
        names.iter().find(|entry| Some(entry.0) == self.text(key)).unwrap_or(&names[0]).1
    }

    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        if let Some(Value::Text(text)) = self.get(key) { Some(text) } else { None }
    }

    pub(crate) fn span(&self) -> Result<[f64; 2]> {
        match self.get("geometry.span") {
            Some(Value::Span(span)) => Ok(*span),
            _ => Err(Error::input("`geometry.span` is missing").help(
                "under [geometry], add span = [-0.5, 0.5] for a channel, or [1, inf] for the outside of a sphere",
            )),
        }
    }

    /// The keys that are set within a table.
    pub(crate) fn within<'a>(&'a self, table: &'a str) -> impl Iterator<Item = (&'a str, &'a Value)> {
        self.entries
            .iter()
            .filter(move |entry| keys::is_within(&entry.key.path, table))
            .map(|entry| (&*entry.key.path, &entry.value))
    }

    /// Every key that is set, in the order of a case file.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = (&str, &Value)> {
        fn table(entry: &Entry) -> &str {
            entry.key.path.rsplit_once('.').map_or("", |parts| parts.0)
        }
        // The tables of the species, of the pairs and of the initial state come in the order of their first keys.
        let place = |entry: &&Entry| {
            let first = self.entries.iter().position(|other| table(other) == table(entry));
            let kind = ["species", "pairs", "initial"].into_iter().find(|kind| keys::is_within(table(entry), kind));
            (kind.map_or(entry.key.rank, keys::first_rank), first, entry.key.rank)
        };
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_by_cached_key(place);
        entries.into_iter().map(|entry| (&*entry.key.path, &entry.value))
    }

    /// Whether the case opens a table, or sets a key in it.
    pub(crate) fn mentions(&self, table: &str) -> bool {
        self.within(table).next().is_some() || self.tables.iter().any(|(path, _)| keys::is_within(path, table))
    }

    /// The same gas and walls, with nothing that drives them.
    pub(crate) fn at_rest(&self) -> Result<Self> {
        let mut case = self.clone().without("drive")?;
        for (key, _) in self.within("walls") {
            if let Some(wall) = key.strip_suffix(".heating") {
                let conductivity = format!("{wall}.conductivity");
                case = case.without(key)?.with(&conductivity, self.get(&conductivity).cloned().unwrap_or(0.into()))?;
            } else if matches!(key.split('.').nth(2), Some("temperature" | "pressure" | "velocity")) {
                case = case.without(key)?;
            }
        }
        // A liquid is then in equilibrium with the gas, and one that was held is still held.
        for wall in self.within("walls").filter_map(|(key, _)| key.strip_suffix(".liquid")) {
            case = case.with(&format!("{wall}.pressure.{VAPOUR}"), 0)?;
            if self.get(&format!("{wall}.temperature")).is_some() {
                case = case.with(&format!("{wall}.temperature"), 0)?;
            }
        }
        Ok(case)
    }

    /// Refuses a key unless `is_fine`.
    fn require(&self, is_fine: bool, key: &str, cause: &str, help: &str) -> Result<()> {
        if is_fine { Ok(()) } else { Err(self.blame(key, Error::input(cause).help(help))) }
    }

    /// Names a key or a table in an error, and points at its line.
    pub(crate) fn blame(&self, key: &str, error: Error) -> Error {
        let is_within = |path: &str| keys::is_within(&names::folded(path), &names::folded(key));
        let of_tables = self.tables.iter().filter(|(path, _)| is_within(path)).map(|(_, line)| *line);
        let of_entries = self.entries.iter().filter(|entry| is_within(&entry.key.path)).filter_map(|entry| entry.line);
        let error = error.about(&format!("`{key}`"));
        match (&self.source, of_tables.chain(of_entries).min()) {
            (Some(source), Some(line)) => error.at_line(&source.0, line, &source.1),
            _ => error,
        }
    }
}
