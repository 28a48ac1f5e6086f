//! Products with Σ_l t_l A_l, by edges or by slots, whichever is the quicker.

use rayon::prelude::*;

use super::{EdgeProduct, Layout};

/// The product, with its working memory.
#[derive(Debug)]
pub struct Aggregate<'a> {
    layout: &'a Layout,
    by_edges: Option<EdgeProduct<'a>>,
}

impl<'a> Aggregate<'a> {
    /// The choice depends on the network alone. A directed product is wanted for one side, and by slots that is half
    /// of the work.
    pub fn new(layout: &'a Layout) -> Self {
        let by_edges = EdgeProduct::suits(layout) && layout.sides().len() == 1;
        Self { layout, by_edges: by_edges.then(|| EdgeProduct::new(layout)) }
    }

    /// Gives `finish` each block from `first_block` on, its Σ_jl t_l A_ijl x_j and its part of `out`. Returns what each
    /// call did.
    pub fn product<T: Send>(
        &mut self,
        t: &[f64],
        x: &[f64],
        first_block: usize,
        out: &mut [f64],
        finish: impl Fn(usize, &[f64], &mut [f64]) -> T + Sync,
    ) -> Vec<T> {
        let layout = self.layout;
        if let Some(edges) = &mut self.by_edges {
            edges.load(|block, own| own.copy_from_slice(&x[layout.blocks()[block].clone()]));
            edges.multiply(t);
        }
        let of_block = |(block, out): (usize, &mut [f64])| {
            let mut sums = vec![0.0; out.len()];
            match &self.by_edges {
                Some(edges) => edges.read_block(block, &mut sums),
                None => layout.add_block_product(block, |layer| t[layer], x, &mut sums),
            }
            finish(block, &sums, out)
        };
        layout.split_blocks(out).into_par_iter().enumerate().skip(first_block).map(of_block).collect()
    }
}
