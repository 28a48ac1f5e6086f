//! One pass by edges and one by slots, beside the least that the second must do: read x once for each entry.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use plexrank_tensor::layout::{EdgeProduct, Layout};
use plexrank_tensor_io::{Input, ReadOptions, read};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::timing::median;

const ROUNDS: usize = 15;

/// Median seconds.
#[derive(Serialize, Deserialize)]
pub(crate) struct Kernels {
    pub(crate) bare_read: f64,
    pub(crate) by_slots: f64,
    /// Nothing where it does not suit the network.
    pub(crate) by_edges: Option<f64>,
}

/// All that an iteration does with the tensor: both products, without the powers.
fn by_slots(layout: &Layout) -> impl FnMut() {
    let (x, mut y, mut sums) =
        (vec![1.0; layout.row_count()], vec![0.0; layout.row_count()], vec![0.0; layout.slot_count()]);
    move || {
        let t = layout.pass(&x, &mut sums);
        layout.combine(&t, &sums, black_box(&mut y));
    }
}

/// The same, with the copying of x and y.
fn by_edges(layout: &Layout) -> impl FnMut() {
    let (x, t) = (vec![1.0; layout.row_count()], vec![1.0; layout.layer_count()]);
    let (mut y, mut product) = (x.clone(), EdgeProduct::new(layout));
    move || {
        product.load(|block, own| own.copy_from_slice(&x[layout.blocks()[block].clone()]));
        product.multiply(&t);
        let blocks = layout.split_blocks(black_box(&mut y)).into_par_iter().enumerate();
        blocks.for_each(|(block, y)| product.read_block(block, y));
    }
}

/// In the slots' own order and numbering, on the same threads.
fn bare_read(layout: &Layout) -> impl FnMut() {
    let columns: Vec<u32> =
        (0..layout.entry_count(0..layout.layer_count())).map(|entry| layout.column(entry) as u32).collect();
    let x = vec![1.0; layout.row_count()];
    move || {
        let add =
            |sums: [f64; 4], columns: &[u32; 4]| std::array::from_fn(|lane| sums[lane] + x[columns[lane] as usize]);
        columns.par_chunks(1 << 16).for_each(|chunk| _ = black_box(chunk.as_chunks().0.iter().fold([0.0; 4], add)));
    }
}

pub(crate) fn time(edges: &Path, directed: bool) -> Result<Kernels> {
    let mut options = ReadOptions::default();
    options.directed = directed;
    let (network, _) = read(&[Input::path(edges)], &options)?;
    let layout = network.multiplex.layout();
    let mut kernels: [Box<dyn FnMut()>; 3] =
        [Box::new(bare_read(layout)), Box::new(by_slots(layout)), Box::new(by_edges(layout))];
    let mut seconds = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        for (kernel, seconds) in kernels.iter_mut().zip(&mut seconds) {
            let start = Instant::now();
            kernel();
            seconds.push(start.elapsed().as_secs_f64());
        }
    }
    let [bare_read, by_slots, by_edges] = seconds.map(median);
    Ok(Kernels { bare_read, by_slots, by_edges: EdgeProduct::suits(layout).then_some(by_edges) })
}
