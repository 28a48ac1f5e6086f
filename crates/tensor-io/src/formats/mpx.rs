//! multinet's `.mpx`: sections behind `#`, comma-separated rows, comments behind `--`. Without sections all is edges.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::Error;
use crate::builder::Builder;
use crate::error::shown;
use crate::fields::Delimiter;
use crate::ids::Details;
use crate::rows::{Batch, Direction, Shape};
use crate::table::{Columns, Role};
use crate::text::Text;

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    Type,
    Layers,
    Actors,
    Vertices,
    EdgeAttributes,
    Ignored,
    #[default]
    Edges,
}

/// The section that a line opens, and what follows its name.
fn heading(line: &str) -> Option<(Section, String)> {
    let name = line.strip_prefix('#')?.trim_matches([' ', '\t', ',', ';']).to_uppercase();
    let section = match name.split_whitespace().collect::<Vec<_>>()[..] {
        ["TYPE"] | ["TYPE", "MULTIPLEX" | "MULTILAYER"] => Section::Type,
        ["LAYERS"] => Section::Layers,
        ["ACTORS"] => Section::Actors,
        ["VERTICES" | "NODES"] => Section::Vertices,
        ["EDGES"] | ["INTRALAYER", "EDGES"] => Section::Edges,
        ["EDGE", "ATTRIBUTES"] => Section::EdgeAttributes,
        ["VERSION"] | ["VERSION", _] | [_, "ATTRIBUTES"] => Section::Ignored,
        _ => return None,
    };
    Some((section, name))
}

/// `# edges` may be a comment above any table, so only a heading without a space counts.
pub(crate) fn recognises(text: &Text) -> bool {
    let mut marked =
        text.preview().map(|(_, line)| line.trim()).take_while(|line| line.starts_with('#') || line.starts_with("--"));
    marked.any(|line| !line.starts_with("# ") && heading(line).is_some())
}

#[derive(Default)]
struct Reader {
    section: Section,
    multilayer: bool,
    directions: HashMap<String, Direction>,
    /// The layer, unless it holds for all, and the name.
    attributes: Vec<(Option<String>, String)>,
    /// The attribute that `--columns` names as the weight.
    weight: Option<String>,
    shapes: HashMap<String, Shape>,
}

pub(crate) fn read(text: Text, builder: &mut Builder) -> Result<(), Error> {
    let mut reader = Reader::default();
    match builder.options.given_columns()? {
        Some(Columns::ByHeader(named)) if named.iter().all(|(role, _)| *role == Role::Weight) => {
            reader.weight = named.last().map(|entry| entry.1.clone())
        }
        Some(_) if !recognises(&text) => return crate::table::read(text, crate::table::Expected::Anything, builder),
        Some(_) => {
            return Err(Error::in_file(
                &text.name,
                "in an mpx file --columns can only name the weight, as in --columns weight=strength",
            ));
        }
        None => {}
    }
    let (name, delimiter) = (text.name.clone(), builder.options.given_delimiter()?.unwrap_or(Delimiter::Byte(b',')));
    super::read_lines(text, builder, |line, number, batch, builder| {
        reader.line(line, number, delimiter, batch, builder)
    })?;
    match &reader.weight {
        Some(weight) if weight != "_" && !reader.attributes.iter().any(|own| own.1.eq_ignore_ascii_case(weight)) => {
            Err(Error::in_file(name, format!("--columns: #EDGE ATTRIBUTES has no {}", shown(weight))))
        }
        _ => Ok(()),
    }
}

impl Reader {
    fn line(
        &mut self,
        line: &str,
        number: u64,
        delimiter: Delimiter,
        batch: &mut Batch,
        builder: &mut Builder,
    ) -> Result<(), String> {
        if let Some((section, name)) = heading(line) {
            self.section = section;
            self.multilayer |= name.ends_with("MULTILAYER");
            self.shapes.clear();
            return Ok(());
        }
        if line.starts_with("--") || line.starts_with("# ") || line == "#" {
            return Ok(());
        }
        if line.starts_with('#') && !line.contains(',') {
            return Err(format!("{} is no section of an mpx file; a comment starts with --", shown(line)));
        }
        let mut fields = Vec::new();
        delimiter.split_record(line, &mut fields).filter(|_| !fields.is_empty()).ok_or("a quote is never closed")?;
        match self.section {
            Section::Type => self.multilayer |= fields[0].eq_ignore_ascii_case("multilayer"),
            Section::Layers => self.layer(&fields, builder)?,
            Section::Actors => builder.nodes.declare(&fields[0], Details::default())?,
            Section::Vertices => {
                for (ids, id) in [&mut builder.nodes, &mut builder.layers].into_iter().zip(&fields) {
                    let key = ids.key(id)?;
                    ids.mentioned.insert(key);
                }
            }
            Section::EdgeAttributes => self.attributes.push(match &fields[..] {
                [name, _] => (None, name.to_string()),
                [layer, name, _] => (Some(layer.to_string()), name.to_string()),
                _ => return Err("an edge attribute is name,type or layer,name,type".into()),
            }),
            Section::Ignored => {}
            Section::Edges => {
                let layer = fields.get(if self.multilayer { 1 } else { 2 }).map_or("", |layer| layer.as_ref());
                if !self.shapes.contains_key(layer) {
                    self.shapes.insert(layer.into(), self.shape(layer, delimiter, builder));
                }
                if fields.iter().skip(self.shapes[layer].width).any(|field| !field.is_empty()) {
                    return Err("the row has more fields than #EDGE ATTRIBUTES declares; declare them there, as in \
                        weight,NUMERIC"
                        .into());
                }
                self.shapes[layer].push(&fields, number, batch)?;
            }
        }
        Ok(())
    }

    fn layer(&mut self, fields: &[Cow<str>], builder: &mut Builder) -> Result<(), String> {
        let direction = match fields.iter().skip(1).position(|field| Direction::parse(field).is_some()) {
            // Between two layers.
            Some(1) if fields[0] != fields[1] => return Ok(()),
            Some(before) => Direction::parse(&fields[before + 1]),
            None if fields[1..].iter().all(|field| field.is_empty()) => None,
            None => return Err(format!("{} is neither DIRECTED nor UNDIRECTED", shown(&fields[1]))),
        };
        self.directions.insert(fields[0].to_string(), direction.unwrap_or_default());
        builder.layers.declare(&fields[0], Details::default())
    }

    fn shape(&self, layer: &str, delimiter: Delimiter, builder: &mut Builder) -> Shape {
        let own = self.attributes.iter().filter(|own| own.0.as_deref().is_none_or(|own| own == layer));
        let names: Vec<&str> = own.map(|own| own.1.as_str()).collect();
        let weight =
            names.iter().position(|name| name.eq_ignore_ascii_case(self.weight.as_deref().unwrap_or("weight")));
        if let (None, Some(name)) = (weight, names.first()) {
            builder.reading.note(format!(
                "the edge attribute {} was ignored; --columns weight=NAME takes one as the weight",
                shown(name)
            ));
        }
        let (first, target, layer_column, target_layer) =
            if self.multilayer { (4, 2, 1, Some(3)) } else { (3, 1, 2, None) };
        Shape {
            target,
            layer: Some(layer_column),
            target_layer,
            weight: weight.map(|place| first + place),
            direction: self.directions.get(layer).copied().unwrap_or_default(),
            ..Shape::new(delimiter, first + names.len())
        }
    }
}
