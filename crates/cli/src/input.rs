//! The arguments that name a network and say how to read it.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::builder::{BoolishValueParser, PossibleValuesParser, TypedValueParser};
use plexrank_experiments::Catalog;
use plexrank_tensor::Network;
use plexrank_tensor_io::{Duplicates, Format, Input, ReadOptions, Reading, Symmetrize, read};

use crate::terminal::{say, with_progress};

macro_rules! one_of {
    ($choice:ty: $($word:literal),*) => {
        PossibleValuesParser::new([$($word),*]).try_map(|word| word.parse::<$choice>())
    };
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Source {
    /// A file, a folder, a name from the catalogue, `-` for standard input, or one file for each layer
    #[arg(required = true, value_name = "INPUT", help_heading = "Arguments")]
    pub(crate) inputs: Vec<PathBuf>,
    /// The format, in place of a guess from the content
    #[arg(long, value_name = "FORMAT", value_parser = one_of!(
        Format: "comune", "table", "csv", "xlsx", "layers", "muxviz", "mpx", "infomap", "frostt", "tns"
    ))]
    input_format: Option<Format>,
    /// Each column's role in order (source,target,_,layer,weight), or roles by header (source=origin,target=dest)
    #[arg(long, value_name = "ROLES", allow_hyphen_values = true)]
    columns: Option<String>,
    /// Whether the first row is a header
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// One character, or tab or space
    #[arg(long, value_name = "MARK")]
    delimiter: Option<String>,
    /// The characters that start a comment line, or none
    #[arg(long, value_name = "MARKS")]
    comment: Option<String>,
    /// A comma in a weight is a decimal mark, as it is by default with semicolons
    #[arg(long)]
    decimal_comma: bool,
    /// The text encoding, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A workbook's sheet, by name or by number from 1
    #[arg(long)]
    sheet: Option<String>,
    /// A file of node ids, labels and coordinates
    #[arg(long, value_name = "FILE")]
    node_labels: Option<PathBuf>,
    /// A file of layer ids and labels
    #[arg(long, value_name = "FILE")]
    layer_labels: Option<PathBuf>,
    /// Give every edge the weight 1
    #[arg(long)]
    unweighted: bool,
    /// Read each row as an edge from its source to its target
    #[arg(long)]
    directed: bool,
    /// Make every layer undirected, joining the two directions of a pair in this way
    #[arg(long, value_name = "HOW", value_parser = one_of!(Symmetrize: "sum", "mean", "max"))]
    symmetrize: Option<Symmetrize>,
    /// What a repeated row means [default: weights add up; a row without one counts once]
    #[arg(long, value_name = "HOW", value_parser = one_of!(Duplicates: "sum", "mean", "max", "min", "error"))]
    duplicates: Option<Duplicates>,
    /// Leave out edges from a node to itself
    #[arg(long)]
    drop_loops: bool,
    /// Leave out links between different nodes in different layers
    #[arg(long)]
    drop_interlayer: bool,
}

impl Source {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.input_format = self.input_format;
        options.columns = self.columns.clone();
        options.header = self.header;
        options.delimiter = self.delimiter.clone();
        options.comment = self.comment.clone();
        options.decimal_comma = self.decimal_comma.then_some(true);
        options.encoding = self.encoding.clone();
        options.sheet = self.sheet.clone();
        options.node_labels = self.node_labels.clone();
        options.layer_labels = self.layer_labels.clone();
        options.unweighted = self.unweighted;
        options.directed = self.directed;
        options.symmetrize = self.symmetrize;
        options.duplicates = self.duplicates;
        options.drop_loops = self.drop_loops;
        options.drop_interlayer = self.drop_interlayer;
        options
    }

    pub(crate) fn catalog_name(&self) -> Option<&str> {
        let [only] = &self.inputs[..] else { return None };
        Catalog::name_in(only)
    }

    pub(crate) fn load(&self) -> Result<(Network, Reading)> {
        with_progress("reading", |_| {
            let Some(name) = self.catalog_name() else {
                return Ok(read(&self.inputs.iter().map(Input::path).collect::<Vec<_>>(), &self.options())?);
            };
            let catalog = Catalog::from_environment()?;
            if let Err(unknown) = catalog.entry(name) {
                let there = if self.inputs[0].exists() { "this folder holds results" } else { "there is no such file" };
                bail!("{name}: {there}, and it is an {unknown}");
            }
            Ok(catalog.load(name, &self.options())?)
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
