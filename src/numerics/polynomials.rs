//! Legendre and Laguerre functions, by their three-term recurrences.

/// `sqrt((l - m)! / (l + m)!) P_l^m(cos theta)` for `l = m, m + 1, ...`, without the
/// Condon-Shortley phase. Its mean square over the sphere is `1 / (2l + 1)`.
pub fn legendre_series(m: usize, cos: f64, sin: f64) -> impl Iterator<Item = f64> {
    let first: f64 = (1..=m).map(|k| sin * (1.0 - 0.5 / k as f64).sqrt()).product();
    let root = move |l: usize| ((l * l - m * m) as f64).sqrt();
    (m..).scan([0.0, first], move |pair, l| {
        let [below, here] = *pair;
        *pair = [here, ((2 * l + 1) as f64 * cos * here - root(l) * below) / root(l + 1)];
        Some(here)
    })
}

/// One term of [`legendre_series`] at `x = cos theta`; zero for `m > l`.
pub fn legendre(l: usize, m: usize, x: f64) -> f64 {
    let sin = ((1.0 - x) * (1.0 + x)).max(0.0).sqrt();
    l.checked_sub(m).and_then(|k| legendre_series(m, x, sin).nth(k)).unwrap_or(0.0)
}

/// `sqrt((l - m)(l + m + 1))`, the factor that links order `m` of degree `l` to order `m + 1`.
pub fn ladder(l: usize, m: usize) -> f64 {
    ((l.saturating_sub(m) * (l + m + 1)) as f64).sqrt()
}

/// `(-1)^s L_s^alpha(x)`, scaled to mean square 1 under the weight `x^alpha exp(-x)`.
pub fn laguerre(s: usize, alpha: f64, x: f64) -> f64 {
    let b = |k: f64| (k * (k + alpha)).sqrt();
    let step =
        |[below, here]: [f64; 2], k: f64| [here, ((x - 2.0 * k - alpha - 1.0) * here - b(k) * below) / b(k + 1.0)];
    (0..s).map(|k| k as f64).fold([0.0, 1.0], step)[1]
}
