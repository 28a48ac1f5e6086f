//! One file for each layer, with rows of `node node [weight]`. The file's stem names the layer.

use std::collections::HashMap;

use super::xlsx;
use crate::builder::Builder;
use crate::error::shown;
use crate::table::{self, Expected};
use crate::text::Text;
use crate::{Error, Format, Input};

pub(crate) fn read(inputs: &[Input], builder: &mut Builder) -> Result<(), Error> {
    builder.reading.format = Format::Layers;
    let mut files = HashMap::new();
    for input in inputs {
        let name = input.file_name();
        let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
        if let Some(earlier) = files.insert(stem.to_owned(), input.name()) {
            return Err(Error::in_file(
                input.name(),
                format!("{earlier} also names the layer {}; rename one", shown(stem)),
            ));
        }
        read_layer(input, stem, builder)?;
    }
    Ok(())
}

/// Reads one layer's file. An empty one is a layer without edges.
pub(super) fn read_layer(input: &Input, layer: &str, builder: &mut Builder) -> Result<(), Error> {
    let opened = builder.open(input)?;
    let text =
        if xlsx::recognises(&opened) { xlsx::to_text(opened, builder)? } else { Text::open(opened, builder.options)? };
    let rows_before = builder.reading.rows;
    table::read(text, Expected::OneLayer(layer), builder)?;
    if builder.reading.rows == rows_before {
        let key = builder.layers.key(layer).map_err(|message| Error::in_file(input.name(), message))?;
        builder.layers.mentioned.insert(key);
        builder.reading.note(format!("{} has no edge: its layer is empty", input.name()));
    }
    Ok(())
}
