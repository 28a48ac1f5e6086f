//! The node map h on logarithms, and the error bound that one application of it proves.
//!
//! With s_il = Σ_j A_ijl x_j, the layers are t_l = ω_l (Σ_i x_i s_il)^(1/β) and h(x)_i = (Σ_l t_l s_il)^(1/α).
//! h keeps order and is homogeneous of degree κ, so it contracts Hilbert's metric
//! d(x, y) = max ln(x_i/y_i) − min ln(x_i/y_i) by κ. For every positive x, however it was found,
//!
//! ```text
//! d(x, x*) ≤ d(x, h(x))/(1 − κ),    d(h(x), x*) ≤ κ d(x, x*),    d(t(x), t*) ≤ (2/β) d(x, x*).
//! ```
//!
//! Two vectors that sum to 1 and lie d apart differ by at most e^d − 1 in every entry, relatively. In a directed
//! multiplex d is the larger of the two sides' distances.
//!
//! The computed h(x) and t(x) are not the exact ones. [`crate::rounding`] bounds the difference, and it is added.

use plexrank_tensor::sum_by;
use rayon::prelude::*;

use crate::elementary;
use crate::rounding::Sums;
use crate::span::{Span, largest_magnitude, span_of_differences};
use crate::step::{Problem, Step};

/// h, with its working memory.
pub(crate) struct Map<'a> {
    problem: &'a Problem<'a>,
    /// The most layers in which one row has an edge.
    most_slots: f64,
    x: Vec<f64>,
    sums: Vec<f64>,
}

impl<'a> Map<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        let layout = problem.layout;
        let tile_counts = (0..layout.blocks().len()).map(|block| layout.block_tiles(block).count());
        Self {
            problem,
            most_slots: tile_counts.max().unwrap_or(0) as f64,
            x: vec![0.0; layout.row_count()],
            sums: vec![0.0; layout.slot_count()],
        }
    }

    /// Writes ln h(x) to `image`, in one pass over the edges.
    pub(crate) fn apply(&mut self, ln_x: &[f64], image: &mut [f64]) -> Step {
        let layout = self.problem.layout;
        let exponentiate = |(x, rows): (&mut [f64], &std::ops::Range<usize>)| {
            elementary::exp(&ln_x[rows.clone()], x);
            largest_magnitude(&ln_x[rows.clone()])
        };
        let blocks = layout.split_blocks(&mut self.x).into_par_iter().zip(layout.blocks());
        let extent = blocks.map(exponentiate).reduce(|| 0.0, f64::max);
        let products_fit = self.problem.is_in_range(extent, extent);
        let plain = if products_fit { self.apply_plain(ln_x, image, extent) } else { None };
        let in_logs = plain.is_none();
        let (ln_dots, spans) = plain.unwrap_or_else(|| self.apply_in_logs(ln_x, image));

        self.problem.step(extent, &ln_dots, &spans, Sums::BySlots { most_slots: self.most_slots, in_logs })
    }

    /// Returns ln Σ_ij A_ijl x_i x_j and each block's span of ln h(x) − ln x; nothing if a product could underflow.
    fn apply_plain(&mut self, ln_x: &[f64], image: &mut [f64], extent: f64) -> Option<(Vec<f64>, Vec<Span>)> {
        let layout = self.problem.layout;
        let ln_dots: Vec<f64> = layout.pass(&self.x, &mut self.sums).into_iter().map(libm::log).collect();
        let ln_t = self.problem.ln_layers(&ln_dots);
        if !self.problem.is_in_range(extent, Span::over(ln_t.iter().copied()).width()) {
            return None;
        }
        let t: Vec<f64> = ln_t.into_iter().map(libm::exp).collect();
        let finish = |(block, image): (usize, &mut [f64])| {
            layout.combine_block(block, &t, &self.sums, image);
            elementary::scaled_ln(image, 1.0 / self.problem.exponents.alpha);
            span_of_differences(image, &ln_x[layout.blocks()[block].clone()])
        };
        Some((ln_dots, layout.split_blocks(image).into_par_iter().enumerate().map(finish).collect()))
    }

    /// The same without leaving logarithms. It is slow, but scores that span hundreds of orders of magnitude need it.
    fn apply_in_logs(&mut self, ln_x: &[f64], image: &mut [f64]) -> (Vec<f64>, Vec<Span>) {
        let layout = self.problem.layout;
        layout.for_each_tile(0..layout.layer_count(), &mut self.sums, |tile, ln_sums| {
            for (slot, ln_sum) in layout.tile_slots(tile).zip(ln_sums) {
                let terms = slot.entries.map(|entry| libm::log(layout.weight(entry)) + ln_x[layout.column(entry)]);
                *ln_sum = ln_of_sum(&terms.collect::<Vec<_>>());
            }
            0.0
        });
        let ln_sums = &self.sums;
        let ln_dot = |layer| {
            ln_of_sum(&layout.slots(layer).map(|slot| ln_x[slot.row] + ln_sums[slot.index]).collect::<Vec<_>>())
        };
        let ln_dots: Vec<f64> = (0..layout.layer_count()).into_par_iter().map(ln_dot).collect();
        let ln_t = self.problem.ln_layers(&ln_dots);
        let finish = |(block, image): (usize, &mut [f64])| {
            let mut terms = vec![Vec::new(); image.len()];
            for tile in layout.block_tiles(block) {
                for slot in layout.tile_slots(tile) {
                    terms[slot.row - tile.first_row].push(ln_t[tile.layer] + ln_sums[slot.index]);
                }
            }
            image
                .iter_mut()
                .zip(&terms)
                .for_each(|(out, terms)| *out = ln_of_sum(terms) / self.problem.exponents.alpha);
            span_of_differences(image, &ln_x[layout.blocks()[block].clone()])
        };
        (ln_dots, layout.split_blocks(image).into_par_iter().enumerate().map(finish).collect())
    }
}

/// ln Σ exp(logs).
fn ln_of_sum(logs: &[f64]) -> f64 {
    let largest = Span::over(logs.iter().copied()).high;
    largest + libm::log(sum_by(logs.len(), |index| libm::exp(logs[index] - largest)))
}

/// Scales `values` to sum 1.
pub(crate) fn normalise(values: &mut [f64]) {
    let total = sum_by(values.len(), |index| values[index]);
    values.iter_mut().for_each(|value| *value /= total);
}

/// Turns logarithms into scores that sum to 1. Returns false if one of them underflows.
pub(crate) fn into_scores(logs: &mut [f64]) -> bool {
    let span = Span::over(logs.iter().copied());
    logs.par_iter_mut().with_min_len(1 << 14).for_each(|value| *value = libm::exp(*value - span.high));
    normalise(logs);
    libm::exp(-span.width()) * logs.iter().copied().fold(0.0, f64::max) >= f64::MIN_POSITIVE
}
