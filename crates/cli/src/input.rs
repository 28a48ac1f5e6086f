//! The arguments that name a network and say how to read it.

use std::path::PathBuf;

use anyhow::{Result, bail};
use plexrank_experiments::Catalog;
use plexrank_tensor::Network;
use plexrank_tensor_io::{Input, ReadOptions, Reading, read};

use crate::terminal::{say, with_progress};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Source {
    /// A file, a folder, a name from the catalogue, `-` for standard input, or one file for each layer
    #[arg(required = true, value_name = "INPUT", help_heading = "Arguments")]
    pub(crate) inputs: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) options: ReadOptions,
}

impl Source {
    pub(crate) fn catalog_name(&self) -> Option<&str> {
        let [only] = &self.inputs[..] else { return None };
        catalog_name_in(only)
    }

    pub(crate) fn load(&self) -> Result<(Network, Reading)> {
        with_progress("reading", |_| {
            let Some(name) = self.catalog_name() else {
                return Ok(read(&self.inputs.iter().map(Input::path).collect::<Vec<_>>(), &self.options)?);
            };
            let catalog = Catalog::from_environment()?;
            if let Err(unknown) = catalog.entry(name) {
                let there = if self.inputs[0].exists() { "this folder holds results" } else { "there is no such file" };
                bail!("{name}: {there}, and it is an {unknown}");
            }
            Ok(catalog.load(name, &self.options)?)
        })
    }

    /// Loads the network, and says what was guessed, merged or left out.
    pub(crate) fn load_with_notes(&self) -> Result<(Network, Reading)> {
        let (network, reading) = self.load()?;
        if self.catalog_name().is_none() {
            say("note", &[vec![format!("read as {}", reading.format)], reading.guesses.clone()].concat().join("; "));
        }
        reading.notes.iter().for_each(|note| say("note", note));
        reading.warnings.iter().for_each(|warning| say("warning", warning));
        Ok((network, reading))
    }
}

/// The data set that an argument names: a plain word at which there is no file, or only plexrank's own folder of results.
pub(crate) fn catalog_name_in(argument: &std::path::Path) -> Option<&str> {
    let word = argument.to_str().filter(|word| *word != "-" && !word.contains(['/', '\\', '.']))?;
    (!argument.exists() || plexrank_experiments::holds_results(argument)).then_some(word)
}
