//! One pass over the edges, beside the least that any pass must do: read x once for each stored entry.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use plexrank_tensor::layout::Layout;
use plexrank_tensor_io::{Input, ReadOptions, read};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

const ROUNDS: usize = 21;

/// Median seconds.
#[derive(Serialize, Deserialize)]
pub(crate) struct Kernels {
    pub(crate) bare_read: f64,
    pub(crate) pass: f64,
    pub(crate) directed_pass: f64,
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// All that an iteration does with the tensor: both products, without the powers.
fn pass(layout: &Layout) -> impl FnMut() {
    let (x, mut y, mut sums) =
        (vec![1.0; layout.row_count()], vec![0.0; layout.row_count()], vec![0.0; layout.slot_count()]);
    move || {
        let t = layout.pass(&x, &mut sums);
        layout.combine(&t, &sums, black_box(&mut y));
    }
}

/// In the kernel's own order and numbering, on the same threads.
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

pub(crate) fn time(edges: &Path) -> Result<Kernels> {
    let load = |directed| {
        let mut options = ReadOptions::default();
        options.directed = directed;
        read(&[Input::path(edges)], &options).map(|(network, _)| network.multiplex)
    };
    let (undirected, directed) = (load(false)?, load(true)?);
    let mut kernels: [Box<dyn FnMut()>; 3] = [
        Box::new(bare_read(undirected.layout())),
        Box::new(pass(undirected.layout())),
        Box::new(pass(directed.layout())),
    ];
    let mut seconds = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        for (kernel, seconds) in kernels.iter_mut().zip(&mut seconds) {
            let start = Instant::now();
            kernel();
            seconds.push(start.elapsed().as_secs_f64());
        }
    }
    let [bare_read, pass, directed_pass] = seconds.map(median);
    Ok(Kernels { bare_read, pass, directed_pass })
}
