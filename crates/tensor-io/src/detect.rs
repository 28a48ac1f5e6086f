//! Tells the formats apart, and hands each input to its reader.

use std::path::{Path, PathBuf};

use crate::builder::Builder;
use crate::formats::{comune, frostt, infomap, layer_files, mpx, muxviz, xlsx};
use crate::input::read_error;
use crate::table::{self, Expected};
use crate::text::Text;
use crate::{Error, Format, Input};

pub(crate) fn read_inputs(inputs: &[Input], builder: &mut Builder) -> Result<(), Error> {
    match inputs {
        [] => Err(Error::usage("no input was given")),
        [Input::Path(folder)] if folder.is_dir() => read_one(&Input::Path(network_in(folder, builder)?), builder),
        [input] if builder.options.input_format != Some(Format::Layers) => read_one(input, builder),
        _ => layer_files::read(inputs, builder),
    }
}

fn read_one(input: &Input, builder: &mut Builder) -> Result<(), Error> {
    let opened = builder.open(input)?;
    let given = builder.options.input_format;
    if given == Some(Format::Xlsx) || xlsx::recognises(&opened) {
        builder.reading.format = Format::Xlsx;
        return table::read(xlsx::to_text(opened, builder)?, Expected::Anything, builder);
    }
    let text = Text::open(opened, builder.options)?;
    if text.preview().next().is_none() {
        return Err(Error::in_file(&text.name, "the file is empty; it should hold one edge on each line"));
    }
    builder.reading.format = given.map_or_else(|| guess(input, &text, builder), Ok)?;
    match builder.reading.format {
        Format::Comune => comune::read(input, text, builder),
        Format::Muxviz => muxviz::read(input, text, builder),
        Format::Mpx => mpx::read(text, builder),
        Format::Infomap => infomap::read(text, builder),
        Format::Frostt => frostt::read(text, builder),
        Format::Table | Format::Xlsx | Format::Layers => table::read(text, Expected::Anything, builder),
    }
}

/// Content decides. The name does only where two formats look alike: tables without a header.
fn guess(input: &Input, text: &Text, builder: &Builder) -> Result<Format, Error> {
    let name = input.file_name().to_lowercase();
    let first = text.preview().next().map_or("", |(_, line)| line.trim_start());
    if ["<?xml", "<!DOCTYPE", "<html", "<graphml", "<gexf", "{\"", "[{"].iter().any(|start| first.starts_with(start))
        || ["{", "["].contains(&first.trim_end())
    {
        return Err(Error::in_file(
            &text.name,
            "this is XML, HTML or JSON, which plexrank does not read; export the edges as CSV",
        ));
    }
    Ok(match () {
        () if mpx::recognises(text) => Format::Mpx,
        () if infomap::recognises(text) => Format::Infomap,
        () if name.ends_with(comune::EDGES) => Format::Comune,
        () if table::has_known_header(text, builder.options) => Format::Table,
        () if muxviz::recognises(input, text) => Format::Muxviz,
        () if name.ends_with(".mpx") => Format::Mpx,
        () if name.ends_with(".tns") => Format::Frostt,
        () => Format::Table,
    })
}

/// The one network in a folder.
fn network_in(folder: &Path, builder: &mut Builder) -> Result<PathBuf, Error> {
    let name = folder.display().to_string();
    let files = builder.witness.list(folder).map_err(|error| read_error(&name, false, &error))?;
    let kinds: [&[&str]; 3] = [
        &[comune::EDGES],
        &["config.txt", ".config", ".cfg"],
        &[".mpx", ".net", ".tns", ".edges", ".csv", ".tsv", ".xlsx"],
    ];
    for endings in kinds {
        let is_kind = |path: &&PathBuf| {
            let name = Input::Path(path.to_path_buf()).file_name().to_lowercase();
            !name.starts_with(['.', '~']) && endings.iter().any(|ending| name.ends_with(ending))
        };
        match files.iter().filter(is_kind).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(only.clone()),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|path| path.file_name().unwrap_or_default().display());
                let message = format!(
                    "the folder has several networks, such as {first} and {second}; name one, or name \
                        all if each is a layer"
                );
                return Err(Error::in_file(name, message));
            }
        }
    }
    Err(Error::in_file(
        name,
        "the folder holds no network: no NAME_multiplex.edges, muxViz config or edge table; name the file itself",
    ))
}
