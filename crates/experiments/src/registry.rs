//! The kinds of measure and of analysis that a file may name.

use std::sync::Arc;

use plexrank_measures::{Measure, MeasureRegistry};
use plexrank_settings::{Kinds, resolve, schema_of};
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Analysis, Result};

/// The measures and analyses that can be named. Start from [`Registry::standard`].
pub struct Registry {
    pub(crate) measures: MeasureRegistry,
    pub(crate) analyses: Kinds<dyn Analysis>,
}

impl Registry {
    /// Its measures.
    pub fn measures(&self) -> &MeasureRegistry {
        &self.measures
    }

    /// Its measures, to add to.
    pub fn measures_mut(&mut self) -> &mut MeasureRegistry {
        &mut self.measures
    }

    /// Lets files name `M` as a measure of this kind. Its fields are the keys beside `kind`, `name` and `label`.
    pub fn add_measure<M: Measure + DeserializeOwned + Serialize + JsonSchema + 'static>(
        &mut self,
        kind: &str,
    ) -> &mut Self {
        self.measures.add::<M>(kind);
        self
    }

    /// Lets files name `A` as an analysis of this kind. Its fields are the keys beside `kind`, `name` and `label`.
    pub fn add_analysis<A: Analysis + DeserializeOwned + Serialize + JsonSchema + 'static>(
        &mut self,
        kind: &str,
    ) -> &mut Self {
        self.analyses.add(kind, schema_of::<A>(), |settings| {
            let (analysis, resolved) = resolve::<A>(settings)?;
            Ok((Arc::new(analysis) as Arc<dyn Analysis>, resolved))
        });
        self
    }

    /// The kinds of measure.
    pub fn measure_kinds(&self) -> impl Iterator<Item = &str> {
        self.measures.kinds().names()
    }

    /// Whether a kind of measure has this setting.
    pub fn measure_takes(&self, kind: &str, key: &str) -> Result<bool> {
        Ok(self.measures.kinds().schema(kind)?["properties"].get(key).is_some())
    }

    /// A measure from the settings that a YAML file would give it, as a JSON object.
    pub fn measure(&self, kind: &str, settings: &Value) -> Result<Arc<dyn Measure>> {
        self.measures.measure(kind, settings)
    }
}
