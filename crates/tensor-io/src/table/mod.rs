//! Edge tables: finds the separator, the header and the columns from the first lines, then streams the rest.

mod columns;
mod doubts;
mod separator;

use std::borrow::Cow;

pub(crate) use columns::{Columns, Role, Roles};

use crate::builder::Builder;
use crate::error::shown;
use crate::fields::{Delimiter, plain_word};
use crate::rows::{Direction, Shape};
use crate::stream::read_rows;
use crate::text::Text;
use crate::{Error, ReadOptions, Reading};

/// The lines in which a header is looked for, and the rows from which the columns are judged.
const HEADER_LINES: usize = 50;
const SAMPLE_ROWS: usize = 20_000;

/// What a table without a header holds.
#[derive(Clone, Copy)]
pub(crate) enum Expected<'a> {
    /// `layer node node [weight]`, unless the contents contradict it.
    Anything,
    /// These columns, as its format prescribes. A last column of weights may be absent.
    Fixed(&'a [Role]),
    /// `node node [weight]`, in the layer of this id.
    OneLayer(&'a str),
}

struct Header<'a> {
    line: u64,
    text: &'a str,
    fields: Vec<Cow<'a, str>>,
}

/// The first lines of a table.
struct Start<'a> {
    text: &'a Text,
    options: &'a ReadOptions,
    delimiter: Delimiter,
    /// The lines that are not comments.
    lines: Vec<u64>,
    rows: Vec<Vec<Cow<'a, str>>>,
}

pub(crate) fn read(mut text: Text, expected: Expected, builder: &mut Builder) -> Result<(), Error> {
    builder.start_file(&text.name);
    let start = Start::new(&text, builder.options)?;
    let (shape, header) = start.shape(expected, &mut builder.reading)?;
    let header = header.map(|header| (header.line, header.text.trim().to_owned()));
    text.skip_to(header.as_ref().map_or(0, |header| header.0 + 1))?;
    read_rows(&mut text, &shape, header.as_ref().map(|header| header.1.as_str()), builder)?;
    text.report(&mut builder.reading);
    Ok(())
}

/// Whether the text has a header that names a source and a target.
pub(crate) fn has_known_header(text: &Text, options: &ReadOptions) -> bool {
    let start = Start::new(text, options);
    start.is_ok_and(|start| start.find_header(|fields| Roles::from_header(fields).has_ends()).is_some())
}

fn filled(fields: &[Cow<str>]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}

impl<'a> Start<'a> {
    fn new(text: &'a Text, options: &'a ReadOptions) -> Result<Self, Error> {
        let unmarked = text.preview().filter(|(_, line)| !options.is_marked(line));
        let first: Vec<&str> = unmarked.clone().take(HEADER_LINES).map(|(_, line)| line).collect();
        let delimiter = options.given_delimiter()?.unwrap_or_else(|| separator::guess(&first));
        let split = unmarked.take(SAMPLE_ROWS).map(|(number, line)| (number, delimiter.split(line)));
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

    fn header(&self, columns: Option<&Columns>) -> Result<Option<Header<'a>>, Error> {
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

    fn shape(&self, expected: Expected, reading: &mut Reading) -> Result<(Shape, Option<Header<'a>>), Error> {
        let columns = self.options.given_columns()?;
        let header = self.header(columns.as_ref())?;
        let first = header.as_ref().map_or(0, |header| self.lines.partition_point(|&line| line <= header.line));
        let (rows, line) = (&self.rows[first..], self.lines.get(first).copied().unwrap_or(1));
        let mut shape = Shape::new(self.delimiter, rows.first().map_or(2, |row| filled(row)));
        shape.decimal_comma = self.options.decimal_comma.unwrap_or(self.delimiter == Delimiter::Byte(b';'));
        if let Expected::OneLayer(layer) = expected {
            shape.fixed_layer = layer.into();
        }
        if self.options.delimiter.is_none() && !rows.is_empty() {
            reading.guess(format!("separated by {}", self.delimiter));
        }

        let mut names = header.as_ref().map(|header| header.fields.clone()).unwrap_or_default();
        if let Some(header) = &header {
            // R's `write.table` gives the row names no heading.
            let has_row_name = |row: &Vec<Cow<str>>| {
                filled(row) == names.len() + 1 || row.len() == names.len() + 1 && header.text.starts_with('"')
            };
            let distinct =
                || rows.iter().map(|row| &row[0]).collect::<std::collections::HashSet<_>>().len() == rows.len();
            let named_rows = header.text.starts_with('"') || rows.iter().all(|row| crate::fields::is_number(&row[0]));
            if !rows.is_empty() && rows.iter().all(has_row_name) && named_rows && distinct() {
                names.insert(0, "".into());
                reading.guess("row names in the first column");
            }
            shape.width = names.len();
            if self.lines.first().is_some_and(|&line| line < header.line) {
                reading.note(format!("the text above the header on line {} was skipped", header.line));
            }
        }
        let header_error = |message| self.text.error(header.as_ref().map_or(line, |header| header.line), message);
        let mut roles = match &columns {
            Some(Columns::InOrder(roles))
                if roles.list().iter().any(|entry| entry.0 >= shape.width) && !rows.is_empty() =>
            {
                return Err(header_error(format!("--columns names more columns than the {} here", shape.width)));
            }
            Some(Columns::InOrder(roles)) => *roles,
            Some(Columns::ByHeader(named)) => Columns::resolve(named, &names).map_err(header_error)?,
            None if Roles::from_header(&names).has_ends() => Roles::from_header(&names),
            None => {
                self.headerless_roles(expected, rows, shape.width).map_err(|message| self.text.error(line, message))?
            }
        };

        let holds_directions = |column: usize| {
            rows.first().and_then(|row| row.get(column)).is_some_and(|field| Direction::parse(field).is_some())
        };
        let is_type = |&column: &usize| ["type", "direction", "dir"].contains(&plain_word(&names[column]).as_str());
        shape.direction_column = (0..names.len()).filter(is_type).find(|&column| holds_directions(column));
        if let Some(column) = shape.direction_column {
            reading.guess(format!("{} holds the direction", shown(&names[column])));
            if roles.get(Role::Layer) == Some(column) {
                roles.clear(Role::Layer);
            }
        }
        describe(&roles, &names, &shape, expected, reading);
        Ok((roles.shape(shape), header))
    }

    fn headerless_roles(&self, expected: Expected, rows: &doubts::Sample, width: usize) -> Result<Roles, String> {
        const ONE_LAYER: &[Role] = &[Role::Source, Role::Target, Role::Weight];
        const COMUNE: &[Role] = &[Role::Layer, Role::Source, Role::Target, Role::Weight];
        let order = match (expected, width) {
            _ if rows.is_empty() => ONE_LAYER,
            (_, 1) => return Err("a row needs at least two fields, and this has one; if the file is an edge table, give its separator with --delimiter".into()),
            (Expected::Fixed(order), _) if width <= order.len() => order,
            (Expected::OneLayer(_), ..=3) | (Expected::Anything, 2) => ONE_LAYER,
            (Expected::Anything, 3 | 4) => match doubts::other_order(rows, width) {
                Some(other) => return Err(format!("there is no header, and the contents do not look like layer node node [weight]; use --columns {other} if that is their order, or --columns layer,source,target{} to insist", if width == 4 { ",weight" } else { "" })),
                None => COMUNE,
            },
            (Expected::Anything, 5) => return Err("five columns without a header are ambiguous; use --columns source,layer,target,layer2,weight for muxViz's order, or --columns layer,source,layer2,target,weight for Infomap's".into()),
            _ => return Err(format!("{width} fields are more than this format has, and no header says what they are; use --columns, as in --columns layer,source,target,weight,_")),
        };
        Ok(Roles::in_order(order))
    }
}

fn describe(roles: &Roles, names: &[Cow<str>], shape: &Shape, expected: Expected, reading: &mut Reading) {
    let used: Vec<_> = roles.list().into_iter().filter(|entry| entry.0 < shape.width).collect();
    let name = |&(column, role): &(usize, Role)| match names.get(column) {
        Some(name) if plain_word(name) != role.name() => format!("{}={}", role.name(), shown(name)),
        _ => role.name().into(),
    };
    reading.guess(format!("columns {}", used.iter().map(name).collect::<Vec<_>>().join(",")));
    let is_used = |column: usize| used.iter().any(|entry| entry.0 == column) || shape.direction_column == Some(column);
    let ignored: Vec<_> = (0..names.len())
        .filter(|&column| !is_used(column) && !names[column].is_empty())
        .take(12)
        .map(|column| shown(&names[column]))
        .collect();
    if !ignored.is_empty() {
        reading.note(format!("ignored columns: {}; --columns weight=NAME or layer=NAME uses one", ignored.join(", ")));
    }
    if roles.get(Role::Layer).is_none() && !matches!(expected, Expected::OneLayer(_)) {
        reading.note("there is no layer column, so all edges are in one layer");
    }
}
