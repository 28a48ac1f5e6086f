//! Infomap's multilayer format: `*Vertices`, then `*Intra` (`layer node node [weight]`) or `*Multilayer`
//! (`layer node layer node [weight]`). Pajek's `*Edges` and `*Arcs` are one layer.

use crate::Error;
use crate::builder::Builder;
use crate::error::shown;
use crate::fields::{Delimiter, is_number};
use crate::ids::Details;
use crate::rows::{Direction, Shape};
use crate::table::{Role, Roles};
use crate::text::Text;

/// The most nodes that `*Vertices N` may declare without listing them.
const MAX_UNLISTED: u32 = 10_000_000;

#[derive(Clone, Copy)]
enum Section {
    Vertices,
    Inter,
    Links(&'static [Role], Direction),
}

fn section(line: &str) -> Option<Section> {
    use Role::{Layer, Source, Target, TargetLayer, Weight};
    Some(match line.strip_prefix('*')?.split_whitespace().next()?.to_lowercase().as_str() {
        "vertices" | "nodes" => Section::Vertices,
        "inter" => Section::Inter,
        "intra" => Section::Links(&[Layer, Source, Target, Weight], Direction::Unstated),
        "multilayer" | "multiplex" => {
            Section::Links(&[Layer, Source, TargetLayer, Target, Weight], Direction::Unstated)
        }
        "edges" | "links" => Section::Links(&[Source, Target, Weight], Direction::Unstated),
        "arcs" => Section::Links(&[Source, Target, Weight], Direction::Directed),
        _ => return None,
    })
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

pub(crate) fn recognises(text: &Text) -> bool {
    text.preview().map(|(_, line)| line.trim()).find(|line| !is_comment(line)).and_then(section).is_some()
}

pub(crate) fn read(text: Text, builder: &mut Builder) -> Result<(), Error> {
    let (mut current, mut announced, mut listed) = (None, 0, false);
    super::read_lines(text, builder, |line, number, batch, builder| {
        let fields = Delimiter::Spaces.split(line);
        match (current, &fields[..]) {
            _ if is_comment(line) => {}
            _ if line.starts_with('*') => {
                current =
                    Some(section(line).ok_or_else(|| {
                        format!("{} is none of *Vertices, *Intra, *Inter and *Multilayer", shown(line))
                    })?);
                if let Some(Section::Vertices) = current {
                    announced = fields.get(1).and_then(|count| count.parse::<u64>().ok()).unwrap_or(0);
                    listed = false;
                } else if !listed && announced > 0 {
                    if announced > MAX_UNLISTED.into() {
                        return Err(format!(
                            "*Vertices announces {announced} nodes and lists none, which is past the \
                                limit of {MAX_UNLISTED}"
                        ));
                    }
                    builder.nodes.mentioned.extend(1..=std::mem::take(&mut announced) as u32);
                }
            }
            (Some(Section::Vertices), [id, rest @ ..]) => {
                // Numbers after a name are a weight or a position.
                let words = if line.contains('"') {
                    1
                } else {
                    rest.iter().rposition(|word| !is_number(word)).unwrap_or(0) + 1
                };
                let label = rest.get(..words).map(|words| words.join(" ")).filter(|label| !label.is_empty());
                listed = true;
                builder.nodes.declare(id, Details { label, coordinates: None })?;
            }
            (Some(Section::Inter), [_, _, _] | [_, _, _, _]) => builder.skip_coupling(),
            (Some(Section::Inter), _) => return Err("a row of *Inter is layer node layer [weight]".into()),
            (Some(Section::Links(order, direction)), _) => {
                let shape = Shape { direction, ..Shape::new(Delimiter::Spaces, fields.len().min(order.len())) };
                Roles::in_order(order).shape(shape).push(&fields, number, batch)?;
            }
            _ => return Err("an Infomap file has its rows under *Vertices, *Intra or *Multilayer".into()),
        }
        Ok(())
    })
}
