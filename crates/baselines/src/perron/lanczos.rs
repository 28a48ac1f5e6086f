//! Lanczos in four vectors, however many steps it takes.
//!
//! The first run keeps only the tridiagonal matrix. The second repeats the same arithmetic and adds up the Ritz vector.
//! The leading pair converges before lost orthogonality can disturb it, so nothing is reorthogonalised.

use super::tridiagonal::leading_pair;
use super::{Scaled, vector};

/// No residual estimate under this means anything.
const FLOOR: f64 = 4.0 * f64::EPSILON;

/// Replaces `x` by the leading Ritz vector from it, and returns the steps taken. `work` is scratch.
pub(super) fn improve(matrix: &mut Scaled, x: &mut [f64], work: &mut [f64], tolerance: f64, budget: usize) -> usize {
    // The vectors stay unnormalised. The norm of each after the first is also an off-diagonal entry.
    let (mut diagonal, mut norms) = (Vec::new(), vec![vector::dot(x, x).sqrt()]);
    let keep = |norms: &[f64], step: usize| if step == 0 { 0.0 } else { -norms[step] / norms[step - 1] };
    let mut second = x.to_vec();

    let (mut current, mut previous) = (&mut second[..], &mut *work);
    let mut next_check = 0;
    let coefficients = loop {
        let step = diagonal.len();
        let alpha = matrix.apply(current, 1.0 / norms[step], keep(&norms, step), previous) / norms[step];
        let beta = vector::add_scaled(previous, -alpha / norms[step], current);
        diagonal.push(alpha);
        let exhausted = beta <= FLOOR * diagonal[0].abs().max(alpha.abs()) || diagonal.len() >= budget;
        if exhausted || step >= next_check {
            let (eigenvalue, coefficients) = leading_pair(&diagonal, &norms[1..]);
            if exhausted || beta * coefficients[step].abs() <= tolerance.max(FLOOR) * eigenvalue {
                break coefficients;
            }
            next_check = step + 1 + step / 64;
        }
        norms.push(beta);
        std::mem::swap(&mut current, &mut previous);
    };

    second.copy_from_slice(x);
    x.fill(0.0);
    let (mut current, mut previous) = (&mut second[..], work);
    let last = diagonal.len() - 1;
    for step in 0..last {
        matrix.apply(current, 1.0 / norms[step], keep(&norms, step), previous);
        let (next, ritz) = (-diagonal[step] / norms[step], coefficients[step] / norms[step]);
        vector::add_scaled_twice((previous, next), (x, ritz), current);
        std::mem::swap(&mut current, &mut previous);
    }
    vector::add_scaled(x, coefficients[last] / norms[last], current);
    diagonal.len()
}
