//! Times plexrank and a SciPy peer turn about on the same files, and writes ratios and scaling plots.
//!
//! ```text
//! make bench
//! ```

mod contest;
mod kernels;
mod results;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use schemars::JsonSchema;
use serde::Deserialize;

/// A generated network.
#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
struct Size {
    nodes: usize,
    layers: usize,
    edges: usize,
}

/// The YAML file; `bench.yaml` explains its keys.
#[derive(Deserialize, JsonSchema)]
struct Plan {
    out: PathBuf,
    tolerance: f64,
    agreement: f64,
    repeats: std::num::NonZeroUsize,
    network: Size,
    measures: Vec<String>,
    multixrank: Option<Size>,
    scaling: Vec<Size>,
}

#[derive(clap::Args)]
struct Tools {
    /// The plexrank binary
    #[arg(long)]
    plexrank: PathBuf,
    /// A Python with the package and the peer's requirements
    #[arg(long)]
    python: PathBuf,
    /// A folder for the generated networks
    #[arg(long)]
    work: PathBuf,
}

#[derive(Parser)]
enum Command {
    /// Run the benchmark that a YAML file describes
    Run {
        plan: PathBuf,
        #[command(flatten)]
        tools: Tools,
    },
    /// Time single passes over one file, and print the seconds as JSON
    Kernels { edges: PathBuf },
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Run { plan, tools } => {
            let plan: Plan = plexrank_experiments::read_yaml(&plan)?;
            results::write(&plan, &contest::run(&plan, &tools)?)
        }
        Command::Kernels { edges } => {
            println!("{}", serde_json::to_string(&kernels::time(&edges)?)?);
            Ok(())
        }
    }
}
