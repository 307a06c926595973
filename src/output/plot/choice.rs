//! The results and fields that a user has asked to see.

use crate::case::{Case, Checked};
use crate::error::{Error, Result, excerpt, suggest};
use crate::study::sweep::{self, Variation};
use crate::theory::Equations;

/// The most panels that a picture has unasked.
pub const MOST_PANELS: usize = 9;
/// The names of the course of the entropy, and of the largest error of any field.
pub const ENTROPY: &str = "entropy";
pub const PROFILES: &str = "profiles";

/// What a picture is to be drawn of.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// The solution of a case.
    Solution,
    /// A sweep with these variations.
    Sweep(&'a [Variation]),
    /// A comparison of models.
    Comparison,
    /// A study of convergence.
    Convergence,
}

impl Subject<'_> {
    /// The names that its picture may offer; `None` if only a solve can tell, or will refuse the case.
    fn offered(self, case: &Case) -> Option<Vec<String>> {
        // R26 has every field that any model has.
        let case =
            if matches!(self, Self::Comparison) { &case.clone().with("model", Equations::DEFAULT).ok()? } else { case };
        let checked = Checked::new(case).ok()?;
        let results = checked.quantities().into_iter().map(|result| result.0);
        let fields = checked.field_names().into_iter().map(String::from);
        Some(match self {
            Self::Solution => fields.chain(case.mentions("time").then(|| ENTROPY.into())).collect(),
            Self::Sweep(_) => results.collect(),
            Self::Comparison => results.chain(fields).collect(),
            Self::Convergence => results.chain([PROFILES.into()]).collect(),
        })
    }

    /// Refuses `names` that its `figure_of` would refuse, without solving the `case`.
    ///
    /// # Errors
    /// If a name is misspelt, or is that of nothing which this case has.
    pub fn check(self, case: &Case, names: &[&str]) -> Result<()> {
        if names.is_empty() {
            return Ok(());
        }
        let variations = if let Self::Sweep(variations) = self { variations } else { &[] };
        let mut offered: Vec<String> = Vec::new();
        let mut outcome = Ok(());
        // A result may be there at only some points of a sweep.
        for point in 0..sweep::count(variations)? {
            let case = sweep::apply(case, &sweep::settings(variations, point));
            let mut new = case.ok().and_then(|case| self.offered(&case)).unwrap_or_default();
            new.retain(|name| !offered.contains(name));
            if !new.is_empty() {
                offered.extend(new);
                outcome = choose(names, &offered).map(drop);
                if outcome.is_ok() {
                    break;
                }
            }
        }
        outcome
    }
}

/// Those of the `offered` names that were `asked` for, in that order. A tensor's name stands for its components.
///
/// # Errors
/// If a name is not offered.
pub fn choose(asked: &[&str], offered: &[String]) -> Result<Vec<String>> {
    let mut chosen: Vec<String> = Vec::new();
    for name in asked.iter().map(|name| name.trim()) {
        let is_same = |own: &&String| own.eq_ignore_ascii_case(name);
        let is_component = |own: &&String| {
            super::symbols::is_field(own) && own.split_once('_').is_some_and(|(tensor, _)| tensor == name)
        };
        let found: Vec<&String> = offered.iter().filter(|own| is_same(own) || is_component(own)).collect();
        if found.is_empty() {
            let error = Error::input(format!("this picture has no `{}` to draw", excerpt(name)));
            return Err(error.help(suggest(name, offered)));
        }
        for own in found {
            if !chosen.contains(own) {
                chosen.push(own.clone());
            }
        }
    }
    Ok(chosen)
}
