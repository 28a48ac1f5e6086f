use super::kernel::offset_dot;
use super::{Layout, Tile};

/// Each slot's total weight, Σ_j A_ijl. Without weights that is its degree, which takes no memory and no reading.
#[derive(Debug, Clone)]
pub struct Strengths<'a> {
    layout: &'a Layout,
    by_slot: Option<Vec<f64>>,
}

impl<'a> Strengths<'a> {
    /// Takes one pass over a weighted multiplex.
    pub fn new(layout: &'a Layout) -> Self {
        let sum_up = || {
            let mut sums = vec![0.0; layout.slot_count()];
            layout.pass(&vec![1.0; layout.row_count()], &mut sums);
            sums
        };
        Self { layout, by_slot: layout.is_weighted().then(sum_up) }
    }

    fn for_each_tile(&self, block: usize, mut visit: impl FnMut(&Tile, &[f64])) {
        let mut degrees = Vec::with_capacity(self.layout.blocks[block].len());
        for tile in self.layout.block_tiles(block) {
            if let Some(by_slot) = &self.by_slot {
                visit(tile, &by_slot[tile.slots.clone()]);
                continue;
            }
            degrees.clear();
            for run in &self.layout.index().runs[tile.runs.clone()] {
                degrees.resize(degrees.len() + run.slots as usize, f64::from(run.degree));
            }
            visit(tile, &degrees);
        }
    }

    /// out_i = Σ_l t_l · strength_il for the rows of one block.
    pub fn combine_block(&self, block: usize, t: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        self.for_each_tile(block, |tile, strengths| self.layout.tile_scatter(tile, t[tile.layer], strengths, out));
    }

    /// Each layer of a block with its Σ_i x_i · strength_il, where `x` covers the block's rows.
    pub fn block_dots(&self, block: usize, x: &[f64]) -> Vec<(usize, f64)> {
        let mut dots = Vec::new();
        self.for_each_tile(block, |tile, strengths| {
            dots.push((tile.layer, offset_dot(self.layout.offsets(tile), x, strengths)))
        });
        dots
    }
}
