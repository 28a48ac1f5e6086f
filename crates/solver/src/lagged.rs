//! The map h of [`crate::map`] in one visit to each edge, which is quicker on a large network.
//!
//! Such a visit needs the layers before it has found t(x), so it takes a guess t̃ and gives
//! h̃_i = (Σ_l t̃_l s_il)^(1/α). The guess is iterated along with x. Since d(h̃, h(x)) ≤ d(t̃, t(x))/α, which is the *lag*,
//!
//! ```text
//! d(x, h(x)) ≤ d(x, h̃) + lag,
//! ```
//!
//! and every pass is still a proof.

use plexrank_tensor::layout::EdgeProduct;
use rayon::prelude::*;

use crate::elementary;
use crate::rounding::Sums;
use crate::span::{Span, largest_magnitude, span_of_differences};
use crate::step::{Problem, Step};

/// The map, with its working memory. Its iterates are ln x, and then a multiple of ln t̃ for each layer with an edge.
pub(crate) struct Lagged<'a> {
    problem: &'a Problem<'a>,
    product: EdgeProduct<'a>,
    layers: Vec<usize>,
    /// That multiple. It gives the few layers a say beside the many nodes in the acceleration's least squares.
    emphasis: f64,
}

impl<'a> Lagged<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        let layout = problem.layout;
        let layers: Vec<_> =
            (0..layout.layer_count()).filter(|&layer| layout.entry_count(layer..layer + 1) > 0).collect();
        let emphasis = (layout.row_count() as f64 / layers.len() as f64).sqrt();
        Self { problem, product: EdgeProduct::new(layout), layers, emphasis }
    }

    /// The end of an iterate that guesses these layers.
    pub(crate) fn guess(&self, ln_layers: &[f64]) -> Vec<f64> {
        self.layers.iter().map(|&layer| self.emphasis * ln_layers[layer]).collect()
    }

    /// Writes the next iterate to `image`. Nothing if a product could leave the range of a double.
    pub(crate) fn apply(&mut self, iterate: &[f64], image: &mut [f64]) -> Option<Step> {
        let (layout, alpha) = (self.problem.layout, self.problem.exponents.alpha);
        let (ln_x, guess) = iterate.split_at(layout.row_count());
        let (ln_h, next_guess) = image.split_at_mut(layout.row_count());
        let block_of_x = |block: usize| &ln_x[layout.blocks()[block].clone()];

        let largest = Span::over(guess.iter().copied()).high;
        let ln_guess: Vec<f64> = guess.iter().map(|value| (value - largest) / self.emphasis).collect();
        let depth = largest_magnitude(&ln_guess);
        let exponentiate = |block, x: &mut [f64]| {
            elementary::exp(block_of_x(block), x);
            largest_magnitude(block_of_x(block))
        };
        let extent = largest_magnitude(&self.product.load(exponentiate));
        if !(self.problem.is_in_range(extent, extent) && self.problem.is_in_range(extent, depth)) {
            return None;
        }

        let mut t = vec![0.0; layout.layer_count()];
        self.layers.iter().zip(&ln_guess).for_each(|(&layer, &ln_t)| t[layer] = libm::exp(ln_t));
        let ln_dots: Vec<f64> = self.product.multiply(&t).into_iter().map(libm::log).collect();
        let finish = |(block, ln_h): (usize, &mut [f64])| {
            self.product.read_block(block, ln_h);
            elementary::scaled_ln(ln_h, 1.0 / alpha);
            span_of_differences(ln_h, block_of_x(block))
        };
        let spans: Vec<Span> = layout.split_blocks(ln_h).into_par_iter().enumerate().map(finish).collect();

        let mut step = self.problem.step(extent, &ln_dots, &spans, Sums::ByEdges { lagged_layers: depth });
        let misses = self.layers.iter().zip(&ln_guess).map(|(&layer, ln_t)| step.ln_layers[layer] - ln_t);
        step.lag = Span::over(misses).width() / alpha;
        step.residual += step.lag;
        next_guess.copy_from_slice(&self.guess(&step.ln_layers));
        step.drifts.push(span_of_differences(next_guess, guess).total / guess.len() as f64);
        Some(step)
    }
}
