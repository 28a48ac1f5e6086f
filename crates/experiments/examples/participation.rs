//! A researcher's own experiment binary: it adds one measure, then runs YAML files that name it.
//!
//!     cargo run --example participation -- crates/experiments/examples/participation.yaml OUT

use std::path::PathBuf;
use std::process::ExitCode;

use plexrank_experiments::{Context, Measure, Registry, Result, RunOptions, Scores, run};
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The number of layers in which a node has enough neighbours.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Participation {
    /// The edges that a node needs for a layer to count.
    min_degree: usize,
}

impl Measure for Participation {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        let mut scores = vec![0.0; network.nodes.len()];
        for layer in 0..network.layers.len() {
            let mut degrees = vec![0; scores.len()];
            network.multiplex.layer_entries(layer).for_each(|edge| degrees[edge.source] += 1);
            for (score, degree) in scores.iter_mut().zip(degrees) {
                *score += f64::from(degree >= self.min_degree);
            }
        }
        Ok(Scores::new(scores))
    }
}

fn main() -> Result<ExitCode> {
    let mut registry = Registry::standard();
    registry.add_measure::<Participation>("participation");

    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let file = arguments.next().unwrap_or_else(|| "experiments".into());
    let mut options = RunOptions::new(arguments.next().unwrap_or_else(|| "results".into()));
    options.check = true;

    let summary = run(&registry, &[file], &options)?;
    print!("{summary}");
    Ok(summary.exit_code().into())
}
