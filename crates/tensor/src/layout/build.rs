//! Edge lists to a [`Layout`], by counting sorts: rows by degree first, then each layer on its own thread.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use super::{BLOCK_ROWS, LayerStart, Layout, Run, Tile, split};
use crate::LayerEdges;

/// A block closes at this many entries, so that threads share edges evenly however the degrees fall.
const BLOCK_ENTRIES: usize = 1 << 18;
/// Each thread that counts degrees holds a table over the nodes.
const COUNTING_THREADS: usize = 8;

/// Calls `visit(from, to, edge)` for each stored entry. The target side of node i is `shift + i`.
#[inline(always)]
fn for_each_entry(layer: &LayerEdges, shift: u32, mut visit: impl FnMut(u32, u32, usize)) {
    for (edge, &(a, b)) in layer.pairs.iter().enumerate() {
        visit(a, shift + b, edge);
        if a != b || shift > 0 {
            visit(shift + b, a, edge);
        }
        if a != b && shift > 0 && !layer.directed {
            visit(b, shift + a, edge);
            visit(shift + a, b, edge);
        }
    }
}

/// The rows and blocks. An *end* is a node on one side.
struct Rows {
    shift: u32,
    row_ends: Vec<u32>,
    end_rows: Vec<u32>,
    sides: Vec<Range<usize>>,
    blocks: Vec<Range<usize>>,
}

impl Rows {
    /// Also returns each layer's number of entries.
    fn new(nodes: usize, layers: &[LayerEdges]) -> (Self, Vec<usize>) {
        let side_count = if layers.iter().any(|layer| layer.directed) { 2 } else { 1 };
        let shift = (nodes * (side_count - 1)) as u32;
        let mut entries = vec![0; layers.len()];
        let share = layers.len().div_ceil(rayon::current_num_threads().min(COUNTING_THREADS)).max(1);
        let count = |(layers, entries): (&[LayerEdges], &mut [usize])| {
            let mut degrees = vec![0u32; nodes * side_count];
            for (layer, entries) in layers.iter().zip(entries) {
                let mut total = 0;
                for_each_entry(layer, shift, |from, _, _| {
                    degrees[from as usize] = degrees[from as usize].saturating_add(1);
                    total += 1;
                });
                *entries = total;
            }
            degrees
        };
        let add = |a: Vec<u32>, b: Vec<u32>| a.into_iter().zip(b).map(|(a, b)| a.saturating_add(b)).collect();
        let degrees = layers.par_chunks(share).zip(entries.par_chunks_mut(share)).map(count).reduce_with(add);
        let degrees = degrees.unwrap_or_else(|| vec![0; nodes]);

        let mut rows =
            Self { shift, row_ends: vec![], end_rows: vec![0; degrees.len()], sides: vec![], blocks: vec![] };
        for side in 0..side_count {
            let ends = (side * nodes..(side + 1) * nodes).filter(|&end| degrees[end] > 0);
            let mut order: Vec<u64> = ends.map(|end| u64::from(!degrees[end]) << 32 | end as u64).collect();
            order.par_sort_unstable();
            rows.push_side(order.into_iter().map(|key| (key as u32, !(key >> 32) as u32)));
        }
        (rows, entries)
    }

    fn push_side(&mut self, ends_and_degrees: impl Iterator<Item = (u32, u32)>) {
        let first = self.row_ends.len();
        let mut block_entries = 0;
        for (end, degree) in ends_and_degrees {
            let row = self.row_ends.len();
            match self.blocks.last_mut() {
                Some(block) if row > first && block.len() < BLOCK_ROWS && block_entries < BLOCK_ENTRIES => {
                    block.end += 1
                }
                _ => {
                    self.blocks.push(row..row + 1);
                    block_entries = 0;
                }
            }
            block_entries += degree as usize;
            self.end_rows[end as usize] = row as u32;
            self.row_ends.push(end);
        }
        self.sides.push(first..self.row_ends.len());
    }
}

/// One layer's index, counted from the layer's own start.
#[derive(Default)]
struct LayerIndex {
    tiles: Vec<Tile>,
    runs: Vec<Run>,
    offsets: Vec<u16>,
}

/// Tables over all ends and rows, left zeroed after each layer so that a small layer costs only its edges.
struct Scratch {
    cursors: Vec<usize>,
    occupied: Vec<u64>,
}

impl Scratch {
    /// Orders the layer's slots, and leaves in `cursors` where each one's entries start.
    fn index(&mut self, rows: &Rows, layer: usize, edges: &LayerEdges) -> LayerIndex {
        for_each_entry(edges, rows.shift, |from, _, _| {
            let row = rows.end_rows[from as usize] as usize;
            self.cursors[row] += 1;
            self.occupied[row / 64] |= 1 << (row % 64);
        });
        let mut index = LayerIndex::default();
        let (mut entry, mut slots) = (0, Vec::new());
        for block in &rows.blocks {
            slots.clear();
            for word in block.start / 64..block.end.div_ceil(64) {
                while self.occupied[word] != 0 {
                    let row = word * 64 + self.occupied[word].trailing_zeros() as usize;
                    if row >= block.end {
                        break;
                    }
                    self.occupied[word] &= self.occupied[word] - 1;
                    slots.push((self.cursors[row] as u32, (row - block.start) as u16));
                }
            }
            if slots.is_empty() {
                continue;
            }
            slots.sort_by_key(|&(degree, _)| Reverse(degree));
            let (first_slot, first_run, first_entry) = (index.offsets.len(), index.runs.len(), entry);
            for run in slots.chunk_by(|a, b| a.0 == b.0) {
                index.runs.push(Run { degree: run[0].0, slots: run.len() as u32 });
            }
            for &(degree, offset) in &slots {
                index.offsets.push(offset);
                self.cursors[block.start + usize::from(offset)] = entry;
                entry += degree as usize;
            }
            let (slots, runs) = (first_slot..index.offsets.len(), first_run..index.runs.len());
            index.tiles.push(Tile { layer, first_row: block.start, slots, first_entry, runs });
        }
        index
    }

    fn clear(&mut self, index: &LayerIndex) {
        for tile in &index.tiles {
            for &offset in &index.offsets[tile.slots.clone()] {
                self.cursors[tile.first_row + usize::from(offset)] = 0;
            }
        }
    }
}

impl Layout {
    pub(crate) fn build(nodes: usize, layers: Vec<LayerEdges>, (lightest, heaviest): (f64, f64)) -> Self {
        let (rows, entries) = Rows::new(nodes, &layers);
        let weighted = lightest != heaviest;
        let weight_scale = if weighted { libm::scalbn(1.0, libm::ilogb(heaviest)) } else { heaviest };
        let total = entries.iter().sum();
        let mut columns = vec![0u32; total];
        let mut weights = vec![0.0; if weighted { total } else { 0 }];

        let row_count = rows.row_ends.len();
        let spare = Mutex::new(Vec::new());
        let indices: Vec<LayerIndex> = (layers.into_par_iter().enumerate())
            .zip(split(&mut columns, entries.iter().copied()))
            .zip(split(&mut weights, entries.iter().map(|&count| if weighted { count } else { 0 })))
            .with_max_len(1)
            .map(|(((layer, edges), columns), weights)| {
                let mut scratch = spare.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_else(|| Scratch {
                    cursors: vec![0; row_count],
                    occupied: vec![0; row_count.div_ceil(64)],
                });
                let index = scratch.index(&rows, layer, &edges);
                for_each_entry(&edges, rows.shift, |from, to, edge| {
                    let cursor = &mut scratch.cursors[rows.end_rows[from as usize] as usize];
                    columns[*cursor] = rows.end_rows[to as usize];
                    if weighted {
                        weights[*cursor] = edges.weight(edge) / weight_scale;
                    }
                    *cursor += 1;
                });
                scratch.clear(&index);
                if let Ok(mut spare) = spare.lock() {
                    spare.push(scratch);
                }
                index
            })
            .collect();

        let mut layout = Self {
            node_count: nodes,
            row_nodes: rows.row_ends.into_iter().map(|end| end % nodes as u32).collect(),
            sides: rows.sides,
            block_tiles: vec![Vec::new(); rows.blocks.len()],
            blocks: rows.blocks,
            tiles: Vec::new(),
            layer_starts: vec![LayerStart::default()],
            runs: Vec::new(),
            offsets: Vec::with_capacity(indices.iter().map(|index| index.offsets.len()).sum()),
            columns,
            weights: weighted.then_some(weights),
            weight_scale,
        };
        for (index, entries) in indices.into_iter().zip(entries) {
            layout.append(index, entries);
        }
        layout
    }

    fn append(&mut self, index: LayerIndex, entries: usize) {
        let start = self.layer_starts[self.layer_count()];
        let moved = |range: Range<usize>, by: usize| range.start + by..range.end + by;
        for tile in index.tiles {
            let block = self.blocks.partition_point(|block| block.start < tile.first_row);
            self.block_tiles[block].push(self.tiles.len());
            self.tiles.push(Tile {
                slots: moved(tile.slots, start.slot),
                runs: moved(tile.runs, self.runs.len()),
                first_entry: tile.first_entry + start.entry,
                ..tile
            });
        }
        self.runs.extend(index.runs);
        self.offsets.extend(index.offsets);
        self.layer_starts.push(LayerStart {
            tile: self.tiles.len(),
            slot: self.offsets.len(),
            entry: start.entry + entries,
        });
    }
}
