//! Experiments on multiplex networks: a YAML file names a data set, measures and analyses; [`run()`] writes their tables
//! and figures, checks the file's expectations, and builds a report.
//!
//! A [`Registry`] holds the kinds of [`Measure`] and [`Analysis`] that a file may name. Add your own to it.
//!
//! ```
//! use plexrank_experiments::{Registry, RunOptions, run};
//!
//! let folder = tempfile::tempdir()?;
//! let file = folder.path().join("families.yaml");
//! std::fs::write(&file, "
//! version: 1
//! dataset: florentine
//! measures: [{ kind: f }, { kind: agg_deg }]
//! analyses: [{ kind: top, k: 3 }]
//! expect: [{ source: a guess, table: top, row: 1, column: f, value: Medici }]
//! ")?;
//!
//! let mut options = RunOptions::new(folder.path().join("results"));
//! options.check = true;
//! let summary = run(&Registry::standard(), &[file], &options)?;
//! assert_eq!(summary.exit_code(), 0, "{summary}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analyses;
mod analysis;
mod check;
mod data;
mod diagnosis;
mod digest;
mod error;
mod file;
mod measure;
mod measures;
mod output;
mod registry;
mod report;
mod run;
mod words;

pub use analyses::shares::layer_shares;
pub use analysis::{Analysis, Items, Measures, NamedMeasure, Series, Study};
pub use check::{Check, Verdict};
pub use data::{Availability, Catalog, Entry};
pub use diagnosis::{Condition, Diagnosis, Structure};
pub use error::{Error, ErrorKind, Result};
pub use file::{read_yaml, schema};
pub use measure::{Context, Measure, Scores, check_tie_tolerance};
pub use measures::read_layer_weights;
pub use output::{Cell, Output, Table};
pub use registry::Registry;
pub use run::{Outcome, RunOptions, Shard, Status, Summary, run};
pub use words::{find_name, printable, upper_bound};
