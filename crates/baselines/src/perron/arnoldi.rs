//! One cycle of restarted Arnoldi, for a matrix that is not symmetric.

use nalgebra::DMatrix;

use super::{Scaled, vector};

const BASIS: usize = 30;

/// Replaces `x` by the rightmost Ritz vector from it, and returns the steps taken.
pub(super) fn improve(matrix: &mut Scaled, x: &mut [f64], budget: usize) -> usize {
    vector::normalise(x);
    let mut basis = vec![x.to_vec()];
    let mut hessenberg = DMatrix::zeros(BASIS, BASIS);
    loop {
        let step = basis.len() - 1;
        let mut next = vec![0.0; x.len()];
        matrix.apply(&basis[step], 1.0, 0.0, &mut next);
        let mut norm = 0.0;
        // Gram–Schmidt twice keeps the basis orthogonal to rounding.
        for (row, earlier) in basis.iter().enumerate().cycle().take(2 * basis.len()) {
            let overlap = vector::dot(earlier, &next);
            hessenberg[(row, step)] += overlap;
            norm = vector::add_scaled(&mut next, -overlap, earlier);
        }
        if basis.len() >= BASIS.min(budget) || norm <= 1e-13 * hessenberg.amax() {
            break;
        }
        hessenberg[(step + 1, step)] = norm;
        vector::scale(&mut next, 1.0 / norm);
        basis.push(next);
    }

    // A large shift makes the rightmost Ritz value the largest, and squaring raises it to the power 2⁴⁸. Unlike an
    // eigensolver, this picks the start's own projection where Ritz values coincide.
    let size = basis.len();
    let mut power = hessenberg.view((0, 0), (size, size)).into_owned();
    power += DMatrix::identity(size, size) * power.norm().max(f64::MIN_POSITIVE);
    for _ in 0..48 {
        power /= power.amax().max(f64::MIN_POSITIVE);
        power =
            DMatrix::from_fn(size, size, |row, column| (0..size).map(|k| power[(row, k)] * power[(k, column)]).sum());
    }
    x.fill(0.0);
    for (vector, &coefficient) in basis.iter().zip(power.column(0).iter()) {
        vector::add_scaled(x, coefficient, vector);
    }
    size
}
