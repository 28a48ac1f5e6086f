//! Both products with the tensor in one visit to each edge:
//!
//! ```text
//! y_i = Σ_jl t_l A_ijl x_j        q_l = Σ_ij A_ijl x_i x_j
//! ```
//!
//! The segments are halved again and again, and two jobs run side by side only if they share none. So each y adds its
//! terms in one order at any thread count, and each job keeps to ever fewer rows, whatever the sizes of the caches.

use std::cell::Cell;

use rayon::prelude::*;

use super::edge_kernel::{COMPENSATED, PLAIN, Side, Visit};
use super::edges::{Edges, Patch};
use super::rows::{HUB_DEGREE, Segment};
use super::{Layout, split};
use crate::observer::checkpoint;
use crate::sum::{Compensated, STRETCH};

/// With fewer rows x stays in the caches, and reading it twice for each edge is quicker than writing.
const FEWEST_ROWS: usize = 1 << 19;
/// From this many rows, building the slots costs more than they save in some twenty passes.
const FEWEST_ROWS_IF_BRIEF: usize = 1 << 16;
/// Under this many segments on a side, a job is done by one thread.
const SERIAL_SEGMENTS: usize = 5;

/// The product, with its working memory.
#[derive(Debug)]
pub struct EdgeProduct<'a> {
    layout: &'a Layout,
    parts: Vec<Part<'a>>,
}

/// A segment's rows as [`super::edge_kernel`] wants them.
#[derive(Debug)]
struct Part<'a> {
    number: u16,
    segment: &'a Segment,
    /// Those in which it is the later segment, and the q of each.
    patches: &'a [Patch],
    dots: Vec<f64>,
    values: Vec<f64>,
}

fn side<'v>(segment: &Segment, values: &'v mut [f64]) -> Side<'v> {
    Side { width: width(segment), values: Cell::from_mut(values).as_slice_of_cells() }
}

fn width(segment: &Segment) -> usize {
    if segment.has_hubs { COMPENSATED } else { PLAIN }
}

impl<'a> EdgeProduct<'a> {
    /// If no term is negative, a y is off by at most this many roundings.
    pub const SUM_ROUNDINGS: usize = HUB_DEGREE + 2;
    /// And a q by this many.
    pub const DOT_ROUNDINGS: usize = STRETCH + 6;

    /// Whether it is quicker on this network than a product by slots.
    pub fn suits(layout: &Layout) -> bool {
        layout.row_count() >= FEWEST_ROWS
    }

    /// Whether it is quicker over some twenty passes, given that it needs no slots built.
    pub fn suits_few_passes(layout: &Layout) -> bool {
        layout.row_count() >= FEWEST_ROWS_IF_BRIEF
    }

    /// Takes 16 bytes for each row.
    pub fn new(layout: &'a Layout) -> Self {
        let all = &layout.edges.patches;
        let first_of = |number| all.partition_point(|patch| usize::from(patch.segments[1]) < number);
        let part = |(number, segment): (usize, &'a Segment)| {
            let patches = &all[first_of(number)..first_of(number + 1)];
            let values = vec![0.0; segment.rows.len() * width(segment)];
            Part { number: number as u16, segment, patches, dots: vec![0.0; patches.len()], values }
        };
        Self { layout, parts: layout.segments.iter().enumerate().map(part).collect() }
    }

    /// Sets x, block by block. `write` gets a block and a place for its values. Returns what each call did.
    pub fn load<T: Send>(&mut self, write: impl Fn(usize, &mut [f64]) -> T + Sync) -> Vec<T> {
        let blocks = self.layout.blocks();
        let load_block = |(block, values): (usize, &mut [f64])| {
            let mut x = vec![0.0; blocks[block].len()];
            let result = write(block, &mut x);
            if values.len() == PLAIN * x.len() {
                values.as_chunks_mut::<PLAIN>().0.iter_mut().zip(x).for_each(|(row, x)| *row = [x, 0.0]);
            } else {
                values.as_chunks_mut::<COMPENSATED>().0.iter_mut().zip(x).for_each(|(row, x)| *row = [x, 0.0, 0.0]);
            }
            result
        };
        let by_block = self.parts.iter_mut().flat_map(|part| {
            let (width, own) = (width(part.segment), &blocks[part.segment.blocks.clone()]);
            split(&mut part.values, own.iter().map(|rows| width * rows.len()))
        });
        by_block.collect::<Vec<_>>().into_par_iter().enumerate().map(load_block).collect()
    }

    /// The pass over the edges, once after each [`load`](Self::load). Returns q.
    pub fn multiply(&mut self, t: &[f64]) -> Vec<f64> {
        Pass { edges: &self.layout.edges, t }.within(&mut self.parts);
        let mut dots = vec![Compensated::default(); t.len()];
        for (patch, &dot) in self.parts.iter().flat_map(|part| part.patches.iter().zip(&part.dots)) {
            dots[patch.layer as usize].add(dot);
        }
        dots.iter().map(|one_way| 2.0 * one_way.value()).collect()
    }

    /// Copies the y of a block's rows to `out`.
    pub fn read_block(&self, block: usize, out: &mut [f64]) {
        let part = &self.parts[self.parts.partition_point(|part| part.segment.blocks.end <= block)];
        let values =
            &part.values[(self.layout.blocks()[block].start - part.segment.rows.start) * width(part.segment)..];
        if width(part.segment) == PLAIN {
            out.iter_mut().zip(values.as_chunks::<PLAIN>().0).for_each(|(out, [_, y])| *out = *y);
        } else {
            out.iter_mut().zip(values.as_chunks::<COMPENSATED>().0).for_each(|(out, [_, y, lost])| *out = y + lost);
        }
    }
}

struct Pass<'a> {
    edges: &'a Edges,
    t: &'a [f64],
}

/// Two halves with about as many entries. There must be two parts or more.
fn halve<'p, 'a>(parts: &'p mut [Part<'a>]) -> (&'p mut [Part<'a>], &'p mut [Part<'a>]) {
    let mut left = parts.iter().map(|part| part.segment.entries).sum::<usize>() / 2;
    let fits = |part: &&Part| {
        let has_room = left > part.segment.entries / 2;
        left = left.saturating_sub(part.segment.entries);
        has_room
    };
    let middle = parts.iter().take_while(fits).count().clamp(1, parts.len() - 1);
    parts.split_at_mut(middle)
}

impl Pass<'_> {
    /// The edges with both ends in `parts`.
    fn within(&self, parts: &mut [Part]) {
        match parts {
            [] => {}
            [part] => self.visit(&mut [], part),
            _ => {
                let (earlier, later) = halve(parts);
                rayon::join(|| self.within(earlier), || self.within(later));
                self.between(earlier, later);
            }
        }
    }

    /// The edges with one end in each.
    fn between(&self, earlier: &mut [Part], later: &mut [Part]) {
        if earlier.len().min(later.len()) >= SERIAL_SEGMENTS {
            let ((a, b), (c, d)) = (halve(earlier), halve(later));
            rayon::join(|| self.between(a, c), || self.between(b, d));
            rayon::join(|| self.between(a, d), || self.between(b, c));
            return;
        }
        later.iter_mut().for_each(|part| self.visit(earlier, part));
    }

    /// The edges between `part` and each of `earlier`, or within `part` if there are none.
    fn visit(&self, earlier: &mut [Part], part: &mut Part) {
        checkpoint();
        let first = earlier.first().map_or(part.number, |first| first.number);
        let last = earlier.last().map_or(part.number, |last| last.number);
        let start = part.patches.partition_point(|patch| patch.segments[0] < first);
        let end = part.patches.partition_point(|patch| patch.segments[0] <= last);
        let (patches, mut dots) = (&part.patches[start..end], part.dots[start..end].iter_mut());

        let high = side(part.segment, &mut part.values);
        high.fetch_for(edge_count(patches));
        for run in patches.chunk_by(|a, b| a.segments == b.segments) {
            let other = earlier.get_mut(usize::from(run[0].segments[0] - first));
            let low = other.map_or(high, |other| side(other.segment, &mut other.values));
            low.fetch_for(edge_count(run));
            for (patch, dot) in run.iter().zip(&mut dots) {
                let offsets = &self.edges.offsets[patch.edges.clone()];
                let weights = self.edges.weights.get(patch.edges.clone()).unwrap_or_default();
                *dot = Visit { offsets, weights, t: self.t[patch.layer as usize] }.run(low, high);
            }
        }
    }
}

/// In patches that follow each other.
fn edge_count(patches: &[Patch]) -> usize {
    patches.last().map_or(0, |last| last.edges.end - patches[0].edges.start)
}
