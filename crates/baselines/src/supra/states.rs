//! Which node and layer each entry of a vector stands for.

use std::collections::HashMap;

use plexrank_tensor::layout::Layout;

use super::Totals;

/// One entry of a vector of states.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) node: usize,
    /// None for the entry that stands for all layers in which the node has no edge.
    pub(super) layer: Option<usize>,
}

pub(super) enum States<'a> {
    /// The slots, then the rows, then these nodes.
    Packed(&'a Layout, Vec<u32>),
    /// Each entry's node and layer, which may be [`IDLE`].
    Listed(Vec<(u32, u32)>),
}

pub(super) const IDLE: u32 = u32::MAX;

impl States<'_> {
    /// In the order of the entries. A node's idle entry comes after its others.
    pub(super) fn for_each(&self, mut visit: impl FnMut(usize, State)) {
        match self {
            Self::Packed(layout, isolated) => {
                for layer in 0..layout.layer_count() {
                    layout
                        .slots(layer)
                        .for_each(|slot| visit(slot.index, State { node: layout.node(slot.row), layer: Some(layer) }));
                }
                let idle = (0..layout.row_count())
                    .map(|row| layout.node(row))
                    .chain(isolated.iter().map(|&node| node as usize));
                idle.zip(layout.slot_count()..).for_each(|(node, entry)| visit(entry, State { node, layer: None }));
            }
            Self::Listed(list) => {
                for (entry, &(node, layer)) in list.iter().enumerate() {
                    visit(entry, State { node: node as usize, layer: (layer != IDLE).then_some(layer as usize) });
                }
            }
        }
    }

    /// Σ_l ω_l of each node's states. An entry for m states holds √m times their value, and `roots` has that √m.
    pub(super) fn totals(
        &self,
        vector: &[f64],
        roots: &[f64],
        nodes: usize,
        omega: &[f64],
        watched: &[usize],
    ) -> Totals {
        let all_weight: f64 = omega.iter().sum();
        // Each node's score, and the weight of the layers in which it has an entry of its own.
        let mut sums = vec![[0.0; 2]; nodes];
        self.for_each(|entry, State { node, layer }| {
            let [score, own_weight] = &mut sums[node];
            let weight = layer.map_or(all_weight - *own_weight, |layer| omega[layer]);
            *own_weight += weight;
            if roots[entry] > 0.0 {
                *score += weight * vector[entry] / roots[entry];
            }
        });
        let watched = self.of_nodes(watched, omega.len(), |entry| vector[entry] / roots[entry]);
        Totals { scores: sums.into_iter().map(|[score, _]| score).collect(), watched }
    }

    /// For each of some nodes, the value of its entry for each layer.
    pub(super) fn of_nodes<T: Copy + Default>(
        &self,
        nodes: &[usize],
        layers: usize,
        value: impl Fn(usize) -> T,
    ) -> Vec<Vec<T>> {
        let mut found: HashMap<usize, Vec<Option<T>>> = nodes.iter().map(|&node| (node, vec![None; layers])).collect();
        // A quick test first, since nearly every entry is of another node.
        let mut is_wanted = vec![false; nodes.iter().max().map_or(0, |last| last + 1)];
        nodes.iter().for_each(|&node| is_wanted[node] = true);
        if !nodes.is_empty() {
            self.for_each(|entry, State { node, layer }| {
                match (is_wanted.get(node).filter(|&&wanted| wanted).and_then(|_| found.get_mut(&node)), layer) {
                    (Some(states), Some(layer)) => states[layer] = Some(value(entry)),
                    (Some(states), None) => {
                        states.iter_mut().for_each(|state| *state = state.or_else(|| Some(value(entry))))
                    }
                    (None, _) => {}
                }
            });
        }
        nodes.iter().map(|node| found[node].iter().map(|state| state.unwrap_or_default()).collect()).collect()
    }
}
