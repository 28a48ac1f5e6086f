//! Data sets: the catalogue of named ones, their files, and the `dataset` of an experiment.

mod catalog;
mod dataset;
mod download;
mod fetch;

pub use catalog::{Availability, Catalog, Entry};
pub use dataset::Dataset;
