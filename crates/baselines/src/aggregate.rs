//! The aggregate matrix Σ_l ω_l A_l.

use petgraph::unionfind::UnionFind;
use plexrank_tensor::Multiplex;
use plexrank_tensor::layout::{Aggregate, Layout};

use crate::perron::{self, Operator, Perron, vector};
use crate::{Centrality, Error, Options};

/// The Perron vector of the aggregate matrix.
pub fn agg_eig(multiplex: &Multiplex, options: &Options) -> Result<Centrality, Error> {
    let layout = multiplex.layout();
    let perron = aggregate_perron(layout, &options.undirected_omega(multiplex)?, options);
    Ok(Centrality::single(layout.to_nodes(0, &perron.vector), &perron, 1.0, perron.eigenvalue * layout.weight_scale()))
}

/// The eigenvector by row. Some weights may be 0.
pub(crate) fn aggregate_perron(layout: &Layout, weights: &[f64], options: &Options) -> Perron {
    let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let weights = weights.iter().map(|weight| weight / largest).collect();
    let perron = perron::solve(&mut Matrix { layout, weights, aggregate: Aggregate::new(layout) }, options);
    Perron { eigenvalue: perron.eigenvalue * largest, ..perron }
}

/// For each row, a row that stands for its component in the union of these layers.
pub(crate) fn row_components(layout: &Layout, layers: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut sets = UnionFind::<u32>::new(layout.row_count());
    layers.flat_map(|layer| layout.pairs(layer)).for_each(|(a, b)| _ = sets.union(a, b));
    sets.into_labeling()
}

struct Matrix<'a> {
    aggregate: Aggregate<'a>,
    layout: &'a Layout,
    weights: Vec<f64>,
}

impl Operator for Matrix<'_> {
    fn ones(&self) -> Vec<f64> {
        vec![1.0; self.layout.row_count()]
    }

    fn cost(&self) -> usize {
        self.layout.entry_count(0..self.weights.len())
    }

    fn components(&self) -> Vec<u32> {
        row_components(self.layout, (0..self.weights.len()).filter(|&layer| self.weights[layer] > 0.0))
    }

    fn apply(&mut self, v: &[f64], factor: f64, keep: f64, out: &mut [f64]) -> f64 {
        let blocks = self.layout.blocks();
        let finish = |block: usize, sums: &[f64], out: &mut [f64]| {
            out.iter_mut().zip(sums).for_each(|(out, sum)| *out = factor * sum + keep * *out);
            vector::short_dot(&v[blocks[block].clone()], out)
        };
        self.aggregate.product(&self.weights, v, 0, out, finish).iter().sum()
    }
}
