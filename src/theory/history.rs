//! Keeps the states that a march in time passes through.

use super::{Frame, Problem, Solved, frame_steps};
use crate::system::State;
use num_complex::Complex64;

/// Gathers one [`Solved`] for each right-hand side, from the steps of each in turn.
pub struct Recorder {
    stored: Vec<usize>,
    history: Vec<Frame>,
    pub solved: Vec<Solved>,
}

impl Recorder {
    pub fn new(problem: &Problem, steps: usize) -> Self {
        Self { stored: frame_steps(problem, steps), history: Vec::new(), solved: Vec::new() }
    }

    /// Takes the unknowns after a `step`. `state` makes a state of them, and is told whether they obey the
    /// wall law, as the initial state need not.
    pub fn visit(&mut self, step: usize, u: &[f64], state: impl Fn(&[Complex64], bool) -> State) {
        if self.stored.binary_search(&step).is_err() {
            return;
        }
        let u: Vec<Complex64> = u.iter().map(Complex64::from).collect();
        let State { profile, square, .. } = state(&u, step > 0);
        self.history.push(Frame { profile, square });
        if self.stored.last() == Some(&step) {
            let history = std::mem::take(&mut self.history);
            self.solved.push(Solved { unknowns: u.len(), state: state(&u, true), perturbed: None, history });
        }
    }
}
