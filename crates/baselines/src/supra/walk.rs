//! The random walk with restart of Valdeolivas et al.: p = (1 − r) Pᵀ p + r p₀.
//!
//! P is S with the layers (1 − δ) A_l and the coupling δ/(L − 1), without loops, and with each row scaled to sum 1.
//! Scores fall by a factor at each step from the seeds, so only plain steps are taken, which harm no small entry.

use plexrank_tensor::{Multiplex, Neighbours};
use rayon::prelude::*;

use super::linear::{Proven, SMALLEST, System};
use super::matrix::{self, Matrix};
use super::states::State;
use super::{Pattern, Totals};
use crate::options::{fraction, positive};
use crate::{Error, Options};

/// How a node's states become its score.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Combine {
    /// Their geometric mean.
    #[default]
    GeometricMean,
    /// Their sum.
    Sum,
}

/// The walk's own settings. Start from [`Walk::default`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Walk {
    /// The nodes at which it restarts, each with a weight. [`Options::layer_weights`] shares that among the layers.
    pub seeds: Vec<(usize, f64)>,
    /// r, 0.7 by default.
    pub restart: f64,
    /// δ, 0.5 by default.
    pub delta: f64,
    /// By default, the geometric mean.
    pub combine: Combine,
}

impl Default for Walk {
    fn default() -> Self {
        Self { seeds: Vec::new(), restart: 0.7, delta: 0.5, combine: Combine::default() }
    }
}

impl Walk {
    /// Checks all that can be checked without the network.
    pub fn validate(&self) -> Result<(), Error> {
        fraction("the restart", self.restart)?;
        if !(0.0..1.0).contains(&self.delta) {
            return Err(Error::Setting(format!("delta must be at least 0 and under 1, not {}", self.delta)));
        }
        self.seeds.iter().try_for_each(|seed| positive("a seed's weight", seed.1))
    }
}

fn shares(weights: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let largest = weights.clone().fold(0.0, f64::max);
    weights.map(|weight| weight / largest).collect()
}

fn has_loops(multiplex: &Multiplex) -> bool {
    (0..multiplex.layer_count())
        .into_par_iter()
        .any(|layer| multiplex.layer_entries(layer).any(|arc| arc.source == arc.target))
}

/// The walk's scores, proven to [`Options::tolerance`]. A walker with no way on starts again.
pub fn rwr(multiplex: &Multiplex, walk: &Walk, options: &Options) -> Result<Proven, Error> {
    let (by_layer, nodes) = (shares(options.omega(multiplex)?.into_iter()), multiplex.node_count());
    walk.validate()?;
    if walk.seeds.is_empty() || walk.seeds.iter().any(|seed| seed.0 >= nodes) {
        return Err(Error::Setting("the walk needs seeds, which are nodes of the network".into()));
    }
    if has_loops(multiplex) {
        let plain =
            multiplex.filtered(|edge| edge.source != edge.target).map_err(|error| Error::Setting(error.to_string()))?;
        return rwr(&plain, walk, options);
    }
    let mut by_node = vec![0.0; nodes];
    walk.seeds
        .iter()
        .zip(shares(walk.seeds.iter().map(|seed| seed.1)))
        .for_each(|(seed, share)| by_node[seed.0] += share);

    let coupling = walk.delta / (by_layer.len() - 1).max(1) as f64;
    let (mut matrix, diagonal) = matrix::for_walk(multiplex, Pattern::Categorical, 1.0 - walk.delta, coupling)?;
    let (roots, most_entries) = (matrix.operator().ones(), matrix.most_entries);
    let seeds: Vec<usize> = (0..nodes).filter(|&node| by_node[node] > 0.0).collect();
    let seed_entries = matrix.states.of_nodes(&seeds, by_layer.len(), |entry| entry);
    // An entry for m idle states gets √m times their mean.
    let mut restarts = vec![0.0; roots.len()];
    for (&seed, entries) in seeds.iter().zip(&seed_entries) {
        entries
            .iter()
            .zip(&by_layer)
            .for_each(|(&entry, share)| restarts[entry] += by_node[seed] * share / roots[entry]);
    }
    let mut system = System {
        matrix: matrix.operator(),
        diagonal: &diagonal,
        factor: 1.0 - walk.restart,
        most_entries,
        allows_krylov: false,
        products: 1,
        max_products: options.max_iterations,
    };
    let solution = system.solve(&restarts, 1.0 - walk.restart, Proven::for_states(options.tolerance));
    let (products, layers, states) = (system.products, by_layer.len(), &solution.states);

    let mut scores = combined(&matrix, states, &roots, (nodes, layers), walk.combine);
    let mut watched = matrix.states.of_nodes(&options.watched, layers, |entry| states[entry] / roots[entry]);
    let scaled_coupling = if layers > 1 { coupling / matrix.scale } else { 0.0 };
    for (&seed, entries) in seeds.iter().zip(&seed_entries) {
        // A seed's idle states share an entry, but differ where the layers' weights do. Each one's own equation gives it.
        let y = |entry: usize| states[entry] / roots[entry] / diagonal[entry];
        let inflow = (1.0 - walk.restart) * scaled_coupling * entries.iter().map(|&entry| y(entry)).sum::<f64>();
        let state = |(&entry, share): (&usize, &f64)| match roots[entry] > 1.0 {
            true => (by_node[seed] * share + inflow) / (1.0 + (1.0 - walk.restart) * scaled_coupling / diagonal[entry]),
            false => states[entry],
        };
        let own: Vec<f64> = entries.iter().zip(&by_layer).map(state).collect();
        scores[seed] = walk.combine.finish(own.iter().map(|&state| walk.combine.term(state)).sum(), layers);
        options
            .watched
            .iter()
            .zip(&mut watched)
            .filter(|(node, _)| **node == seed)
            .for_each(|(_, states)| states.clone_from(&own));
    }
    let unresolved = tie_the_smallest(multiplex, walk, states, &mut scores);
    // The mean rounds logarithms of up to 600 in size, once for each of a node's entries and a few times more. Those of
    // a seed are small, but there is one for each layer.
    let roundings = (most_entries + 6) as f64 * 600.0 + 30.0 * layers as f64;
    Ok(Proven {
        unresolved,
        ..Proven::new(Totals { scores, watched }, solution.relative_error, roundings, options.tolerance, products)
    })
}

impl Combine {
    /// A state that has no proven digit counts as 0.
    fn term(self, state: f64) -> f64 {
        match self {
            Self::Sum => state,
            Self::GeometricMean if state < SMALLEST => f64::NEG_INFINITY,
            Self::GeometricMean => libm::log(state),
        }
    }

    fn finish(self, terms: f64, layers: usize) -> f64 {
        if self == Self::Sum { terms } else { libm::exp(terms / layers as f64) }
    }
}

fn combined(
    matrix: &Matrix,
    states: &[f64],
    roots: &[f64],
    (nodes, layers): (usize, usize),
    combine: Combine,
) -> Vec<f64> {
    let of_entry = |(&state, &root): (&f64, &f64)| {
        if root > 0.0 { (root * root).round() * combine.term(state / root) } else { 0.0 }
    };
    let terms: Vec<f64> = states.par_iter().zip(roots).with_min_len(1 << 14).map(of_entry).collect();
    let mut sums = vec![0.0; nodes];
    matrix.states.for_each(|entry, State { node, .. }| sums[node] += terms[entry]);
    sums.into_iter().map(|terms| combine.finish(terms, layers)).collect()
}

/// Sets to 0 the scores that have no proven digit, and counts those of them that the walk can reach.
fn tie_the_smallest(multiplex: &Multiplex, walk: &Walk, states: &[f64], scores: &mut [f64]) -> usize {
    const RESOLVED: f64 = 1e20 * SMALLEST;
    let (lightest, heaviest) = multiplex.weight_range();
    // One step takes a state no further down than this, so without a state near the floor nothing has underflowed.
    let least_step = 1e-30 * (lightest.min(1.0) / heaviest.max(1.0)) * if walk.delta > 0.0 { walk.delta } else { 1.0 };
    if states.par_iter().all(|&state| state == 0.0 || state * least_step > RESOLVED) {
        return 0;
    }
    scores.iter_mut().filter(|score| **score < RESOLVED).for_each(|score| *score = 0.0);
    let reached = Neighbours::new(scores.len(), || multiplex.arcs()).reached_from(walk.seeds.iter().map(|seed| seed.0));
    scores.iter().zip(reached).filter(|&(&score, reached)| reached && score == 0.0).count()
}
