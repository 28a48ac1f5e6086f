//! The error that every other crate's error turns into, so that a front end has one kind to word.

mod error;

pub use error::{Error, ErrorKind, Missing, Result};
