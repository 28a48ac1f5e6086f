//! Products with the stored tensor. Vectors are indexed by row or by slot, and must have that length.

use std::ops::Range;

use rayon::prelude::*;

use super::kernel::offset_dot;
use super::{Layout, Tile};
use crate::observer::checkpoint;
use crate::sum_by;

/// Under this many entries a job is not worth handing to another thread.
pub(super) const GRAIN: usize = 1 << 15;

impl Layout {
    /// Runs `job` on each tile of `layers` and its part of `by_slot`, which covers just those layers.
    /// Returns the sum of the results in each layer.
    pub fn for_each_tile(
        &self,
        layers: Range<usize>,
        by_slot: &mut [f64],
        job: impl Fn(&Tile, &mut [f64]) -> f64 + Sync,
    ) -> Vec<f64> {
        checkpoint();
        let tiles = self.tile_range(layers.clone());
        let mut results = vec![0.0; tiles.len()];
        visit(&self.index().tiles[tiles.clone()], by_slot, &mut results, &job);
        let layer_sum = |layer| {
            let own = self.tile_range(layer..layer + 1);
            sum_by(own.len(), |tile| results[own.start - tiles.start + tile])
        };
        layers.map(layer_sum).collect()
    }

    /// s_il = Σ_j A_ijl x_j for the slots of one tile.
    fn tile_sums(&self, tile: &Tile, x: &[f64], sums: &mut [f64]) {
        self.gather(tile, self.columns(), x, sums);
    }

    /// Σ_i x_i s_il over the slots of one tile.
    fn tile_dot(&self, tile: &Tile, x: &[f64], sums: &[f64]) -> f64 {
        offset_dot(self.offsets(tile), &x[tile.first_row..], sums)
    }

    /// The one pass over the edges: writes s_il = Σ_j A_ijl x_j, and returns Σ_i x_i s_il for each layer.
    pub fn pass(&self, x: &[f64], sums: &mut [f64]) -> Vec<f64> {
        self.for_each_tile(0..self.layer_count(), sums, |tile, sums| {
            self.tile_sums(tile, x, sums);
            self.tile_dot(tile, x, sums)
        })
    }

    /// out_i = Σ_l t_l s_il for the rows of one block, added layer after layer.
    pub fn combine_block(&self, block: usize, t: &[f64], sums: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for tile in self.block_tiles(block) {
            self.tile_scatter(tile, t[tile.layer], &sums[tile.slots.clone()], out);
        }
    }

    /// out_i = Σ_l t_l s_il for all rows.
    pub fn combine(&self, t: &[f64], sums: &[f64], out: &mut [f64]) {
        let blocks = self.split_blocks(out).into_par_iter().enumerate();
        blocks.for_each(|(block, out)| self.combine_block(block, t, sums, out));
    }

    /// out_i += Σ_jl t(l) A_ijl x_j for the rows of one block, without storing s.
    pub fn add_block_product(&self, block: usize, t: impl Fn(usize) -> f64, x: &[f64], out: &mut [f64]) {
        let mut buffer = vec![0.0; out.len()];
        for tile in self.block_tiles(block) {
            let sums = &mut buffer[..tile.slots.len()];
            self.tile_sums(tile, x, sums);
            self.tile_scatter(tile, t(tile.layer), sums, out);
        }
    }

    /// out_i += factor · s_il for the slots of one tile, where `out` covers its block.
    pub(super) fn tile_scatter(&self, tile: &Tile, factor: f64, sums: &[f64], out: &mut [f64]) {
        for (&offset, sum) in self.offsets(tile).iter().zip(sums) {
            out[usize::from(offset)] += factor * sum;
        }
    }

    /// For each row, the number of layers in which it has an edge.
    pub fn row_slot_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.row_count()];
        self.split_blocks(&mut counts).into_par_iter().enumerate().for_each(|(block, counts)| {
            for tile in self.block_tiles(block) {
                self.offsets(tile).iter().for_each(|&offset| counts[usize::from(offset)] += 1);
            }
        });
        counts
    }
}

/// Halves the tiles by their entries, not by their number.
fn visit(tiles: &[Tile], by_slot: &mut [f64], results: &mut [f64], job: &(impl Fn(&Tile, &mut [f64]) -> f64 + Sync)) {
    let (Some(first), Some(last)) = (tiles.first(), tiles.last()) else { return };
    if last.first_entry - first.first_entry < GRAIN {
        for (tile, result) in tiles.iter().zip(results) {
            *result = job(tile, &mut by_slot[tile.slots.start - first.slots.start..][..tile.slots.len()]);
        }
        return;
    }
    let middle = tiles.partition_point(|tile| tile.first_entry <= first.first_entry.midpoint(last.first_entry));
    let (left, right) = by_slot.split_at_mut(tiles[middle].slots.start - first.slots.start);
    let (left_results, right_results) = results.split_at_mut(middle);
    rayon::join(
        || visit(&tiles[..middle], left, left_results, job),
        || visit(&tiles[middle..], right, right_results, job),
    );
}
