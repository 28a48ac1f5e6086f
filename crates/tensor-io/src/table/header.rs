//! A table's first lines, and which of them is its header.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{Columns, Roles, separator};
use crate::advice::{Advice, Remark};
use crate::builder::Said;
use crate::error::listed;
use crate::evidence::first_row::{self, FirstRow};
use crate::evidence::{Sample, proposals};
use crate::fields::{Delimiter, filled, is_number};
use crate::text::Text;
use crate::{Error, ReadOptions};

/// The lines in which a header is looked for, and the rows from which the columns are judged.
const HEADER_LINES: usize = 50;
pub(super) const SAMPLE_ROWS: usize = 20_000;

pub(crate) struct Header<'a> {
    pub(super) line: u64,
    pub(super) text: &'a str,
    pub(super) fields: Vec<Cow<'a, str>>,
}

/// The first lines of a table.
pub(crate) struct Start<'a> {
    pub(crate) text: &'a Text,
    pub(crate) options: &'a ReadOptions,
    pub(crate) delimiter: Delimiter,
    /// The lines that are not comments.
    pub(crate) lines: Vec<u64>,
    pub(crate) rows: Vec<Vec<Cow<'a, str>>>,
}

impl<'a> Start<'a> {
    pub(crate) fn new(text: &'a Text, options: &'a ReadOptions, rows: usize) -> Result<Self, Error> {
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

    /// A header that says `source` and `target`, or the like that no node is called.
    pub(crate) fn plain_header(&self) -> Option<Header<'a>> {
        self.find_header(|fields| Roles::from_plain_words(fields).has_ends())
    }

    /// A header that names the two ends in any known way.
    pub(crate) fn known_header(&self) -> Option<Header<'a>> {
        self.plain_header().or_else(|| {
            let fits = |fields: &[Cow<str>]| {
                !fields.iter().any(|field| is_number(field)) && Roles::from_header(fields).has_ends()
            };
            let header = self.find_header(fits)?;
            let above = &self.rows[..self.lines.partition_point(|&line| line < header.line)];
            let is_first = above.iter().all(|row| filled(row) != filled(&header.fields));
            let below = self.rows_below(Some(&header));
            let stands_out = !first_row::ends_could_be_nodes(&header.fields, below)
                && !below.iter().take(HEADER_LINES).any(|row| *row != header.fields && fits(row));
            (is_first && (stands_out || self.options.header == Some(true))).then_some(header)
        })
    }

    pub(super) fn rows_below(&self, header: Option<&Header>) -> &Sample<'a> {
        &self.rows[header.map_or(0, |header| self.lines.partition_point(|&line| line <= header.line))..]
    }

    pub(super) fn header(
        &self,
        columns: Option<&Columns>,
        is_one_layer: bool,
        said: &mut Said,
    ) -> Result<Option<Header<'a>>, Error> {
        Ok(match (self.options.header, columns) {
            (Some(false), _) => None,
            (_, Some(Columns::ByHeader(named))) => self
                .plain_header()
                .filter(|header| Columns::resolve(named, &header.fields).is_ok())
                .or_else(|| self.find_header(|fields| Columns::resolve(named, fields).is_ok()))
                .or_else(|| self.known_header())
                .or_else(|| self.row_as_header(0)),
            (Some(true), _) => self.known_header().or_else(|| self.row_as_header(0)),
            (None, _) => match self.known_header() {
                Some(header) => {
                    self.doubt_known(&header, said);
                    Some(header)
                }
                None => self.unknown_header(columns, is_one_layer, said)?,
            },
        })
    }

    fn doubt_known(&self, header: &Header, said: &mut Said) {
        if !self.options.is_marked(header.text)
            && first_row::ends_could_be_nodes(&header.fields, self.rows_below(Some(header)))
        {
            let words = format!("{} was read as the header, but nodes have such names", listed(&header.fields));
            said.warn(Remark::new(
                words,
                [Advice::new("header", "no", "if it is an edge"), Advice::new("header", "yes", "to confirm it")],
            ));
        }
    }

    fn unknown_header(
        &self,
        columns: Option<&Columns>,
        is_one_layer: bool,
        said: &mut Said,
    ) -> Result<Option<Header<'a>>, Error> {
        let verdict = first_row::judge(&self.rows);
        if verdict == FirstRow::Edge {
            return Ok(None);
        }
        let (names, width) = (&self.rows[0], filled(&self.rows[0]));
        let skip_it = Advice::new("header", "yes", "to skip it");
        let keep_it = Advice::new("header", "no", "if it is an edge");
        if verdict == FirstRow::Odd {
            let words = format!(
                "{} was read as an edge, but may be a header, since no other row has those names",
                listed(names)
            );
            said.warn(Remark::new(words, [skip_it, keep_it]));
            return Ok(None);
        }
        if width == 2 {
            said.note(Remark::new(format!("{} was read as the header", listed(names)), [keep_it]));
            return Ok(self.row_as_header(0));
        }
        let mut advice = match columns {
            None => proposals::for_all_columns(&self.rows[1..], width, names, is_one_layer),
            Some(_) => vec![skip_it],
        };
        advice.push(keep_it);
        let words = format!("{} looks like a header, but names no source and target", listed(names));
        Err(self.text.error(self.lines[0], Remark::new(words, advice)))
    }
}

impl Header<'_> {
    /// Whether each row starts with a name that has no heading, as R's `write.table` gives it. Unless the header has
    /// R's quotes those must count the rows, or a header that merely lacks its last word would shift every column.
    pub(super) fn lacks_row_names(&self, rows: &Sample) -> bool {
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
