//! Recognises a computed number as a fraction.

/// The numerator and denominator of a small fraction that equals `x` to round-off, if there is one.
pub fn fraction(x: f64) -> Option<(i64, i64)> {
    // An irrational number comes within 1 / d^2 of a fraction with denominator d, so the two
    // bounds must leave a wide gap for a match to mean anything.
    const DENOMINATOR: f64 = 20_000.0;
    const TOLERANCE: f64 = 2e-13;
    let (mut before, mut last, mut rest) = ([0.0, 1.0], [1.0, 0.0], x);
    while rest.abs() < 1e9 {
        let whole = rest.floor();
        (before, last) = (last, [whole * last[0] + before[0], whole * last[1] + before[1]]);
        if last[1] > DENOMINATOR {
            break;
        }
        if (last[0] / last[1] - x).abs() <= TOLERANCE * x.abs() {
            return Some((last[0] as i64, last[1] as i64));
        }
        rest = 1.0 / (rest - whole);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_fractions_and_leaves_other_numbers() {
        assert_eq!(fraction(-3.0 / 490.0 * (1.0 + 1e-15)), Some((-3, 490)));
        assert_eq!(fraction(2.0 - 4e-16), Some((2, 1)));
        assert_eq!(fraction(0.0), Some((0, 1)));
        assert_eq!(fraction(2.0_f64.sqrt()), None);
        assert_eq!(fraction(f64::NAN), None);
    }
}
