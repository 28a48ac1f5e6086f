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

use plexrank_tensor::layout::Layout;
use plexrank_tensor::{Multiplex, sum_by};
use rayon::prelude::*;

use crate::rounding::{Allowance, ROUNDING, Sizes};
use crate::span::{Span, largest_magnitude, span_of_differences};
use crate::{Exponents, Options, elementary};

/// While no product's logarithm can pass this, plain arithmetic neither overflows nor underflows.
const PLAIN_RANGE: f64 = 650.0;

/// What one application of h showed.
pub(crate) struct Step {
    /// ln t(x), with a largest value of 0.
    pub(crate) ln_layers: Vec<f64>,
    /// The computed d(x, h(x)).
    pub(crate) residual: f64,
    /// For each side, the mean of ln h(x) − ln x: a change of scale, which means nothing.
    pub(crate) drifts: Vec<f64>,
    pub(crate) rounding: Allowance,
}

impl Step {
    /// A bound on d(x, x*), if the residual were `residual`.
    pub(crate) fn distance(&self, exponents: Exponents, residual: f64) -> f64 {
        (residual + self.rounding.nodes) / (1.0 - exponents.kappa())
    }

    /// The relative error of scores that lie at most `distance` from the solution.
    pub(crate) fn relative_error(&self, distance: f64) -> f64 {
        // The last factor covers the few roundings of this formula and of `distance`.
        libm::expm1(distance + self.rounding.output) * (1.0 + 16.0 * ROUNDING)
    }
}

/// h, with its working memory.
pub(crate) struct Map<'a> {
    layout: &'a Layout,
    exponents: Exponents,
    ln_priors: Vec<f64>,
    /// −ln of the lightest stored weight, or 0.
    weight_depth: f64,
    /// The most layers in which one row has an edge.
    most_slots: f64,
    x: Vec<f64>,
    sums: Vec<f64>,
}

impl<'a> Map<'a> {
    pub(crate) fn new(multiplex: &'a Multiplex, options: &Options) -> Self {
        let layout = multiplex.layout();
        let ln_prior = |layer| options.layer_weights.as_ref().map_or(0.0, |weights| libm::log(weights[layer]));
        let tile_counts = (0..layout.blocks().len()).map(|block| layout.block_tiles(block).count());
        Self {
            layout,
            exponents: options.exponents,
            ln_priors: (0..layout.layer_count()).map(ln_prior).collect(),
            weight_depth: (-libm::log(multiplex.weight_range().0 / layout.weight_scale())).max(0.0),
            most_slots: tile_counts.max().unwrap_or(0) as f64,
            x: vec![0.0; layout.row_count()],
            sums: vec![0.0; layout.slot_count()],
        }
    }

    /// Writes ln h(x) to `image`, in one pass over the edges.
    pub(crate) fn apply(&mut self, ln_x: &[f64], image: &mut [f64]) -> Step {
        let layout = self.layout;
        let exponentiate = |(x, rows): (&mut [f64], &std::ops::Range<usize>)| {
            elementary::exp(&ln_x[rows.clone()], x);
            largest_magnitude(&ln_x[rows.clone()])
        };
        let blocks = layout.split_blocks(&mut self.x).into_par_iter().zip(layout.blocks());
        let extent = blocks.map(exponentiate).reduce(|| 0.0, f64::max);
        let products_fit = 2.0 * extent + self.weight_depth < PLAIN_RANGE;
        let plain = if products_fit { self.apply_plain(ln_x, image, extent) } else { None };
        let in_logs = plain.is_none();
        let (ln_dots, spans) = plain.unwrap_or_else(|| self.apply_in_logs(ln_x, image));

        let side_span = |side: &std::ops::Range<usize>| {
            let own = layout.blocks().iter().zip(&spans).filter(|(block, _)| side.contains(&block.start));
            own.fold(Span::EMPTY, |all, (_, &span)| all.join(span))
        };
        let sides: Vec<Span> = layout.sides().iter().map(side_span).collect();
        let ln_layers = self.ln_layers(&ln_dots);

        let magnitude = |values: &[f64]| Span::over(values.iter().copied()).magnitude();
        let sizes = Sizes {
            nodes: extent,
            image: extent + sides.iter().map(|span| span.magnitude()).fold(0.0, f64::max),
            dots: magnitude(&ln_dots),
            layers: magnitude(&ln_layers) + magnitude(&self.ln_priors),
            weights: self.weight_depth,
            most_slots: self.most_slots,
        };
        Step {
            residual: sides.iter().map(|span| span.width()).fold(0.0, f64::max),
            drifts: sides.iter().zip(layout.sides()).map(|(span, rows)| span.total / rows.len() as f64).collect(),
            rounding: Allowance::new(&sizes, self.exponents, in_logs),
            ln_layers,
        }
    }

    /// ln t from ln Σ_ij A_ijl x_i x_j.
    pub(crate) fn ln_layers(&self, ln_dots: &[f64]) -> Vec<f64> {
        let ln_t = || ln_dots.iter().zip(&self.ln_priors).map(|(dot, prior)| dot / self.exponents.beta + prior);
        let largest = Span::over(ln_t()).high;
        ln_t().map(|value| value - largest).collect()
    }

    /// Returns ln Σ_ij A_ijl x_i x_j and each block's span of ln h(x) − ln x; nothing if a product could underflow.
    fn apply_plain(&mut self, ln_x: &[f64], image: &mut [f64], extent: f64) -> Option<(Vec<f64>, Vec<Span>)> {
        let layout = self.layout;
        let ln_dots: Vec<f64> = layout.pass(&self.x, &mut self.sums).into_iter().map(libm::log).collect();
        let ln_t = self.ln_layers(&ln_dots);
        if extent + self.weight_depth + Span::over(ln_t.iter().copied()).width() >= PLAIN_RANGE {
            return None;
        }
        let t: Vec<f64> = ln_t.into_iter().map(libm::exp).collect();
        let finish = |(block, image): (usize, &mut [f64])| {
            layout.combine_block(block, &t, &self.sums, image);
            elementary::scaled_ln(image, 1.0 / self.exponents.alpha);
            span_of_differences(image, &ln_x[layout.blocks()[block].clone()])
        };
        Some((ln_dots, layout.split_blocks(image).into_par_iter().enumerate().map(finish).collect()))
    }

    /// The same without leaving logarithms. It is slow, but scores that span hundreds of orders of magnitude need it.
    fn apply_in_logs(&mut self, ln_x: &[f64], image: &mut [f64]) -> (Vec<f64>, Vec<Span>) {
        let layout = self.layout;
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
        let ln_t = self.ln_layers(&ln_dots);
        let finish = |(block, image): (usize, &mut [f64])| {
            let mut terms = vec![Vec::new(); image.len()];
            for tile in layout.block_tiles(block) {
                for slot in layout.tile_slots(tile) {
                    terms[slot.row - tile.first_row].push(ln_t[tile.layer] + ln_sums[slot.index]);
                }
            }
            image.iter_mut().zip(&terms).for_each(|(out, terms)| *out = ln_of_sum(terms) / self.exponents.alpha);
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
