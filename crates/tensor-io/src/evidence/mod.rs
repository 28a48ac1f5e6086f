//! What a file is, judged from its start. Both the readers and their messages ask here.
//!
//! A format's own mark decides ([`marks`]). Without one, the shape of the rows may show a matrix or a list ([`shape`]).
//! The rest are edge tables, of which the first row ([`first_row`]) and the order of the columns ([`order`]) are judged.
//! Where one reading fits, it is taken. Where `layer node node [weight]` fits beside another, it is taken with a
//! warning. Where it is all but impossible, the file is refused with the settings that would read it ([`proposals`]).

mod column;
pub(crate) mod first_row;
pub(crate) mod grid;
pub(crate) mod marks;
pub(crate) mod order;
pub(crate) mod proposals;
mod shape;

use std::borrow::Cow;

use crate::advice::{Advice, Remark};
use crate::formats::{comune, mpx, muxviz};
use crate::text::Text;
use crate::{Error, Format, Input, ReadOptions};

/// The fields of a file's first rows.
pub(crate) type Sample<'a> = [Vec<Cow<'a, str>>];

pub(crate) struct Judgement {
    pub(crate) format: Format,
    /// Why it may be something else.
    pub(crate) doubt: Option<Remark>,
    /// Other formats to try, should the file be refused as this one.
    pub(crate) rivals: Vec<Advice>,
}

impl From<Format> for Judgement {
    fn from(format: Format) -> Self {
        Self { format, doubt: None, rivals: Vec::new() }
    }
}

/// Content decides. The name does only where formats look alike: rows without a header.
pub(crate) fn format_of(input: Option<&Input>, text: &Text, options: &ReadOptions) -> Result<Judgement, Error> {
    if let Some(format) = marks::in_text(text).map_err(|words| Error::in_file(&text.name, words))? {
        return Ok(format.into());
    }
    if mpx::recognises(text) {
        return Ok(Format::Mpx.into());
    }
    let name = input.map(|input| input.file_name().to_lowercase()).unwrap_or_default();
    if name.ends_with(comune::EDGES) {
        return Ok(Format::Comune.into());
    }
    let shape = shape::Shape::of(text, options)?;
    if shape.is_named_matrix() {
        return Ok(Format::Matrix.into());
    }
    if shape.has_known_header() {
        return Ok(Format::Table.into());
    }
    if input.is_some_and(|input| muxviz::recognises(input, text)) {
        return Ok(Format::Muxviz.into());
    }
    Ok(match name.rsplit_once('.').map(|(_, ending)| ending) {
        Some("mpx") => Format::Mpx.into(),
        Some("tns") => Format::Frostt.into(),
        _ if shape.is_bracketed() => Format::Edgelist.into(),
        _ if shape.is_described() => Format::Table.into(),
        Some("sif") => Format::Sif.into(),
        Some("adjlist") => Format::Adjlist.into(),
        Some("mtx") if shape.starts_with_its_size() => Format::Mtx.into(),
        _ => shape.judge(),
    })
}
