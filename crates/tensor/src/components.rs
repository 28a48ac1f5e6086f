//! Connected components. Directions are ignored.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::Multiplex;

/// How a layer, or the union of all layers, hangs together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Connectivity {
    /// Nodes with an edge.
    pub active_nodes: usize,
    /// Nodes without one.
    pub isolated_nodes: usize,
    /// Components among the active nodes.
    pub components: usize,
    /// Edges from a node to itself.
    pub loops: usize,
}

impl Connectivity {
    /// Whether every node reaches every other, which makes the adjacency matrix irreducible.
    pub fn is_connected(&self) -> bool {
        self.components == 1 && self.isolated_nodes == 0
    }

    fn of(nodes: usize, pairs: impl Iterator<Item = (usize, usize)>, local: &mut [u32]) -> Self {
        // Nodes are numbered as they appear, so that a small layer costs only its edges.
        let (mut sets, mut seen) = (UnionFind::<u32>::new_empty(), Vec::new());
        let (mut merges, mut loops) = (0, 0);
        for (source, target) in pairs {
            let [a, b] = [source, target].map(|node| {
                if local[node] == u32::MAX {
                    local[node] = sets.new_set();
                    seen.push(node as u32);
                }
                local[node]
            });
            merges += usize::from(sets.union(a, b));
            loops += usize::from(a == b);
        }
        seen.iter().for_each(|&node| local[node as usize] = u32::MAX);
        Self { active_nodes: seen.len(), isolated_nodes: nodes - seen.len(), components: seen.len() - merges, loops }
    }
}

impl Multiplex {
    /// The connectivity of the aggregate network.
    pub fn connectivity(&self) -> Connectivity {
        let pairs = self.edges().map(|edge| (edge.source, edge.target));
        Connectivity::of(self.node_count(), pairs, &mut vec![u32::MAX; self.node_count()])
    }

    /// The connectivity of each layer.
    pub fn layer_connectivity(&self) -> Vec<Connectivity> {
        let of_layer = |local: &mut Vec<u32>, layer| {
            Connectivity::of(self.node_count(), self.layer_edges(layer).map(|edge| (edge.source, edge.target)), local)
        };
        (0..self.layer_count()).into_par_iter().map_init(|| vec![u32::MAX; self.node_count()], of_layer).collect()
    }
}
