//! JSON Schemas made from the types, and the questions that are asked of them.

use std::any::type_name;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::Value;

/// Without references, and remembered, since a grid asks again for each run.
pub fn schema_of<T: JsonSchema>() -> Value {
    static MADE: Mutex<BTreeMap<&str, Value>> = Mutex::new(BTreeMap::new());
    let make = || {
        let settings = SchemaSettings::draft07()
            .with(|settings| (settings.inline_subschemas, settings.meta_schema) = (true, None));
        settings.into_generator().into_root_schema_for::<T>().to_value()
    };
    MADE.lock().unwrap_or_else(PoisonError::into_inner).entry(type_name::<T>()).or_insert_with(make).clone()
}

/// The schema and all its alternatives.
pub fn branches(schema: &Value) -> impl Iterator<Item = &Value> {
    let alternatives = ["anyOf", "oneOf", "allOf"].into_iter().filter_map(|key| schema[key].as_array()).flatten();
    std::iter::once(schema).chain(alternatives.flat_map(|branch| branches(branch).collect::<Vec<_>>()))
}

/// Whether a value may have this JSON type.
pub fn accepts(schema: &Value, kind: &str) -> bool {
    branches(schema).any(|branch| match &branch["type"] {
        Value::Array(kinds) => kinds.iter().any(|own| own == kind),
        Value::Null => branches(branch).count() == 1,
        own => own == kind,
    })
}

/// The schema of the value under `key`, unless the key is not allowed.
pub fn property<'a>(schema: &'a Value, key: &str) -> Option<&'a Value> {
    let any_key = |branch: &'a Value| branch.get("additionalProperties").filter(|values| **values != false);
    let untyped = (schema.get("type").is_none() && branches(schema).count() == 1).then_some(&Value::Bool(true));
    branches(schema).find_map(|branch| branch["properties"].get(key).or_else(|| any_key(branch))).or(untyped)
}
