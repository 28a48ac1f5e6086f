//! The supra-adjacency matrix of undirected layers that are all coupled: (Sv)_il = (A_l v_l)_i + c (Σ_k v_ik − v_il).
//!
//! The m copies of a node that have no edge all hold one value, so they share one entry of the state, scaled by √m to
//! keep the operator symmetric. The state is the slots followed by one such entry for each row.

use plexrank_tensor::layout::{Layout, SlotColumns};
use rayon::prelude::*;

use crate::aggregate::row_components;
use crate::perron::{Operator, vector};

/// The components of a state that is the slots followed by one entry for each row.
pub(crate) fn state_components(layout: &Layout) -> Vec<u32> {
    let layers = 0..layout.layer_count();
    let by_row = row_components(layout, layers.clone());
    let mut labels = Vec::with_capacity(layout.slot_count() + by_row.len());
    layers.flat_map(|layer| layout.slots(layer)).for_each(|slot| labels.push(by_row[slot.row]));
    labels.extend(by_row);
    labels
}

pub(crate) struct Packed<'a> {
    layout: &'a Layout,
    columns: SlotColumns<'a>,
    edge: f64,
    coupling: f64,
    /// √m for each row.
    pub(crate) idle_roots: Vec<f64>,
    /// Σ_k v_ik for each row.
    pub(crate) totals: Vec<f64>,
}

impl<'a> Packed<'a> {
    /// `edge` multiplies the stored weights. `isolated` is the number of nodes without a row that get an entry too.
    pub(crate) fn new(layout: &'a Layout, edge: f64, coupling: f64, isolated: usize) -> Self {
        let idle_root = |slots: u32| ((layout.layer_count() - slots as usize) as f64).sqrt();
        let slot_counts = layout.row_slot_counts().into_iter().chain(std::iter::repeat_n(0, isolated));
        let (columns, totals) = (SlotColumns::new(layout), vec![0.0; layout.row_count()]);
        Self { layout, columns, edge, coupling, idle_roots: slot_counts.map(idle_root).collect(), totals }
    }
}

impl Operator for Packed<'_> {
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

        let ((idle, isolated), (idle_out, isolated_out)) =
            (idle.split_at(layout.row_count()), idle_out.split_at_mut(layout.row_count()));
        vector::blend(isolated_out, keep, coupling * (ones.len() - 1) as f64, isolated);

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
        idle_dots.iter().sum::<f64>() + slot_dot + vector::dot(isolated, isolated_out)
    }
}
