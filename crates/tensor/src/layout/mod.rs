//! How the tensor is stored, and its products.
//!
//! - A *row* is a node that has an edge. Rows go by falling degree, which keeps the hubs' scores in cache. A directed
//!   multiplex is stored as the symmetric layers [0 A; Aᵀ 0]: one *side* of rows for sources, one for targets.
//! - A *block* is a stretch of rows with a bounded number of entries. Blocks depend on the network alone, so sums taken
//!   block by block give the same bits at any thread count.
//! - A *slot* is a row in a layer where it has an edge, and a *tile* is the slots of one block in one layer. Slots go
//!   by layer, block and degree, so that the inner loop has one length for long runs and its branches are predicted.

mod build;
mod kernel;
mod products;
mod slot_columns;
mod strengths;

use std::ops::Range;

pub use slot_columns::SlotColumns;
pub use strengths::Strengths;

/// The most rows in a block.
const BLOCK_ROWS: usize = 2048;

/// Consecutive slots with the same number of entries.
#[derive(Debug, Clone, Copy)]
struct Run {
    degree: u32,
    slots: u32,
}

/// The slots of one block in one layer.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Tile {
    /// Its layer.
    pub layer: usize,
    /// Its block's first row, to which [`Layout::offsets`] are added.
    pub first_row: usize,
    /// Its slots.
    pub slots: Range<usize>,
    first_entry: usize,
    runs: Range<usize>,
}

/// A row in one layer.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Slot {
    /// Its place among all slots.
    pub index: usize,
    /// Its row.
    pub row: usize,
    /// Its entries, for [`Layout::column`] and [`Layout::weight`].
    pub entries: Range<usize>,
}

/// The stored tensor.
#[derive(Debug, Clone)]
pub struct Layout {
    node_count: usize,
    row_nodes: Vec<u32>,
    sides: Vec<Range<usize>>,
    blocks: Vec<Range<usize>>,
    /// Each block's tiles, by rising layer.
    block_tiles: Vec<Vec<usize>>,
    tiles: Vec<Tile>,
    /// Where each layer starts, with one more for the end of the last.
    layer_starts: Vec<LayerStart>,
    runs: Vec<Run>,
    offsets: Vec<u16>,
    columns: Vec<u32>,
    /// Absent when all edges weigh the same.
    weights: Option<Vec<f64>>,
    weight_scale: f64,
}

#[derive(Debug, Clone, Copy, Default)]
struct LayerStart {
    tile: usize,
    slot: usize,
    entry: usize,
}

impl Layout {
    pub(crate) fn node_count(&self) -> usize {
        self.node_count
    }

    /// The number of layers.
    pub fn layer_count(&self) -> usize {
        self.layer_starts.len() - 1
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.row_nodes.len()
    }

    /// The number of slots.
    pub fn slot_count(&self) -> usize {
        self.offsets.len()
    }

    /// The rows of each side: one range if undirected, else sources and then targets.
    pub fn sides(&self) -> &[Range<usize>] {
        &self.sides
    }

    /// The rows of each block. No block spans two sides.
    pub fn blocks(&self) -> &[Range<usize>] {
        &self.blocks
    }

    /// The tiles of a block, by rising layer.
    pub fn block_tiles(&self, block: usize) -> impl Iterator<Item = &Tile> {
        self.block_tiles[block].iter().map(|&tile| &self.tiles[tile])
    }

    /// The slots of these layers.
    pub fn slot_range(&self, layers: Range<usize>) -> Range<usize> {
        self.layer_starts[layers.start].slot..self.layer_starts[layers.end].slot
    }

    /// The number of entries in these layers.
    pub fn entry_count(&self, layers: Range<usize>) -> usize {
        self.layer_starts[layers.end].entry - self.layer_starts[layers.start].entry
    }

    fn tile_range(&self, layers: Range<usize>) -> Range<usize> {
        self.layer_starts[layers.start].tile..self.layer_starts[layers.end].tile
    }

    /// For each slot of a tile, its row less the tile's first row.
    pub fn offsets(&self, tile: &Tile) -> &[u16] {
        &self.offsets[tile.slots.clone()]
    }

    /// The node that a row stands for.
    pub fn node(&self, row: usize) -> usize {
        self.row_nodes[row] as usize
    }

    /// The row at the far end of an entry.
    pub fn column(&self, entry: usize) -> usize {
        self.columns[entry] as usize
    }

    /// An entry's stored weight, which is under 2. All products use stored weights, so that none overflows.
    pub fn weight(&self, entry: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[entry])
    }

    /// What turns a stored weight into the true one, exactly.
    pub fn weight_scale(&self) -> f64 {
        self.weight_scale
    }

    /// The slots of a layer, in storage order.
    pub fn slots(&self, layer: usize) -> impl Iterator<Item = Slot> + '_ {
        self.tiles[self.tile_range(layer..layer + 1)].iter().flat_map(|tile| self.tile_slots(tile))
    }

    /// The slots of a tile, in storage order.
    pub fn tile_slots<'a>(&'a self, tile: &'a Tile) -> impl Iterator<Item = Slot> + 'a {
        let runs = self.runs[tile.runs.clone()].iter();
        let degrees = runs.flat_map(|run| std::iter::repeat_n(run.degree as usize, run.slots as usize));
        let mut end = tile.first_entry;
        degrees.zip(tile.slots.clone()).map(move |(degree, index)| {
            end += degree;
            Slot { index, row: tile.first_row + usize::from(self.offsets[index]), entries: end - degree..end }
        })
    }

    /// One side's values in node order; a node without a row there gets exactly 0.
    pub fn to_nodes(&self, side: usize, by_row: &[f64]) -> Vec<f64> {
        let mut by_node = vec![0.0; self.node_count];
        for row in self.sides[side].clone() {
            by_node[self.node(row)] = by_row[row];
        }
        by_node
    }

    /// Cuts a vector over the rows into its blocks.
    pub fn split_blocks<'a, T>(&self, by_row: &'a mut [T]) -> Vec<&'a mut [T]> {
        split(by_row, self.blocks.iter().map(Range::len))
    }
}

fn split<T>(mut rest: &mut [T], lengths: impl Iterator<Item = usize>) -> Vec<&mut [T]> {
    let cut = |length| {
        let (head, tail) = std::mem::take(&mut rest).split_at_mut(length);
        rest = tail;
        head
    };
    lengths.map(cut).collect()
}
