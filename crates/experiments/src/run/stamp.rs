//! Whether a folder of results is still what the settings, the data and the program would give.
//!
//! The stamps that say so hold this machine's paths and this build's digest, so they stay out of the manifests.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, OnceLock};

use plexrank_settings::{for_each_block, sha256, write_whole};
use plexrank_tensor_io::fingerprint;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::results::{MANIFEST, Manifest, Store};
use crate::{Error, Result};

static PROGRAM_FILE: OnceLock<PathBuf> = OnceLock::new();

/// Names the file that holds this code, where that is a library and not the running program. Results are up to date
/// only while it is the same. Call it before the first run.
pub fn set_program_file(path: PathBuf) {
    _ = PROGRAM_FILE.set(path);
}

/// A quick digest of that file. If it cannot be read, nothing counts as up to date.
static PROGRAM: LazyLock<Option<u128>> = LazyLock::new(|| {
    let path = PROGRAM_FILE.get().cloned().or_else(|| std::env::current_exe().ok())?;
    let mut digest = Xxh3::new();
    for_each_block(std::fs::File::open(path).ok()?, |block| digest.update(block)).ok()?;
    Some(digest.digest128())
});

/// What stands at each path that a reader consulted.
pub(super) type Inputs = BTreeMap<PathBuf, String>;

#[derive(Serialize, Deserialize)]
struct Record {
    key: String,
    inputs: Vec<(PathBuf, String)>,
    result: String,
}

/// The stamp of one folder or file under the root.
pub(super) struct Stamp {
    path: PathBuf,
    /// The file that vouches for the result: its manifest, or itself.
    witness: PathBuf,
    key: String,
}

impl Stamp {
    /// `settings` is all that decides the result, but for the inputs and the program.
    pub(super) fn of_file(store: &Store, relative: &Path, settings: &str) -> Self {
        let path = store.private("stamps").join(&sha256(relative.to_string_lossy().as_bytes())[..32]);
        Self { path, witness: store.root.join(relative), key: sha256(format!("{:?} {settings}", *PROGRAM)) }
    }

    pub(super) fn of_folder(store: &Store, relative: &Path, settings: &str) -> Self {
        Self::of_file(store, &relative.join(MANIFEST), settings)
    }

    /// Whether plexrank ever made this result here. A copy of a folder has no stamp.
    pub(super) fn exists(&self) -> bool {
        self.path.exists()
    }

    /// The inputs as they were, if the result is up to date. `seen` spares reading an input twice.
    pub(super) fn current(&self, seen: &mut Inputs) -> Option<Inputs> {
        let record: Record = serde_json::from_slice(&std::fs::read(&self.path).ok()?).ok()?;
        let unchanged = PROGRAM.is_some()
            && record.key == self.key
            && record.result == fingerprint(&self.witness)
            && record
                .inputs
                .iter()
                .all(|(path, then)| seen.entry(path.clone()).or_insert_with(|| fingerprint(path)) == then);
        (unchanged && self.outputs_are_whole()).then(|| record.inputs.into_iter().collect())
    }

    fn outputs_are_whole(&self) -> bool {
        let Some(folder) = self.witness.parent().filter(|_| self.witness.ends_with(MANIFEST)) else { return true };
        let is_whole = |(name, digest): (&String, &Option<String>)| match digest {
            Some(digest) => fingerprint(&folder.join(name)) == *digest,
            None => folder.join(name).is_file(),
        };
        Manifest::read(folder).ok().flatten().is_some_and(|manifest| manifest.outputs.iter().all(is_whole))
    }

    pub(super) fn renew(&self, inputs: &Inputs) -> Result<()> {
        let record = Record {
            key: self.key.clone(),
            inputs: inputs.clone().into_iter().collect(),
            result: fingerprint(&self.witness),
        };
        write_whole(&self.path, &serde_json::to_vec(&record).map_err(Error::new)?[..])
    }
}
