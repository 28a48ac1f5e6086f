//! Versatility from the supra-adjacency matrix as it stands.

use plexrank_tensor::layout::Layout;

use crate::supra::Packed;
use crate::{Centrality, Options, perron};

pub(super) fn solve(layout: &Layout, omega: &[f64], options: &Options) -> Centrality {
    // A single layer has no coupling, which then must not set the scale.
    let coupling = if omega.len() > 1 { options.coupling } else { 0.0 };
    let scale = layout.weight_scale().max(coupling);
    let mut supra = Packed::new(layout, layout.weight_scale() / scale, coupling / scale, 0);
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
