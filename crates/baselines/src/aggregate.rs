//! The aggregate matrix Σ_l ω_l A_l.

use petgraph::unionfind::UnionFind;
use plexrank_tensor::Multiplex;
use plexrank_tensor::layout::Layout;
use rayon::prelude::*;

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
    let perron = perron::solve(&mut Aggregate { layout, weights }, options);
    Perron { eigenvalue: perron.eigenvalue * largest, ..perron }
}

/// For each row, a row that stands for its component in the union of these layers.
pub(crate) fn row_components(layout: &Layout, layers: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut sets = UnionFind::<u32>::new(layout.row_count());
    for slot in layers.flat_map(|layer| layout.slots(layer)) {
        for column in slot.entries.map(|entry| layout.column(entry)).filter(|&column| column < slot.row) {
            sets.union(column as u32, slot.row as u32);
        }
    }
    sets.into_labeling()
}

struct Aggregate<'a> {
    layout: &'a Layout,
    weights: Vec<f64>,
}

impl Operator for Aggregate<'_> {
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
        let layout = self.layout;
        let block_product = |(block, out): (usize, &mut [f64])| {
            out.iter_mut().for_each(|out| *out *= keep);
            layout.add_block_product(block, |layer| factor * self.weights[layer], v, out);
            vector::short_dot(&v[layout.blocks()[block].clone()], out)
        };
        let dots: Vec<f64> = layout.split_blocks(out).into_par_iter().enumerate().map(block_product).collect();
        dots.iter().sum()
    }
}
