//! A slow, plain check of a solution. It reads the tensor entry by entry and shares no arithmetic with the solver.
//!
//! It applies both equations once to the scores, in logarithms, and turns how far they move into a bound:
//! d(x, x*) ≤ d(x, h(x))/(1 − κ), and d(t, t*) ≤ d(t, t(x)) + (2/β) d(x, x*).

use plexrank_tensor::Multiplex;

use crate::{Error, Exponents, Options, Scores};

/// What the scores alone prove.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// No score is off by more than this, relatively. It is infinite if a score is zero where it must be positive, or
    /// the reverse.
    pub error_bound: f64,
    /// The part of the bound that allows for the verifier's own rounding.
    pub rounding: f64,
}

/// Recomputes the error bound of `scores` for the exponents and priors in `options`.
pub fn verify(multiplex: &Multiplex, options: &Options, scores: &Scores) -> Result<Verification, Error> {
    options.validate_for(multiplex)?;
    scores.check_lengths(multiplex)?;
    let Exponents { alpha, beta } = options.exponents;
    if !options.exponents.is_unique() {
        return Err(Error::NotUnique { alpha, beta });
    }
    let logs = |values: &[f64]| values.iter().map(|value| value.ln()).collect::<Vec<_>>();
    let (hubs, layers) = (logs(&scores.nodes), logs(&scores.layers));
    let authorities = logs(scores.authorities.as_ref().unwrap_or(&scores.nodes));
    let heaviest = multiplex.weight_range().1;
    let entries = || {
        let all = (0..layers.len()).flat_map(|layer| multiplex.layer_entries(layer));
        all.map(|entry| (entry.source, entry.target, entry.layer, (entry.weight / heaviest).ln()))
    };

    let dots = log_sums(layers.len(), || entries().map(|(i, j, l, weight)| (l, weight + hubs[i] + authorities[j])));
    let prior = |layer: usize| options.layer_weights.as_ref().map_or(0.0, |weights| weights[layer].ln());
    let t: Vec<f64> = dots.iter().enumerate().map(|(layer, dot)| prior(layer) + dot / beta).collect();
    let root = |sums: Vec<f64>| sums.into_iter().map(|sum| sum / alpha).collect::<Vec<_>>();
    let x = root(log_sums(hubs.len(), || entries().map(|(i, j, l, weight)| (i, weight + authorities[j] + t[l]))));
    let y = root(log_sums(hubs.len(), || entries().map(|(i, j, l, weight)| (j, weight + hubs[i] + t[l]))));

    let size = |logs: &[f64]| logs.iter().filter(|log| log.is_finite()).fold(0.0, |size, log| log.abs().max(size));
    let terms = 2.0 * size(&hubs).max(size(&authorities)) - (multiplex.weight_range().0 / heaviest).ln() + 25.0;
    let layer_slack = 8.0 * f64::EPSILON * (terms / beta + size(&t) + size(&layers));
    let node_slack = layer_slack / alpha + 8.0 * f64::EPSILON * (terms + size(&t));
    let bound = |node_residual: f64, layer_residual: f64| {
        let nodes = (node_residual + node_slack) / (1.0 - options.exponents.kappa());
        nodes.max(layer_residual + layer_slack + 2.0 / beta * nodes)
    };
    let scale_error = (scores.sides().chain([&scores.layers]))
        .map(|values| log_sums(1, || values.iter().map(|value| (0, value.ln())))[0].abs())
        .fold(0.0, f64::max);
    let distance = bound(hilbert(&hubs, &x).max(hilbert(&authorities, &y)), hilbert(&layers, &t));
    let well_formed = scores.sides().flatten().chain(&scores.layers).all(|&score| score >= 0.0 && score.is_finite())
        && entries().all(|(i, j, l, _)| (hubs[i] + authorities[j] + layers[l]).is_finite());
    let error_bound = if well_formed { (distance + scale_error).exp_m1() } else { f64::INFINITY };
    Ok(Verification { error_bound, rounding: bound(0.0, 0.0) })
}

/// For each key, ln Σ exp(term) over its terms, by Kahan's summation.
fn log_sums<I: Iterator<Item = (usize, f64)>>(keys: usize, terms: impl Fn() -> I) -> Vec<f64> {
    let mut largest = vec![f64::NEG_INFINITY; keys];
    terms().for_each(|(key, term)| largest[key] = largest[key].max(term));
    let (mut sums, mut excess) = (vec![0.0f64; keys], vec![0.0; keys]);
    for (key, term) in terms().filter(|(_, term)| term.is_finite()) {
        let value = (term - largest[key]).exp() - excess[key];
        let sum = sums[key] + value;
        excess[key] = (sum - sums[key]) - value;
        sums[key] = sum;
    }
    sums.iter().zip(largest).map(|(sum, largest)| largest + sum.ln()).collect()
}

/// Hilbert's distance between two vectors given by their logarithms; infinite if their zeros differ.
fn hilbert(a: &[f64], b: &[f64]) -> f64 {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for (a, b) in a.iter().zip(b) {
        match (a.is_finite(), b.is_finite()) {
            (true, true) => (low, high) = (low.min(a - b), high.max(a - b)),
            (false, false) => {}
            _ => return f64::INFINITY,
        }
    }
    high - low
}
