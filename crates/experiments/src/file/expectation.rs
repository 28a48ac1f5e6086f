//! An entry of `expect`: a cell or a column of a result's CSV, and the value that it should have.

use plexrank_settings::{Misfit, is_file_name};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

/// A value that a result should have.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(extend("additionalProperties" = false))]
pub(crate) struct Expectation {
    /// Where the value comes from.
    pub(crate) source: String,
    /// The heading under which the summary counts it.
    pub(crate) group: Option<String>,
    /// In a grid, the folder under `runs`.
    pub(crate) run: Option<String>,
    /// The name of a CSV file among the results, without `.csv`.
    pub(crate) table: String,
    /// The row's first cell, or a map from columns to cells. Without it, `value` lists the column from the top.
    pub(crate) row: Option<Value>,
    pub(crate) column: String,
    pub(crate) value: Value,
    /// Our value must round to `value` at this many decimals.
    pub(crate) decimals: Option<u32>,
    /// Or lie this close to it.
    pub(crate) tolerance: Option<f64>,
    /// Or this close, relatively.
    pub(crate) relative: Option<f64>,
    pub(crate) known: Option<Known>,
    /// The entry with each scalar as it was written.
    #[serde(skip)]
    pub(crate) spelled: Value,
}

/// A difference that is understood.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
pub(crate) struct Known {
    pub(crate) reason: String,
    /// Our own value, which must not move either.
    pub(crate) value: Value,
    pub(crate) decimals: Option<u32>,
    pub(crate) tolerance: Option<f64>,
}

pub(crate) fn listed(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

impl Expectation {
    pub(crate) fn validate(&self) -> Result<(), Misfit> {
        let is_plain = |value: &Value| {
            !listed(value).is_empty()
                && listed(value).iter().all(|item| item.is_number() || item.is_string() || item.is_boolean())
        };
        let tolerances = [self.tolerance, self.relative, self.known.as_ref().and_then(|known| known.tolerance)];
        let is_path = |run: &String| run.contains(['/', '\\']) || run.starts_with('.');
        let complaint = if !is_file_name(&self.table) || self.run.iter().any(is_path) {
            "`table` and `run` are names, not paths"
        } else if !is_plain(&self.value) || self.known.iter().any(|known| !is_plain(&known.value)) {
            "`value` must be a number, text, or a list of them that is not empty"
        } else if self.row.is_some() == self.value.is_array() {
            "give a `row` and one value, or no `row` and a list"
        } else if self.decimals.is_some() && (self.tolerance.is_some() || self.relative.is_some()) {
            "`decimals` excludes `tolerance` and `relative`"
        } else if tolerances.iter().flatten().any(|&tolerance| tolerance < 0.0) {
            "a tolerance cannot be negative"
        } else {
            return Ok(());
        };
        Err(Misfit::new(complaint))
    }
}
