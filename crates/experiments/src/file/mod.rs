//! Experiment files: YAML text to a checked plan of runs.

mod experiment;
mod grid;
mod schema;
mod settings;
mod spelling;
mod yaml;

pub(crate) use experiment::{Experiment, Run};
pub use schema::schema;
pub(crate) use schema::schema_of;
pub(crate) use settings::{Misfit, check_keys, from_value, plain_text};
pub use yaml::read_yaml;
pub(crate) use yaml::{Document, FORMAT_VERSION, read_small_file};
