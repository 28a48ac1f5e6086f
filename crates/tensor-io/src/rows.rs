//! Fields to rows: what each column means, and the checks on each value. It needs no shared state, so chunks of a large
//! file go through it side by side.

use std::borrow::Cow;

use crate::error::{counted, shown};
use crate::fields::Delimiter;
use crate::ids::{FIRST_NAME, canonical, check_label, number_key};

/// Rows are kept with their line in four bytes.
pub(crate) const MAX_LINES: u64 = u32::MAX as u64;

/// What the file says of an edge's direction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    #[default]
    Unstated,
    Directed,
    Undirected,
}

impl Direction {
    pub(crate) fn parse(word: &str) -> Option<Self> {
        match word.to_lowercase().as_str() {
            "directed" => Some(Self::Directed),
            "undirected" => Some(Self::Undirected),
            _ => None,
        }
    }
}

/// Ids are keys as in [`crate::ids`], with names counted within the batch.
pub(crate) struct Row {
    pub(crate) source: u32,
    pub(crate) target: u32,
    pub(crate) layer: u32,
    pub(crate) line: u32,
    pub(crate) weight: f64,
    pub(crate) direction: Direction,
    /// Whether its target is in another layer.
    pub(crate) crosses: bool,
}

#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) rows: Vec<Row>,
    text: String,
    name_ends: Vec<usize>,
    pub(crate) weighted: bool,
    pub(crate) rewrote_ids: bool,
    /// The first lines with a decimal comma, and with a decimal point.
    pub(crate) decimal_marks: [Option<u64>; 2],
}

impl Batch {
    pub(crate) fn name(&self, key: u32) -> Option<&str> {
        let place = key.checked_sub(FIRST_NAME)? as usize;
        Some(&self.text[place.checked_sub(1).map_or(0, |before| self.name_ends[before])..self.name_ends[place]])
    }

    fn key(&mut self, field: &str, role: &str) -> Result<u32, String> {
        if field.is_empty() {
            return Err(format!("the {role} is empty; fill it in or remove the row"));
        }
        check_label(field)?;
        let id = canonical(field);
        self.rewrote_ids |= matches!(id, Cow::Owned(_));
        Ok(number_key(&id).unwrap_or_else(|| {
            self.text.push_str(&id);
            self.name_ends.push(self.text.len());
            FIRST_NAME + self.name_ends.len() as u32 - 1
        }))
    }
}

/// Where each role stands in a row.
#[derive(Debug, Clone)]
pub(crate) struct Shape {
    pub(crate) delimiter: Delimiter,
    pub(crate) decimal_comma: bool,
    pub(crate) width: usize,
    pub(crate) source: usize,
    pub(crate) target: usize,
    pub(crate) layer: Option<usize>,
    pub(crate) target_layer: Option<usize>,
    pub(crate) weight: Option<usize>,
    pub(crate) direction_column: Option<usize>,
    /// The layer of every row, when no column gives it.
    pub(crate) fixed_layer: String,
    pub(crate) direction: Direction,
}

impl Shape {
    /// `source target`, in the layer `1`.
    pub(crate) fn new(delimiter: Delimiter, width: usize) -> Self {
        Self {
            delimiter,
            decimal_comma: false,
            width,
            source: 0,
            target: 1,
            layer: None,
            target_layer: None,
            weight: None,
            direction_column: None,
            fixed_layer: "1".into(),
            direction: Direction::Unstated,
        }
    }

    /// Checks one row and adds it to `batch`.
    pub(crate) fn push(&self, fields: &[Cow<str>], line: u64, batch: &mut Batch) -> Result<(), String> {
        let roles =
            [Some(self.source), Some(self.target), self.layer, self.target_layer, self.weight, self.direction_column];
        // Some writers leave out empty cells at a row's end. Between spaces nothing tells which cell is missing.
        let needed = if self.delimiter == Delimiter::Spaces { self.width } else { 0 };
        let needed = roles.into_iter().flatten().map(|column| column + 1).fold(needed, usize::max);
        if fields.len() < needed || fields.iter().skip(self.width).any(|field| !field.is_empty()) {
            let advice = if fields.len() < needed {
                "the row may be cut off: complete or remove it"
            } else {
                "put quotes around a name that holds the separator"
            };
            let found = counted(fields.len() as u64, "field");
            return Err(format!(
                "{found} where {} are expected, separated by {}; {advice}",
                self.width, self.delimiter
            ));
        }
        let layer = self.layer.map_or(self.fixed_layer.as_str(), |column| &fields[column]);
        let direction = |column: usize| {
            let field = &fields[column];
            Direction::parse(field)
                .ok_or_else(|| format!("the type {} is neither Directed nor Undirected", shown(field)))
        };
        let row = Row {
            source: batch.key(&fields[self.source], "source")?,
            target: batch.key(&fields[self.target], "target")?,
            layer: batch.key(layer, "layer")?,
            line: line as u32,
            weight: self.weight.map_or(Ok(1.0), |column| self.parse_weight(&fields[column], line, batch))?,
            direction: self.direction_column.map_or(Ok(self.direction), direction)?,
            crosses: self.target_layer.is_some_and(|column| canonical(&fields[column]) != canonical(layer)),
        };
        batch.weighted |= self.weight.is_some();
        if let Some(column) = self.target_layer.filter(|_| row.crosses) {
            // An edge of weight zero keeps the far layer in the network.
            let layer = batch.key(&fields[column], "target's layer")?;
            batch.rows.push(Row { layer, weight: -0.0, ..row });
        }
        batch.rows.push(row);
        Ok(())
    }

    fn parse_weight(&self, field: &str, line: u64, batch: &mut Batch) -> Result<f64, String> {
        let mut number = Cow::from(field);
        if self.decimal_comma {
            for (first, mark) in batch.decimal_marks.iter_mut().zip([',', '.']) {
                *first = first.or(field.contains(mark).then_some(line));
            }
            number = field.replace(',', ".").into();
        }
        let underflows =
            || number.bytes().take_while(|byte| !b"eE".contains(byte)).any(|byte| (b'1'..=b'9').contains(&byte));
        let cause = match number.parse::<f64>() {
            Ok(weight) if weight == 0.0 && underflows() => "is too small for a double; rescale the weights",
            Ok(weight) if weight < 0.0 => "is negative; centrality needs weights of 0 or more",
            Ok(weight) if weight.is_finite() => return Ok(weight.abs()),
            Ok(_) => "is not a finite number; correct or remove the row",
            Err(_) if field.is_empty() => "is empty; fill it in, or leave the column out with --columns",
            Err(_) if number.contains(',') => "has a comma; use --decimal-comma if that is its decimal mark",
            Err(_) => "is not a number; correct it, or say with --columns what each column holds",
        };
        Err(format!("the weight {} {cause}", shown(field)))
    }
}
