use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use indexmap::IndexMap;
use plexrank_error::{Error, Result};
use plexrank_settings::{Document, is_file_name, read_small_file, sha256, unknown};
use plexrank_tensor::Network;
use plexrank_tensor_io::{Input, ReadOptions, Reading, read};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::fetch::{RemoteFile, Sources};

static BUNDLED: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/bundled");

/// A named data set.
#[derive(Debug, Clone, PartialEq, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Entry {
    /// What it holds.
    #[serde(default)]
    pub title: String,
    /// Whom to cite.
    #[serde(default)]
    pub citation: String,
    /// Its terms of use.
    #[serde(default)]
    pub terms: String,
    /// Whether its rows are directed.
    #[serde(default)]
    pub directed: bool,
    /// The edges first, then any side files.
    #[serde(default)]
    files: Vec<RemoteFile>,
    /// In place of files, one that is inside the program.
    bundled: Option<String>,
}

impl Entry {
    fn bundled_file(&self) -> Option<(&str, &'static [u8])> {
        self.bundled.as_deref().and_then(|name| Some((name, BUNDLED.get_file(name)?.contents())))
    }

    /// Each file's name and SHA-256.
    pub fn digests(&self) -> Vec<(String, String)> {
        let bundled = self.bundled_file().map(|(name, content)| (name.into(), sha256(content)));
        bundled.into_iter().chain(self.files.iter().map(|file| (file.name.clone(), file.sha256.clone()))).collect()
    }
}

#[derive(Deserialize, JsonSchema)]
struct CatalogFile {
    #[serde(rename = "version")]
    _version: u32,
    datasets: IndexMap<String, Entry>,
}

/// Where a data set would come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Availability {
    /// It is inside the program.
    Bundled,
    /// Its files are in the cache.
    Cached,
    /// They are in the mirror.
    Mirrored,
    /// They have to be downloaded.
    Remote,
}

/// The data sets that have a name, and the places where their files are looked for.
#[derive(Debug, Clone)]
pub struct Catalog {
    entries: IndexMap<String, Entry>,
    sources: Sources,
}

fn parse(name: &str, text: String) -> Result<IndexMap<String, Entry>> {
    let mut document = Document::parse(name, text)?;
    document.check_version()?;
    let file: CatalogFile = document.read()?;
    for (set, entry) in &file.datasets {
        let safe = is_file_name(set) && entry.files.iter().all(|file| is_file_name(&file.name));
        if !safe || entry.files.is_empty() == entry.bundled_file().is_none() {
            return Err(Error::new(format!("{name}: `{set}` needs a list of files, and plain names without folders")));
        }
    }
    Ok(file.datasets)
}

impl Catalog {
    /// The built-in catalogue with the entries of the file in `PLEXRANK_CATALOG`. Files are taken from the cache
    /// (`PLEXRANK_CACHE`, or the user's cache folder), else from `PLEXRANK_DATA_MIRROR`, else downloaded unless
    /// `PLEXRANK_OFFLINE` is set.
    pub fn from_environment() -> Result<Self> {
        let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let mut entries = parse("the built-in catalogue", include_str!("../assets/catalog.yaml").into())?;
        if let Some(path) = variable("PLEXRANK_CATALOG") {
            entries.extend(parse(&path.display().to_string(), read_small_file(&path)?)?);
        }
        let user_cache = || dirs::cache_dir().unwrap_or_else(std::env::temp_dir).join("plexrank");
        let sources = Sources {
            cache: variable("PLEXRANK_CACHE").unwrap_or_else(user_cache),
            mirror: variable("PLEXRANK_DATA_MIRROR"),
            offline: variable("PLEXRANK_OFFLINE").is_some_and(|value| value != Path::new("0")),
        };
        Ok(Self { entries, sources })
    }

    /// Every data set with its name.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.entries.iter().map(|(name, entry)| (name.as_str(), entry))
    }

    /// The data set of this name.
    pub fn entry(&self, name: &str) -> Result<&Entry> {
        self.entries.get(name).ok_or_else(|| Error::new(unknown("data set", name, self.entries.keys())))
    }

    /// Where it would come from now. Digests are not checked.
    pub fn availability(&self, name: &str) -> Result<Availability> {
        let entry = self.entry(name)?;
        let holds = |folder: &PathBuf| entry.files.iter().all(|file| folder.join(name).join(&file.name).is_file());
        Ok(if entry.bundled.is_some() {
            Availability::Bundled
        } else if holds(&self.sources.cache) {
            Availability::Cached
        } else if self.sources.mirror.iter().any(holds) {
            Availability::Mirrored
        } else {
            Availability::Remote
        })
    }

    /// Brings its files into the cache, checks their digests, and returns the one with the edges. If the cache cannot be
    /// written, that may be the mirror's.
    pub fn fetch(&self, name: &str) -> Result<Input> {
        let entry = self.entry(name)?;
        if let Some((file, content)) = entry.bundled_file() {
            return Ok(Input::bytes(file, content));
        }
        Ok(Input::Path(self.sources.fetch(name, &entry.files)?.join(&entry.files[0].name)))
    }

    /// Reads it. A directed set is read as directed unless `options` symmetrize it.
    pub fn load(&self, name: &str, options: &ReadOptions) -> Result<(Network, Reading)> {
        let (entry, input, mut options) = (self.entry(name)?, self.fetch(name)?, options.clone());
        options.directed |= entry.directed && options.symmetrize.is_none();
        options.digests = true;
        let (network, mut reading) = read(std::slice::from_ref(&input), &options)?;
        if let Input::Path(edges) = input {
            // The catalogue vouches for its own files, wherever they lie, once they are known to be what was read.
            for file in &entry.files {
                let path = edges.with_file_name(&file.name);
                let digest = reading.digests.remove(&path);
                digest
                    .iter()
                    .try_for_each(|digest| file.check(digest))
                    .map_err(|error| error.within(path.display()))?;
            }
        }
        Ok((network, reading))
    }
}
