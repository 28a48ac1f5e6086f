//! Folders of results on disk.

mod manifest;
mod store;

pub(crate) use manifest::{MANIFEST, Manifest, SOURCE};
pub(crate) use store::Store;
pub use store::holds_results;
