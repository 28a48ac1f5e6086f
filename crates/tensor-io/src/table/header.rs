//! A table's first lines, and which of them is its header.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{Columns, Roles, doubts, separator};
use crate::error::shown;
use crate::fields::Delimiter;
use crate::text::Text;
use crate::{Error, ReadOptions};

/// The lines in which a header is looked for, and the rows from which the columns are judged.
const HEADER_LINES: usize = 50;
pub(super) const SAMPLE_ROWS: usize = 20_000;

pub(super) struct Header<'a> {
    pub(super) line: u64,
    pub(super) text: &'a str,
    pub(super) fields: Vec<Cow<'a, str>>,
}

/// The first lines of a table.
pub(super) struct Start<'a> {
    pub(super) text: &'a Text,
    pub(super) options: &'a ReadOptions,
    pub(super) delimiter: Delimiter,
    /// The lines that are not comments.
    pub(super) lines: Vec<u64>,
    pub(super) rows: Vec<Vec<Cow<'a, str>>>,
}

/// Whether the text has a header that names a source and a target.
pub(crate) fn has_known_header(text: &Text, options: &ReadOptions) -> bool {
    let start = Start::new(text, options, 2 * HEADER_LINES);
    start.is_ok_and(|start| start.find_header(|fields| Roles::from_header(fields).has_ends()).is_some())
}

pub(super) fn filled(fields: &[Cow<str>]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}

impl<'a> Start<'a> {
    pub(super) fn new(text: &'a Text, options: &'a ReadOptions, rows: usize) -> Result<Self, Error> {
        let unmarked = text.preview().filter(|(_, line)| !options.is_marked(line));
        let first: Vec<&str> = unmarked.clone().take(HEADER_LINES).map(|(_, line)| line).collect();
        let delimiter = options.given_delimiter()?.unwrap_or_else(|| separator::guess(&first));
        let split = unmarked.take(rows).map(|(number, line)| (number, delimiter.split(line)));
        let (lines, rows) = split.filter(|(_, fields)| filled(fields) > 0).unzip();
        Ok(Self { text, options, delimiter, lines, rows })
    }

    fn row_as_header(&self, row: usize) -> Option<Header<'a>> {
        let (line, text) = self.text.preview().find(|(line, _)| Some(line) == self.lines.get(row))?;
        Some(Header { line, text, fields: self.rows[row].clone() })
    }

    /// A line that `fits`, under at most a title; or else a comment that fits and is as wide as the first row.
    fn find_header(&self, fits: impl Fn(&[Cow<str>]) -> bool) -> Option<Header<'a>> {
        let is_header = |&row: &usize| {
            // Between spaces a title such as "ties from 2019 to 2020" fits too, but is wider than the line below.
            let below = self.rows.get(row + 1).map_or(0, Vec::len);
            fits(&self.rows[row])
                && (self.delimiter != Delimiter::Spaces
                    || below == 0
                    || below >= self.rows[row].len()
                    || row == 0 && !self.rows[1..].iter().take(HEADER_LINES).any(|row| fits(row)))
        };
        if let Some(row) = (0..self.rows.len().min(HEADER_LINES)).find(is_header) {
            // Several full rows above it are data, among which a node happens to be called "to".
            let full = self.rows[..row].iter().filter(|above| filled(above) == filled(&self.rows[row])).count();
            return if full < 2 { self.row_as_header(row) } else { None };
        }
        let comments = self.text.preview().take_while(|(_, line)| self.options.is_marked(line)).take(SAMPLE_ROWS);
        let as_header = |(line, text): (u64, &'a str)| {
            let words = text.trim_start_matches(['#', '%', '/', ' ', '\t']);
            let as_wide = |fields: &Vec<Cow<str>>| self.rows.first().is_none_or(|row| row.len() == fields.len());
            let fields = Delimiter::USUAL
                .iter()
                .map(|delimiter| delimiter.split(words))
                .find(|fields| fits(fields) && as_wide(fields))?;
            Some(Header { line, text, fields })
        };
        comments.filter_map(as_header).last()
    }

    pub(super) fn header(&self, columns: Option<&Columns>) -> Result<Option<Header<'a>>, Error> {
        let known = || self.find_header(|fields| Roles::from_header(fields).has_ends());
        Ok(match (self.options.header, columns) {
            (Some(false), _) => None,
            (_, Some(Columns::ByHeader(named))) => self
                .find_header(|fields| Columns::resolve(named, fields).is_ok())
                .or_else(known)
                .or_else(|| self.row_as_header(0)),
            (Some(true), _) => known().or_else(|| self.row_as_header(0)),
            (None, _) => match known() {
                None if doubts::first_row_is_unlike_the_rest(&self.rows) => return Err(self.unknown_header(columns)),
                header => header,
            },
        })
    }

    fn unknown_header(&self, columns: Option<&Columns>) -> Error {
        let names: Vec<_> = self.rows[0].iter().take(12).map(|field| shown(field)).collect();
        let advice = match columns {
            None => "name the columns, as in --columns source=NAME,target=NAME,layer=NAME,weight=NAME",
            Some(_) => "use --header yes to skip it",
        };
        let message = format!(
            "{} looks like a header, but names no source and target; {advice}, or --header no if it is an edge",
            names.join(", ")
        );
        self.text.error(self.lines[0], message)
    }
}

impl Header<'_> {
    /// Whether each row starts with a name that has no heading, as R's `write.table` gives it. Unless the header has
    /// R's quotes those must count the rows, or a header that merely lacks its last word would shift every column.
    pub(super) fn lacks_row_names(&self, rows: &doubts::Sample) -> bool {
        if rows.is_empty() || rows.iter().any(|row| row.len() != self.fields.len() + 1) {
            return false;
        }
        if self.text.starts_with('"') {
            return rows.iter().map(|row| &row[0]).collect::<HashSet<_>>().len() == rows.len();
        }
        let count_from = |first: usize| rows.iter().zip(first..).all(|(row, number)| row[0] == number.to_string());
        rows.len() > 2 && (count_from(0) || count_from(1)) && rows.iter().all(|row| filled(row) == row.len())
    }
}
