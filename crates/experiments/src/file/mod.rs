//! Experiment files: YAML text to a checked plan of runs.

mod expectation;
mod experiment;
mod grid;
mod influence;
mod layer_weights;
mod schema;
mod top;

pub(crate) use expectation::{Expectation, Known, listed};
pub(crate) use experiment::{Experiment, Run};
pub use influence::read_influence;
pub use layer_weights::read_layer_weights;
pub use schema::schema;
