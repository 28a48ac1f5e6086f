//! Columns from NumPy and Arrow as the library's frames.

use numpy::PyReadonlyArray1;
use plexrank_tensor_io::{Cell, Column, Direction, Part};
use pyo3::prelude::*;

use crate::arrow::{ArrowColumn, ArrowTable};

#[derive(FromPyObject)]
pub(crate) enum GivenColumn<'py> {
    Short(PyReadonlyArray1<'py, i32>),
    Long(PyReadonlyArray1<'py, i64>),
    Unsigned(PyReadonlyArray1<'py, u64>),
    Real(PyReadonlyArray1<'py, f64>),
    /// Places in a list of texts. A negative one is missing.
    Coded(PyReadonlyArray1<'py, i64>, Vec<String>),
}

#[derive(FromPyObject)]
pub(crate) enum GivenRows<'py> {
    Arrow(Bound<'py, ArrowTable>),
    Columns(Vec<GivenColumn<'py>>),
}

/// The rows, their layer, and `directed`, `undirected`, `matrix` or nothing.
#[derive(FromPyObject)]
pub(crate) struct GivenPart<'py>(GivenRows<'py>, Option<String>, Option<String>);

struct Coded<'a>(&'a [i64], &'a [String]);

impl Column for Coded<'_> {
    fn row_count(&self) -> usize {
        self.0.len()
    }

    fn cell(&self, row: usize) -> Cell<'_> {
        usize::try_from(self.0[row])
            .ok()
            .and_then(|code| self.1.get(code))
            .map_or(Cell::Missing, |text| Cell::Text(text))
    }
}

type Columns<'a> = Vec<Box<dyn Column + 'a>>;

impl GivenColumn<'_> {
    pub(crate) fn borrowed(&self) -> PyResult<Box<dyn Column + '_>> {
        Ok(match self {
            Self::Short(values) => Box::new(values.as_slice()?),
            Self::Long(values) => Box::new(values.as_slice()?),
            Self::Unsigned(values) => Box::new(values.as_slice()?),
            Self::Real(values) => Box::new(values.as_slice()?),
            Self::Coded(codes, texts) => Box::new(Coded(codes.as_slice()?, texts)),
        })
    }
}

impl GivenPart<'_> {
    /// The columns of each of its batches.
    pub(crate) fn borrowed(&self) -> PyResult<Vec<Columns<'_>>> {
        match &self.0 {
            GivenRows::Columns(columns) => {
                Ok(vec![columns.iter().map(GivenColumn::borrowed).collect::<PyResult<_>>()?])
            }
            GivenRows::Arrow(table) => {
                let batches = table.get().batches.iter();
                Ok(batches
                    .map(|batch| batch.columns().iter().map(|array| Box::new(ArrowColumn::new(array)) as _).collect())
                    .collect())
            }
        }
    }

    pub(crate) fn with<'a>(&self, columns: &'a Columns) -> Part<'a> {
        let mut part = Part::default();
        part.columns = columns.iter().map(|column| &**column as _).collect();
        part.layer = self.1.clone();
        part.direction = match self.2.as_deref() {
            Some("directed") => Direction::Directed,
            Some("undirected") => Direction::Undirected,
            Some("matrix") => Direction::OfMatrix,
            _ => Direction::Unstated,
        };
        part
    }
}
