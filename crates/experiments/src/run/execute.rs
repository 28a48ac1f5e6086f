//! One experiment: each run that is not up to date, then the tables across the grid.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use plexrank_tensor::Network;
use plexrank_tensor_io::Reading;
use rayon::prelude::*;
use serde_json::Value;

use super::compute::compute;
use super::manifest::{MANIFEST, SOURCE};
use super::merge::merge;
use super::stamp::{Inputs, Stamp, fingerprint};
use super::{Manifest, Status, Store};
use crate::file::{Experiment, Run};
use crate::output::Files;
use crate::{Catalog, Error, Result};

pub(super) struct Execution<'a> {
    pub(super) experiment: &'a Experiment<'a>,
    pub(super) store: &'a Store,
    pub(super) catalog: &'a Catalog,
    pub(super) force: bool,
}

impl Execution<'_> {
    /// Does the runs that `wanted` picks by index. Says what was done, and what the user should know.
    pub(super) fn runs(&self, wanted: impl Fn(usize) -> bool) -> Result<(Status, Vec<String>)> {
        let mut seen = Inputs::new();
        let (mut stale, mut skipped) = (Vec::new(), 0);
        for (_, run) in self.experiment.runs.iter().enumerate().filter(|(index, _)| wanted(*index)) {
            let stamp = self.stamp(run)?;
            match (!self.force).then(|| stamp.current(&mut seen)).flatten() {
                Some(inputs) => {
                    self.refresh_source(run, &stamp, &inputs)?;
                    skipped += 1;
                }
                None => stale.push((run, stamp)),
            }
        }
        // Runs on one data set are neighbours, and share one reading of it.
        let groups = stale.par_chunk_by(|a, b| Arc::ptr_eq(&a.0.dataset, &b.0.dataset));
        let results: Vec<Result<Vec<String>>> =
            groups.flat_map(|group| self.group(group).unwrap_or_else(|error| vec![Err(error)])).collect();
        let notes: indexmap::IndexSet<String> =
            results.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        Ok((Status::Done { computed: stale.len(), skipped }, notes.into_iter().collect()))
    }

    fn folder(&self, run: &Run) -> PathBuf {
        let own = PathBuf::from(&self.experiment.name);
        if run.name.is_empty() { own } else { own.join("runs").join(&run.name) }
    }

    fn stamp(&self, run: &Run) -> Result<Stamp> {
        let entry = run.dataset.catalog_name().map(|name| self.catalog.entry(name)).transpose()?;
        // Relative paths in the settings mean other files once the experiment file has moved.
        let place = absolute(self.experiment.folder());
        let settings = format!("{} {entry:?} {:?} {place:?}", run.settings(), entry.map(|entry| entry.digests()));
        Ok(Stamp::of_folder(self.store, &self.folder(run), &settings))
    }

    fn group(&self, runs: &[(&Run, Stamp)]) -> Result<Vec<Result<Vec<String>>>> {
        let dataset = &runs[0].0.dataset;
        let (network, reading) = dataset.load(self.catalog, self.experiment.folder())?;
        let (provenance, inputs) = self.provenance(dataset.catalog_name(), reading)?;
        let one = |(run, stamp): &(&Run, Stamp)| {
            let done =
                self.one(run, &network, provenance.clone()).and_then(|notes| stamp.renew(&inputs).map(|()| notes));
            done.map_err(|error| if run.name.is_empty() { error } else { error.within(&run.name) })
        };
        Ok(runs.par_iter().map(one).collect())
    }

    /// What the manifest says of the data, and what the stamp watches. A catalogue's files go by their listed digests.
    fn provenance(&self, catalog_name: Option<&str>, reading: Reading) -> Result<(Manifest, Inputs)> {
        let mut manifest = Manifest { notes: reading.notes, ..Manifest::default() };
        if let Some(name) = catalog_name {
            let entry = self.catalog.entry(name)?;
            manifest
                .inputs
                .extend(entry.digests().into_iter().map(|(file, digest)| (format!("{name}/{file}"), digest)));
            manifest.credits.push(format!("{name}: {} {}", entry.citation, entry.terms));
        } else if !reading.guesses.is_empty() {
            manifest.notes.insert(0, format!("read as {}: {}", reading.format, reading.guesses.join("; ")));
        }
        let mut inputs = Inputs::new();
        for path in reading.consulted.iter().filter(|path| catalog_name.is_none() || !self.catalog.caches(path)) {
            let digest = inputs.entry(absolute(path)).or_insert_with(|| fingerprint(path));
            if path.is_file() {
                let short = path.strip_prefix(self.experiment.folder()).unwrap_or(path);
                manifest.inputs.insert(short.display().to_string(), digest.clone());
            }
        }
        Ok((manifest, inputs))
    }

    fn one(&self, run: &Run, network: &Network, mut manifest: Manifest) -> Result<Vec<String>> {
        // A researcher's own measure may panic, and the other experiments must go on.
        let computed = catch_unwind(AssertUnwindSafe(|| compute(run, network)))
            .unwrap_or_else(|_| Err(Error::new("a measure or an analysis panicked")))?;
        manifest.settings = run.settings();
        collect_seeds(&manifest.settings, "", &mut manifest.seeds);
        manifest.notes.extend(computed.warnings);
        manifest.items = computed.items;
        let notes = manifest.notes.clone();
        self.commit(&self.folder(run), manifest, computed.files).map(|()| notes)
    }

    /// The experiment's own folder also gets its title and its text.
    fn commit(&self, folder: &Path, mut manifest: Manifest, mut files: Files) -> Result<()> {
        if folder == Path::new(&self.experiment.name) {
            (manifest.title, manifest.description) =
                (self.experiment.title.clone(), self.experiment.description.clone());
            files.insert(SOURCE.into(), self.experiment.text.clone().into_bytes());
            self.remove_dropped_runs(&manifest)?;
        }
        self.store.commit(folder, &manifest.seal(files)?)
    }

    fn remove_dropped_runs(&self, manifest: &Manifest) -> Result<()> {
        let runs = self.store.root.join(&self.experiment.name).join("runs");
        // Only those that the last manifest lists: a user's copy of a run is not ours to remove.
        let earlier =
            Manifest::read(&self.store.root.join(&self.experiment.name))?.map(|old| old.runs).unwrap_or_default();
        let kept: std::collections::HashSet<&String> = manifest.runs.iter().collect();
        for entry in runs.read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if !kept.contains(&name) && earlier.contains(&name) {
                self.store.remove(&entry.path())?;
            }
        }
        if !earlier.is_empty() {
            _ = std::fs::remove_dir(runs);
        }
        Ok(())
    }

    /// An edit to a comment, the title or `expect` changes no result, only the copy of the file.
    fn refresh_source(&self, run: &Run, stamp: &Stamp, inputs: &Inputs) -> Result<()> {
        let folder = self.store.root.join(self.folder(run));
        if !run.name.is_empty()
            || std::fs::read(folder.join(SOURCE)).is_ok_and(|copy| copy == self.experiment.text.as_bytes())
        {
            return Ok(());
        }
        let manifest = Manifest::read(&folder)?.unwrap_or_default();
        let read = |name: &String| Ok((name.clone(), std::fs::read(folder.join(name)).map_err(Error::io(&folder))?));
        let files = manifest.outputs.keys().map(read).collect::<Result<Files>>()?;
        self.commit(&self.folder(run), manifest, files)?;
        stamp.renew(inputs)
    }

    pub(super) fn merge(&self) -> Result<()> {
        let folder = Path::new(&self.experiment.name);
        let manifests =
            self.experiment.runs.iter().map(|run| fingerprint(&self.store.root.join(self.folder(run)).join(MANIFEST)));
        let stamp = Stamp::of_folder(self.store, folder, &(manifests.collect::<String>() + &self.experiment.text));
        if self.force || stamp.current(&mut Inputs::new()).is_none() {
            let (manifest, files) = merge(self.experiment, &self.store.root.join(folder))?;
            self.commit(folder, manifest, files)?;
            stamp.renew(&Inputs::new())?;
        }
        Ok(())
    }
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into())
}

fn collect_seeds(value: &Value, place: &str, seeds: &mut BTreeMap<String, u64>) {
    match value {
        Value::Array(items) => {
            items.iter().for_each(|item| collect_seeds(item, item["name"].as_str().unwrap_or(place), seeds))
        }
        Value::Object(entries) => {
            seeds.extend(value["seed"].as_u64().map(|seed| (place.to_owned(), seed)));
            entries.iter().for_each(|(key, value)| collect_seeds(value, key, seeds));
        }
        _ => {}
    }
}
