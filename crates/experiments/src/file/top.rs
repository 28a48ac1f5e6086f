//! The keys at the top of an experiment file.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::Expectation;

/// An experiment: a data set, measures, analyses, and the values that they are expected to give.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Top {
    #[serde(rename = "version")]
    _version: u32,
    /// By default, the file's stem.
    pub(super) title: Option<String>,
    /// A paragraph for the report.
    pub(super) description: Option<String>,
    pub(super) dataset: Value,
    pub(super) measures: Vec<Value>,
    pub(super) analyses: Option<Vec<Value>>,
    /// Keep only this many rows of nodes.csv and layers.csv.
    pub(super) ranking_rows: Option<usize>,
    /// Scores this close, relatively, are tied; 1e-12 by default.
    pub(super) tie_tolerance: Option<f64>,
    pub(super) expect: Option<Vec<Expectation>>,
}
