//! `manifest.json`: what a folder of results holds, and what made it.

use std::collections::BTreeMap;
use std::path::Path;

use plexrank_settings::{FORMAT_VERSION, sha256};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::output::{Files, Item, Role};
use crate::{Error, Result};

pub(crate) const MANIFEST: &str = "manifest.json";
/// The copy of the experiment file.
pub(crate) const SOURCE: &str = "experiment.yaml";

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Manifest {
    /// Of this format.
    pub(crate) version: u64,
    /// The release that wrote it.
    pub(crate) plexrank: String,
    pub(crate) title: String,
    pub(crate) description: String,
    /// With every default filled in. A grid has those of its runs in their folders.
    pub(crate) settings: Value,
    pub(crate) seeds: BTreeMap<String, u64>,
    /// The SHA-256 of each input.
    pub(crate) inputs: BTreeMap<String, String>,
    /// The data's citation and terms.
    pub(crate) credits: Vec<String>,
    /// What the reader guessed or merged, and the measures' warnings.
    pub(crate) notes: Vec<String>,
    /// Those of the notes that are doubts.
    pub(crate) warnings: Vec<String>,
    /// Who leads, and where the measures disagree.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) findings: Vec<String>,
    /// A grid's folders under `runs`.
    pub(crate) runs: Vec<String>,
    /// The SHA-256 of each one's manifest, as it was when the tables across the grid were made.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) run_digests: BTreeMap<String, String>,
    /// The files are being replaced, or were when the program was killed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) unfinished: bool,
    pub(crate) items: Vec<Item>,
    /// The SHA-256 of each file; none for timings.
    pub(crate) outputs: BTreeMap<String, Option<String>>,
}

impl Manifest {
    /// Nothing if the folder has no manifest of ours.
    pub(crate) fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(MANIFEST);
        let value: Option<Value> = std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        match value.filter(|value| value["plexrank"].is_string()) {
            Some(value) if value["version"].as_u64() > Some(FORMAT_VERSION) => Err(Error::new(format!(
                "{}: version {} is later than this plexrank reads; upgrade it, or use another --out",
                path.display(),
                value["version"]
            ))),
            value => Ok(value.and_then(|value| Self::deserialize(value).ok())),
        }
    }

    pub(crate) fn warn(&mut self, warnings: Vec<String>) {
        self.notes.extend(warnings.iter().cloned());
        self.warnings.extend(warnings);
    }

    /// Lists `files` in the manifest, and adds the manifest to them.
    pub(crate) fn seal(mut self, mut files: Files) -> Result<Files> {
        let is_timing = |name: &str| {
            self.items.iter().any(|item| {
                item.role == Role::Timing && name.rsplit_once('.').is_some_and(|(stem, _)| stem == item.name)
            })
        };
        self.outputs =
            files.iter().map(|(name, content)| (name.clone(), (!is_timing(name)).then(|| sha256(content)))).collect();
        files.insert(MANIFEST.into(), self.into_bytes()?);
        Ok(files)
    }

    /// The manifest of no results, which owns these files beside its own.
    pub(crate) fn unfinished(self, files: &[&String]) -> Result<Vec<u8>> {
        let names = self.outputs.keys().chain(files.iter().copied()).filter(|name| *name != MANIFEST);
        let outputs = names.map(|name| (name.clone(), None)).collect();
        Self { unfinished: true, title: self.title, runs: self.runs, outputs, ..Self::default() }.into_bytes()
    }

    fn into_bytes(self) -> Result<Vec<u8>> {
        let stamped = Self { version: FORMAT_VERSION, plexrank: env!("CARGO_PKG_VERSION").into(), ..self };
        Ok((serde_json::to_string_pretty(&stamped).map_err(Error::new)? + "\n").into_bytes())
    }

    pub(crate) fn owns(&self, file: &str) -> bool {
        file == MANIFEST || self.outputs.contains_key(file)
    }
}
