//! The supra-adjacency matrix as it stands: (Bv)_il = (A_l v_l)_i + c (Σ_k v_ik − v_il).
//!
//! The m copies of a node that have no edge all hold one value, so they share one entry of the state, scaled by √m to
//! keep the operator symmetric. The state is the slots followed by one such entry for each row.

use plexrank_tensor::layout::{Layout, SlotColumns};
use rayon::prelude::*;

use super::state_components;
use crate::perron::{self, Operator, vector};
use crate::{Centrality, Options};

pub(super) fn solve(layout: &Layout, omega: &[f64], options: &Options) -> Centrality {
    // A single layer has no coupling, which then must not set the scale.
    let coupling = if omega.len() > 1 { options.coupling } else { 0.0 };
    let scale = layout.weight_scale().max(coupling);
    let idle_root = |slots: u32| ((omega.len() - slots as usize) as f64).sqrt();
    let mut supra = Supra {
        layout,
        columns: SlotColumns::new(layout),
        edge: layout.weight_scale() / scale,
        coupling: coupling / scale,
        idle_roots: layout.row_slot_counts().into_iter().map(idle_root).collect(),
        totals: vec![0.0; layout.row_count()],
    };
    let perron = perron::solve(&mut supra, options);

    let (slots, idle) = perron.vector.split_at(layout.slot_count());
    let (mut by_row, mut active_weight) = (supra.totals, vec![0.0; idle.len()]);
    layout.combine(omega, slots, &mut by_row);
    layout.combine(omega, &vec![1.0; slots.len()], &mut active_weight);
    let all_weight: f64 = omega.iter().sum();
    for (row, &root) in supra.idle_roots.iter().enumerate().filter(|(_, root)| **root > 0.0) {
        by_row[row] += (all_weight - active_weight[row]) * idle[row] / root;
    }
    Centrality::single(layout.to_nodes(0, &by_row), &perron, all_weight, perron.eigenvalue * scale)
}

struct Supra<'a> {
    layout: &'a Layout,
    columns: SlotColumns<'a>,
    edge: f64,
    coupling: f64,
    /// √m for each row.
    idle_roots: Vec<f64>,
    /// Σ_k v_ik for each row.
    totals: Vec<f64>,
}

impl Operator for Supra<'_> {
    fn ones(&self) -> Vec<f64> {
        std::iter::repeat_n(1.0, self.layout.slot_count()).chain(self.idle_roots.iter().copied()).collect()
    }

    fn cost(&self) -> usize {
        self.layout.entry_count(0..self.layout.layer_count()) + self.layout.slot_count()
    }

    fn components(&self) -> Vec<u32> {
        state_components(self.layout)
    }

    fn shift(&self) -> f64 {
        self.coupling * (self.layout.layer_count() - 1) as f64
    }

    fn apply(&mut self, v: &[f64], factor: f64, keep: f64, out: &mut [f64]) -> f64 {
        let layout = self.layout;
        let (edge, coupling) = (factor * self.edge, factor * self.coupling);
        let ((slots, idle), (slots_out, idle_out)) =
            (v.split_at(layout.slot_count()), out.split_at_mut(layout.slot_count()));
        let ones = vec![1.0; layout.layer_count()];

        let idle_product = |(block, (totals, out)): (usize, (&mut [f64], &mut [f64]))| {
            let rows = layout.blocks()[block].clone();
            layout.combine_block(block, &ones, slots, totals);
            let inputs = idle[rows.clone()].iter().zip(&self.idle_roots[rows.clone()]);
            for ((total, out), (idle, root)) in totals.iter_mut().zip(out.iter_mut()).zip(inputs) {
                *total += root * idle;
                *out = coupling * (root * *total - idle) + keep * *out;
            }
            vector::short_dot(&idle[rows], out)
        };
        let blocks = layout.split_blocks(&mut self.totals).into_par_iter().zip(layout.split_blocks(idle_out));
        let idle_dots: Vec<f64> = blocks.enumerate().map(idle_product).collect();

        let slot_dot = self.columns.product(0..ones.len(), slots, slots_out, |tile, sums, out| {
            let (own, totals) = (&slots[tile.slots.clone()], &self.totals[tile.first_row..]);
            for (((out, sum), own), &offset) in out.iter_mut().zip(sums).zip(own).zip(layout.offsets(tile)) {
                *out = edge * sum + coupling * (totals[usize::from(offset)] - own) + keep * *out;
            }
            vector::short_dot(own, out)
        });
        idle_dots.iter().sum::<f64>() + slot_dot
    }
}
