//! The leading eigenpair of a symmetric tridiagonal matrix T, in linear time: a long path takes Lanczos thousands of
//! steps, where a dense solver would take cubic time.

/// The pivots of shift · I − T. All are positive when `shift` is above every eigenvalue.
fn pivots(diagonal: &[f64], off: &[f64], shift: f64) -> impl Iterator<Item = f64> {
    let mut last = 1.0;
    diagonal.iter().zip([0.0].iter().chain(off)).map(move |(entry, off)| {
        last = shift - entry - off * off / last;
        last
    })
}

fn is_above(diagonal: &[f64], off: &[f64], shift: f64) -> bool {
    !pivots(diagonal, off, shift).any(|pivot| pivot <= 0.0)
}

/// The largest eigenvalue, or 0 if that is larger, by bisection from above. `off` is positive.
pub(super) fn largest_eigenvalue(diagonal: &[f64], off: &[f64]) -> f64 {
    let mut low = diagonal.iter().copied().fold(0.0, f64::max);
    let mut high = 2.0 * (low + off.iter().copied().fold(0.0, f64::max));
    for _ in 0..64 {
        let middle = low.midpoint(high);
        if is_above(diagonal, off, middle) { high = middle } else { low = middle }
    }
    high
}

/// The largest eigenvalue, and its unit vector by inverse iteration.
pub(super) fn leading_pair(diagonal: &[f64], off: &[f64]) -> (f64, Vec<f64>) {
    let (size, high) = (diagonal.len(), largest_eigenvalue(diagonal, off));
    let mut vector = vec![0.0; size];
    vector[0] = 1.0;
    let shift = high * (1.0 + 2.0 * f64::EPSILON);
    if !is_above(diagonal, off, shift) {
        return (high, vector);
    }
    let pivots: Vec<f64> = pivots(diagonal, off, shift).collect();
    for _ in 0..3 {
        for row in 1..size {
            vector[row] += off[row - 1] / pivots[row - 1] * vector[row - 1];
        }
        for row in (0..size).rev() {
            let below = if row + 1 < size { off[row] * vector[row + 1] } else { 0.0 };
            vector[row] = (vector[row] + below) / pivots[row];
        }
        super::vector::normalise(&mut vector);
    }
    (high, vector)
}
