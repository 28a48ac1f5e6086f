//! A table, and its CSV.

use std::borrow::Cow;

use plexrank_tensor::observer::checkpoint;

use crate::{Error, Result};

/// By default only CSV holds more rows than this.
const PRINTED_ROWS: usize = 500;

/// One value in a table.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// Stays text in every format.
    Text(String),
    /// A name for CSV, and the label that stands for it in print.
    Named(String, String),
    /// A count or a rank.
    Whole(usize),
    /// At full precision in CSV, and rounded elsewhere.
    Number(f64),
    /// No value.
    Empty,
}

macro_rules! cells_from {
    ($($source:ty: $make:expr),*) => {$(
        impl From<$source> for Cell {
            fn from(value: $source) -> Self {
                $make(value)
            }
        }
    )*};
}
cells_from!(
    f64: Cell::Number,
    usize: Cell::Whole,
    String: Cell::Text,
    &str: |text: &str| Cell::Text(text.into()),
    &String: |text: &String| Cell::Text(text.clone()),
    Cow<'_, str>: |text: Cow<str>| Cell::Text(text.into()),
    bool: |yes| Cell::Text(if yes { "yes" } else { "no" }.into())
);

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row of cells from values of any types.
#[macro_export]
macro_rules! row {
    ($($value:expr),* $(,)?) => { [$($crate::Cell::from($value)),*] };
}

/// Whether a spreadsheet would take the text for a formula, or for one that we have guarded.
fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Rows under named columns.
#[derive(Debug)]
pub struct Table {
    pub(super) headings: Vec<String>,
    /// The rows to print.
    pub(super) rows: Vec<Vec<Cell>>,
    pub(super) row_count: usize,
    printed_rows: usize,
    pub(super) decimals: Option<usize>,
    /// Whether each column holds a [`Cell::Number`].
    pub(super) fractional: Vec<bool>,
    csv: csv::Writer<Vec<u8>>,
}

impl Table {
    /// An empty table.
    pub fn new<S: AsRef<str>>(columns: impl IntoIterator<Item = S>) -> Self {
        let headings: Vec<String> = columns.into_iter().map(|column| column.as_ref().into()).collect();
        let csv = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        let mut table = Self {
            fractional: vec![false; headings.len()],
            headings,
            rows: Vec::new(),
            row_count: 0,
            printed_rows: PRINTED_ROWS,
            decimals: None,
            csv,
        };
        table.write(&table.headings.iter().map(Cell::from).collect::<Vec<_>>());
        table
    }

    /// Prints these headings in place of the columns' names, which CSV keeps.
    pub fn headed<S: AsRef<str>>(mut self, headings: impl IntoIterator<Item = S>) -> Self {
        self.headings.iter_mut().zip(headings).for_each(|(own, given)| *own = given.as_ref().into());
        self
    }

    /// Prints numbers with this many decimals, in place of six significant digits.
    pub fn decimals(self, decimals: usize) -> Self {
        Self { decimals: Some(decimals), ..self }
    }

    /// Prints every row, however many.
    pub fn in_full(self) -> Self {
        Self { printed_rows: usize::MAX, ..self }
    }

    /// Adds a row, padded or cut to the table's width.
    pub fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        let row: Vec<Cell> = row.into_iter().chain(std::iter::repeat(Cell::Empty)).take(self.headings.len()).collect();
        checkpoint();
        self.write(&row);
        self.fractional.iter_mut().zip(&row).for_each(|(seen, cell)| *seen |= matches!(cell, Cell::Number(_)));
        self.row_count += 1;
        if self.rows.len() < self.printed_rows {
            self.rows.push(row);
        }
    }

    fn write(&mut self, row: &[Cell]) {
        let fields = row.iter().map(|cell| match cell {
            Cell::Text(text) | Cell::Named(text, _) => guarded(text).into_owned(),
            Cell::Whole(number) => number.to_string(),
            Cell::Number(number) => format!("{number:?}"),
            Cell::Empty => String::new(),
        });
        // Writing to memory cannot fail.
        _ = self.csv.write_record(fields);
    }

    /// The label of each [`Cell::Named`] that differs from its name.
    pub(super) fn labels(&self) -> std::collections::BTreeMap<String, String> {
        let named = |cell: &Cell| match cell {
            Cell::Named(name, label) if name != label => Some((name.clone(), label.clone())),
            _ => None,
        };
        self.rows.iter().flatten().filter_map(named).collect()
    }

    /// The whole table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn into_csv(self) -> Vec<u8> {
        self.csv.into_inner().unwrap_or_default()
    }
}

/// A table read back from its CSV.
pub(crate) struct Stored {
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Stored {
    /// The first `most` rows.
    pub(crate) fn read(path: &std::path::Path, most: usize) -> Result<Self> {
        Self::parse(std::fs::File::open(path).map_err(Error::io(path))?, path, most)
    }

    /// The same from content that was read at `path`.
    pub(crate) fn parse(content: impl std::io::Read, path: &std::path::Path, most: usize) -> Result<Self> {
        let failed = |error: csv::Error| Error::new(error).within(path.display());
        let fields = |record: &csv::StringRecord| {
            record
                .iter()
                .map(|field| field.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(field).to_owned())
                .collect()
        };
        let mut reader = csv::Reader::from_reader(content);
        let columns = fields(reader.headers().map_err(failed)?);
        let rows =
            reader.records().take(most).map(|record| record.map(|record| fields(&record))).collect::<Result<_, _>>();
        Ok(Self { columns, rows: rows.map_err(failed)? })
    }
}
