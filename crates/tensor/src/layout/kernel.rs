//! The inner loop: for each slot of a tile, `out = Σ weight · x[column]` over its entries.
//!
//! Each sum is taken in one fixed order and is off by at most [`SUM_ROUNDINGS`](crate::SUM_ROUNDINGS) roundings.

use super::{Layout, Tile};
use crate::sum_by;

impl Layout {
    /// `columns` is either the layout's own or its [`SlotColumns`](super::SlotColumns).
    pub(super) fn gather(&self, tile: &Tile, columns: &[u32], x: &[f64], mut out: &mut [f64]) {
        let mut entry = tile.first_entry;
        for run in &self.runs[tile.runs.clone()] {
            let degree = run.degree as usize;
            let entries = entry..entry + degree * run.slots as usize;
            entry = entries.end;
            let (sums, rest) = out.split_at_mut(run.slots as usize);
            out = rest;
            match &self.weights {
                None => gather_run::<false>(degree, &columns[entries], &[], x, sums),
                Some(weights) => gather_run::<true>(degree, &columns[entries.clone()], &weights[entries], x, sums),
            }
        }
    }
}

fn gather_run<const WEIGHTED: bool>(degree: usize, columns: &[u32], weights: &[f64], x: &[f64], sums: &mut [f64]) {
    // Most slots are short. A constant length lets the compiler unroll them.
    match degree {
        1 => gather_slots::<WEIGHTED>(1, columns, weights, x, sums),
        2 => gather_slots::<WEIGHTED>(2, columns, weights, x, sums),
        3 => gather_slots::<WEIGHTED>(3, columns, weights, x, sums),
        4 => gather_slots::<WEIGHTED>(4, columns, weights, x, sums),
        5 => gather_slots::<WEIGHTED>(5, columns, weights, x, sums),
        6 => gather_slots::<WEIGHTED>(6, columns, weights, x, sums),
        _ => gather_slots::<WEIGHTED>(degree, columns, weights, x, sums),
    }
}

#[inline(always)]
fn gather_slots<const WEIGHTED: bool>(degree: usize, columns: &[u32], weights: &[f64], x: &[f64], sums: &mut [f64]) {
    for (slot, (sum, columns)) in sums.iter_mut().zip(columns.chunks_exact(degree)).enumerate() {
        let weights = if WEIGHTED { &weights[slot * degree..][..degree] } else { weights };
        let term = |entry: usize| {
            let value = x[columns[entry] as usize];
            if WEIGHTED { weights[entry] * value } else { value }
        };
        *sum =
            if degree <= 6 { (1..degree).fold(term(0), |sum, entry| sum + term(entry)) } else { sum_by(degree, term) };
    }
}
