//! Edge lists to a [`Layout`].

use std::sync::OnceLock;

use rayon::prelude::*;

use super::rows::{Rows, count_degrees};
use super::slots::Slots;
use super::{Edges, Layout};
use crate::LayerEdges;

/// Up to this many entries the slots are built at once, which costs less than starting threads for them later.
const FEW_ENTRIES: usize = 1 << 18;

/// Makes each pair two *ends*, which will be stored once in each other's row. In a directed multiplex the target end of
/// node i is `shift + i`, and an undirected edge becomes two arcs.
fn into_ends(layer: &mut LayerEdges, shift: u32) {
    for edge in 0..if layer.directed { 0 } else { layer.pairs.len() } {
        let ((a, b), weight) = (layer.pairs[edge], layer.weight(edge));
        if a != b {
            layer.pairs.push((b, a));
            layer.weights.iter_mut().for_each(|weights| weights.push(weight));
        }
    }
    layer.pairs.iter_mut().for_each(|pair| pair.1 += shift);
}

impl Layout {
    pub(crate) fn build(nodes: usize, mut layers: Vec<LayerEdges>, (lightest, heaviest): (f64, f64)) -> Self {
        let directed = layers.iter().any(|layer| layer.directed);
        if directed {
            layers.par_iter_mut().for_each(|layer| into_ends(layer, nodes as u32));
        }
        let side_count = 1 + usize::from(directed);
        let (degrees, entries) = count_degrees(side_count * nodes, &layers);
        let mut layer_entries = vec![0];
        entries.iter().for_each(|count| layer_entries.push(layer_entries[layer_entries.len() - 1] + count));
        let entry_count = layer_entries[layers.len()];
        let rows = Rows::new(&degrees, side_count, entry_count);
        drop(degrees);

        let is_weighted = lightest != heaviest;
        let weight_scale = if is_weighted { libm::scalbn(1.0, libm::ilogb(heaviest)) } else { heaviest };
        let mut layout = Self {
            node_count: nodes,
            edges: Edges::new(layers, &rows, side_count * nodes, is_weighted.then_some(weight_scale)),
            row_nodes: rows.ends.into_iter().map(|end| end % nodes as u32).collect(),
            sides: rows.sides,
            blocks: rows.blocks,
            segments: rows.segments,
            layer_entries,
            weight_scale,
            slots: OnceLock::new(),
            columns: OnceLock::new(),
            weights: OnceLock::new(),
        };
        if entry_count <= FEW_ENTRIES {
            layout.slots = Slots::new(&layout).into();
            layout.columns = layout.list_columns().into();
            layout.weights = layout.list_weights().into();
        }
        layout
    }
}
