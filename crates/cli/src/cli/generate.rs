//! `plexrank generate`.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use plexrank_tensor::{Degrees, Generator};
use plexrank_tensor_io::write_edges;

use crate::cli::terminal::with_progress;

const EXAMPLES: &str = "Examples:
  plexrank generate --nodes 1000000 --layers 8 --edges 10000000 --out big.edges
  plexrank generate --nodes 50 --layers 3 --edges 200 --seed 7 | plexrank rank -

The rows are `layer node node weight`, so a node that drew no edge is not in the file.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The number of nodes; their ids are shuffled
    #[arg(long, default_value_t = 1000)]
    nodes: usize,
    /// The number of layers
    #[arg(long, default_value_t = 4)]
    layers: usize,
    /// The number of edges, without loops or repeats [default: ten for each node]
    #[arg(long)]
    edges: Option<usize>,
    /// The same seed gives the same file
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Draw all nodes alike, in place of heavy-tailed degrees
    #[arg(long)]
    uniform: bool,
    /// Give weights that span this many orders of magnitude
    #[arg(long, value_name = "ORDERS", default_value_t = 0.0)]
    weight_orders: f64,
    /// Draw directed edges; read the file with --directed
    #[arg(long)]
    directed: bool,
    /// A new file [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let mut generator = Generator::new(
        arguments.nodes,
        arguments.layers,
        arguments.edges.unwrap_or(arguments.nodes.saturating_mul(10)),
    );
    generator.degrees = if arguments.uniform { Degrees::Uniform } else { Degrees::HeavyTailed };
    generator.seed = arguments.seed;
    generator.weight_orders = arguments.weight_orders;
    generator.directed = arguments.directed;
    let layers = with_progress("generating", || generator.layer_edges())?;
    let Some(path) = &arguments.out else { return Ok(write_edges(&layers, out)?) };
    with_progress("writing", || write_edges(&layers, File::create_new(path)?))
        .with_context(|| path.display().to_string())
}
