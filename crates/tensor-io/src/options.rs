use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::de::IntoDeserializer;
use serde::de::value::Error as WordError;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::fields::Delimiter;
use crate::table::Columns;

/// A file format.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// `layer node node weight`, with optional files of nodes and layers.
    Comune,
    /// An edge table in text.
    #[default]
    #[serde(alias = "csv", alias = "tsv")]
    Table,
    /// An edge table in a workbook.
    Xlsx,
    /// One file for each layer.
    Layers,
    /// A muxViz config.
    Muxviz,
    /// multinet's `.mpx`.
    #[serde(alias = "multinet")]
    Mpx,
    /// Infomap's multilayer format.
    Infomap,
    /// A FROSTT tensor, `i j layer value`.
    #[serde(alias = "tns")]
    Frostt,
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}

/// How the two directions of a pair become one undirected edge. A pair listed one way keeps its weight.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Symmetrize {
    /// Add the two weights.
    Sum,
    /// Take their mean.
    Mean,
    /// Take the larger.
    Max,
}

/// What a repeated row means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Duplicates {
    /// The weights add up; rows without a weight are counted.
    Sum,
    /// The mean weight counts.
    Mean,
    /// The largest weight counts.
    Max,
    /// The smallest weight counts.
    Min,
    /// It is an error.
    Error,
}

macro_rules! parse_as_in_yaml {
    ($($choice:ty),*) => {$(
        impl FromStr for $choice {
            type Err = WordError;

            fn from_str(word: &str) -> Result<Self, WordError> {
                Self::deserialize(word.into_deserializer())
            }
        }
    )*};
}
parse_as_in_yaml!(Format, Symmetrize, Duplicates);

/// Overrides for the reader's guesses and rules. Start from [`ReadOptions::default`].
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, in place of a guess from the content.
    pub input_format: Option<Format>,
    /// Each column's role in order (`source,target,_,layer`), or roles by header (`source=origin,target=dest`).
    pub columns: Option<String>,
    /// Whether a table's first row is a header.
    pub header: Option<bool>,
    /// One character, or `tab` or `space`.
    pub delimiter: Option<String>,
    /// The characters that start a comment line, or `none`.
    pub comment: Option<String>,
    /// Whether a comma in a number is a decimal mark. With semicolons it is by default.
    pub decimal_comma: Option<bool>,
    /// The text encoding, such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
    /// A workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    /// A file of node ids, labels and coordinates.
    pub node_labels: Option<PathBuf>,
    /// A file of layer ids and labels.
    pub layer_labels: Option<PathBuf>,
    /// Give every edge the weight 1.
    pub unweighted: bool,
    /// Read each row as an edge from its source to its target.
    pub directed: bool,
    /// Make every layer undirected.
    pub symmetrize: Option<Symmetrize>,
    /// By default weights add up, and a row without a weight counts once.
    pub duplicates: Option<Duplicates>,
    /// Leave out edges from a node to itself.
    pub drop_loops: bool,
    /// Leave out links between different nodes in different layers.
    pub drop_interlayer: bool,
    /// Hash each file as it is read, for [`Reading::digests`](crate::Reading::digests). No flag or key sets it.
    #[serde(skip)]
    pub digests: bool,
}

impl ReadOptions {
    /// Checks all that can be checked without a file.
    pub fn validate(&self) -> Result<(), Error> {
        if self.directed && self.symmetrize.is_some() {
            return Err(Error::usage("--directed and --symmetrize exclude each other"));
        }
        self.given_columns()?;
        self.given_delimiter()?;
        self.given_encoding().map(|_| ())
    }

    pub(crate) fn given_columns(&self) -> Result<Option<Columns>, Error> {
        self.columns.as_deref().map(Columns::parse).transpose().map_err(Error::usage)
    }

    pub(crate) fn given_delimiter(&self) -> Result<Option<Delimiter>, Error> {
        self.delimiter.as_deref().map(Delimiter::parse).transpose().map_err(Error::usage)
    }

    pub(crate) fn given_encoding(&self) -> Result<Option<&'static encoding_rs::Encoding>, Error> {
        let find = |name: &String| {
            let unknown = || Error::usage(format!("--encoding: {name:?} is unknown; try utf-8, windows-1250 or gbk"));
            encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(unknown)
        };
        self.encoding.as_ref().map(find).transpose()
    }

    /// Whether a line starts with a comment mark.
    pub(crate) fn is_marked(&self, line: &str) -> bool {
        let line = line.trim_start();
        match self.comment.as_deref() {
            None => line.starts_with(['#', '%']) || line.starts_with("//"),
            Some("none") => false,
            Some(marks) => line.starts_with(|first| marks.contains(first)),
        }
    }
}
