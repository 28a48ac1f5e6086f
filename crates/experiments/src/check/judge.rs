//! The verdict on one expectation.

use plexrank_settings::{plain_text, unknown};
use serde_json::Value;

use super::{Check, Tables, Verdict};
use crate::file::{Expectation, Known, listed};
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
    fn cells(&self, tables: &mut Tables) -> Result<Cells> {
        let (table, quantities) = tables.get(self.run.as_deref(), &self.table)?;
        let column = |name: &str| {
            let found = table.columns.iter().position(|own| own == name);
            found.ok_or_else(|| Error::new(unknown("column", name, &table.columns)))
        };
        let wanted = column(&self.column)?;
        let cells = |rows: Vec<&Vec<String>>| Cells {
            texts: rows.iter().map(|row| row[wanted].clone()).collect(),
            are_quantities: quantities.contains(&wanted),
        };
        let spelled = &self.spelled["row"];
        let conditions: Vec<(usize, &Value, &Value)> = match &self.row {
            None => return Ok(cells(table.rows.iter().take(listed(&self.value).len()).collect())),
            Some(Value::Object(named)) => {
                named.iter().map(|(name, cell)| Ok((column(name)?, cell, &spelled[name]))).collect::<Result<_>>()?
            }
            Some(first) => vec![(0, first, spelled)],
        };
        let fits = |row: &&Vec<String>| {
            conditions.iter().all(|&(column, cell, spelled)| {
                agree(cell, spelled, &row[column..=column], quantities.contains(&column), Leeway::default())
            })
        };
        match table.rows.iter().filter(fits).collect::<Vec<_>>() {
            rows if rows.len() == 1 => Ok(cells(rows)),
            rows => Err(Error::new(format!("{} rows fit, where one should", rows.len()))),
        }
    }

    fn verdict(&self, Cells { texts, are_quantities }: &Cells) -> (Verdict, String) {
        let is_pinned = |known: &Known| {
            let leeway = Leeway { decimals: known.decimals, tolerance: known.tolerance, relative: None };
            agree(&known.value, &self.spelled["known"]["value"], texts, *are_quantities, leeway)
        };
        let leeway = Leeway { decimals: self.decimals, tolerance: self.tolerance, relative: self.relative };
        match &self.known {
            Some(known) if !is_pinned(known) => {
                (Verdict::Failed, format!("our own value has moved from {}", plain_text(&known.value)))
            }
            _ if agree(&self.value, &self.spelled["value"], texts, *are_quantities, leeway) => {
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
        let with_decimals = |(value, spelled): (&Value, &Value)| match (value.as_f64(), self.decimals) {
            (Some(number), Some(decimals @ ..=20)) => format!("{number:.*}", decimals as usize),
            (Some(_), _) => plain_text(spelled),
            _ => value.as_bool().map_or_else(|| plain_text(value), |yes| if yes { "yes" } else { "no" }.into()),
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
            expected: listed(&self.value)
                .iter()
                .zip(listed(&self.spelled["value"]))
                .map(with_decimals)
                .collect::<Vec<_>>()
                .join(" "),
            computed: cells.texts.join(" "),
            earlier: None,
            verdict,
            reason,
        }
    }
}
