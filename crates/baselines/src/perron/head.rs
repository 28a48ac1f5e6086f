//! The Ritz vector of a Lanczos run, without the run's basis and without a second run.
//!
//! Of each basis vector only the *head* is kept: the coordinates with the largest row sums, or all in a small matrix.
//! That gives the Ritz vector on the head. The rest follows from x = Mx/λ, and where the head holds the hubs a few
//! plain steps solve that. Where it does not, this gives up.

use rayon::prelude::*;

use super::{Scaled, vector};

/// A matrix up to this size is all head.
const SMALLEST_HEAD: usize = 1 << 15;
/// A large one has about one in this many of its coordinates there.
const SHARE: usize = 64;
/// The most basis vectors that are kept of the smallest head, or of a larger one.
const MOST_VECTORS: usize = 128;
/// The row sums are sampled at this distance. It is a prime, so that it is no period of a grid.
const STRIDE: usize = 61;
/// A Ritz vector has norm 1. A result whose squared norm is off by this many tolerances has missed a component.
const NORM_SLACK: f64 = 10.0;
const NORM_ROUNDING: f64 = 1e-11;

/// The coordinates of the head. Those with equal row sums are all in it or all out.
pub(super) fn choose(row_sums: &[f64]) -> Vec<usize> {
    if row_sums.len() <= SMALLEST_HEAD {
        return (0..row_sums.len()).collect();
    }
    let mut sample: Vec<f64> = row_sums.iter().copied().step_by(STRIDE).collect();
    let wanted = SMALLEST_HEAD.max(row_sums.len() / SHARE) / STRIDE;
    let level = *sample.select_nth_unstable_by(wanted, |a, b| b.total_cmp(a)).1;
    (0..row_sums.len()).filter(|&at| row_sums[at] > level).collect()
}

/// The heads of a run's basis vectors.
pub(super) struct Heads {
    /// Nothing once the run has outgrown its room. As small pieces they fit in the memory that loading has freed.
    values: Option<Vec<Vec<f64>>>,
}

/// The leading Ritz pair of a run.
pub(super) struct Ritz {
    pub(super) eigenvalue: f64,
    /// The vector's multiple of each basis vector.
    pub(super) factors: Vec<f64>,
    /// The relative residual that the run aimed at.
    pub(super) tolerance: f64,
}

impl Heads {
    pub(super) fn new(head: &[usize]) -> Self {
        Self { values: (!head.is_empty()).then(Vec::new) }
    }

    pub(super) fn record(&mut self, head: &[usize], basis_vector: &[f64]) {
        self.values.take_if(|values| values.len() * head.len() >= MOST_VECTORS * SMALLEST_HEAD.max(head.len()));
        if let Some(values) = &mut self.values {
            values.push(head.iter().map(|&at| basis_vector[at]).collect());
        }
    }

    /// Replaces `x`, the start of the run, by the Ritz vector. If it gives up, `x` stays and it returns false.
    pub(super) fn complete(self, matrix: &mut Scaled, ritz: &Ritz, x: &mut [f64], scratch: [&mut [f64]; 2]) -> bool {
        let Some(values) = self.values else { return false };
        let mut head = vec![0.0; matrix.head.len()];
        for (own, &factor) in values.iter().zip(&ritz.factors) {
            head.iter_mut().zip(own).for_each(|(sum, value)| *sum += factor * value);
        }
        drop(values);
        if head.len() == x.len() {
            x.copy_from_slice(&head);
            return true;
        }
        let [guess, work] = scratch;
        guess.par_iter_mut().zip(&*x).for_each(|(guess, start)| *guess = ritz.factors[0] * start);
        let Some(whole) = settle(matrix, ritz, &head, guess, work) else { return false };
        let has_all = (vector::dot(whole, whole) - 1.0).abs() <= NORM_SLACK * ritz.tolerance + NORM_ROUNDING;
        if has_all {
            vector::copy(x, whole);
        }
        has_all
    }
}

/// Repeats x = Mx/λ with the head held fixed, for as long as that promises to be quicker than a second run.
fn settle<'v>(
    matrix: &mut Scaled,
    ritz: &Ritz,
    head: &[f64],
    mut x: &'v mut [f64],
    mut next: &'v mut [f64],
) -> Option<&'v [f64]> {
    let hold = |matrix: &Scaled, x: &mut [f64]| matrix.head.iter().zip(head).for_each(|(&at, &value)| x[at] = value);
    hold(matrix, x);
    let mut last_change = f64::INFINITY;
    for steps_left in (0..ritz.factors.len() - 1).rev() {
        matrix.apply(x, 1.0 / ritz.eigenvalue, 0.0, next);
        hold(matrix, next);
        let change = vector::norm_after_adding(x, -1.0, next);
        std::mem::swap(&mut x, &mut next);
        if change <= ritz.tolerance {
            return Some(x);
        }
        let reachable = change * libm::pow(change / last_change, steps_left as f64);
        if reachable > ritz.tolerance {
            break;
        }
        last_change = change;
    }
    None
}
