//! Tells the formats apart, and hands each input to its reader.

use std::path::{Path, PathBuf};

use crate::builder::Builder;
use crate::evidence::{self, Judgement, marks};
use crate::formats::{
    adjlist, comune, edgelist, frostt, graphml, layer_files, matrix, mpx, mtx, muxviz, pajek, sif, ucinet, workbook,
};
use crate::input::read_error;
use crate::table::{self, Expected};
use crate::text::Text;
use crate::{Error, Format, Input};

/// The most files of a folder that are opened in search of a muxViz config.
const MAX_SEARCHED: usize = 500;

pub(crate) fn read_inputs(inputs: &[Input], builder: &mut Builder) -> Result<(), Error> {
    let given = builder.options.input_format;
    builder.format = match inputs {
        [] => return Err(Error::usage("no input was given")),
        [Input::Path(folder)] if folder.is_dir() => {
            read_file(&Input::Path(network_in(folder, builder)?), given, None, builder)?
        }
        [input] if given != Some(Format::Layers) => read_file(input, given, None, builder)?,
        _ => layer_files::read(inputs, builder)?,
    };
    Ok(())
}

/// Reads a file, and returns its format. If it is one of several, `layer` is the id of its layer.
pub(crate) fn read_file(
    input: &Input,
    given: Option<Format>,
    layer: Option<&str>,
    builder: &mut Builder,
) -> Result<Format, Error> {
    let opened = builder.opener.open(input)?;
    let given = given.filter(|&format| format != Format::Layers);
    let marked = match marks::in_bytes(&opened.start) {
        // What is binary fails later, so the user's word may stand against a mark in text.
        Err(refusal) if given.is_none() || opened.start.contains(&0) => {
            return Err(Error::in_file(opened.name, refusal));
        }
        marked => marked.unwrap_or_default(),
    };
    if [given, marked].contains(&Some(Format::Xlsx)) {
        return workbook::read(opened, given.filter(|&format| format != Format::Xlsx), layer, builder)
            .map(|()| Format::Xlsx);
    }
    if given.or(marked) == Some(Format::Graphml) {
        return graphml::read(opened, layer, builder).map(|()| Format::Graphml);
    }
    let text = Text::open(opened, builder.options)?;
    if layer.is_none() && text.preview().next().is_none() {
        return Err(Error::in_file(&text.name, "the file is empty; it should hold one edge on each line"));
    }
    read_text(Some(input), text, given, layer, builder)
}

/// A sheet is a text that has no input of its own.
pub(crate) fn read_text(
    input: Option<&Input>,
    text: Text,
    given: Option<Format>,
    layer: Option<&str>,
    builder: &mut Builder,
) -> Result<Format, Error> {
    let Judgement { format, doubt, rivals } = match given {
        Some(format) => format.into(),
        None => evidence::format_of(input, &text, builder.options)?,
    };
    let name = text.name.clone();
    if let Some(mut doubt) = doubt {
        doubt.words = format!("{name}: {}", doubt.words);
        builder.said.warn(doubt);
    }
    let read = match (format, input, layer) {
        (Format::Comune, Some(input), None) => comune::read(input, text, builder),
        (Format::Muxviz, Some(input), None) => muxviz::read(input, text, builder),
        (Format::Frostt, _, None) => frostt::read(text, builder),
        (Format::Mpx, ..) => mpx::read(text, builder),
        (Format::Pajek | Format::Infomap, ..) => return pajek::read(text, format, layer, builder),
        (Format::Matrix, ..) => matrix::read(text, layer, builder),
        (Format::Mtx, ..) => mtx::read(text, layer, builder),
        (Format::Ucinet, ..) => ucinet::read(text, layer, builder),
        (Format::Sif, ..) => sif::read(text, builder),
        (Format::Adjlist, ..) => adjlist::read(text, layer, builder),
        (Format::Edgelist, ..) => edgelist::read(text, layer, builder),
        _ => table::read(text, layer.map_or(Expected::Anything, Expected::OneLayer), &rivals, builder),
    };
    read.map(|()| format).map_err(|mut error| {
        error.advice.extend(rivals);
        error
    })
}

/// The one network in a folder.
fn network_in(folder: &Path, builder: &mut Builder) -> Result<PathBuf, Error> {
    let name = folder.display().to_string();
    let files = builder.opener.witness.list(folder).map_err(|error| read_error(&name, false, &error))?;
    let ending_in = |endings: &[&str]| {
        let is_kind = |path: &&PathBuf| {
            let name = Input::Path(path.to_path_buf()).file_name().to_lowercase();
            !name.starts_with(['.', '~']) && endings.iter().any(|ending| name.ends_with(ending))
        };
        files.iter().filter(is_kind).collect::<Vec<_>>()
    };
    let mut found = ending_in(&[comune::EDGES]);
    if found.is_empty() {
        found = ending_in(&["config.txt", ".config", ".cfg"]);
    }
    if found.is_empty() {
        found = ending_in(&[".txt"])
            .into_iter()
            .take(MAX_SEARCHED)
            .filter(|path| muxviz::is_config(path, builder))
            .collect();
    }
    if found.is_empty() {
        found = ending_in(&[".mpx", ".net", ".tns", ".edges", ".csv", ".tsv", ".xlsx"]);
    }
    if found.is_empty() {
        found = ending_in(&[".paj", ".mtx", ".dl", ".graphml", ".sif", ".adjlist", ".edgelist", ".xls", ".ods"]);
    }
    let words = match found[..] {
        [only] => return Ok(only.clone()),
        [] => "the folder holds no network: no NAME_multiplex.edges, muxViz config or edge table; name the file itself"
            .into(),
        [first, second, ..] => {
            let [first, second] = [first, second].map(|path| path.file_name().unwrap_or_default().display());
            format!(
                "the folder has several networks, such as {first} and {second}; name one, or name all if each is a layer"
            )
        }
    };
    Err(Error::in_file(name, words))
}
