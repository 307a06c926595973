//! Linear and logarithmic axes, with round ticks.

use super::canvas::{Anchor, Area, Canvas, FAINT, INK, text_width};
use crate::output::report::short;

pub const LABEL: f64 = 15.0;
pub const TICK: f64 = 13.0;

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// Of the logarithm to base 10, on a logarithmic axis.
    range: [f64; 2],
    is_log: bool,
    has_ticks: bool,
}

fn power_of_ten(exponent: i32) -> String {
    let raised = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    format!("10{}", exponent.to_string().chars().map(raised).collect::<String>())
}

/// A number to some significant digits, with a true minus and any exponent raised.
pub fn number(x: f64, digits: i32) -> String {
    let text = short(x, digits);
    let text = match text.split_once('e').and_then(|(factor, exponent)| Some((factor, exponent.parse().ok()?))) {
        Some(("1", exponent)) => power_of_ten(exponent),
        Some((factor, exponent)) => format!("{factor}×{}", power_of_ten(exponent)),
        None => text,
    };
    text.replace("inf", "∞").replace('-', "−")
}

impl Scale {
    pub fn linear(range: [f64; 2]) -> Self {
        Self { range, is_log: false, has_ticks: true }
    }

    /// An axis for `count` things at the places 0, 1 and so on, which has no numbers.
    pub fn of_things(count: usize) -> Self {
        Self { has_ticks: false, ..Self::linear([-0.5, count as f64 - 0.5]) }
    }

    /// An axis for `values`, with `margins` below and above as fractions of their range.
    pub fn fitting(values: impl Iterator<Item = f64>, is_log: bool, margins: [f64; 2]) -> Self {
        let values = values.map(|value| if is_log { value.log10() } else { value }).filter(|value| value.abs() < 1e200);
        let [low, high] = values
            .fold(None, |range: Option<[f64; 2]>, x| {
                Some(range.map_or([x, x], |[low, high]| [low.min(x), high.max(x)]))
            })
            .unwrap_or([0.0, 1.0]);
        let is_flat = high - low <= 1e-9 * high.abs().max(1e-200);
        let room = match (is_flat, is_log || high.abs() < 1e-200) {
            (false, _) => margins.map(|margin| margin * (high - low)),
            (true, true) => [0.5; 2],
            (true, false) => [0.1 * high.abs(); 2],
        };
        Self { range: [low - room[0], high + room[1]], is_log, has_ticks: true }
    }

    /// The place of a value, from 0 to 1; not finite for one that the axis cannot show.
    pub fn place(&self, value: f64) -> f64 {
        (if self.is_log { value.log10() } else { value } - self.range[0]) / (self.range[1] - self.range[0])
    }

    /// At most about `count` round values, with their labels.
    pub fn ticks(&self, count: f64) -> Vec<(f64, String)> {
        if !self.has_ticks {
            return Vec::new();
        }
        let [low, high] = self.range;
        let multiples = |step: f64| {
            ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64)
                .take(100)
                .map(move |k| k as f64 * step)
        };
        let label = |value: f64| (value, number(value, 10));
        if self.is_log && high - low >= 1.8 {
            let is_plain = low > -3.5 && high < 3.5;
            let tick = |exponent: f64| {
                if is_plain {
                    label(10.0_f64.powf(exponent))
                } else {
                    (10.0_f64.powf(exponent), power_of_ten(exponent as i32))
                }
            };
            return multiples(((high - low) / count).ceil()).map(tick).collect();
        }
        if self.is_log && high - low >= 0.7 {
            let round = (low.floor() as i32..=high.ceil() as i32)
                .flat_map(|exponent| [1.0, 2.0, 5.0].map(|digit| digit * 10.0_f64.powi(exponent)));
            return round.filter(|&value| (-1e-9..=1.0 + 1e-9).contains(&self.place(value))).map(label).collect();
        }
        if self.is_log {
            return Self::linear(self.range.map(|exponent| 10.0_f64.powf(exponent))).ticks(count);
        }
        let decade = 10.0_f64.powf(((high - low) / count).log10().floor());
        let step =
            [1.0, 2.0, 5.0, 10.0].map(|digit| digit * decade).into_iter().find(|step| (high - low) / step <= count);
        step.into_iter().flat_map(multiples).map(label).collect()
    }
}

/// The width that the labels of a vertical axis take.
pub fn label_width(scale: &Scale) -> f64 {
    crate::numerics::largest(scale.ticks(7.0).iter().map(|tick| text_width(&tick.1, TICK)))
}

/// Draws the ticks and names of two axes around `frame`, and a grid behind it if asked.
pub fn draw_axes(canvas: &mut Canvas, frame: Area, [x, y]: [&Scale; 2], names: [&str; 2], has_grid: bool) {
    let widest = crate::numerics::largest(x.ticks(7.0).iter().map(|tick| text_width(&tick.1, TICK)));
    for (value, label) in x.ticks((frame.width / (widest + 14.0)).clamp(2.0, 7.0)) {
        let (foot, head) = (frame.at([x.place(value), 0.0]), frame.at([x.place(value), 1.0]));
        if has_grid {
            canvas.line(vec![foot, head], FAINT, 1.0);
        }
        canvas.line(vec![foot, [foot[0], foot[1] + 4.0]], INK, 1.0);
        canvas.text([foot[0], foot[1] + 15.0], &label, TICK, Anchor::Middle);
    }
    for (value, label) in y.ticks((frame.height / 28.0).clamp(2.5, 7.0)) {
        let (foot, head) = (frame.at([0.0, y.place(value)]), frame.at([1.0, y.place(value)]));
        if has_grid {
            canvas.line(vec![foot, head], FAINT, 1.0);
        }
        canvas.line(vec![foot, [foot[0] - 4.0, foot[1]]], INK, 1.0);
        canvas.text([foot[0] - 7.0, foot[1]], &label, TICK, Anchor::End);
    }
    let (below, beside) = (frame.at([0.5, 0.0]), frame.at([0.0, 0.5]));
    canvas.fitted_text([below[0], below[1] + 36.0], names[0], LABEL, Anchor::Middle, frame.width);
    canvas.fitted_text(
        [beside[0] - label_width(y) - 21.0, beside[1]],
        names[1],
        LABEL,
        Anchor::Upright,
        frame.height.max(100.0),
    );
}

/// Draws the ticks of a second vertical axis, at the right of `frame`.
pub fn draw_right_axis(canvas: &mut Canvas, frame: Area, y: &Scale) {
    for (value, label) in y.ticks(7.0) {
        let foot = frame.at([1.0, y.place(value)]);
        canvas.line(vec![foot, [foot[0] + 4.0, foot[1]]], INK, 1.0);
        canvas.text([foot[0] + 7.0, foot[1]], &label, TICK, Anchor::Start);
    }
}

/// Whether values are better shown by their logarithm.
pub fn spans_decades(values: impl IntoIterator<Item = f64>, ratio: f64) -> bool {
    let (low, high) = values
        .into_iter()
        .filter(|value| !value.is_nan())
        .fold((f64::INFINITY, 0.0), |(low, high): (f64, f64), x| (low.min(x), high.max(x)));
    low > 0.0 && high > ratio * low
}
