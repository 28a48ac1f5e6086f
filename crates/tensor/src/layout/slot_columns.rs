use std::ops::Range;

use rayon::prelude::*;

use super::products::GRAIN;
use super::{Layout, Tile};

/// A vector over this many slots fits in a shared cache.
const CACHED_SLOTS: usize = 1 << 19;

/// Each layer's adjacency matrix on its own slots, for measures that give a node a score in every layer.
#[derive(Debug, Clone)]
pub struct SlotColumns<'a> {
    layout: &'a Layout,
    columns: Vec<u32>,
}

impl<'a> SlotColumns<'a> {
    /// Takes four bytes for each entry.
    pub fn new(layout: &'a Layout) -> Self {
        let mut columns = layout.columns.get().cloned().unwrap_or_else(|| layout.list_columns());
        layout.split_layers(&mut columns).into_par_iter().enumerate().for_each_init(
            || vec![0u32; layout.row_count()],
            |row_slots, (layer, columns)| {
                layout.slots(layer).zip(0..).for_each(|(slot, number)| row_slots[slot.row] = number);
                columns.iter_mut().for_each(|column| *column = row_slots[*column as usize]);
            },
        );
        Self { layout, columns }
    }

    /// The slot at the far end of an entry, counted from its layer's first slot.
    pub fn column(&self, entry: usize) -> usize {
        self.columns[entry] as usize
    }

    /// Gives `finish` each tile of `layers`, its (A_l v_l)_i and its part of `out`, and adds up what that returns.
    /// `v` and `out` cover the slots of just those layers.
    pub fn product(
        &self,
        layers: Range<usize>,
        v: &[f64],
        out: &mut [f64],
        finish: impl Fn(&Tile, &[f64], &mut [f64]) -> f64 + Sync,
    ) -> f64 {
        let layout = self.layout;
        let first = layout.slot_range(layers.clone()).start;
        let part = |layers: Range<usize>| {
            layout.slot_range(layers.clone()).start - first..layout.slot_range(layers).end - first
        };
        let (mut total, mut start) = (0.0, layers.start);
        while start < layers.end {
            // All threads work in the same few layers, whose part of v is first streamed into the cache. Fetched by
            // random reads, it takes twice as long.
            let end =
                (start + 1..layers.end).find(|&end| part(start..end + 1).len() > CACHED_SLOTS).unwrap_or(layers.end);
            let touch = |chunk: &[f64]| {
                _ = std::hint::black_box(chunk.iter().step_by(8).fold(0, |bits, value| bits ^ value.to_bits()))
            };
            v[part(start..end)].par_chunks(GRAIN).for_each(touch);
            let results = layout.for_each_tile(start..end, &mut out[part(start..end)], |tile, out| {
                let mut sums = vec![0.0; out.len()];
                layout.gather(tile, &self.columns, &v[part(tile.layer..tile.layer + 1)], &mut sums);
                finish(tile, &sums, out)
            });
            total += results.iter().sum::<f64>();
            start = end;
        }
        total
    }
}
