//! The results and fields that a user has asked to see.

use crate::error::{Error, Result, excerpt, suggest};

/// The most panels that a picture has unasked.
pub const MOST_PANELS: usize = 9;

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
