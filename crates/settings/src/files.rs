//! Small files, read and written whole.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use plexrank_error::{Error, Result};
use tempfile::TempPath;

/// How the name of a [`draft`] starts.
pub const DRAFT: &str = ".plexrank-draft-";
pub(crate) const MAX_SIZE: u64 = 1 << 20;
pub(crate) const TOO_LARGE: &str = "the file is past the limit of 1 MiB for settings";

/// A file of settings as text: UTF-8, or UTF-16 behind its mark.
pub fn read_small_file(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(MAX_SIZE + 1).read_to_end(&mut bytes)).map_err(Error::io(path))?;
    if bytes.len() as u64 > MAX_SIZE {
        return Err(Error::new(TOO_LARGE).within(path.display()));
    }
    let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
    match text.lines().position(|line| damaged && line.contains('\u{fffd}') || line.contains('\0')) {
        Some(line) => Err(Error::new(format!(
            "{}, line {}: the text is not UTF-8; save the file as UTF-8",
            path.display(),
            line + 1
        ))),
        None if text.contains('\n') => Ok(text.into()),
        None => Ok(text.replace('\r', "\n")),
    }
}

/// The content under a hidden name beside `path`, with the permissions of the file that is there.
pub fn draft(path: &Path, mut content: impl Read) -> io::Result<TempPath> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new().prefix(DRAFT).make_in(folder, |path| File::create_new(path))?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    io::copy(&mut content, &mut draft)?;
    Ok(draft.into_temp_path())
}

/// Replaces a file in one step.
pub fn write_whole(path: &Path, content: impl Read) -> Result<()> {
    draft(path, content).and_then(|draft| Ok(draft.persist(path)?)).map_err(Error::io(path))
}
