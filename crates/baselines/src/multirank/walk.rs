//! The PageRank half of MultiRank.

use std::ops::Range;

use plexrank_tensor::layout::{Aggregate, Layout, Strengths};
use plexrank_tensor::sum_by;
use rayon::prelude::*;

use super::relative_change;

const DAMPING: f64 = 0.85;

/// The random walk. In an undirected multiplex the source rows and the target rows are the same.
pub(super) struct Walk<'a> {
    layout: &'a Layout,
    strengths: Strengths<'a>,
    aggregate: Aggregate<'a>,
    source_blocks: Range<usize>,
    target_blocks: Range<usize>,
    /// For each source row, the target row of its node, if an edge leads there.
    target_rows: Vec<Option<u32>>,
    pub(super) active_nodes: f64,
    /// PageRank by target row.
    pub(super) x: Vec<f64>,
    /// The PageRank of every node that only jumps reach.
    jump: f64,
    /// By source row, PageRank over out-strength.
    flow: Vec<f64>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(layout: &'a Layout, nodes: usize) -> Self {
        let (sources, targets) = (layout.sides()[0].clone(), layout.sides()[layout.sides().len() - 1].clone());
        let mut by_node = vec![None; nodes];
        targets.clone().for_each(|row| by_node[layout.node(row)] = Some(row as u32));
        let target_rows: Vec<_> = sources.clone().map(|row| by_node[layout.node(row)]).collect();
        let active_nodes = (targets.len() + target_rows.iter().filter(|row| row.is_none()).count()) as f64;
        let block_at = |row| layout.blocks().partition_point(|block| block.start < row);
        Self {
            layout,
            strengths: Strengths::new(layout),
            aggregate: Aggregate::new(layout),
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
    pub(super) fn step(&mut self, z: &[f64]) -> f64 {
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

        let receive = |_, received: &[f64], x: &mut [f64]| {
            let next: Vec<f64> = received.iter().map(|received| jump + DAMPING * received).collect();
            // Values that are not negative order as their bits do, and an integer maximum vectorises.
            let changes = x.iter().zip(&next).map(|(&old, &new)| ((new - old).abs() / new).to_bits());
            let change = f64::from_bits(changes.max().unwrap_or(0));
            x.copy_from_slice(&next);
            change
        };
        let changes = self.aggregate.product(z, &self.flow, self.target_blocks.start, &mut self.x, receive);
        let change = changes.into_iter().fold(0.0, f64::max);
        change.max(relative_change(std::mem::replace(&mut self.jump, jump), jump))
    }

    /// For each layer, Σ_i in-strength_li · values_i.
    pub(super) fn layer_dots(&self, values: &[f64]) -> Vec<f64> {
        let layout = self.layout;
        let block_dots = |block: usize| self.strengths.block_dots(block, &values[layout.blocks()[block].clone()]);
        let parts: Vec<Vec<(usize, f64)>> = self.target_blocks.clone().into_par_iter().map(block_dots).collect();
        let mut dots = vec![0.0; layout.layer_count()];
        parts.into_iter().flatten().for_each(|(layer, dot)| dots[layer] += dot);
        dots
    }

    pub(super) fn nodes(&self, count: usize) -> Vec<f64> {
        let mut nodes = self.layout.to_nodes(self.layout.sides().len() - 1, &self.x);
        for (row, _) in self.target_rows.iter().enumerate().filter(|(_, target)| target.is_none()) {
            nodes[self.layout.node(row)] = self.jump;
        }
        let total = sum_by(count, |node| nodes[node]);
        nodes.into_iter().map(|score| score / total).collect()
    }
}
