//! The order of the rows, and their blocks and segments. All three depend on the network alone.

use std::ops::Range;

use rayon::prelude::*;

use crate::LayerEdges;
use crate::observer::checkpoint;

/// The most rows in a block.
const BLOCK_ROWS: usize = 2048;
/// A block closes at this many entries, so that threads share edges evenly however the degrees fall.
const BLOCK_ENTRIES: usize = 1 << 18;
/// The most rows in a segment. An offset fits in 16 bits, and the segment's x and y in a megabyte.
const SEGMENT_ROWS: usize = 1 << 16;
/// A segment also closes at one in this many of all entries, or the hubs' segment would hold up all other threads.
const SEGMENT_SHARE: usize = 32;
/// A row with more entries than this is a *hub*.
pub(super) const HUB_DEGREE: usize = 1024;
/// Each thread that counts degrees holds a table over the nodes.
const COUNTING_THREADS: usize = 8;

/// Consecutive blocks of one side.
#[derive(Debug, Clone)]
pub(super) struct Segment {
    pub(super) rows: Range<usize>,
    pub(super) blocks: Range<usize>,
    pub(super) entries: usize,
    pub(super) has_hubs: bool,
}

#[derive(Default)]
pub(super) struct Rows {
    /// The *end* that each row stands for: its node, plus the number of nodes on the side of the targets.
    pub(super) ends: Vec<u32>,
    pub(super) sides: Vec<Range<usize>>,
    pub(super) blocks: Vec<Range<usize>>,
    pub(super) segments: Vec<Segment>,
}

/// Adds each end's number of entries to `counts`. A loop is one entry. Returns their total.
pub(super) fn count_entries(pairs: &[(u32, u32)], counts: &mut [u32]) -> usize {
    let mut loops = 0;
    for &(a, b) in pairs {
        counts[a as usize] = counts[a as usize].saturating_add(u32::from(a != b));
        counts[b as usize] = counts[b as usize].saturating_add(1);
        loops += usize::from(a == b);
    }
    2 * pairs.len() - loops
}

/// The number of entries of each end, and of each layer.
pub(super) fn count_degrees(ends: usize, layers: &[LayerEdges]) -> (Vec<u32>, Vec<usize>) {
    let mut entries = vec![0; layers.len()];
    let share = layers.len().div_ceil(rayon::current_num_threads().min(COUNTING_THREADS)).max(1);
    let count = |(layers, entries): (&[LayerEdges], &mut [usize])| {
        let mut degrees = vec![0u32; ends];
        for (layer, entries) in layers.iter().zip(entries) {
            checkpoint();
            *entries = count_entries(&layer.pairs, &mut degrees);
        }
        degrees
    };
    let add = |a: Vec<u32>, b: Vec<u32>| a.into_iter().zip(b).map(|(a, b)| a.saturating_add(b)).collect();
    let degrees = layers.par_chunks(share).zip(entries.par_chunks_mut(share)).map(count).reduce_with(add);
    (degrees.unwrap_or_else(|| vec![0; ends]), entries)
}

impl Rows {
    /// `degrees` has each side's ends in turn.
    pub(super) fn new(degrees: &[u32], side_count: usize, entries: usize) -> Self {
        let nodes = degrees.len() / side_count;
        let mut rows = Self::default();
        for side in 0..side_count {
            let ends = (side * nodes..(side + 1) * nodes).filter(|&end| degrees[end] > 0);
            let mut order: Vec<u64> = ends.map(|end| u64::from(!degrees[end]) << 32 | end as u64).collect();
            order.par_sort_unstable();
            let first = rows.ends.len();
            rows.ends.extend(order.iter().map(|&key| key as u32));
            rows.sides.push(first..rows.ends.len());
            let falling: Vec<u32> = order.into_iter().map(|key| !(key >> 32) as u32).collect();
            rows.cut_side(first, &falling, (entries / SEGMENT_SHARE).max(BLOCK_ENTRIES));
        }
        rows
    }

    /// Adds the blocks and segments of the side that starts at row `first`.
    fn cut_side(&mut self, first: usize, mut degrees: &[u32], segment_entries: usize) {
        let mut start = first;
        while let Some(&largest) = degrees.first() {
            let (mut length, mut entries) = (0, 0);
            while length < degrees.len().min(BLOCK_ROWS) && entries < BLOCK_ENTRIES {
                entries += degrees[length] as usize;
                length += 1;
            }
            let (rows, block, has_hubs) = (start..start + length, self.blocks.len(), largest as usize > HUB_DEGREE);
            let has_room = |segment: &Segment| {
                segment.rows.len() + length <= SEGMENT_ROWS && segment.entries + entries / 2 < segment_entries
            };
            match self.segments.last_mut() {
                Some(segment) if start > first && segment.has_hubs == has_hubs && has_room(segment) => {
                    segment.rows.end = rows.end;
                    segment.blocks.end += 1;
                    segment.entries += entries;
                }
                _ => self.segments.push(Segment { rows: rows.clone(), blocks: block..block + 1, entries, has_hubs }),
            }
            self.blocks.push(rows);
            start += length;
            degrees = &degrees[length..];
        }
    }
}
