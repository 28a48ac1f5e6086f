//! Edge tables: finds the separator, the header and the columns from the first lines, then streams the rest.

mod columns;
mod doubts;
mod header;
mod separator;

use std::borrow::Cow;

pub(crate) use columns::{Columns, Role, Roles};
pub(crate) use header::has_known_header;
use header::{Header, SAMPLE_ROWS, Start, filled};

use crate::builder::Builder;
use crate::error::shown;
use crate::fields::{Delimiter, plain_word};
use crate::rows::{Direction, Shape};
use crate::stream::read_rows;
use crate::text::Text;
use crate::{Error, Reading};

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

pub(crate) fn read(mut text: Text, expected: Expected, builder: &mut Builder) -> Result<(), Error> {
    builder.start_file(&text.name);
    let start = Start::new(&text, builder.options, SAMPLE_ROWS)?;
    let (shape, header) = start.shape(expected, &mut builder.reading)?;
    let header = header.map(|header| (header.line, header.text.trim().to_owned()));
    text.skip_to(header.as_ref().map_or(0, |header| header.0 + 1))?;
    read_rows(&mut text, &shape, header.as_ref().map(|header| header.1.as_str()), builder)?;
    text.report(&mut builder.reading);
    Ok(())
}

impl<'a> Start<'a> {
    fn shape(&self, expected: Expected, reading: &mut Reading) -> Result<(Shape, Option<Header<'a>>), Error> {
        let columns = self.options.given_columns()?;
        let header = self.header(columns.as_ref())?;
        let first = header.as_ref().map_or(0, |header| self.lines.partition_point(|&line| line <= header.line));
        let rows = &self.rows[first..];
        if self.options.delimiter.is_none() && !rows.is_empty() {
            reading.guess(format!("separated by {}", self.delimiter));
        }
        let names = header.as_ref().map_or_else(Vec::new, |header| self.column_names(header, rows, reading));
        let width = if header.is_some() { names.len() } else { rows.first().map_or(2, |row| filled(row)) };

        let roles = match &columns {
            Some(Columns::InOrder(roles)) if roles.list().iter().any(|entry| entry.0 >= width) && !rows.is_empty() => {
                Err(format!("--columns names more columns than the {width} here"))
            }
            Some(Columns::InOrder(roles)) => Ok(*roles),
            Some(Columns::ByHeader(named)) => Columns::resolve(named, &names),
            None if Roles::from_header(&names).has_ends() => Ok(Roles::from_header(&names)),
            None => headerless_roles(expected, rows, width),
        };
        let line = header.as_ref().map(|header| header.line).or(self.lines.first().copied()).unwrap_or(1);
        let mut roles = roles.map_err(|message| self.text.error(line, message))?;

        let mut shape = Shape::new(self.delimiter, width);
        shape.decimal_comma = self.options.decimal_comma.unwrap_or(self.delimiter == Delimiter::Byte(b';'));
        if let Expected::OneLayer(layer) = expected {
            shape.fixed_layer = layer.into();
        }
        let named_layer = roles.get(Role::Layer).filter(|_| columns.as_ref().is_some_and(Columns::names_layer));
        shape.direction_column = direction_column(&names, rows).filter(|&column| Some(column) != named_layer);
        if let Some(column) = shape.direction_column {
            reading.guess(format!("{} holds the direction", shown(&names[column])));
            if roles.get(Role::Layer) == Some(column) {
                roles.clear(Role::Layer);
            }
        }
        describe(&roles, &names, &shape, expected, reading);
        Ok((roles.shape(shape), header))
    }

    fn column_names(&self, header: &Header<'a>, rows: &doubts::Sample, reading: &mut Reading) -> Vec<Cow<'a, str>> {
        if self.lines.first().is_some_and(|&line| line < header.line) {
            reading.note(format!("the text above the header on line {} was skipped", header.line));
        }
        let mut names = header.fields.clone();
        if header.lacks_row_names(rows) {
            names.insert(0, "".into());
            reading.guess("row names in the first column");
        }
        names
    }
}

/// Gephi's `Type` holds the direction, where other tables have the layer.
fn direction_column(names: &[Cow<str>], rows: &doubts::Sample) -> Option<usize> {
    let is_type = |&column: &usize| ["type", "direction", "dir"].contains(&plain_word(&names[column]).as_str());
    let holds_direction = |&column: &usize| rows.first().and_then(|row| Direction::parse(row.get(column)?)).is_some();
    (0..names.len()).filter(is_type).find(holds_direction)
}

fn headerless_roles(expected: Expected, rows: &doubts::Sample, width: usize) -> Result<Roles, String> {
    const ONE_LAYER: &[Role] = &[Role::Source, Role::Target, Role::Weight];
    const COMUNE: &[Role] = &[Role::Layer, Role::Source, Role::Target, Role::Weight];
    let order = match (expected, width) {
        _ if rows.is_empty() => ONE_LAYER,
        (_, 1) => {
            return Err("a row needs at least two fields, and this has one; if the file is an edge table, give its \
                separator with --delimiter"
                .into());
        }
        (Expected::Fixed(order), _) if width <= order.len() => order,
        (Expected::OneLayer(_), ..=3) | (Expected::Anything, 2) => ONE_LAYER,
        (Expected::Anything, 3 | 4) => match doubts::other_order(rows, width) {
            Some(other) => {
                return Err(format!(
                    "there is no header, and the contents do not look like layer node node [weight]; use \
                    --columns {other} if that is their order, or --columns layer,source,target{} to insist",
                    if width == 4 { ",weight" } else { "" }
                ));
            }
            None => COMUNE,
        },
        (Expected::Anything, 5) => {
            return Err("five columns without a header are ambiguous; use --columns \
                source,layer,target,layer2,weight for muxViz's order, or --columns \
                layer,source,layer2,target,weight for Infomap's"
                .into());
        }
        _ => {
            return Err(format!(
                "{width} fields are more than this format has, and no header says what they are; use \
                --columns, as in --columns layer,source,target,weight,_"
            ));
        }
    };
    Ok(Roles::in_order(order))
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
