//! `plexrank compare`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::terminal::{say, with_progress};
use crate::{Comparison, RunOptions, Source};

const EXAMPLES: &str = "Examples:
  plexrank compare my-network.csv --out study       then open study/report.html
  plexrank run study/my-network.yaml --out study    after editing the file that it wrote";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The folder for the experiment file, the results and the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Leave out the CSV behind a figure of over 10,000 rows
    #[arg(long)]
    lean: bool,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(mut arguments: Arguments, out: &mut dyn Write) -> Result<u8> {
    let folder = arguments.out.as_path();
    for input in arguments.source.inputs.iter_mut().filter(|input| *input == Path::new("-")) {
        // The experiment file must be able to name its input.
        fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
        *input = folder.join("input.txt");
        let mut copy = File::create_new(&input)
            .with_context(|| format!("standard input cannot be saved as {}", input.display()))?;
        io::copy(&mut io::stdin(), &mut copy)?;
    }
    let comparison = Comparison { lean: arguments.lean, ..Comparison::new(folder) };
    let file = with_progress("reading", || comparison.write(&arguments.source))?;
    say(
        "note",
        &format!("wrote {0}; after editing it, use `plexrank run {0} --out {1}`", file.display(), folder.display()),
    );
    super::experiments::execute(&[file], &RunOptions::new(folder), out)
}
