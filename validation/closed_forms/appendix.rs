//! The paper's appendix: the eight waves of the stream past a sphere, with their printed digits.

use super::paper::{Paper, Term, VARIABLES, variable};
use super::series::{State, Symmetry, Wave, apply};
use super::wide::Wide;
use crate::report::worst;

/// Each wave's rate, and for each function the coefficients of `(Kn/r)^1`, `(Kn/r)^2`, and so on.
/// The three bulk waves are those of `C_1 / Kn`, `C_2 / Kn^3` and `C_3 / Kn^2`.
const WAVES: [(&str, &str); 8] = [
    ("0", "a1 1/2; a2 1/4; alpha1 0 0 -3/2; alpha2 0 0 3/4; d 0 1/2; b1 0 1 0 -10; b2 0 0 0 -5; beta1 0 0 0 -228/7; beta2 0 0 0 -114/7;
        kappa1 0 0 24/5 0 -7344/49; kappa2 0 0 4/5 0 -3672/49"),
    ("0", "a1 0 0 1/3; a2 0 0 -1/6; b1 0 0 0 2; b2 0 0 0 1; kappa1 0 0 0 0 16; kappa2 0 0 0 0 8"),
    ("0", "alpha1 0 0 1/6; alpha2 0 0 -1/12; c 0 1/45; b1 0 0 0 2/5; b2 0 0 0 1/5; beta1 0 0 0 12/5; beta2 0 0 0 6/5;
        kappa1 0 0 0 0 208/35; kappa2 0 0 0 0 104/35"),
    ("0.510285", "a1 0 -0.497885 -0.975701; a2 0.127032 0.248943 0.487851; alpha1 0 0.769634 1.50825; alpha2 -0.196366 -0.384817 -0.754123;
        beta1 0 4.02199 23.6455 46.338; beta2 0.51309 3.01649 11.8228 23.169;
        kappa1 0 0.570095 6.70326 32.8408 64.3578; kappa2 0.0484851 0.570095 3.91023 16.4204 32.1789"),
    ("1.26588", "a1 0 -1.88528 -1.4893; a2 1.19327 0.942641 0.74465; alpha1 0 -1.01649 -0.80299; alpha2 0.643381 0.508246 0.401495;
        beta1 0 -2.14131 -5.07465 -4.00877; beta2 -0.677662 -1.60598 -2.53732 -2.00439;
        kappa1 0 6.87563 32.5889 64.3599 50.8419; kappa2 1.45063 6.87563 19.0102 32.18 25.4209"),
    ("1.16321", "c -0.0200113 -0.0172036; d -1.08307 -0.931108; delta 16.2913 14.0055; b1 1.08307 3.72443 7.20421 6.19341; b2 0 1.39666 3.6021 3.09671;
        beta1 -7.49652 -25.7788 -49.8643 -42.868; beta2 0 -9.66706 -24.9321 -21.434;
        kappa1 0.931108 5.60327 18.5802 35.4962 30.5159; kappa2 0 1.60094 8.25788 17.7481 15.2579"),
    ("0.677347", "c -0.0426083 -0.0629047; d -0.172163 -0.254173; delta -1.15907 -1.71119; b1 0.172163 1.01669 3.37723 4.98597; b2 0 0.381259 1.68862 2.49299;
        beta1 0.255071 1.5063 5.00359 7.38704; beta2 0 0.564861 2.50179 3.69352;
        kappa1 0.254173 2.62674 14.9579 49.0736 72.4497; kappa2 0 0.750496 6.64796 24.5368 36.2249"),
    ("0.452587", "c -0.200538 -0.443094; d -0.0226838 -0.0501203; delta 1.6984 3.75265; b1 0.0226838 0.200481 0.996676 2.20218; b2 0 0.0751805 0.498338 1.10109;
        beta1 0.391191 3.45738 17.1881 37.9774; beta2 0 1.29652 8.59403 18.9887;
        kappa1 0.0501203 0.775193 6.60653 32.4383 71.6731; kappa2 0 0.221484 2.93623 16.2192 35.8366"),
];

/// Each function's variable and sign. That of `alpha2` is not the printed one.
const ANSATZ: [(&str, &str, f64); 13] = [
    ("a1", "v_n", 1.0),
    ("a2", "v_t", -1.0),
    ("alpha1", "q_n", 1.0),
    ("alpha2", "q_t", -1.0),
    ("c", "T", 1.0),
    ("d", "p", 1.0),
    ("delta", "Delta", 1.0),
    ("b1", "sigma_nn", 1.0),
    ("b2", "sigma_nt", 1.0),
    ("beta1", "R_nn", 1.0),
    ("beta2", "R_nt", 1.0),
    ("kappa1", "m_nnn", 1.0),
    ("kappa2", "m_nnt", 1.0),
];
const POWERS: usize = 7;

/// R26 with the two rates that the appendix was computed with.
pub fn paper_as_used(law: &'static str) -> Paper {
    Paper::new("r26", law).with("Phi", Wide::from(2.1)).with("Psi", Wide::from(1.7))
}

/// The terms that one equation makes of a wave, in one power.
fn terms_of(wave: &Wave, equation: &[Term], power: i32) -> Vec<Wide> {
    let of_term = |term: &Term, (own, state): &(i32, State)| {
        apply(term, Symmetry::Stream, wave.rate, *own).map(|(at, factor)| (at, factor * state[term.variable]))
    };
    let all = equation.iter().flat_map(|term| wave.terms.iter().flat_map(move |part| of_term(term, part)));
    all.filter(|part| part.0 == power).map(|part| part.1).collect()
}

/// The printed waves, with `Phi`, `Psi` and `Omega` from the closure.
pub fn waves(paper: &Paper) -> Vec<Wave> {
    let wave = |(rate, functions): (&str, &str)| {
        let mut wave = Wave {
            rate: Wide::parse(rate),
            origin: 0.0,
            terms: (1..=POWERS as i32).map(|k| (-k, [Wide::ZERO; VARIABLES.len()])).collect(),
        };
        for mut words in functions.split(';').map(str::split_whitespace) {
            let function = words.next();
            let (_, name, sign) =
                ANSATZ.into_iter().find(|entry| Some(entry.0) == function).expect("one of the thirteen");
            wave.terms
                .iter_mut()
                .zip(words)
                .for_each(|(term, word)| term.1[variable(name)] = Wide::from(sign) * Wide::parse(word));
        }
        for (closure, equation) in
            paper.equations().into_iter().filter(|equation| ANSATZ.iter().all(|entry| variable(entry.1) != equation.0))
        {
            let rate: Wide = equation.iter().map(|term| term.rate).sum();
            for k in 0..POWERS {
                wave.terms[k].1[closure] =
                    -terms_of(&wave, &equation, wave.terms[k].0).into_iter().sum::<Wide>() / rate;
            }
        }
        wave
    };
    WAVES.map(wave).into()
}

/// The largest residual of any equation in any power, over the wave's largest term: the rounding of
/// that reaches every equation through the closure.
pub fn residual(paper: &Paper, waves: &[Wave]) -> f64 {
    let equations = paper.equations();
    let relative = |wave: &Wave| {
        let sums: Vec<Vec<Wide>> = equations
            .iter()
            .flat_map(|equation| (1..=POWERS as i32).map(|k| terms_of(wave, &equation.1, -k)))
            .collect();
        worst(sums.iter().map(|terms| terms.iter().copied().sum::<Wide>().value()))
            / worst(sums.iter().flatten().map(|term| term.value()))
    };
    worst(waves.iter().map(relative))
}
