//! Plain lists of neighbours, for searches.

use crate::Multiplex;
use crate::observer::checkpoint;

/// For each of some items, those to which it has an arc.
#[derive(Debug, Clone)]
pub struct Neighbours {
    starts: Vec<usize>,
    targets: Vec<u32>,
}

impl Neighbours {
    /// From arcs whose sources are under `count`. It goes through them twice.
    pub fn new<I: Iterator<Item = (u32, u32)>>(count: usize, arcs: impl Fn() -> I) -> Self {
        checkpoint();
        let mut starts = vec![0; count + 2];
        arcs().for_each(|(source, _)| starts[source as usize + 2] += 1);
        (2..starts.len()).for_each(|item| starts[item] += starts[item - 1]);
        let mut targets = vec![0; starts[count + 1]];
        checkpoint();
        for (source, target) in arcs() {
            let next = &mut starts[source as usize + 1];
            targets[*next] = target;
            *next += 1;
        }
        starts.pop();
        Self { starts, targets }
    }

    /// The neighbours of one item.
    pub fn of(&self, item: usize) -> &[u32] {
        &self.targets[self.starts[item]..self.starts[item + 1]]
    }

    /// For each item, whether arcs lead to it from one of `sources`, or it is one.
    pub fn reached_from(&self, sources: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut reached = vec![false; self.starts.len() - 1];
        let mut open: Vec<usize> = sources.into_iter().collect();
        open.iter().for_each(|&source| reached[source] = true);
        while let Some(item) = open.pop() {
            let next = self.of(item).iter().map(|&next| next as usize);
            open.extend(next.filter(|&next| !std::mem::replace(&mut reached[next], true)));
        }
        reached
    }
}

impl Multiplex {
    /// The arcs of all layers together, with an undirected edge as two.
    pub fn arcs(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        (0..self.layer_count())
            .flat_map(|layer| self.layer_entries(layer))
            .map(|entry| (entry.source as u32, entry.target as u32))
    }

    /// Whether every node reaches every other along the edges' directions.
    pub fn is_strongly_connected(&self) -> bool {
        let all = |lists: Neighbours| lists.reached_from((0..self.node_count()).take(1)).iter().all(|&reached| reached);
        all(Neighbours::new(self.node_count(), || self.arcs()))
            && all(Neighbours::new(self.node_count(), || self.arcs().map(|(a, b)| (b, a))))
    }

    /// The pairs of different nodes that a layer joins in either direction, each once and with the smaller first.
    pub fn layer_pairs(&self, layer: usize) -> Vec<(u32, u32)> {
        let edges = self.layer_edges(layer).filter(|edge| edge.source != edge.target);
        let mut pairs: Vec<_> =
            edges.map(|edge| (edge.source.min(edge.target) as u32, edge.source.max(edge.target) as u32)).collect();
        if self.is_layer_directed(layer) {
            pairs.sort_unstable();
            pairs.dedup();
        }
        pairs
    }
}
