//! Which species a gas has, and their mole fractions.

use super::keys::Key;
use super::{Case, Entry, Value, names};
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::model::gas::TRACE;
use crate::setup::{Constituent, VAPOUR};
use crate::substances::{Substance, water};
use crate::text::exact;

/// What results call a gas that is given only by its mass and its viscosity.
const UNNAMED: &str = "gas";

impl Constituent {
    fn of(substance: Substance, fraction: f64, is_listed: bool) -> Self {
        Self { name: substance.formula().into(), substance: Some(substance), fraction, true_fraction: None, is_listed }
    }

    /// One of the keys of its own table.
    pub(super) fn key(&self, name: &str) -> String {
        format!("species.{}.{name}", self.name)
    }
}

fn spelt(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' '], "-")
}

/// The error for a name that is no gas of ours. Another formula is another gas, however like it looks.
fn unknown_gas(name: &str) -> Error {
    /// A name may have one slip of the pen from this many letters on, and two from twice as many.
    const LETTERS: usize = 4;
    let (word, names) = (excerpt(&spelt(name)), Substance::names());
    let is_meant = |known: &str| {
        let is_word = word.len() >= LETTERS && known.len() >= LETTERS && known.chars().next() == word.chars().next();
        let is_slip = strsim::damerau_levenshtein(&word, known) <= (known.len() / LETTERS).min(2);
        word.replace('0', "o") == known || (is_word && is_slip)
    };
    let help = match names.iter().find(|known| is_meant(known)) {
        Some(known) => format!("did you mean `{known}`?"),
        None => format!(
            "choose from {}. State any other gas under [species.NAME], with its molar_mass and viscosity",
            Substance::all().map(Substance::name).collect::<Vec<_>>().join(", ")
        ),
    };
    Error::input(format!("unknown name `{}`", excerpt(name.trim()))).help(help)
}

/// The names and the shares in a list without commas, such as `N2:0.79 carbon dioxide: 21 %`.
fn named_shares(item: &str) -> Option<Vec<(&str, &str)>> {
    let (mut name, mut rest) = item.split_once(':')?;
    let mut all = Vec::new();
    while let Some((between, after)) = rest.split_once(':') {
        let starts_name =
            |&(at, c): &(usize, char)| c.is_alphabetic() && between[..at].ends_with([' ', '\t', '\n', '%']);
        let (share, next) = between.split_at(between.char_indices().find(starts_name)?.0);
        all.push((name, share));
        (name, rest) = (next, after);
    }
    all.push((name, rest));
    Some(all)
}

/// A percentage is a hundredth. Beside one, bare shares may be percentages too, but only if all then add up to 100.
/// Shares that come nearer to that than to a sum of 1 as they are typed could be meant either way.
fn reconcile(shares: &mut [(Substance, f64)], is_bare: &[bool]) -> Result<()> {
    /// Shares that are typed to two or three digits add up to this much of their whole.
    const ROUNDING: f64 = 0.005;
    if !is_bare.contains(&false) {
        return Ok(());
    }
    let sum = |wanted: bool| shares.iter().zip(is_bare).filter(|own| *own.1 == wanted).map(|own| own.0.1).sum::<f64>();
    let [as_typed, as_percentages] = [1.0, 0.01].map(|factor| (factor * sum(true) + sum(false) - 1.0).abs());
    // Where the percentages are whole without them, the sum says nothing of the bare shares.
    let fills_gap = as_percentages < (sum(false) - 1.0).abs() - f64::EPSILON.sqrt();
    let mut bare = shares.iter_mut().zip(is_bare).filter(|own| *own.1).map(|own| &mut own.0.1);
    if as_percentages <= ROUNDING && as_typed > ROUNDING && fills_gap {
        bare.for_each(|share| *share *= 0.01);
    } else if as_percentages < as_typed || bare.any(|share| *share > 1.0) {
        let error = Error::input("these bare shares beside a percentage could be meant either way");
        return Err(error.help("write every share with %, or none"));
    }
    Ok(())
}

/// The gases of `air` or of `He:0.7, Xe:30%`, each with its share.
fn shares(text: &str) -> Result<Vec<(Substance, f64)>> {
    let form = "write a mixture as \"He:0.7, Xe:0.3\", with decimal points";
    let mut items = Vec::new();
    for item in text.split([',', ';']) {
        let alone = (!text.contains([',', ';', ':'])).then(|| vec![(item, "1")]);
        let malformed = || Error::input(format!("`{}` is no gas with a share", excerpt(item.trim()))).help(form);
        items.extend(alone.or_else(|| named_shares(item)).ok_or_else(malformed)?);
    }
    let mut all: Vec<(Substance, f64)> = Vec::new();
    for &(name, share) in &items {
        let substance = Substance::named(&spelt(name)).ok_or_else(|| unknown_gas(name))?;
        let share = Value::from(share.trim()).number().ok();
        let share = share.filter(|share| (0.0..=limits::MAGNITUDE).contains(share)).ok_or_else(|| {
            Error::input(format!("the share of {} is not a number of 0 or more", substance.formula())).help(form)
        })?;
        if all.iter().any(|known| known.0 == substance) {
            return Err(Error::input(format!("{} is there twice", substance.formula())).help("give it one share"));
        }
        all.push((substance, share));
    }
    if all.iter().all(|own| own.1 == 0.0) {
        return Err(Error::input("every share is 0").help(form));
    }
    reconcile(&mut all, &items.iter().map(|item| !item.1.contains('%')).collect::<Vec<_>>())?;
    Ok(all)
}

/// The value of `gas.name` in its proper form.
pub fn accept(text: &str) -> Result<String> {
    let items = shares(text)?.into_iter().map(|(substance, share)| format!("{}:{}", substance.formula(), exact(share)));
    Ok(if text.contains(':') { items.collect::<Vec<_>>().join(", ") } else { spelt(text) })
}

/// Scales some fractions so that they sum to a `total`. If they are all 0, they share it equally.
fn scale_to(total: f64, mut fractions: Vec<&mut f64>) {
    let (sum, count) = (fractions.iter().map(|own| **own).sum::<f64>(), fractions.len() as f64);
    for fraction in &mut fractions {
        **fraction = total * if sum > 0.0 { **fraction / sum } else { 1.0 / count };
    }
}

impl Case {
    /// Whether it gives its gas in SI units.
    pub(super) fn has_gas(&self) -> bool {
        self.within("gas").next().is_some()
    }

    fn has_liquid(&self) -> bool {
        self.within("walls").any(|(key, _)| key.ends_with(".liquid"))
    }

    /// The species that `gas.name` and `[species]` state, with their shares as they are given.
    fn stated(&self) -> Result<Vec<Constituent>> {
        let of_name = self.text("gas.name").map_or(Ok(Vec::new()), shares)?;
        let mut all: Vec<_> = of_name.into_iter().map(|(own, share)| Constituent::of(own, share, true)).collect();
        let of_tables =
            self.tables.iter().map(|table| &*table.0).filter(|path| super::keys::is_within(path, "species"));
        let own: Vec<&str> =
            self.within("species").map(|entry| entry.0).chain(of_tables).filter_map(names::within).collect();
        let is_given = ["gas.viscosity", "gas.molar_mass"].iter().any(|key| self.get(key).is_some());
        if all.is_empty() && (own.is_empty() || is_given) {
            all.push(Constituent {
                name: UNNAMED.into(),
                substance: None,
                fraction: 1.0,
                true_fraction: None,
                is_listed: true,
            });
        }
        for name in own {
            if all.iter().any(|known| known.is_called(name)) {
                continue;
            }
            all.push(match Substance::named(name).filter(|_| self.has_gas()) {
                Some(substance) => Constituent::of(substance, 1.0, false),
                None => Constituent {
                    name: name.into(),
                    substance: None,
                    fraction: 1.0,
                    true_fraction: None,
                    is_listed: false,
                },
            });
            limits::check("species", all.len(), limits::SPECIES, "leave out the rarest, or take air as one species")?;
        }
        Ok(all)
    }

    /// The species before any water is added, with fractions that sum to 1. Beside `gas.name` a `fraction` is
    /// final, and the other gases of that name share the rest.
    fn dry(&self) -> Result<Vec<Constituent>> {
        let mut all = self.stated()?;
        let given = |own: &Constituent| self.number(&own.key("fraction"));
        let has_list = all.iter().any(|own| own.is_listed);
        // A table for water may only change the data of the vapour that is added later.
        let adds_water = self.get("gas.humidity").is_some() || (self.has_liquid() && has_list);
        if adds_water && all.len() > 1 {
            all.retain(|own| own.is_listed || given(own).is_some() || !own.is_called(VAPOUR));
        }
        if let Some(own) = all.iter().find(|own| has_list && !own.is_listed && given(own).is_none()) {
            let error = Error::input(format!("{} is not part of [gas], and has no fraction", own.name));
            return Err(self.blame(&format!("species.{}", own.name), error.help("give it one, or check its name")));
        }
        let taken: f64 = all.iter().filter_map(given).sum();
        let mut rest = Vec::new();
        for own in &mut all {
            match given(own) {
                Some(fraction) => own.fraction = fraction,
                None if has_list => rest.push(&mut own.fraction),
                None => {}
            }
        }
        let cause = "the fractions sum to more than 1, and leave nothing for the rest of the gas";
        self.require(rest.is_empty() || taken <= 1.0 + TRACE, "species", cause, "give them as shares of 1")?;
        scale_to((1.0 - taken).max(0.0), rest);
        let is_there = all.iter().any(|own| own.fraction > 0.0);
        self.require(is_there, "species", "every fraction is 0", "give one species a fraction above 0")?;
        scale_to(1.0, all.iter_mut().map(|own| &mut own.fraction).collect());
        Ok(all)
    }

    /// The mole fraction of water at a relative humidity.
    fn humid_fraction(&self, humidity: f64, [pressure, temperature]: [f64; 2]) -> Result<f64> {
        if humidity == 0.0 {
            return Ok(0.0);
        }
        let [coldest, hottest] = water::RANGE;
        self.require(
            (coldest..=hottest).contains(&temperature),
            "gas.humidity",
            &format!(
                "water's saturation pressure is known from {coldest} K to {hottest} K, and not at {temperature} K"
            ),
            "give species.H2O.fraction instead",
        )?;
        let fraction = humidity * water::saturation_pressure(temperature) / pressure;
        self.require(
            fraction < 1.0,
            "gas.humidity",
            &format!("the vapour would have {fraction:.3} times the whole pressure"),
            "a humidity is a share, as in 0.5 or \"50%\". For pure steam, use gas.name = \"water-vapour\"",
        )?;
        Ok(fraction)
    }

    /// All its species, given the pressure and the temperature of any `[gas]`. An absent one is a trace.
    pub(super) fn constituents(&self, state: Option<[f64; 2]>) -> Result<Vec<Constituent>> {
        let mut all = self.dry()?;
        let has_water = all.iter().any(|own| own.is_called(VAPOUR));
        let humidity = self.number("gas.humidity");
        let cause = "the gas already has its share of H2O";
        self.require(humidity.is_none() || !has_water, "gas.humidity", cause, "keep one of the two")?;
        if let Some(state) = state.filter(|_| !has_water && (humidity.is_some() || self.has_liquid())) {
            let fraction = humidity.map_or(Ok(0.0), |humidity| self.humid_fraction(humidity, state))?;
            scale_to(1.0 - fraction, all.iter_mut().map(|own| &mut own.fraction).collect());
            all.extend(Substance::named(VAPOUR).map(|water| Constituent::of(water, fraction, false)));
        }
        let too_many = limits::check("species", all.len(), limits::SPECIES, "leave out the rarest");
        too_many.map_err(|error| self.blame(if self.mentions("species") { "species" } else { "gas.name" }, error))?;
        for own in all.iter_mut().filter(|own| own.fraction < TRACE) {
            own.true_fraction = Some(own.fraction);
            own.fraction = TRACE;
        }
        scale_to(1.0, all.iter_mut().map(|own| &mut own.fraction).collect());
        Ok(all)
    }

    /// Changes the other fractions in proportion, if `key` is about to change that of a species which the case has.
    /// Those that were set before stay as they are, while any others can give way.
    pub(super) fn make_room(&mut self, key: &Key, value: &Value) {
        let (true, &Value::Number(fraction)) = (names::generic(&key.path) == "species.*.fraction", value) else {
            return;
        };
        let Ok(mut others) = self.dry() else { return };
        let Some(place) = others.iter().position(|own| key.is(&own.key("fraction"))) else { return };
        others.remove(place);
        let pinned = |own: &Constituent| {
            let entry = self.entries.iter().find(|entry| entry.is_pinned && entry.key.is(&own.key("fraction")));
            entry.and_then(|entry| entry.value.number().ok())
        };
        let mut rest = 1.0 - fraction - others.iter().filter_map(pinned).sum::<f64>();
        if rest >= 0.0 && others.iter().any(|own| pinned(own).is_none()) {
            others.retain(|own| pinned(own).is_none());
        } else if fraction <= 1.0 && self.get(&key.path).is_some() {
            rest = 1.0 - fraction;
        } else {
            return;
        }
        scale_to(rest, others.iter_mut().map(|own| &mut own.fraction).collect());
        // Those that have only their share of `gas.name` take what is left anyway.
        others.retain(|own| !own.is_listed || self.get(&own.key("fraction")).is_some());
        for own in others {
            let key = Key::known(&own.key("fraction")).expect("a species that has a table");
            self.set(Entry { key, value: own.fraction.into(), line: None, is_pinned: false });
        }
    }
}
