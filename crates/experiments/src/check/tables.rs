//! The tables on which a verdict may rest: those that the manifests of this very run list, as they wrote them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use plexrank_settings::sha256;

use crate::file::Experiment;
use crate::output::Stored;
use crate::results::Manifest;
use crate::{Error, Result};

/// A table, and its columns that hold quantities.
type Found = (Stored, Vec<usize>);

/// The tables of one experiment, each read once.
pub(crate) struct Tables<'a> {
    experiment: &'a Experiment<'a>,
    folder: PathBuf,
    read: HashMap<(PathBuf, String), Result<Found>>,
}

impl<'a> Tables<'a> {
    pub(crate) fn new(experiment: &'a Experiment<'a>, root: &Path) -> Self {
        Self { experiment, folder: root.join(&experiment.name), read: HashMap::new() }
    }

    /// `run` is one of the experiment's own.
    pub(super) fn get(&mut self, run: Option<&str>, table: &str) -> Result<&Found> {
        let folder = run.map_or(self.folder.clone(), |run| self.folder.join("runs").join(run));
        let experiment = self.experiment;
        let read = |(folder, table): &(PathBuf, String)| {
            let manifest = Manifest::read(folder)?.unwrap_or_default();
            let Some(item) = manifest.items.iter().find(|item| item.name == *table) else {
                return Err(Error::new(match experiment.is_grid() && run.is_none() {
                    true => format!("the grid has no table `{table}`; name a run with `run`, or use `grid-{table}`"),
                    false => format!("the results have no table `{table}`"),
                }));
            };
            let (name, path) = (format!("{table}.csv"), folder.join(format!("{table}.csv")));
            let content = std::fs::read(&path).map_err(Error::io(&path))?;
            if manifest.outputs.get(&name).and_then(Option::as_ref).is_some_and(|digest| *digest != sha256(&content)) {
                return Err(Error::new("the file has changed since it was written").within(path.display()));
            }
            let stored = Stored::parse(&content[..], &path, usize::MAX)?;
            let is_axis =
                |name: &String| experiment.runs.iter().flat_map(|run| &run.choices).any(|choice| choice.0 == *name);
            let is_quantity = |column: &usize| item.fractional.contains(column) || is_axis(&stored.columns[*column]);
            let quantities = (0..stored.columns.len()).filter(is_quantity).collect();
            Ok((stored, quantities))
        };
        self.read.entry((folder, table.into())).or_insert_with_key(read).as_ref().map_err(Error::clone)
    }
}
