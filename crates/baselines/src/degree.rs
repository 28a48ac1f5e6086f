use plexrank_tensor::Multiplex;
use plexrank_tensor::layout::Strengths;
use rayon::prelude::*;

use crate::{Error, Options};

/// Each node's total weight, Σ_jl ω_l A_ijl.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Degrees {
    /// The degree, or in a directed multiplex the out-degree.
    pub outgoing: Vec<f64>,
    /// In a directed multiplex, the in-degree.
    pub incoming: Option<Vec<f64>>,
}

/// The aggregate degree.
pub fn agg_deg(multiplex: &Multiplex, options: &Options) -> Result<Degrees, Error> {
    let layout = multiplex.layout();
    let mut by_row = vec![0.0; layout.row_count()];
    let (omega, strengths) = (options.omega(multiplex)?, Strengths::new(layout));
    let blocks = layout.split_blocks(&mut by_row).into_par_iter().enumerate();
    blocks.for_each(|(block, degrees)| strengths.combine_block(block, &omega, degrees));
    by_row.iter_mut().for_each(|degree| *degree *= layout.weight_scale());
    if by_row.iter().any(|degree| degree.is_infinite()) {
        return Err(Error::OutOfRange);
    }
    let incoming = multiplex.is_directed().then(|| layout.to_nodes(1, &by_row));
    Ok(Degrees { outgoing: layout.to_nodes(0, &by_row), incoming })
}
