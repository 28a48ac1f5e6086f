//! Each node's mean SIR outbreak, where an edge of any layer transmits once with probability p.
//!
//! An outbreak is all that its first node reaches over the edges that would transmit. So one draw of those edges serves
//! every node.

use petgraph::unionfind::UnionFind;
use plexrank_metrics::{Ranking, kendall};
use plexrank_tensor::observer::checkpoint;
use plexrank_tensor::{Multiplex, Neighbours, Random};
use rayon::prelude::*;

use super::{Estimate, affordable};
use crate::{Error, Result};

/// The trials fall into this many batches. Leaving out each in turn gives the intervals.
pub(crate) const BATCHES: usize = 10;
/// A directed trial may look at this many arcs for each edge and node.
const WORK: usize = 500;

pub(crate) struct Outbreaks {
    pub(crate) p: f64,
    pub(crate) trials: usize,
    /// The mean size, by first node.
    pub(crate) sizes: Vec<f64>,
    ranking: Ranking,
    without_each_batch: Vec<Ranking>,
}

/// 1.5 times the threshold ⟨k⟩/(⟨k²⟩ − ⟨k⟩), or along directions ⟨k⟩/⟨k_in k_out⟩; at most 1.
fn usual_chance(nodes: usize, edges: &[(u32, u32)], directed: bool) -> f64 {
    let mut degrees = vec![[0.0; 2]; nodes];
    for &(a, b) in edges {
        degrees[a as usize][0] += 1.0;
        degrees[b as usize][1] += 1.0;
    }
    let moments = |&[outgoing, incoming]: &[f64; 2]| match directed {
        true => (outgoing, outgoing * incoming),
        false => (outgoing + incoming, (outgoing + incoming) * (outgoing + incoming - 1.0)),
    };
    let (mean, onward) = degrees.iter().map(moments).fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    (1.5 * mean / onward).min(1.0)
}

fn component_sizes(nodes: usize, edges: &[(u32, u32)]) -> Vec<u32> {
    let mut sets = UnionFind::<u32>::new(nodes);
    edges.iter().for_each(|&(a, b)| _ = sets.union(a, b));
    let (roots, mut sizes) = (sets.into_labeling(), vec![0; nodes]);
    roots.iter().for_each(|&root| sizes[root as usize] += 1);
    roots.iter().map(|&root| sizes[root as usize]).collect()
}

/// How many nodes each reaches. Large outbreaks nearly all pass through one hub, so what that reaches is counted once,
/// and only the rest is searched for each node. Nothing if that takes more than `work`.
fn reach_sizes(nodes: usize, arcs: &[(u32, u32)], mut work: usize) -> Option<Vec<u32>> {
    let (forward, backward) =
        (Neighbours::new(nodes, || arcs.iter().copied()), Neighbours::new(nodes, || arcs.iter().map(|&(a, b)| (b, a))));
    let hub = (0..nodes).max_by_key(|&node| forward.of(node).len() * backward.of(node).len())?;
    let (below_hub, above_hub) = (forward.reached_from([hub]), backward.reached_from([hub]));
    let from_hub = below_hub.iter().filter(|&&below| below).count() as u32;
    let (mut seen_by, mut open) = (vec![usize::MAX; nodes], Vec::new());
    let size_from = |first: usize| {
        let mut size = if above_hub[first] { from_hub } else { 0 };
        open.push(first);
        while let Some(node) = open.pop() {
            let is_counted = above_hub[first] && below_hub[node];
            if !is_counted && std::mem::replace(&mut seen_by[node], first) != first {
                size += 1;
                work = work.checked_sub(forward.of(node).len())?;
                open.extend(forward.of(node).iter().map(|&next| next as usize));
            }
        }
        Some(size)
    };
    (0..nodes).map(size_from).collect()
}

impl Outbreaks {
    pub(crate) fn simulate(multiplex: &Multiplex, p: Option<f64>, trials: Option<usize>, seed: u64) -> Result<Self> {
        let (nodes, directed) = (multiplex.node_count(), multiplex.is_directed());
        let mut edges: Vec<_> = multiplex.arcs().filter(|&(a, b)| if directed { a != b } else { a < b }).collect();
        // The edges draw in turn, and a seed's draws must not depend on how they are stored.
        edges.sort_unstable();
        let p = p.unwrap_or_else(|| usual_chance(nodes, &edges, directed));
        let trials = trials.unwrap_or(affordable(nodes + edges.len(), 20, 1000));
        let batch = |first: usize| {
            let mut totals = vec![0.0; nodes];
            for number in (first..trials).step_by(BATCHES) {
                checkpoint();
                let mut random = Random::new(seed, number as u64);
                let open: Vec<_> = edges.iter().copied().filter(|_| random.unit() < p).collect();
                let sizes = if directed {
                    reach_sizes(nodes, &open, WORK * (nodes + edges.len()))?
                } else {
                    component_sizes(nodes, &open)
                };
                totals.iter_mut().zip(sizes).for_each(|(total, size)| *total += f64::from(size));
            }
            Some(totals)
        };
        let too_long = || {
            Error::new(
                "outbreaks along these directions take too long to count; lower `p`, or read the network with --symmetrize",
            )
        };
        let batches: Vec<Vec<f64>> =
            (0..BATCHES).into_par_iter().map(batch).collect::<Option<_>>().ok_or_else(too_long)?;
        let totals: Vec<f64> = (0..nodes).map(|node| batches.iter().map(|own| own[node]).sum()).collect();
        let without =
            |own: Vec<f64>| Ranking::new(&totals.iter().zip(own).map(|(total, own)| total - own).collect::<Vec<_>>());
        Ok(Self {
            p,
            trials,
            sizes: totals.iter().map(|total| total / trials as f64).collect(),
            ranking: Ranking::new(&totals)?,
            without_each_batch: batches.into_par_iter().map(without).collect::<Result<_, _>>()?,
        })
    }

    /// Kendall's τ with the outbreak sizes, as the mean over all ways to break the ranking's ties. That is τ-b times the
    /// root of the share of pairs that it does not tie. Nothing if all outbreaks are alike.
    pub(crate) fn agreement(&self, ranking: &Ranking) -> Option<Estimate> {
        let pairs = |count: usize| count as f64 * (count as f64 - 1.0);
        let untied = 1.0 - ranking.tie_groups().map(|group| pairs(group.len())).sum::<f64>() / pairs(self.sizes.len());
        let tau = |sizes: &Ranking| {
            if untied > 0.0 { kendall(ranking, sizes).ok().map(|tau| tau * untied.sqrt()) } else { Some(0.0) }
        };
        let others: Vec<f64> = self.without_each_batch.par_iter().map(tau).collect::<Option<_>>()?;
        // The jackknife's standard error.
        let mean = others.iter().sum::<f64>() / BATCHES as f64;
        let variance =
            others.iter().map(|own| (own - mean) * (own - mean)).sum::<f64>() * (BATCHES - 1) as f64 / BATCHES as f64;
        Some(Estimate::new(tau(&self.ranking)?, variance.sqrt(), BATCHES).within(-1.0, 1.0))
    }
}

#[cfg(test)]
mod tests {
    use plexrank_tensor::{Generator, LayerEdges};

    use super::*;

    fn reach(nodes: usize, arcs: &[(u32, u32)], first: usize) -> usize {
        Neighbours::new(nodes, || arcs.iter().copied())
            .reached_from([first])
            .into_iter()
            .filter(|&reached| reached)
            .count()
    }

    #[test]
    fn reaches_are_those_of_a_search_from_each_node() {
        for edges in (5..120).step_by(3) {
            let mut generator = Generator::new(40, 2, edges);
            generator.directed = true;
            let arcs: Vec<_> = generator.generate().unwrap().arcs().collect();
            let expected: Vec<u32> = (0..40).map(|first| reach(40, &arcs, first) as u32).collect();
            assert_eq!(reach_sizes(40, &arcs, usize::MAX), Some(expected));
        }
    }

    #[test]
    fn means_are_those_over_every_set_of_edges() {
        let pairs = [vec![(0, 1), (1, 2), (2, 3), (2, 4)], vec![(0, 1), (1, 4), (3, 3)]];
        for make in [LayerEdges::undirected, LayerEdges::directed] {
            let multiplex = Multiplex::new(6, pairs.clone().map(make).into()).unwrap();
            let found = Outbreaks::simulate(&multiplex, Some(0.3), Some(40_000), 1).unwrap();
            for first in 0..6 {
                let of_set = |set: u32| {
                    let open = pairs
                        .concat()
                        .into_iter()
                        .enumerate()
                        .filter(|(place, _)| set >> place & 1 == 1)
                        .map(|own| own.1);
                    let arcs: Vec<_> = open
                        .flat_map(|(a, b)| [(a, b), if multiplex.is_directed() { (a, b) } else { (b, a) }])
                        .collect();
                    0.3f64.powi(set.count_ones() as i32)
                        * 0.7f64.powi(7 - set.count_ones() as i32)
                        * reach(6, &arcs, first) as f64
                };
                assert!((found.sizes[first] - (0..128).map(of_set).sum::<f64>()).abs() < 0.02);
            }
        }
    }

    #[test]
    fn a_seed_gives_the_same_outbreaks_in_any_order_of_the_edges() {
        let layers = Generator::new(60, 3, 200).layer_edges().unwrap();
        let mut reversed = layers.clone();
        reversed.reverse();
        reversed.iter_mut().for_each(|layer| layer.pairs.reverse());
        let [first, second] = [layers, reversed]
            .map(|layers| Outbreaks::simulate(&Multiplex::new(60, layers).unwrap(), None, Some(20), 1).unwrap().sizes);
        assert_eq!(first, second);
    }

    #[test]
    fn ties_earn_nothing() {
        let path = Multiplex::new(4, vec![LayerEdges::directed(vec![(0, 1), (1, 2), (2, 3)])]).unwrap();
        let outbreaks = Outbreaks::simulate(&path, Some(1.0), Some(10), 1).unwrap();
        let tau = |scores: &[f64]| outbreaks.agreement(&Ranking::new(scores).unwrap()).unwrap().value;
        // Of six pairs, three agree and three are tied.
        assert!((tau(&[2.0, 1.0, 1.0, 1.0]) - 0.5).abs() < 1e-15);
        assert_eq!([tau(&[4.0, 3.0, 2.0, 1.0]), tau(&[1.0; 4])], [1.0, 0.0]);
    }
}
