//! Paths as experiment files hold them.

use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// The way from `folder` to `path`, so that the two can move together, also to another system. Both must exist.
pub(crate) fn path_from(folder: &Path, path: &Path) -> Result<String> {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().map_err(Error::io(path));
    // A link keeps its own name, beside which its side files lie.
    let target = match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) => real(parent)?.join(name),
        _ => real(path)?,
    };
    let folder = real(folder)?;
    let shared = folder.iter().zip(&target).take_while(|(a, b)| a == b).count();
    let up = std::iter::repeat_n(Path::new("..").as_os_str(), folder.iter().count() - shared);
    let way: PathBuf = if shared > 1 { up.chain(target.iter().skip(shared)).collect() } else { target };
    let way =
        way.to_str().ok_or_else(|| Error::new("the path is not valid Unicode; rename it").within(way.display()))?;
    // Windows marks a canonical path as verbatim, and in such a path `/` would not separate.
    let plain = way.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "");
    Ok(if plain.is_empty() { ".".into() } else { plain.replace(std::path::MAIN_SEPARATOR, "/") })
}
