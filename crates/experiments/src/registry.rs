//! The kinds of measure and of analysis, shared by the command line and the YAML files.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::file::{Misfit, from_value, schema_of};
use crate::words::unknown;
use crate::{Analysis, Error, Measure, Result, analyses, measures};

/// A thing made from its settings, and those settings with every default filled in.
pub(crate) type Built<T> = (Arc<T>, Value);

pub(crate) struct Kind<T: ?Sized> {
    pub(crate) schema: Value,
    build: fn(&Value) -> Result<Built<T>, Misfit>,
}

pub(crate) struct Kinds<T: ?Sized> {
    pub(crate) what: &'static str,
    pub(crate) by_name: IndexMap<String, Kind<T>>,
}

impl<T: ?Sized> Kinds<T> {
    pub(crate) fn get(&self, kind: &str) -> Result<&Kind<T>, Misfit> {
        self.by_name.get(kind).ok_or_else(|| Misfit::at("kind", unknown(self.what, kind, self.by_name.keys())))
    }

    pub(crate) fn build(&self, kind: &str, settings: &Value) -> Result<Built<T>, Misfit> {
        (self.get(kind)?.build)(settings)
    }
}

/// The measures and analyses that can be named.
pub struct Registry {
    pub(crate) measures: Kinds<dyn Measure>,
    pub(crate) analyses: Kinds<dyn Analysis>,
}

fn resolve<T: DeserializeOwned + Serialize + JsonSchema>(settings: &Value) -> Result<(T, Value), Misfit> {
    let built: T = from_value(settings)?;
    let resolved = serde_json::to_value(&built).map_err(Misfit::new)?;
    Ok((built, resolved))
}

impl Registry {
    /// All that plexrank ships.
    pub fn standard() -> Self {
        let mut registry = Self {
            measures: Kinds { what: "measure", by_name: IndexMap::new() },
            analyses: Kinds { what: "analysis", by_name: IndexMap::new() },
        };
        measures::register(&mut registry);
        analyses::register(&mut registry);
        registry
    }

    /// Lets files name `M` as a measure of this kind. Its fields are the keys beside `kind`, `name` and `label`.
    pub fn add_measure<M: Measure + DeserializeOwned + Serialize + JsonSchema + 'static>(
        &mut self,
        kind: &str,
    ) -> &mut Self {
        let build = |settings: &Value| {
            let (measure, resolved) = resolve::<M>(settings)?;
            measure.validate().map_err(Misfit::new)?;
            Ok((Arc::new(measure) as Arc<dyn Measure>, resolved))
        };
        self.measures.by_name.insert(kind.into(), Kind { schema: schema_of::<M>(), build });
        self
    }

    /// Lets files name `A` as an analysis of this kind. Its fields are the keys beside `kind`, `name` and `label`.
    pub fn add_analysis<A: Analysis + DeserializeOwned + Serialize + JsonSchema + 'static>(
        &mut self,
        kind: &str,
    ) -> &mut Self {
        let build = |settings: &Value| {
            resolve::<A>(settings).map(|(analysis, resolved)| (Arc::new(analysis) as Arc<dyn Analysis>, resolved))
        };
        self.analyses.by_name.insert(kind.into(), Kind { schema: schema_of::<A>(), build });
        self
    }

    /// The kinds of measure.
    pub fn measure_kinds(&self) -> impl Iterator<Item = &str> {
        self.measures.by_name.keys().map(String::as_str)
    }

    /// Whether a kind of measure has this setting.
    pub fn measure_takes(&self, kind: &str, key: &str) -> Result<bool> {
        Ok(self.measures.get(kind).map_err(|misfit| Error::new(misfit.message))?.schema["properties"]
            .get(key)
            .is_some())
    }

    /// A measure from the settings that a YAML file would give it, as a JSON object.
    pub fn measure(&self, kind: &str, settings: &Value) -> Result<Arc<dyn Measure>> {
        Ok(self.measures.build(kind, settings).map_err(|misfit| Error::new(misfit.message))?.0)
    }
}
