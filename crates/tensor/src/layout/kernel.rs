//! The inner loop: for each slot of a tile, `out = Σ weight · x[column]` over its entries.
//!
//! Each sum is taken in one fixed order and is off by at most [`SUM_ROUNDINGS`](crate::SUM_ROUNDINGS) roundings. The
//! loop waits on cache misses in x, so the fewer instructions an entry takes, the more misses are in flight.

use super::{Layout, Tile};
use crate::sum::{Compensated, STRETCH};

/// Slots up to this length have a loop of their own, which the compiler unrolls.
const SHORT: usize = 8;

impl Layout {
    /// `columns` is either the layout's own or its [`SlotColumns`](super::SlotColumns).
    pub(super) fn gather(&self, tile: &Tile, columns: &[u32], x: &[f64], mut out: &mut [f64]) {
        let mut entry = tile.first_entry;
        for run in &self.index().runs[tile.runs.clone()] {
            let degree = run.degree as usize;
            let entries = entry..entry + degree * run.slots as usize;
            entry = entries.end;
            let (sums, rest) = out.split_at_mut(run.slots as usize);
            out = rest;
            if self.is_weighted() {
                gather_run::<true>(degree, &columns[entries.clone()], &self.weights()[entries], x, sums);
            } else {
                gather_run::<false>(degree, &columns[entries], &[], x, sums);
            }
        }
    }
}

#[inline(always)]
fn at(x: &[f64], column: u32) -> f64 {
    x[column as usize]
}

fn gather_run<const WEIGHTED: bool>(degree: usize, columns: &[u32], weights: &[f64], x: &[f64], sums: &mut [f64]) {
    match degree {
        1 => short_slots::<WEIGHTED, 1>(columns, weights, x, sums),
        2 => short_slots::<WEIGHTED, 2>(columns, weights, x, sums),
        3 => short_slots::<WEIGHTED, 3>(columns, weights, x, sums),
        4 => short_slots::<WEIGHTED, 4>(columns, weights, x, sums),
        5 => short_slots::<WEIGHTED, 5>(columns, weights, x, sums),
        6 => short_slots::<WEIGHTED, 6>(columns, weights, x, sums),
        7 => short_slots::<WEIGHTED, 7>(columns, weights, x, sums),
        SHORT => short_slots::<WEIGHTED, SHORT>(columns, weights, x, sums),
        _ => long_slots::<WEIGHTED>(degree, columns, weights, x, sums),
    }
}

#[inline(never)]
fn short_slots<const WEIGHTED: bool, const DEGREE: usize>(
    columns: &[u32],
    weights: &[f64],
    x: &[f64],
    sums: &mut [f64],
) {
    let weights = weights.as_chunks::<DEGREE>().0;
    for (slot, (sum, columns)) in sums.iter_mut().zip(columns.as_chunks::<DEGREE>().0).enumerate() {
        let weights = if WEIGHTED { &weights[slot] } else { &[1.0; DEGREE] };
        *sum =
            (1..DEGREE).fold(weights[0] * at(x, columns[0]), |sum, entry| sum + weights[entry] * at(x, columns[entry]));
    }
}

#[inline(never)]
fn long_slots<const WEIGHTED: bool>(degree: usize, columns: &[u32], weights: &[f64], x: &[f64], sums: &mut [f64]) {
    for (slot, (sum, columns)) in sums.iter_mut().zip(columns.chunks_exact(degree)).enumerate() {
        let weights = if WEIGHTED { &weights[slot * degree..] } else { weights };
        *sum = long_sum::<WEIGHTED, _>(columns, weights, |column| at(x, column));
    }
}

/// Σ sums · x[offset].
pub(super) fn offset_dot(offsets: &[u16], x: &[f64], sums: &[f64]) -> f64 {
    long_sum::<true, _>(offsets, sums, |offset| x[usize::from(offset)])
}

#[inline(always)]
fn long_sum<const WEIGHTED: bool, I: Copy>(indices: &[I], weights: &[f64], read: impl Fn(I) -> f64) -> f64 {
    if indices.len() <= STRETCH {
        return stretch::<WEIGHTED, I>(indices, weights, &read);
    }
    let mut total = Compensated::default();
    for (part, indices) in indices.chunks(STRETCH).enumerate() {
        total.add(stretch::<WEIGHTED, I>(indices, if WEIGHTED { &weights[part * STRETCH..] } else { weights }, &read));
    }
    total.value()
}

#[inline(always)]
fn stretch<const WEIGHTED: bool, I: Copy>(indices: &[I], weights: &[f64], read: &impl Fn(I) -> f64) -> f64 {
    let (fours, rest) = indices.as_chunks::<4>();
    let (weight_fours, weight_rest) = weights[..if WEIGHTED { indices.len() } else { 0 }].as_chunks::<4>();
    let mut lanes = [0.0; 4];
    for (four, indices) in fours.iter().enumerate() {
        let weights = if WEIGHTED { &weight_fours[four] } else { &[1.0; 4] };
        for lane in 0..4 {
            lanes[lane] += weights[lane] * read(indices[lane]);
        }
    }
    let mut sum = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
    for (entry, &index) in rest.iter().enumerate() {
        sum += if WEIGHTED { weight_rest[entry] } else { 1.0 } * read(index);
    }
    sum
}
