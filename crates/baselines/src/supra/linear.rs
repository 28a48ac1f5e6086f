//! Solves K y = b with K = D − aT, and proves every entry's relative error. D is a positive diagonal; T, b ≥ 0.
//!
//! Let ŷ be the answer, w = Dŷ, and r = b − Kŷ its residual, with |r| ≤ η w. A second, rough solve finds a z ≥ 0 with
//! Kz ≥ s w for some s > 0. Such a z exists only if K⁻¹ ≥ 0, and then
//!
//! ```text
//! |ŷ − y| ≤ K⁻¹|r| ≤ η K⁻¹w ≤ η z/s.
//! ```
//!
//! z/ŷ is about the length of the walks that make up a score, so it is small. Bounding r by b alone would need no z, but
//! a hub's score is so many times its b that rounding would use up the tolerance, and a walk from seeds has b = 0 nearly
//! everywhere.

use plexrank_tensor::SUM_ROUNDINGS;
use plexrank_tensor::observer::{Progress, report};
use rayon::prelude::*;

use super::{Totals, krylov};
use crate::perron::Operator;

pub(super) const ROUNDING: f64 = f64::EPSILON / 2.0;
/// Added to each w_i, so that entries which underflow need not settle.
const FLOOR: f64 = 1e-290;
/// Beside [`FLOOR`], an entry of Dŷ under this has no proven digit.
pub(super) const SMALLEST: f64 = 1e-260;
/// z/ŷ is seldom more than this, so the first aim is the tolerance over it.
const USUAL_LENGTH: f64 = 60.0;
/// The rough solve stops once Kz ≥ (1 − this) w.
const ROUGH: f64 = 0.6;
/// Plain steps that do not lower the residual this often in a row have met rounding.
const STALL: usize = 2000;

/// Scores with a proof.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Proven {
    /// They sum to 1.
    pub totals: Totals,
    /// No score is off by more than this, relatively, and neither is the ratio of two.
    pub error_bound: Option<f64>,
    /// Whether that is under the tolerance.
    pub converged: bool,
    /// The matrix-vector products made.
    pub iterations: usize,
    /// The nodes whose true score is positive but too small for a double. They score 0, and the bound is for the others.
    pub unresolved: usize,
}

pub(super) struct System<'a> {
    pub(super) matrix: &'a mut dyn Operator,
    /// Empty where it is the identity.
    pub(super) diagonal: &'a [f64],
    /// a.
    pub(super) factor: f64,
    /// The most entries that one node has.
    pub(super) most_entries: usize,
    /// Krylov methods are quicker, but leave noise in entries that are many orders of magnitude under the largest.
    pub(super) allows_krylov: bool,
    pub(super) products: usize,
    pub(super) max_products: usize,
}

pub(super) struct Solution {
    /// Dŷ.
    pub(super) states: Vec<f64>,
    /// Of each state that is at least [`SMALLEST`].
    pub(super) relative_error: f64,
}

pub(super) fn diagonal_at(diagonal: &[f64], entry: usize) -> f64 {
    diagonal.get(entry).copied().unwrap_or(1.0)
}

/// The largest value, where NaN is the largest of all.
pub(super) fn largest(values: impl IndexedParallelIterator<Item = f64>) -> f64 {
    let larger = |a: f64, b: f64| {
        if b <= a {
            a
        } else if b.is_nan() {
            f64::INFINITY
        } else {
            b
        }
    };
    values.with_min_len(1 << 14).fold(|| 0.0, larger).reduce(|| 0.0, larger)
}

impl System<'_> {
    /// The error of a computed (Kv)_i over (Dv)_i, where aTv is about Dv at most. D and the edges' part are each one
    /// compensated sum, and the coupling is a plain one. Its subtraction of the state itself can double the size of
    /// what is rounded, and the other terms double it again. 16 covers the scales, the roots and the last operations.
    fn rounding(&self) -> f64 {
        4.0 * (2 * SUM_ROUNDINGS + self.most_entries + 16) as f64 * ROUNDING
    }

    /// `out` holds what is to be added to `factor` · aTv.
    pub(super) fn apply(&mut self, v: &[f64], factor: f64, out: &mut [f64]) -> f64 {
        self.products += 1;
        report(Progress::Iteration(self.products, None));
        self.matrix.apply(v, factor * self.factor, 1.0, out)
    }

    /// Improves `y` until no residual is more than `aim` by `excess`, which gets an entry, its residual and its Dy.
    /// Returns the largest.
    fn improve(
        &mut self,
        y: &mut [f64],
        b: &(impl Fn(usize) -> f64 + Sync),
        aim: f64,
        excess: &(impl Fn(usize, f64, f64) -> f64 + Sync),
    ) -> f64 {
        let diagonal = self.diagonal;
        let mut residual = vec![0.0; y.len()];
        let (mut uses_krylov, mut best, mut setbacks) = (self.allows_krylov, f64::INFINITY, 0);
        loop {
            let start = |(entry, (residual, y)): (usize, (&mut f64, &mut f64))| {
                *y = y.max(0.0);
                *residual = b(entry) - diagonal_at(diagonal, entry) * *y;
            };
            residual.par_iter_mut().zip(&mut *y).enumerate().with_min_len(1 << 14).for_each(start);
            self.apply(y, 1.0, &mut residual);
            let of_entry = |(entry, (&residual, &y)): (usize, (&f64, &f64))| {
                excess(entry, residual, diagonal_at(diagonal, entry) * y)
            };
            let worst = largest(residual.par_iter().zip(&*y).enumerate().map(of_entry));
            setbacks = if worst < best { 0 } else { setbacks + 1 };
            if worst <= aim
                || self.products >= self.max_products
                || setbacks > STALL
                || setbacks > 20 && best < self.rounding()
            {
                return worst;
            }
            uses_krylov &= worst < best / 2.0;
            best = best.min(worst);
            if uses_krylov {
                krylov::improve(self, y, &mut residual, 0.9 * aim, excess);
            } else {
                let step =
                    |(entry, (y, residual)): (usize, (&mut f64, &f64))| *y += residual / diagonal_at(diagonal, entry);
                y.par_iter_mut().zip(&residual).enumerate().with_min_len(1 << 14).for_each(step);
            }
        }
    }

    /// A bound on K⁻¹w over ŷ.
    fn walk_length(&mut self, y: &[f64], guess: f64) -> f64 {
        let (diagonal, rounding) = (self.diagonal, self.rounding());
        let w = |entry: usize| diagonal_at(diagonal, entry) * y[entry] + FLOOR;
        let mut z: Vec<f64> = (0..y.len()).map(|entry| guess * w(entry) / diagonal_at(diagonal, entry)).collect();
        // Kz is w less the residual, so only a positive residual does harm.
        let shortfall = |entry, residual: f64, own: f64| (residual + rounding * (own + residual.abs())) / w(entry);
        let share = 1.0 - self.improve(&mut z, &w, ROUGH, &shortfall) - rounding;
        let length = |(entry, (z, y)): (usize, (&f64, &f64))| if w(entry) >= SMALLEST { z / y } else { 0.0 };
        if share > 0.0 { largest(z.par_iter().zip(y).enumerate().map(length)) / share } else { f64::INFINITY }
    }

    /// `contraction` is about the largest eigenvalue of aD⁻¹T.
    pub(super) fn solve(&mut self, b: &[f64], contraction: f64, tolerance: f64) -> Solution {
        let (diagonal, rounding) = (self.diagonal, self.rounding());
        let mut y: Vec<f64> = b.iter().enumerate().map(|(entry, b)| b / diagonal_at(diagonal, entry)).collect();
        let relative = |_, residual: f64, own: f64| residual.abs() / (own.abs() + FLOOR);
        let mut aim = tolerance / USUAL_LENGTH;
        let relative_error = loop {
            // Under this, the allowance for rounding is most of the bound.
            let floor = rounding / 16.0;
            let residual = self.improve(&mut y, &|entry| b[entry], aim.max(floor), &relative);
            // The proof gets some work of its own, so that scores that fell short still have a bound.
            let allowed = self.max_products;
            self.max_products = allowed.max(2 * self.products);
            let length = self.walk_length(&y, 1.0 / (1.0 - contraction));
            self.max_products = allowed;
            let over_answer = (residual + rounding) * length;
            let error = if over_answer < 0.5 { over_answer / (1.0 - over_answer) } else { f64::INFINITY };
            if error <= tolerance || residual > aim || aim <= floor || self.products >= allowed {
                break error;
            }
            aim = (tolerance / length - rounding).min(residual) / 2.0;
        };
        y.par_iter_mut().zip(diagonal).with_min_len(1 << 14).for_each(|(y, diagonal)| *y *= diagonal);
        Solution { states: y, relative_error }
    }
}

impl Proven {
    /// What the states must reach for the scores to be within `tolerance`.
    pub(super) fn for_states(tolerance: f64) -> f64 {
        0.45 * tolerance
    }

    /// Each of `totals` is within `relative_error` before its own `roundings`. Scaling them to sum 1 doubles that.
    pub(super) fn new(totals: Totals, relative_error: f64, roundings: f64, tolerance: f64, iterations: usize) -> Self {
        let each = relative_error + (roundings + SUM_ROUNDINGS as f64 + 4.0) * ROUNDING;
        let error_bound = (each < 0.5).then(|| 2.0 * each / (1.0 - each));
        let converged = error_bound.is_some_and(|bound| bound <= tolerance);
        Self { totals: totals.with_sum_one(), error_bound, converged, iterations, unresolved: 0 }
    }
}

/// The roundings in Σ_l ω_l of a node's states. The idle layers' weight is a difference, which is exact if all are 1.
pub(super) fn roundings_of_total(omega: &[f64], most_entries: usize) -> f64 {
    let lightest = omega.iter().copied().fold(f64::INFINITY, f64::min);
    let of_difference = (omega.len() + most_entries) as f64 * omega.iter().sum::<f64>() / lightest;
    (most_entries + 3) as f64 + if omega.iter().all(|&weight| weight == 1.0) { 0.0 } else { of_difference }
}
