//! Edge lists to a [`Layout`], by counting sorts: rows by degree first, then each layer on its own thread.

use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use super::{BLOCK_ROWS, LayerStart, Layout, Run, Tile, split};
use crate::LayerEdges;
use crate::observer::checkpoint;

/// A block closes at this many entries, so that threads share edges evenly however the degrees fall.
const BLOCK_ENTRIES: usize = 1 << 18;
/// Each thread that counts degrees holds a table over the nodes.
const COUNTING_THREADS: usize = 8;

/// Makes each pair two *ends*, which will be stored once in each other's row. In a directed multiplex the target end of
/// node i is `shift + i`, and an undirected edge becomes two arcs.
fn into_ends(layer: &mut LayerEdges, shift: u32) {
    for edge in 0..if layer.directed { 0 } else { layer.pairs.len() } {
        let ((a, b), weight) = (layer.pairs[edge], layer.weight(edge));
        if a != b {
            layer.pairs.push((b, a));
            layer.weights.iter_mut().for_each(|weights| weights.push(weight));
        }
    }
    layer.pairs.iter_mut().for_each(|pair| pair.1 += shift);
}

/// Adds each end's number of entries to `counts`. A loop is one entry. Returns their total.
fn count_entries(pairs: &[(u32, u32)], counts: &mut [u32]) -> usize {
    let mut loops = 0;
    for &(a, b) in pairs {
        counts[a as usize] = counts[a as usize].saturating_add(u32::from(a != b));
        counts[b as usize] = counts[b as usize].saturating_add(1);
        loops += usize::from(a == b);
    }
    2 * pairs.len() - loops
}

/// The rows and blocks.
struct Rows {
    row_ends: Vec<u32>,
    end_rows: Vec<u32>,
    sides: Vec<Range<usize>>,
    blocks: Vec<Range<usize>>,
}

impl Rows {
    /// Also returns each layer's number of entries.
    fn new(nodes: usize, side_count: usize, layers: &[LayerEdges]) -> (Self, Vec<usize>) {
        let mut entries = vec![0; layers.len()];
        let share = layers.len().div_ceil(rayon::current_num_threads().min(COUNTING_THREADS)).max(1);
        let count = |(layers, entries): (&[LayerEdges], &mut [usize])| {
            let mut degrees = vec![0u32; nodes * side_count];
            for (layer, entries) in layers.iter().zip(entries) {
                checkpoint();
                *entries = count_entries(&layer.pairs, &mut degrees);
            }
            degrees
        };
        let add = |a: Vec<u32>, b: Vec<u32>| a.into_iter().zip(b).map(|(a, b)| a.saturating_add(b)).collect();
        let degrees = layers.par_chunks(share).zip(entries.par_chunks_mut(share)).map(count).reduce_with(add);
        let degrees = degrees.unwrap_or_else(|| vec![0; nodes]);

        let mut rows = Self { row_ends: vec![], end_rows: vec![0; degrees.len()], sides: vec![], blocks: vec![] };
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

/// Tables over all rows, left zeroed after each layer so that a small layer costs only its edges.
struct Scratch {
    cursors: Vec<u32>,
    occupied: Vec<u64>,
}

/// By rising degree, and stable. Nearly all degrees are small, so a counting sort does nearly all the work.
fn sort_by_degree(slots: &mut [(u32, u16)]) {
    const SMALL: usize = 31;
    let class = |slot: &(u32, u16)| (slot.0 as usize).min(SMALL);
    let mut starts = [0; SMALL + 2];
    slots.iter().for_each(|slot| starts[class(slot) + 1] += 1);
    (1..starts.len()).for_each(|class| starts[class] += starts[class - 1]);
    let (first_large, unsorted) = (starts[SMALL], slots.to_vec());
    for slot in unsorted {
        slots[starts[class(&slot)]] = slot;
        starts[class(&slot)] += 1;
    }
    slots[first_large..].sort_by_key(|slot| slot.0);
}

impl Scratch {
    /// Orders the slots of a layer whose pairs are rows, and leaves in `cursors` where each one's entries start.
    fn index(&mut self, rows: &Rows, layer: usize, pairs: &[(u32, u32)]) -> LayerIndex {
        count_entries(pairs, &mut self.cursors);
        if pairs.len() > self.cursors.len() / 4 {
            for (word, degrees) in self.occupied.iter_mut().zip(self.cursors.chunks(64)) {
                *word = degrees.iter().enumerate().fold(0, |word, (bit, &degree)| word | u64::from(degree > 0) << bit);
            }
        } else {
            pairs.iter().flat_map(|&(a, b)| [a, b]).for_each(|row| self.occupied[row as usize / 64] |= 1 << (row % 64));
        }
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
                    slots.push((self.cursors[row], (row - block.start) as u16));
                }
            }
            if slots.is_empty() {
                continue;
            }
            sort_by_degree(&mut slots);
            let (first_slot, first_run, first_entry) = (index.offsets.len(), index.runs.len(), entry);
            for run in slots.chunk_by(|a, b| a.0 == b.0) {
                index.runs.push(Run { degree: run[0].0, slots: run.len() as u32 });
            }
            for &(degree, offset) in &slots {
                index.offsets.push(offset);
                self.cursors[block.start + usize::from(offset)] = entry as u32;
                entry += degree as usize;
            }
            let (slots, runs) = (first_slot..index.offsets.len(), first_run..index.runs.len());
            index.tiles.push(Tile { layer, first_row: block.start, slots, first_entry, runs });
        }
        index
    }

    /// Stores each edge in the rows of both its ends.
    fn fill(&mut self, pairs: &[(u32, u32)], columns: &mut [u32], mut store_weight: impl FnMut(usize, usize)) {
        // Places are found for a batch before any is written, or each write's cache miss would wait for the last.
        let mut places = [(0, 0); 512];
        for (batch, pairs) in pairs.chunks(places.len()).enumerate() {
            for (&(a, b), place) in pairs.iter().zip(&mut places) {
                place.0 = self.cursors[a as usize];
                self.cursors[a as usize] += u32::from(a != b);
                place.1 = self.cursors[b as usize];
                self.cursors[b as usize] += 1;
            }
            for (edge, (&(a, b), place)) in (batch * places.len()..).zip(pairs.iter().zip(&places)) {
                columns[place.0 as usize] = b;
                columns[place.1 as usize] = a;
                store_weight(place.0 as usize, edge);
                store_weight(place.1 as usize, edge);
            }
        }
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
    pub(crate) fn build(nodes: usize, mut layers: Vec<LayerEdges>, (lightest, heaviest): (f64, f64)) -> Self {
        let directed = layers.iter().any(|layer| layer.directed);
        if directed {
            layers.par_iter_mut().for_each(|layer| into_ends(layer, nodes as u32));
        }
        let (rows, entries) = Rows::new(nodes, 1 + usize::from(directed), &layers);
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
            .map(|(((layer, mut edges), columns), weights)| {
                checkpoint();
                let mut scratch = spare.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_else(|| Scratch {
                    cursors: vec![0; row_count],
                    occupied: vec![0; row_count.div_ceil(64)],
                });
                let row = |end: u32| rows.end_rows[end as usize];
                edges.pairs.iter_mut().for_each(|pair| *pair = (row(pair.0), row(pair.1)));
                let index = scratch.index(&rows, layer, &edges.pairs);
                match weighted {
                    true => scratch
                        .fill(&edges.pairs, columns, |entry, edge| weights[entry] = edges.weight(edge) / weight_scale),
                    false => scratch.fill(&edges.pairs, columns, |_, _| ()),
                }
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
