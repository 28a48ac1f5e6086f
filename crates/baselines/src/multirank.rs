//! MultiRank, of Rahmede, Iacovacci, Arenas and Bianconi (J. Complex Networks 6, 2018).
//!
//! x is the PageRank of G = Σ_l z_l A_l, with jumps and dangling mass spread evenly over the nodes that have an edge.
//! With W_l a layer's total weight and b_li = Σ_j A_jil / W_l, z_l ∝ W_l^a (Σ_i b_li x_i^(sγ))^s. The iteration
//! alternates one step of each from uniform vectors. No theorem says that it converges, or that its limit is unique.

use std::ops::Range;

use plexrank_tensor::layout::{Layout, Strengths};
use plexrank_tensor::observer::{Progress, report};
use plexrank_tensor::{Multiplex, sum_by};
use rayon::prelude::*;

use crate::Error;
use crate::options::positive;

const DAMPING: f64 = 0.85;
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
    let (mut iterations, mut best, mut best_at) = (0, f64::INFINITY, 0);
    loop {
        iterations += 1;
        let node_change = walk.step(&z);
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

/// The random walk. In an undirected multiplex the source rows and the target rows are the same.
struct Walk<'a> {
    layout: &'a Layout,
    strengths: Strengths<'a>,
    source_blocks: Range<usize>,
    target_blocks: Range<usize>,
    /// For each source row, the target row of its node, if an edge leads there.
    target_rows: Vec<Option<u32>>,
    active_nodes: f64,
    /// PageRank by target row.
    x: Vec<f64>,
    /// The PageRank of every node that only jumps reach.
    jump: f64,
    /// By source row, PageRank over out-strength.
    flow: Vec<f64>,
}

impl<'a> Walk<'a> {
    fn new(layout: &'a Layout, nodes: usize) -> Self {
        let (sources, targets) = (layout.sides()[0].clone(), layout.sides()[layout.sides().len() - 1].clone());
        let mut by_node = vec![None; nodes];
        targets.clone().for_each(|row| by_node[layout.node(row)] = Some(row as u32));
        let target_rows: Vec<_> = sources.clone().map(|row| by_node[layout.node(row)]).collect();
        let active_nodes = (targets.len() + target_rows.iter().filter(|row| row.is_none()).count()) as f64;
        let block_at = |row| layout.blocks().partition_point(|block| block.start < row);
        Self {
            layout,
            strengths: Strengths::new(layout),
            source_blocks: 0..block_at(sources.end),
            target_blocks: block_at(targets.start)..layout.blocks().len(),
            target_rows,
            active_nodes,
            x: vec![1.0 / active_nodes; layout.row_count()],
            jump: 1.0 / active_nodes,
            flow: vec![0.0; layout.row_count()],
        }
    }

    /// One PageRank step on Σ_l z_l A_l. Returns the largest relative change.
    fn step(&mut self, z: &[f64]) -> f64 {
        let layout = self.layout;
        let send = |(block, flow): (usize, &mut [f64])| {
            self.strengths.combine_block(block, z, flow);
            let mut sent = 0.0;
            for (flow, row) in flow.iter_mut().zip(&self.target_rows[layout.blocks()[block].clone()]) {
                let rank = row.map_or(self.jump, |row| self.x[row as usize]);
                (*flow, sent) = if *flow >= f64::MIN_POSITIVE { (rank / *flow, sent + rank) } else { (0.0, sent) };
            }
            sent
        };
        let sources = layout.split_blocks(&mut self.flow).into_par_iter().enumerate().take(self.source_blocks.end);
        let sent: Vec<f64> = sources.map(send).collect();
        let jump = (1.0 - DAMPING * sent.iter().sum::<f64>()) / self.active_nodes;

        let receive = |(block, x): (usize, &mut [f64])| {
            let mut next = vec![jump; x.len()];
            layout.add_block_product(block, |layer| DAMPING * z[layer], &self.flow, &mut next);
            // Values that are not negative order as their bits do, and an integer maximum vectorises.
            let changes = x.iter().zip(&next).map(|(&old, &new)| ((new - old).abs() / new).to_bits());
            let change = f64::from_bits(changes.max().unwrap_or(0));
            x.copy_from_slice(&next);
            change
        };
        let targets = layout.split_blocks(&mut self.x).into_par_iter().enumerate().skip(self.target_blocks.start);
        let change = targets.map(receive).reduce(|| 0.0, f64::max);
        change.max(relative_change(std::mem::replace(&mut self.jump, jump), jump))
    }

    /// For each layer, Σ_i in-strength_li · values_i.
    fn layer_dots(&self, values: &[f64]) -> Vec<f64> {
        let layout = self.layout;
        let block_dots = |block: usize| self.strengths.block_dots(block, &values[layout.blocks()[block].clone()]);
        let parts: Vec<Vec<(usize, f64)>> = self.target_blocks.clone().into_par_iter().map(block_dots).collect();
        let mut dots = vec![0.0; layout.layer_count()];
        parts.into_iter().flatten().for_each(|(layer, dot)| dots[layer] += dot);
        dots
    }

    fn nodes(&self, count: usize) -> Vec<f64> {
        let mut nodes = self.layout.to_nodes(self.layout.sides().len() - 1, &self.x);
        for (row, _) in self.target_rows.iter().enumerate().filter(|(_, target)| target.is_none()) {
            nodes[self.layout.node(row)] = self.jump;
        }
        let total = sum_by(count, |node| nodes[node]);
        nodes.into_iter().map(|score| score / total).collect()
    }
}
