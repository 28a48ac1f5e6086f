//! `plexrank rank`.

mod print;
mod settings;

use std::io::Write;
use std::time::Instant;

use anyhow::{Context as _, Result, bail};
use plexrank_experiments::{Context, Registry, check_tie_tolerance, find_name, upper_bound};

use crate::input::Source;
use crate::terminal::{say, unless_closed, with_progress};
use print::Ranked;

const EXAMPLES: &str = "Examples:
  plexrank rank florentine
  plexrank rank my-network.csv --format csv > scores.csv
  plexrank rank london --unweighted --layer-weights tube=1,dlr=4
  plexrank rank trade.csv --directed --top 5
  plexrank rank work.txt lunch.txt --measure eig_ver
  plexrank rank florentine --explain Medici";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Arguments {
    /// A table has the top ten nodes and layers; CSV and JSON have all, at full precision
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Only the best K
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..))]
    top: Option<u32>,
    /// The layers in place of the nodes
    #[arg(long)]
    layers: bool,
    /// Each layer's share in this node's score by f
    #[arg(long, value_name = "NODE", conflicts_with = "layers")]
    explain: Option<String>,
    /// Recompute f's error bound with the slow, independent verifier
    #[arg(long)]
    verify: bool,
    /// Report the seconds taken to load and to solve
    #[arg(long)]
    timings: bool,
    /// Scores this close, relatively, are tied, and go by the order of the nodes
    #[arg(long, value_name = "T", default_value = "1e-12")]
    tie_tolerance: f64,
    #[command(flatten)]
    settings: settings::Settings,
    #[command(flatten)]
    source: Source,
}

impl Arguments {
    fn warn_of_idle_flags(&self) {
        if self.format == Format::Json && self.layers {
            say("warning", "--layers was ignored: JSON always has both the nodes and the layers");
        }
        if self.format != Format::Json && self.explain.is_some() && self.top.is_some() {
            say("warning", "--top was ignored: --explain shows one node, with all its layers");
        }
    }
}

pub(crate) fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<u8> {
    let kind = &arguments.settings.measure;
    let measure = arguments.settings.build(&Registry::standard())?;
    if kind != "f" && (arguments.explain.is_some() || arguments.verify) {
        bail!("--explain and --verify apply to the measure f alone");
    }
    check_tie_tolerance(arguments.tie_tolerance)?;
    arguments.warn_of_idle_flags();
    let start = Instant::now();
    let (network, reading) = arguments.source.load_with_notes()?;
    let load_seconds = start.elapsed().as_secs_f64();
    let explained = arguments.explain.as_ref().map(|node| find_name(&network.nodes, "node", node)).transpose()?;

    let start = Instant::now();
    let scores = with_progress("solving", |tell| {
        let observer = |iteration: usize, error: f64| tell(format!("iteration {iteration}, error {error:.1e}"));
        let mut context = Context::default();
        context.observer = Some(&observer);
        measure.score(&network, &context)
    });
    let (mut scores, seconds) = (scores.context(kind.clone())?, [load_seconds, start.elapsed().as_secs_f64()]);
    if arguments.layers && scores.layers.is_none() {
        bail!("{kind} does not rank layers; f and multirank do");
    }
    scores.doubt_near_ties(arguments.tie_tolerance);
    scores.warnings.iter().for_each(|warning| say("warning", &format!("{kind}: {warning}")));
    let verified =
        arguments.verify.then(|| with_progress("verifying", |_| measure.verify(&network, &scores))).transpose();
    if let Ok(Some(bound)) = verified {
        say("note", &format!("verified: the scores alone prove a relative error of at most {}", upper_bound(bound)));
    }
    if arguments.timings && arguments.format != Format::Json {
        say("note", &format!("load_seconds {:.4}, solve_seconds {:.4}", seconds[0], seconds[1]));
    }

    let ranked = Ranked {
        arguments,
        network: &network,
        reading_warnings: &reading.warnings,
        scores: &scores,
        explained,
        verified: verified.clone().ok().flatten(),
        seconds,
    };
    unless_closed(ranked.print(out)?.and_then(|()| out.flush()))?;
    let failures: Vec<String> =
        scores.failure.iter().cloned().chain(verified.err().map(|error| error.to_string())).collect();
    failures.iter().for_each(|failure| say("error", failure));
    Ok(u8::from(!failures.is_empty()))
}
