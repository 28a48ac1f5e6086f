//! Lanczos in four vectors, however many steps it takes.
//!
//! The first run keeps only the tridiagonal matrix. The second repeats the same arithmetic and adds up the Ritz vector.
//! The leading pair converges before lost orthogonality can disturb it, so nothing is reorthogonalised.

use super::tridiagonal::leading_pair;
use super::{Scaled, vector};

/// No residual estimate under this means anything.
const FLOOR: f64 = 4.0 * f64::EPSILON;

/// The tridiagonal matrix of a run.
pub(super) struct Run {
    pub(super) diagonal: Vec<f64>,
    /// The vectors stay unnormalised. The norm of each after the first is also an off-diagonal entry.
    norms: Vec<f64>,
}

impl Run {
    pub(super) fn off_diagonal(&self) -> &[f64] {
        &self.norms[1..]
    }

    /// Turns `previous` into the next vector, but for its part along `current`. Returns the diagonal entry.
    fn step(&self, step: usize, matrix: &mut Scaled, current: &[f64], previous: &mut [f64]) -> f64 {
        let keep = if step == 0 { 0.0 } else { -self.norms[step] / self.norms[step - 1] };
        matrix.apply(current, 1.0 / self.norms[step], keep, previous) / self.norms[step]
    }
}

/// Runs from `start` until `is_enough` accepts the diagonal, the off-diagonal and its next entry. It overwrites both
/// `start` and `work`.
pub(super) fn tridiagonalise(
    matrix: &mut Scaled,
    start: &mut [f64],
    work: &mut [f64],
    budget: usize,
    is_enough: impl Fn(&[f64], &[f64], f64) -> bool,
) -> Run {
    let mut run = Run { diagonal: Vec::new(), norms: vec![vector::dot(start, start).sqrt()] };
    let (mut current, mut previous) = (start, work);
    let mut next_check = 0;
    for step in 0.. {
        let alpha = run.step(step, matrix, current, previous);
        let beta = vector::add_scaled(previous, -alpha / run.norms[step], current);
        run.diagonal.push(alpha);
        if beta <= FLOOR * run.diagonal[0].abs().max(alpha.abs()) || step + 1 >= budget {
            break;
        }
        if step >= next_check {
            if is_enough(&run.diagonal, run.off_diagonal(), beta) {
                break;
            }
            next_check = step + 1 + step / 64;
        }
        run.norms.push(beta);
        std::mem::swap(&mut current, &mut previous);
    }
    run
}

/// Replaces `x` by the leading Ritz vector from it, and returns the steps taken. `work` is scratch.
pub(super) fn improve(matrix: &mut Scaled, x: &mut [f64], work: &mut [f64], tolerance: f64, budget: usize) -> usize {
    let has_converged = |diagonal: &[f64], off: &[f64], beta: f64| {
        let (eigenvalue, coefficients) = leading_pair(diagonal, off);
        beta * coefficients[off.len()].abs() <= tolerance.max(FLOOR) * eigenvalue
    };
    let mut second = x.to_vec();
    let run = tridiagonalise(matrix, &mut second, work, budget, has_converged);
    let (_, coefficients) = leading_pair(&run.diagonal, run.off_diagonal());

    second.copy_from_slice(x);
    x.fill(0.0);
    let (mut current, mut previous) = (&mut second[..], work);
    let last = run.diagonal.len() - 1;
    for (step, coefficient) in coefficients[..last].iter().enumerate() {
        run.step(step, matrix, current, previous);
        let (next, ritz) = (-run.diagonal[step] / run.norms[step], coefficient / run.norms[step]);
        vector::add_scaled_twice((previous, next), (x, ritz), current);
        std::mem::swap(&mut current, &mut previous);
    }
    vector::add_scaled(x, coefficients[last] / run.norms[last], current);
    run.diagonal.len()
}
