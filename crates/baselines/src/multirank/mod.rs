//! MultiRank, of Rahmede, Iacovacci, Arenas and Bianconi (J. Complex Networks 6, 2018).
//!
//! x is the PageRank of G = Σ_l z_l A_l, with jumps and dangling mass spread evenly over the nodes that have an edge.
//! With W_l a layer's total weight and b_li = Σ_j A_jil / W_l, z_l ∝ W_l^a (Σ_i b_li x_i^(sγ))^s. The iteration
//! alternates one step of each from uniform vectors. No theorem says that it converges, or that its limit is unique.

mod momentum;
mod walk;

use plexrank_tensor::Multiplex;
use plexrank_tensor::layout::EdgeProduct;
use plexrank_tensor::observer::{Progress, report};
use rayon::prelude::*;

use crate::Error;
use crate::options::positive;
use momentum::Momentum;
use walk::Walk;

/// After this many iterations without a smaller change, the iteration has cycled or stalled.
const PATIENCE: usize = 200;

/// MultiRank's settings. Start from [`MultiRankOptions::default`], where s, a and γ are 1.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MultiRankOptions {
    /// 1 favours layers that hold central nodes; −1 favours layers that hold few others.
    pub s: f64,
    /// 1 favours layers of a large total weight; 0 does not.
    pub a: f64,
    /// γ > 0. Under 1 it raises the say of nodes of low centrality.
    pub gamma: f64,
    /// The iteration stops when no score changes by more than this, relatively; 1e-11 by default. It bounds no error.
    pub tolerance: f64,
    /// 10,000 by default.
    pub max_iterations: usize,
}

impl Default for MultiRankOptions {
    fn default() -> Self {
        Self { s: 1.0, a: 1.0, gamma: 1.0, tolerance: 1e-11, max_iterations: 10_000 }
    }
}

impl MultiRankOptions {
    /// Refuses settings outside the definition.
    pub fn validate(&self) -> Result<(), Error> {
        if self.s.abs() != 1.0 || (self.a != 0.0 && self.a != 1.0) {
            return Err(Error::Setting(format!(
                "s must be 1 or -1 and a must be 0 or 1, not {} and {}",
                self.s, self.a
            )));
        }
        positive("gamma", self.gamma)?;
        positive("the tolerance", self.tolerance)?;
        positive("the limit on iterations", self.max_iterations as f64)
    }
}

/// Why MultiRank stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MultiRankStop {
    /// The change fell under the tolerance.
    Converged,
    /// The change stopped falling: the iteration cycles or has stalled.
    Stalled,
    /// The iterations ran out.
    IterationLimit,
}

/// MultiRank's last iterate.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MultiRank {
    /// x, which sums to 1.
    pub nodes: Vec<f64>,
    /// z, which sums to 1.
    pub layers: Vec<f64>,
    /// The iterations made.
    pub iterations: usize,
    /// The largest relative change in the last of them.
    pub change: f64,
    /// Why there were no more.
    pub stop: MultiRankStop,
}

/// Ranks nodes and layers, directed or not.
pub fn multirank(multiplex: &Multiplex, options: &MultiRankOptions) -> Result<MultiRank, Error> {
    options.validate()?;
    if multiplex.edge_count() == 0 {
        return Err(Error::NoEdges);
    }
    let mut walk = Walk::new(multiplex.layout(), multiplex.node_count());
    let totals = walk.layer_dots(&vec![1.0; walk.x.len()]);
    let mut z = unit_sum(totals.iter().map(|&total| f64::from(total > 0.0)).collect());
    // A small network keeps to the authors' steps.
    let mut momentum = (EdgeProduct::suits(multiplex.layout()) && !multiplex.is_directed()).then(Momentum::default);
    let (mut iterations, mut best, mut best_at) = (0, f64::INFINITY, 0);
    loop {
        iterations += 1;
        let node_change = walk.step(&z);
        if let Some(momentum) = momentum.as_mut().filter(|_| node_change > options.tolerance) {
            momentum.push(&mut walk.x, node_change);
        }
        let next = layer_step(&walk, &totals, options).ok_or(Error::OutOfRange)?;
        let change = z.iter().zip(&next).map(|(&old, &new)| relative_change(old, new)).fold(node_change, f64::max);
        report(Progress::Iteration(iterations, Some(change)));
        z = next;
        // A cycle returns to its best change but for rounding, which is no progress.
        if change < best * (1.0 - 1e-6) {
            best = change;
            best_at = iterations;
        }
        let stop = if change <= options.tolerance {
            MultiRankStop::Converged
        } else if iterations - best_at >= PATIENCE {
            MultiRankStop::Stalled
        } else if iterations >= options.max_iterations {
            MultiRankStop::IterationLimit
        } else {
            continue;
        };
        return Ok(MultiRank { nodes: walk.nodes(multiplex.node_count()), layers: z, iterations, change, stop });
    }
}

fn relative_change(old: f64, new: f64) -> f64 {
    (new - old).abs() / new.max(f64::MIN_POSITIVE)
}

fn unit_sum(values: Vec<f64>) -> Vec<f64> {
    let total: f64 = values.iter().sum();
    values.into_iter().map(|value| value / total).collect()
}

/// z from x; nothing if a power leaves the range of a double.
fn layer_step(walk: &Walk, totals: &[f64], options: &MultiRankOptions) -> Option<Vec<f64>> {
    let power = options.s * options.gamma;
    let dots = if power == 1.0 {
        walk.layer_dots(&walk.x)
    } else {
        let scaled = |&x: &f64| libm::pow(x * walk.active_nodes, power);
        walk.layer_dots(&walk.x.par_iter().with_min_len(1 << 12).map(scaled).collect::<Vec<_>>())
    };
    let layer = |(&dot, &total): (&f64, &f64)| {
        if total > 0.0 { libm::pow(total, options.a) * libm::pow(dot / total, options.s) } else { 0.0 }
    };
    let z = unit_sum(dots.iter().zip(totals).map(layer).collect());
    z.iter().all(|value| value.is_finite()).then_some(z)
}
