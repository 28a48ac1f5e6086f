//! An entry of `expect`: a cell or a column of a result's CSV, and the value that it should have.

use std::collections::HashMap;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::{Check, Verdict};
use crate::file::{Misfit, plain_text};
use crate::output::Stored;
use crate::words::{is_file_name, unknown};
use crate::{Error, Result};

/// A value that a result should have.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[schemars(extend("additionalProperties" = false))]
pub(crate) struct Expectation {
    /// Where the value comes from.
    pub(super) source: String,
    /// The heading under which the summary counts it.
    group: Option<String>,
    /// In a grid, the folder under `runs`.
    run: Option<String>,
    /// The name of a CSV file among the results, without `.csv`.
    pub(crate) table: String,
    /// The row's first cell, or a map from columns to cells. Without it, `value` lists the column from the top.
    row: Option<Value>,
    column: String,
    value: Value,
    /// Our value must round to `value` at this many decimals.
    decimals: Option<u32>,
    /// Or lie this close to it.
    tolerance: Option<f64>,
    /// Or this close, relatively.
    relative: Option<f64>,
    known: Option<Known>,
}

/// A difference that is understood.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
struct Known {
    reason: String,
    /// Our own value, which must not move either.
    value: Value,
    decimals: Option<u32>,
    tolerance: Option<f64>,
}

/// The tables of one experiment, each read once.
pub(crate) struct Tables {
    folder: PathBuf,
    read: HashMap<PathBuf, Result<Stored>>,
}

impl Tables {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self { folder, read: HashMap::new() }
    }

    fn get(&mut self, run: Option<&str>, table: &str) -> Result<&Stored> {
        let folder = run.map_or(self.folder.clone(), |run| self.folder.join("runs").join(run));
        let read = |path: &PathBuf| match path.is_file() {
            true => Stored::read(path, usize::MAX),
            false if folder.join("runs").is_dir() => Err(Error::new(format!(
                "the grid has no table `{table}`; name a run with `run`, or use `grid-{table}`"
            ))),
            false => Err(Error::new(format!("the results have no table `{table}`"))),
        };
        self.read.entry(folder.join(format!("{table}.csv"))).or_insert_with_key(read).as_ref().map_err(Error::clone)
    }
}

fn listed(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn agree(
    expected: &Value,
    cells: &[String],
    decimals: Option<u32>,
    tolerance: Option<f64>,
    relative: Option<f64>,
) -> bool {
    let one = |(expected, cell): (&Value, &String)| match (expected, expected.as_f64().zip(cell.parse::<f64>().ok())) {
        (_, Some((expected, ours))) => {
            let rounding = decimals.map_or(0.0, |decimals| 0.5 / libm::exp10(decimals.into()));
            (ours - expected).abs() <= rounding + tolerance.unwrap_or(0.0) + relative.unwrap_or(0.0) * expected.abs()
        }
        (Value::Bool(yes), _) => cell == if *yes { "yes" } else { "no" },
        _ => plain_text(expected) == *cell,
    };
    listed(expected).len() == cells.len() && listed(expected).iter().zip(cells).all(one)
}

impl Expectation {
    pub(crate) fn validate(&self) -> Result<(), Misfit> {
        let is_plain = |value: &Value| {
            !listed(value).is_empty()
                && listed(value).iter().all(|item| item.is_number() || item.is_string() || item.is_boolean())
        };
        let tolerances = [self.tolerance, self.relative, self.known.as_ref().and_then(|known| known.tolerance)];
        let complaint = match () {
            () if !is_file_name(&self.table)
                || self.run.as_ref().is_some_and(|run| run.contains(['/', '\\']) || run.starts_with('.')) =>
            {
                "`table` and `run` are names, not paths"
            }
            () if !is_plain(&self.value) || self.known.as_ref().is_some_and(|known| !is_plain(&known.value)) => {
                "`value` must be a number, text, or a list of them that is not empty"
            }
            () if self.row.is_some() == self.value.is_array() => "give a `row` and one value, or no `row` and a list",
            () if self.decimals.is_some() && (self.tolerance.is_some() || self.relative.is_some()) => {
                "`decimals` excludes `tolerance` and `relative`"
            }
            () if tolerances.iter().flatten().any(|&tolerance| tolerance < 0.0) => "a tolerance cannot be negative",
            () => return Ok(()),
        };
        Err(Misfit::new(complaint))
    }

    fn cells(&self, tables: &mut Tables) -> Result<Vec<String>> {
        let table = tables.get(self.run.as_deref(), &self.table)?;
        let column = |name: &str| {
            table
                .columns
                .iter()
                .position(|own| own == name)
                .ok_or_else(|| Error::new(unknown("column", name, &table.columns)))
        };
        let wanted = column(&self.column)?;
        let conditions: Vec<(usize, &Value)> = match &self.row {
            None => {
                return Ok(table.rows.iter().take(listed(&self.value).len()).map(|row| row[wanted].clone()).collect());
            }
            Some(Value::Object(cells)) => {
                cells.iter().map(|(name, cell)| Ok((column(name)?, cell))).collect::<Result<_>>()?
            }
            Some(first) => vec![(0, first)],
        };
        let fits = |row: &&Vec<String>| {
            conditions.iter().all(|&(column, cell)| agree(cell, &row[column..=column], None, None, None))
        };
        match table.rows.iter().filter(fits).collect::<Vec<_>>()[..] {
            [row] => Ok(vec![row[wanted].clone()]),
            ref rows => Err(Error::new(format!("{} rows fit, where one should", rows.len()))),
        }
    }

    /// The verdict from an experiment's tables; without them, "not run" for the reason given.
    pub(crate) fn judge(&self, experiment: &str, tables: Result<&mut Tables, &str>) -> Check {
        let (cells, verdict, reason) = match tables.map(|tables| self.cells(tables)) {
            Err(reason) => (Vec::new(), Verdict::NotRun, reason.to_owned()),
            Ok(Err(error)) => (Vec::new(), Verdict::Failed, error.to_string()),
            Ok(Ok(cells)) => {
                let reproduced = agree(&self.value, &cells, self.decimals, self.tolerance, self.relative);
                let (verdict, reason) = match &self.known {
                    Some(known) if !agree(&known.value, &cells, known.decimals, known.tolerance, None) => {
                        (Verdict::Failed, format!("our own value has moved from {}", plain_text(&known.value)))
                    }
                    _ if reproduced => (Verdict::Reproduced, String::new()),
                    Some(known) => (Verdict::KnownDifference, known.reason.clone()),
                    None => (Verdict::Failed, String::new()),
                };
                (cells, verdict, reason)
            }
        };
        let with_decimals = |value: &Value| match (value.as_f64(), self.decimals) {
            (Some(number), Some(decimals @ ..=20)) => format!("{number:.*}", decimals as usize),
            _ => value.as_bool().map_or_else(|| plain_text(value), |yes| if yes { "yes" } else { "no" }.into()),
        };
        let row = self.row.as_ref().map(|row| {
            row.as_object()
                .map_or(plain_text(row), |cells| cells.values().map(plain_text).collect::<Vec<_>>().join(" "))
        });
        let place = [self.run.clone(), Some(self.table.clone()), row, Some(self.column.clone())];
        Check {
            experiment: experiment.into(),
            group: self.group.clone().unwrap_or_else(|| experiment.into()),
            source: self.source.clone(),
            place: place.into_iter().flatten().collect::<Vec<_>>().join(" / "),
            expected: listed(&self.value).iter().map(with_decimals).collect::<Vec<_>>().join(" "),
            computed: cells.join(" "),
            verdict,
            reason,
        }
    }
}
