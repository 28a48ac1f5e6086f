//! One cycle of restarted Arnoldi, for a matrix that is not symmetric.
//!
//! The last cycle's move joins the basis. Without it the cycles zigzag as steepest descent does, and stall on a long path.

use super::{Scaled, vector};

const BASIS: usize = 30;

/// Cycles of one length can swing between two vectors for ever, so a long run of setbacks varies it, up to twice the usual.
pub(super) fn cycle_length(setbacks: usize) -> usize {
    BASIS + 19 * setbacks.saturating_sub(15) % (BASIS + 1)
}

/// Takes the parts along `basis` out of `next`, adds them to `overlaps`, and returns the norm of the rest.
fn orthogonalise(next: &mut [f64], basis: &[Vec<f64>], mut overlaps: impl FnMut(usize, f64)) -> f64 {
    // Gram–Schmidt twice keeps the basis orthogonal to rounding.
    for (row, earlier) in basis.iter().enumerate().cycle().take(2 * basis.len()) {
        let overlap = vector::dot(earlier, next);
        overlaps(row, overlap);
        vector::add_scaled(next, -overlap, earlier);
    }
    vector::norm(next)
}

/// Replaces `x` by the rightmost Ritz vector from it, and returns the steps taken. `last_move` starts empty.
pub(super) fn improve(matrix: &mut Scaled, x: &mut [f64], last_move: &mut Vec<f64>, length: usize) -> usize {
    vector::normalise(x);
    let mut basis = vec![x.to_vec()];
    let mut projected = vec![vec![0.0; length + 1]; length + 1];
    let mut next = vec![0.0; x.len()];
    loop {
        let step = basis.len() - 1;
        matrix.apply(&basis[step], 1.0, 0.0, &mut next);
        let norm = orthogonalise(&mut next, &basis, |row, overlap| projected[row][step] += overlap);
        if basis.len() >= length || norm <= 1e-13 * largest_entry(&projected) {
            break;
        }
        projected[step + 1][step] = norm;
        vector::scale(&mut next, 1.0 / norm);
        basis.push(next.clone());
    }
    let steps = basis.len();

    vector::normalise(last_move);
    if !last_move.is_empty() && orthogonalise(last_move, &basis, |_, _| ()) > 1e-6 {
        vector::normalise(last_move);
        projected[steps][steps - 1] = vector::dot(last_move, &next);
        matrix.apply(last_move, 1.0, 0.0, &mut next);
        basis.push(std::mem::take(last_move));
        basis.iter().enumerate().for_each(|(row, vector)| projected[row][steps] = vector::dot(vector, &next));
    }

    let coefficients =
        rightmost_vector(projected[..basis.len()].iter().map(|row| row[..basis.len()].to_vec()).collect());
    *last_move = vec![0.0; x.len()];
    for (vector, &coefficient) in basis.iter().zip(&coefficients).skip(1) {
        vector::add_scaled(last_move, coefficient, vector);
    }
    vector::scale(x, coefficients[0]);
    vector::add_scaled(x, 1.0, last_move);
    steps
}

/// A large shift makes the rightmost eigenvalue the largest, and squaring raises it to the power 2⁴⁸. Unlike an
/// eigensolver, this picks the first coordinate's own projection where eigenvalues coincide.
fn rightmost_vector(mut power: Vec<Vec<f64>>) -> Vec<f64> {
    let shift = power.iter().flatten().map(|entry| entry * entry).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    power.iter_mut().enumerate().for_each(|(place, row)| row[place] += shift);
    for _ in 0..48 {
        let largest = largest_entry(&power).max(f64::MIN_POSITIVE);
        power.iter_mut().flatten().for_each(|entry| *entry /= largest);
        power = power.iter().map(|row| row_times(row, &power)).collect();
    }
    power.iter().map(|row| row[0]).collect()
}

fn row_times(row: &[f64], matrix: &[Vec<f64>]) -> Vec<f64> {
    let mut product = vec![0.0; row.len()];
    for (factor, other) in row.iter().zip(matrix) {
        product.iter_mut().zip(other).for_each(|(sum, entry)| *sum += factor * entry);
    }
    product
}

fn largest_entry(matrix: &[Vec<f64>]) -> f64 {
    matrix.iter().flatten().map(|entry| entry.abs()).fold(0.0, f64::max)
}
