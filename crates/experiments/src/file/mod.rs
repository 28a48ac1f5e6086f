//! Experiment files: YAML text to a checked plan of runs.

mod attached;
mod expectation;
mod experiment;
mod grid;
mod layer_weights;
mod schema;
mod top;

pub use attached::read_attached;
pub(crate) use expectation::{Expectation, Known, listed};
pub(crate) use experiment::{Experiment, Run};
pub use layer_weights::read_layer_weights;
pub use schema::schema;
