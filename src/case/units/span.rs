//! A span whose ends may have units. One that has any is kept as the text of its list.

use super::Measure;
use crate::case::Value;
use crate::error::Result;

pub const KEY: &str = "geometry.span";

/// The ends of `[0, 1]`, `[0, 2um]`, `["2,5 um", "20 mm"]` or `[2,5 um; 20 mm]`.
pub fn ends(value: &Value) -> Option<[Value; 2]> {
    let text = match value {
        Value::Span(span) => return Some(span.map(Value::Number)),
        Value::Text(text) => text.trim().trim_start_matches('[').trim_end_matches(']'),
        Value::Number(_) => return None,
    };
    let separator = if text.contains(';') { ';' } else { ',' };
    let mut is_quoted = false;
    let parts = text.split(|c: char| {
        is_quoted ^= c == '"' || c == '\'';
        c == separator && !is_quoted
    });
    let parts: Vec<Value> = parts.map(|part| part.trim().trim_matches(['"', '\'']).into()).collect();
    parts.try_into().ok()
}

/// One end in its proper form: a number, or text with a unit of length.
pub fn end(value: &Value) -> Result<Value> {
    match Measure::for_key(KEY, value)? {
        Some(measure) => measure.constant().map(|_| measure.text.into()),
        None => value.number().map(Value::Number),
    }
}

/// The span between two ends.
pub fn between([from, to]: [Value; 2]) -> Result<Value> {
    Ok(match [end(&from)?, end(&to)?] {
        [Value::Number(from), Value::Number(to)] => Value::Span([from, to]),
        [from, to] => Value::Text(format!("[{from}, {to}]")),
    })
}

/// The span in its proper form, or `None` if neither end has a unit.
pub(super) fn accept(value: &Value) -> Result<Option<Value>> {
    let Some(ends) = ends(value) else { return Ok(None) };
    Ok(Some(between(ends)?).filter(|span| matches!(span, Value::Text(_))))
}
