//! Readers for the files that hold multiplex networks, told apart by content, and a writer.
//!
//! An ordinary file is read with no options. An ambiguous one gives an [`Error`] that names the file, the line, the
//! cause and the flag that settles it. What was guessed, merged or left out is in the [`Reading`].
//!
//! ```
//! use plexrank_tensor_io::{Input, ReadOptions, read};
//!
//! let csv = "from;to;relation;weight\nAda;Bo;work;1,5\nBo;Cy;lunch;2\n";
//! let (network, reading) = read(&[Input::bytes("office.csv", csv)], &ReadOptions::default())?;
//!
//! assert_eq!((network.nodes.len(), network.layers.len(), reading.rows), (3, 2, 2));
//! assert_eq!(network.multiplex.weight_range(), (1.5, 2.0));
//! # Ok::<(), plexrank_tensor_io::Error>(())
//! ```

mod builder;
mod detect;
mod error;
mod fields;
mod formats;
mod ids;
mod input;
mod labels;
mod merge;
mod options;
mod rows;
mod stream;
mod table;
mod text;
mod witness;
mod write;

use std::collections::BTreeMap;
use std::path::PathBuf;

use plexrank_tensor::Network;

pub use error::Error;
pub use input::Input;
pub use options::{Duplicates, Format, ReadOptions, Symmetrize};
pub use witness::fingerprint;
pub use write::{write_comune, write_edges};

/// What happened while a network was read.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The format of the first input.
    pub format: Format,
    /// What was guessed: separator, encoding, columns, side files.
    pub guesses: Vec<String>,
    /// What was merged or left out, and what looks doubtful.
    pub notes: Vec<String>,
    /// The rows that describe an edge.
    pub rows: u64,
    /// The rows that repeat an earlier one.
    pub repeats: u64,
    /// Every path that was read or looked for. A change at any of them may change the network.
    pub consulted: Vec<PathBuf>,
    /// With [`ReadOptions::digests`], the [`fingerprint`] of each of those as it was read.
    pub digests: BTreeMap<PathBuf, String>,
    /// Why the network may not be the one that was meant, each with the setting that settles it.
    pub warnings: Vec<String>,
}

impl Reading {
    fn guess(&mut self, guess: impl Into<String>) {
        say_once(&mut self.guesses, guess.into());
    }

    fn warn(&mut self, warning: impl Into<String>) {
        say_once(&mut self.warnings, warning.into());
    }

    fn note(&mut self, note: impl Into<String>) {
        say_once(&mut self.notes, note.into());
    }
}

fn say_once(said: &mut Vec<String>, words: String) {
    if !said.contains(&words) {
        said.push(words);
    }
}

/// Reads one network from a file or a folder, or from several files that hold one layer each.
pub fn read(inputs: &[Input], options: &ReadOptions) -> Result<(Network, Reading), Error> {
    options.validate()?;
    let mut builder = builder::Builder::new(options);
    labels::read_given(&mut builder)?;
    detect::read_inputs(inputs, &mut builder)?;
    builder.finish()
}
