//! The keys at the top of an experiment file.

use std::path::Path;

use plexrank_settings::{Document, read_small_file};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::{Exhibit, Expectation};
use crate::Result;
use crate::output::FigureFormat;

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
    /// By default `[svg, png]`. The SVG is always written.
    pub(super) figure_formats: Option<Vec<FigureFormat>>,
    /// Leave out the CSV behind a figure of over 10,000 rows.
    pub(super) lean: Option<bool>,
    /// Results to put at the front of the report, with words of your own.
    pub(super) exhibits: Option<Vec<Exhibit>>,
    pub(super) expect: Option<Vec<Expectation>>,
}

/// What the report needs of the copy of the file in a folder of results.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) exhibits: Vec<Exhibit>,
    pub(crate) expect: Vec<Expectation>,
}

impl Top {
    pub(super) fn read(document: &mut Document) -> Result<Self> {
        let mut top: Self = document.read()?;
        for (index, expectation) in top.expect.iter_mut().flatten().enumerate() {
            expectation.spelled = document.spelled["expect"][index].clone();
        }
        Ok(top)
    }
}

impl Layout {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let top = Top::read(&mut Document::parse(&path.display().to_string(), read_small_file(path)?)?)?;
        Ok(Self { exhibits: top.exhibits.unwrap_or_default(), expect: top.expect.unwrap_or_default() })
    }
}
