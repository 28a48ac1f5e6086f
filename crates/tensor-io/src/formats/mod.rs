//! One reader for each format. None decides what a row means: that is the builder's job.

pub(crate) mod comune;
pub(crate) mod frostt;
pub(crate) mod infomap;
pub(crate) mod layer_files;
pub(crate) mod mpx;
pub(crate) mod muxviz;
pub(crate) mod xlsx;

use crate::Error;
use crate::builder::Builder;
use crate::rows::Batch;
use crate::text::Text;

const BATCH_ROWS: usize = 1 << 14;

/// Drives a format made of sections, one line at a time. Blank lines are skipped.
fn read_lines(
    mut text: Text,
    builder: &mut Builder,
    mut read_line: impl FnMut(&str, u64, &mut Batch, &mut Builder) -> Result<(), String>,
) -> Result<(), Error> {
    builder.start_file(&text.name);
    let mut batch = Batch::default();
    while let Some((number, line)) = text.next_line()? {
        if !line.trim_matches([' ', '\t', ',', ';', '\u{1a}']).is_empty() {
            read_line(line.trim(), number, &mut batch, builder).map_err(|message| text.error(number, message))?;
        }
        if batch.rows.len() >= BATCH_ROWS {
            builder.append(&std::mem::take(&mut batch))?;
        }
    }
    text.report(&mut builder.reading);
    builder.append(&batch)
}
