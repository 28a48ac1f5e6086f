//! Lanczos in three vectors, however many steps it takes.
//!
//! A run keeps the tridiagonal matrix, and [`super::head`] a little of the basis. Where that does not give the Ritz
//! vector, a second run repeats the same arithmetic and adds it up. The leading pair converges before lost orthogonality
//! can disturb it, so nothing is reorthogonalised.

use super::head::{Heads, Ritz};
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

    /// Replaces `x`, the start of the run, by these multiples of its basis vectors.
    fn repeat(&self, matrix: &mut Scaled, factors: &[f64], x: &mut [f64], scratch: [&mut [f64]; 2]) {
        let [mut current, mut previous] = scratch;
        current.copy_from_slice(x);
        x.fill(0.0);
        let last = factors.len() - 1;
        for (step, &factor) in factors[..last].iter().enumerate() {
            self.step(step, matrix, current, previous);
            vector::add_scaled_twice((previous, -self.diagonal[step] / self.norms[step]), (x, factor), current);
            std::mem::swap(&mut current, &mut previous);
        }
        vector::add_scaled(x, factors[last], current);
    }
}

/// Runs from `start` until `is_enough` accepts the diagonal, the off-diagonal and its next entry. It overwrites both
/// `start` and `work`. `heads` gets each basis vector.
pub(super) fn tridiagonalise(
    matrix: &mut Scaled,
    start: &mut [f64],
    work: &mut [f64],
    budget: usize,
    mut heads: Option<&mut Heads>,
    is_enough: impl Fn(&[f64], &[f64], f64) -> bool,
) -> Run {
    let mut run = Run { diagonal: Vec::new(), norms: vec![vector::norm(start)] };
    let (mut current, mut previous) = (start, work);
    let mut next_check = 0;
    for step in 0.. {
        heads.iter_mut().for_each(|heads| heads.record(&matrix.head, current));
        let alpha = run.step(step, matrix, current, previous);
        let beta = vector::norm_after_adding(previous, -alpha / run.norms[step], current);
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
    let (mut second, mut heads) = (x.to_vec(), Heads::new(&matrix.head));
    let run = tridiagonalise(matrix, &mut second, work, budget, Some(&mut heads), has_converged);
    let (eigenvalue, coefficients) = leading_pair(&run.diagonal, run.off_diagonal());
    let factors = coefficients.iter().zip(&run.norms).map(|(coefficient, norm)| coefficient / norm).collect();
    let ritz = Ritz { eigenvalue, factors, tolerance: tolerance.max(FLOOR) };
    if !heads.complete(matrix, &ritz, x, [&mut second, work]) {
        run.repeat(matrix, &ritz.factors, x, [&mut second, work]);
    }
    run.diagonal.len()
}
