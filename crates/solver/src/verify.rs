//! A plain check of a solution. It reads the tensor entry by entry and shares no arithmetic with the solver.
//!
//! It applies both equations once to the scores, in logarithms, and turns how far they move into a bound:
//! d(x, x*) ≤ d(x, h(x))/(1 − κ), and d(t, t*) ≤ d(t, t(x)) + (2/β) d(x, x*).

use plexrank_tensor::{Edge, Multiplex};
use rayon::prelude::*;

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
    let log_weight = |entry: &Edge| if entry.weight == heaviest { 0.0 } else { (entry.weight / heaviest).ln() };
    let of_layer = |layer| {
        let terms =
            multiplex.layer_entries(layer).map(|entry| (entry.source, log_weight(&entry) + authorities[entry.target]));
        log_sums_of_runs(terms)
    };
    // For each layer l, each source i with ln Σ_j A_ijl y_j.
    let by_layer: Vec<Vec<(usize, f64)>> = (0..layers.len()).into_par_iter().map(of_layer).collect();
    let rows = || by_layer.iter().enumerate().flat_map(|(l, own)| own.iter().map(move |&(i, sum)| (i, l, sum)));

    let dots = log_sums(layers.len(), || rows().map(|(i, l, sum)| (l, hubs[i] + sum)));
    let prior = |layer: usize| options.layer_weights.as_ref().map_or(0.0, |weights| weights[layer].ln());
    let t: Vec<f64> = dots.iter().enumerate().map(|(layer, dot)| prior(layer) + dot / beta).collect();
    let root = |sums: Vec<f64>| sums.into_iter().map(|sum| sum / alpha).collect::<Vec<_>>();
    let x = root(log_sums(hubs.len(), || rows().map(|(i, l, sum)| (i, sum + t[l]))));
    let entries = || (0..layers.len()).flat_map(|layer| multiplex.layer_entries(layer));
    let inflows = || entries().map(|entry| (entry.target, log_weight(&entry) + hubs[entry.source] + t[entry.layer]));
    let is_symmetric = !multiplex.is_directed() && scores.authorities.is_none();
    let y = if is_symmetric { x.clone() } else { root(log_sums(hubs.len(), inflows)) };

    let size = |logs: &[f64]| logs.iter().filter(|log| log.is_finite()).fold(0.0, |size, log| log.abs().max(size));
    let terms = 2.0 * size(&hubs).max(size(&authorities)) - (multiplex.weight_range().0 / heaviest).ln() + 25.0;
    // On the way through both sums, some twelve roundings of half an epsilon each act on numbers of the size `terms`.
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
        && rows().all(|(i, l, sum)| (hubs[i] + sum + layers[l]).is_finite());
    let error_bound = if well_formed { (distance + scale_error).exp_m1() } else { f64::INFINITY };
    Ok(Verification { error_bound, rounding: bound(0.0, 0.0) })
}

/// For each run of terms with one key, ln Σ exp(term). It is −∞ if any term is not finite.
fn log_sums_of_runs(terms: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let (mut sums, mut run, mut last) = (Vec::new(), Vec::new(), 0);
    let mut close = |key: usize, run: &mut Vec<f64>| {
        let (largest, mut sum) = (run.iter().copied().fold(f64::NEG_INFINITY, f64::max), Kahan::default());
        run.iter().for_each(|term| sum.add((term - largest).exp()));
        let is_finite = run.drain(..).all(f64::is_finite);
        sums.push((key, if is_finite { largest + sum.total.ln() } else { f64::NEG_INFINITY }));
    };
    terms.for_each(|(key, term)| {
        if key != last && !run.is_empty() {
            close(last, &mut run);
        }
        last = key;
        run.push(term);
    });
    if !run.is_empty() {
        close(last, &mut run);
    }
    sums
}

#[derive(Clone, Copy, Default)]
struct Kahan {
    total: f64,
    excess: f64,
}

impl Kahan {
    fn add(&mut self, value: f64) {
        let value = value - self.excess;
        let total = self.total + value;
        self.excess = (total - self.total) - value;
        self.total = total;
    }
}

/// For each key, ln Σ exp(term) over its finite terms.
fn log_sums<I: Iterator<Item = (usize, f64)>>(keys: usize, terms: impl Fn() -> I) -> Vec<f64> {
    let mut largest = vec![f64::NEG_INFINITY; keys];
    terms().for_each(|(key, term)| largest[key] = largest[key].max(term));
    let mut sums = vec![Kahan::default(); keys];
    terms().filter(|(_, term)| term.is_finite()).for_each(|(key, term)| sums[key].add((term - largest[key]).exp()));
    sums.iter().zip(largest).map(|(sum, largest)| largest + sum.total.ln()).collect()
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
