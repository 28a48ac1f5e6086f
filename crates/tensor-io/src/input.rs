//! Where bytes come from, and what wraps them.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::read::MultiGzDecoder;

use crate::Error;
use crate::witness::Witness;

/// Enough of a file's start to tell its kind and its encoding.
const START: u64 = 4096;

/// A source of a network.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A file or a folder.
    Path(PathBuf),
    /// Standard input.
    Stdin,
    /// A file's name and content.
    Bytes(String, Arc<[u8]>),
}

impl Input {
    /// A path as a command line gives it, where `-` is standard input.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        if path == Path::new("-") { Self::Stdin } else { Self::Path(path) }
    }

    /// Content that is already in memory.
    pub fn bytes(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self::Bytes(name.into(), content.as_ref().into())
    }

    pub(crate) fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Stdin => "standard input".into(),
            Self::Bytes(name, _) => name.clone(),
        }
    }

    /// The name without its folder or `.gz`.
    pub(crate) fn file_name(&self) -> String {
        let name = Path::new(&self.name()).file_name().unwrap_or_default().to_string_lossy().into_owned();
        name.strip_suffix(".gz").unwrap_or(&name).to_owned()
    }

    /// The content, unpacked if it is gzipped.
    pub(crate) fn open(&self, witness: &mut Witness) -> Result<Opened, Error> {
        let name = self.name();
        let reader: Box<dyn Read + Send> = match self {
            Self::Path(path) => witness.open(path).map_err(|error| read_error(&name, false, &error))?,
            Self::Stdin => Box::new(io::stdin()),
            Self::Bytes(_, content) => Box::new(Cursor::new(content.clone())),
        };
        let opened = Opened::new(name, reader, false)?;
        if !opened.start.starts_with(&[0x1f, 0x8b]) {
            return Ok(opened);
        }
        Opened::new(opened.name, Box::new(MultiGzDecoder::new(opened.reader)), true)
    }
}

pub(crate) struct Opened {
    pub(crate) name: String,
    pub(crate) start: Vec<u8>,
    /// The whole content, `start` included.
    pub(crate) reader: Box<dyn Read + Send>,
    pub(crate) gzipped: bool,
}

impl Opened {
    fn new(name: String, mut reader: Box<dyn Read + Send>, gzipped: bool) -> Result<Self, Error> {
        let mut start = Vec::new();
        reader.by_ref().take(START).read_to_end(&mut start).map_err(|error| read_error(&name, gzipped, &error))?;
        Ok(Self { name, reader: Box::new(Cursor::new(start.clone()).chain(reader)), start, gzipped })
    }
}

pub(crate) fn read_error(name: &str, gzipped: bool, error: &io::Error) -> Error {
    let message = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        _ if gzipped => format!("the gzip data is damaged or cut short ({error}); copy or compress the file again"),
        _ => format!("cannot be read: {error}"),
    };
    Error::in_file(name, message)
}
