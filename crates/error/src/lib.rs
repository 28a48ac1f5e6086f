//! The error that every other crate's error turns into, so that a front end has one kind to word.

mod advice;
mod error;

pub use advice::{Advice, Dialect};
pub use error::{Error, ErrorKind, Missing, Result};
