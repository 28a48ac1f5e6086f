//! One cycle of restarted Arnoldi, for a matrix that is not symmetric.
//!
//! The last cycle's move joins the basis. Without it the cycles zigzag as steepest descent does, and stall on a long path.

use nalgebra::{DMatrix, DVector};

use super::{Scaled, vector};

const BASIS: usize = 30;

/// Takes the parts along `basis` out of `next`, adds them to `overlaps`, and returns the norm of the rest.
fn orthogonalise(next: &mut [f64], basis: &[Vec<f64>], mut overlaps: impl FnMut(usize, f64)) -> f64 {
    let mut norm = 0.0;
    // Gram–Schmidt twice keeps the basis orthogonal to rounding.
    for (row, earlier) in basis.iter().enumerate().cycle().take(2 * basis.len()) {
        let overlap = vector::dot(earlier, next);
        overlaps(row, overlap);
        norm = vector::add_scaled(next, -overlap, earlier);
    }
    norm
}

/// Replaces `x` by the rightmost Ritz vector from it, and returns the steps taken. `last_move` starts empty.
pub(super) fn improve(matrix: &mut Scaled, x: &mut [f64], last_move: &mut Vec<f64>, budget: usize) -> usize {
    vector::normalise(x);
    let mut basis = vec![x.to_vec()];
    let mut projected = DMatrix::zeros(BASIS + 1, BASIS + 1);
    let mut next = vec![0.0; x.len()];
    loop {
        let step = basis.len() - 1;
        matrix.apply(&basis[step], 1.0, 0.0, &mut next);
        let norm = orthogonalise(&mut next, &basis, |row, overlap| projected[(row, step)] += overlap);
        if basis.len() >= BASIS.min(budget) || norm <= 1e-13 * projected.amax() {
            break;
        }
        projected[(step + 1, step)] = norm;
        vector::scale(&mut next, 1.0 / norm);
        basis.push(next.clone());
    }
    let steps = basis.len();

    vector::normalise(last_move);
    if !last_move.is_empty() && orthogonalise(last_move, &basis, |_, _| ()) > 1e-6 {
        vector::normalise(last_move);
        projected[(steps, steps - 1)] = vector::dot(last_move, &next);
        matrix.apply(last_move, 1.0, 0.0, &mut next);
        basis.push(std::mem::take(last_move));
        basis.iter().enumerate().for_each(|(row, vector)| projected[(row, steps)] = vector::dot(vector, &next));
    }

    let coefficients = rightmost_vector(projected.view((0, 0), (basis.len(), basis.len())).into_owned());
    *last_move = vec![0.0; x.len()];
    for (vector, &coefficient) in basis.iter().zip(coefficients.iter()).skip(1) {
        vector::add_scaled(last_move, coefficient, vector);
    }
    vector::scale(x, coefficients[0]);
    vector::add_scaled(x, 1.0, last_move);
    steps
}

/// A large shift makes the rightmost eigenvalue the largest, and squaring raises it to the power 2⁴⁸. Unlike an
/// eigensolver, this picks the first coordinate's own projection where eigenvalues coincide.
fn rightmost_vector(mut power: DMatrix<f64>) -> DVector<f64> {
    let size = power.nrows();
    power += DMatrix::identity(size, size) * power.norm().max(f64::MIN_POSITIVE);
    for _ in 0..48 {
        power /= power.amax().max(f64::MIN_POSITIVE);
        power =
            DMatrix::from_fn(size, size, |row, column| (0..size).map(|k| power[(row, k)] * power[(k, column)]).sum());
    }
    power.column(0).into_owned()
}
