//! The verdict on one expectation.

use std::collections::HashSet;

use plexrank_settings::{plain_text, unknown};
use serde_json::Value;

use super::{Check, Part, Tables, Verdict};
use crate::file::{Expectation, Known, listed};
use crate::output::Stored;
use crate::{Error, Result};

/// How far a number may be from the expected one.
#[derive(Clone, Copy, Default, PartialEq)]
struct Leeway {
    decimals: Option<u32>,
    tolerance: Option<f64>,
    relative: Option<f64>,
}

impl Leeway {
    fn allows(self, expected: f64, ours: f64) -> bool {
        let rounding = self.decimals.map_or(0.0, |decimals| 0.5 / libm::exp10(decimals.into()));
        (ours - expected).abs()
            <= rounding + self.tolerance.unwrap_or(0.0) + self.relative.unwrap_or(0.0) * expected.abs()
    }
}

/// Cells of one column.
#[derive(Default)]
struct Cells {
    texts: Vec<String>,
    /// Otherwise they are names or counts, and `1.10` is not `1.1`.
    are_quantities: bool,
    /// What each one's row is called.
    rows: Vec<String>,
}

/// Each row by its first cell, or by its first two where that is not enough.
fn row_names(table: &Stored, rows: &[usize]) -> Vec<String> {
    let by = |count: usize| {
        let part = |(column, cell): (&String, &String)| {
            if cell.parse::<f64>().is_ok() { format!("{column} {cell}") } else { cell.clone() }
        };
        let name = |&row: &usize| {
            table.columns.iter().zip(&table.rows[row]).take(count).map(part).collect::<Vec<_>>().join(", ")
        };
        rows.iter().map(name).collect::<Vec<_>>()
    };
    Some(by(1)).filter(|names| names.iter().collect::<HashSet<_>>().len() == names.len()).unwrap_or_else(|| by(2))
}

fn agree(expected: &Value, spelled: &Value, cells: &[String], are_quantities: bool, leeway: Leeway) -> bool {
    let one = |((expected, spelled), cell): ((&Value, &Value), &String)| {
        let is_count = cell.parse::<u64>().is_ok_and(|count| count.to_string() == *cell);
        let is_number = are_quantities || is_count || leeway != Leeway::default();
        match (expected, expected.as_f64().zip(cell.parse().ok())) {
            (_, Some((expected, ours))) if is_number => leeway.allows(expected, ours),
            (Value::Bool(yes), _) if cell == if *yes { "yes" } else { "no" } => true,
            _ => plain_text(spelled) == *cell,
        }
    };
    listed(expected).len() == cells.len() && listed(expected).iter().zip(listed(spelled)).zip(cells).all(one)
}

impl Expectation {
    /// The rows and the column that it is about.
    pub(crate) fn locate(&self, table: &Stored, quantities: &[usize]) -> Result<(Vec<usize>, usize)> {
        let column = |name: &str| {
            let found = table.columns.iter().position(|own| own == name);
            found.ok_or_else(|| Error::new(unknown("column", name, &table.columns)))
        };
        let wanted = column(&self.column)?;
        let spelled = &self.spelled["row"];
        let conditions: Vec<(usize, &Value, &Value)> = match &self.row {
            None => return Ok(((0..table.rows.len()).take(listed(&self.value).len()).collect(), wanted)),
            Some(Value::Object(named)) => {
                named.iter().map(|(name, cell)| Ok((column(name)?, cell, &spelled[name]))).collect::<Result<_>>()?
            }
            Some(first) => vec![(0, first, spelled)],
        };
        let fits = |&row: &usize| {
            conditions.iter().all(|&(column, cell, spelled)| {
                agree(cell, spelled, &table.rows[row][column..=column], quantities.contains(&column), Leeway::default())
            })
        };
        match (0..table.rows.len()).filter(fits).collect::<Vec<_>>() {
            rows if rows.len() == 1 => Ok((rows, wanted)),
            rows => Err(Error::new(format!("{} rows fit, where one should", rows.len()))),
        }
    }

    fn cells(&self, tables: &mut Tables) -> Result<Cells> {
        let (table, quantities) = tables.get(self.run.as_deref(), &self.table)?;
        let (rows, column) = self.locate(table, quantities)?;
        Ok(Cells {
            texts: rows.iter().map(|&row| table.rows[row][column].clone()).collect(),
            are_quantities: quantities.contains(&column),
            rows: row_names(table, &rows),
        })
    }

    fn leeway(&self) -> Leeway {
        Leeway { decimals: self.decimals, tolerance: self.tolerance, relative: self.relative }
    }

    /// Whether a cell has the value at this place of the list, or the only one.
    pub(crate) fn allows(&self, place: usize, cell: &String, is_quantity: bool) -> bool {
        let both = listed(&self.value).get(place).zip(listed(&self.spelled["value"]).get(place));
        both.is_some_and(|(value, spelled)| {
            agree(value, spelled, std::slice::from_ref(cell), is_quantity, self.leeway())
        })
    }

    /// The expected values as their source prints them.
    pub(crate) fn printed(&self) -> Vec<String> {
        let with_decimals = |(value, spelled): (&Value, &Value)| match (value.as_f64(), self.decimals) {
            (Some(number), Some(decimals @ ..=20)) => format!("{number:.*}", decimals as usize),
            (Some(_), _) => plain_text(spelled),
            _ => value.as_bool().map_or_else(|| plain_text(value), |yes| if yes { "yes" } else { "no" }.into()),
        };
        listed(&self.value).iter().zip(listed(&self.spelled["value"])).map(with_decimals).collect()
    }

    fn parts(&self, cells: &Cells) -> Vec<Part> {
        let part = |(place, ((name, computed), expected)): (usize, ((&String, &String), String))| Part {
            name: name.clone(),
            expected,
            computed: computed.clone(),
            agrees: self.allows(place, computed, cells.are_quantities),
        };
        cells.rows.iter().zip(&cells.texts).zip(self.printed()).enumerate().map(part).collect()
    }

    fn verdict(&self, Cells { texts, are_quantities, .. }: &Cells) -> (Verdict, String) {
        let is_pinned = |known: &Known| {
            let leeway = Leeway { decimals: known.decimals, tolerance: known.tolerance, relative: None };
            agree(&known.value, &self.spelled["known"]["value"], texts, *are_quantities, leeway)
        };
        match &self.known {
            Some(known) if !is_pinned(known) => {
                (Verdict::Failed, format!("our own value has moved from {}", plain_text(&known.value)))
            }
            _ if agree(&self.value, &self.spelled["value"], texts, *are_quantities, self.leeway()) => {
                (Verdict::Reproduced, String::new())
            }
            Some(known) => (Verdict::KnownDifference, known.reason.clone()),
            None => (Verdict::Failed, String::new()),
        }
    }

    /// The verdict from an experiment's tables; without them, "not run" for the reason given.
    pub(crate) fn judge(&self, experiment: &str, tables: Result<&mut Tables, &str>) -> Check {
        let ((verdict, reason), cells) = match tables.map(|tables| self.cells(tables)) {
            Err(reason) => ((Verdict::NotRun, reason.to_owned()), Cells::default()),
            Ok(Err(error)) => ((Verdict::Failed, error.to_string()), Cells::default()),
            Ok(Ok(cells)) => (self.verdict(&cells), cells),
        };
        let row = self.row.as_ref().map(|_| {
            let row = &self.spelled["row"];
            row.as_object()
                .map_or(plain_text(row), |cells| cells.values().map(plain_text).collect::<Vec<_>>().join(" "))
        });
        let place = [self.run.clone(), Some(self.table.clone()), row, Some(self.column.clone())];
        Check {
            experiment: experiment.into(),
            group: self.group.clone().unwrap_or_else(|| experiment.into()),
            source: self.source.clone(),
            place: place.into_iter().flatten().collect::<Vec<_>>().join(" / "),
            expected: self.printed().join(" "),
            parts: self.parts(&cells),
            computed: cells.texts.join(" "),
            earlier: None,
            verdict,
            reason,
        }
    }
}
