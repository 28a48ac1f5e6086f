//! What one application of the map h of [`crate::map`] shows, however its sums were taken.

use std::ops::Range;

use plexrank_tensor::Multiplex;
use plexrank_tensor::layout::Layout;

use crate::rounding::{Allowance, ROUNDING, Sizes, Sums};
use crate::span::Span;
use crate::{Exponents, Options};

/// While no product's logarithm can pass this, plain arithmetic neither overflows nor underflows.
const PLAIN_RANGE: f64 = 650.0;

pub(crate) struct Step {
    /// ln t(x), with a largest value of 0.
    pub(crate) ln_layers: Vec<f64>,
    /// The computed bound on d(x, h(x)).
    pub(crate) residual: f64,
    /// The part of that by which the image itself may differ from h(x).
    pub(crate) lag: f64,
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

    /// The relative error of the image and of t(x).
    pub(crate) fn error_bound(&self, exponents: Exponents) -> f64 {
        self.error_bound_at(exponents, self.residual, self.lag)
    }

    /// What rounding alone leaves of that.
    pub(crate) fn least_error_bound(&self, exponents: Exponents) -> f64 {
        self.error_bound_at(exponents, 0.0, 0.0)
    }

    fn error_bound_at(&self, exponents: Exponents, residual: f64, lag: f64) -> f64 {
        let distance = self.distance(exponents, residual);
        let nodes = exponents.kappa() * distance + lag + self.rounding.nodes;
        self.relative_error(nodes.max(2.0 / exponents.beta * distance + self.rounding.layers))
    }
}

/// The equations of one network.
pub(crate) struct Problem<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) exponents: Exponents,
    ln_priors: Vec<f64>,
    /// −ln of the lightest stored weight, or 0.
    weight_depth: f64,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(multiplex: &'a Multiplex, options: &Options) -> Self {
        let layout = multiplex.layout();
        let ln_prior = |layer| options.layer_weights.as_ref().map_or(0.0, |weights| libm::log(weights[layer]));
        Self {
            layout,
            exponents: options.exponents,
            ln_priors: (0..layout.layer_count()).map(ln_prior).collect(),
            weight_depth: (-libm::log(multiplex.weight_range().0 / layout.weight_scale())).max(0.0),
        }
    }

    /// ln t from ln Σ_ij A_ijl x_i x_j.
    pub(crate) fn ln_layers(&self, ln_dots: &[f64]) -> Vec<f64> {
        let ln_t = || ln_dots.iter().zip(&self.ln_priors).map(|(dot, prior)| dot / self.exponents.beta + prior);
        let largest = Span::over(ln_t()).high;
        ln_t().map(|value| value - largest).collect()
    }

    /// Whether a weight times two factors with logarithms up to these sizes can leave logarithms.
    pub(crate) fn is_in_range(&self, first: f64, second: f64) -> bool {
        first + second + self.weight_depth < PLAIN_RANGE
    }

    /// `extent` is the size of ln x, and `spans` has each block's span of ln h(x) − ln x.
    pub(crate) fn step(&self, extent: f64, ln_dots: &[f64], spans: &[Span], sums: Sums) -> Step {
        let side_span = |side: &Range<usize>| {
            let own = self.layout.blocks().iter().zip(spans).filter(|(block, _)| side.contains(&block.start));
            own.fold(Span::EMPTY, |all, (_, &span)| all.join(span))
        };
        let sides: Vec<Span> = self.layout.sides().iter().map(side_span).collect();
        let ln_layers = self.ln_layers(ln_dots);

        let magnitude = |values: &[f64]| Span::over(values.iter().copied()).magnitude();
        let sizes = Sizes {
            nodes: extent,
            image: extent + sides.iter().map(|span| span.magnitude()).fold(0.0, f64::max),
            dots: magnitude(ln_dots),
            layers: magnitude(&ln_layers) + magnitude(&self.ln_priors),
            weights: self.weight_depth,
        };
        Step {
            residual: sides.iter().map(|span| span.width()).fold(0.0, f64::max),
            lag: 0.0,
            drifts: sides.iter().zip(self.layout.sides()).map(|(span, rows)| span.total / rows.len() as f64).collect(),
            rounding: Allowance::new(&sizes, self.exponents, sums),
            ln_layers,
        }
    }
}
