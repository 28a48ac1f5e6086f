//! JSON Schemas made from the types. They check keys, tell a grid from a list, and complete words in editors.

use std::any::type_name;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use super::experiment::Top;
use crate::Registry;
use crate::data::Dataset;
use crate::registry::Kinds;

/// Without references, and remembered, since a grid asks again for each run.
pub(crate) fn schema_of<T: JsonSchema>() -> Value {
    static MADE: Mutex<BTreeMap<&str, Value>> = Mutex::new(BTreeMap::new());
    let make = || {
        let settings = SchemaSettings::draft07()
            .with(|settings| (settings.inline_subschemas, settings.meta_schema) = (true, None));
        settings.into_generator().into_root_schema_for::<T>().to_value()
    };
    MADE.lock().unwrap_or_else(PoisonError::into_inner).entry(type_name::<T>()).or_insert_with(make).clone()
}

/// The schema and all its alternatives.
pub(super) fn branches(schema: &Value) -> impl Iterator<Item = &Value> {
    let alternatives = ["anyOf", "oneOf", "allOf"].into_iter().filter_map(|key| schema[key].as_array()).flatten();
    std::iter::once(schema).chain(alternatives.flat_map(|branch| branches(branch).collect::<Vec<_>>()))
}

pub(super) fn accepts(schema: &Value, kind: &str) -> bool {
    branches(schema).any(|branch| match &branch["type"] {
        Value::Array(kinds) => kinds.iter().any(|own| own == kind),
        Value::Null => branches(branch).count() == 1,
        own => own == kind,
    })
}

/// The schema of the value under `key`, unless the key is not allowed.
pub(super) fn property<'a>(schema: &'a Value, key: &str) -> Option<&'a Value> {
    let any_key = |branch: &'a Value| branch.get("additionalProperties").filter(|values| **values != false);
    let untyped = (schema.get("type").is_none() && branches(schema).count() == 1).then_some(&Value::Bool(true));
    branches(schema).find_map(|branch| branch["properties"].get(key).or_else(|| any_key(branch))).or(untyped)
}

/// Allows a list wherever a value is not one already, and no unknown key.
fn with_grids(mut schema: Value) -> Value {
    let Some(keywords) = schema.as_object_mut() else { return schema };
    for branch in keywords.get_mut("anyOf").and_then(Value::as_array_mut).into_iter().flatten() {
        *branch = with_grids(branch.take());
    }
    if let Some(values) = keywords.get_mut("additionalProperties").filter(|values| values.is_object()) {
        *values = or_list(values.take());
    }
    if let Some(properties) = keywords.get_mut("properties").and_then(Value::as_object_mut) {
        properties.values_mut().for_each(|value| *value = or_list(value.take()));
        keywords.entry("additionalProperties").or_insert(false.into());
    }
    schema
}

fn or_list(schema: Value) -> Value {
    if accepts(&schema, "array") {
        return schema;
    }
    let (description, one) = (schema["description"].as_str().unwrap_or("").to_owned(), with_grids(schema));
    json!({ "description": description, "anyOf": [one, { "type": "array", "minItems": 1, "items": one }] })
}

/// A kind's schema with the keys that every entry has.
pub(super) fn entry_schema(kind: &str, mut schema: Value) -> Value {
    schema["properties"]["kind"] = json!({ "const": kind });
    schema["properties"]["name"] =
        json!({ "type": "string", "description": "Its name in files and expectations; by default its kind." });
    schema["properties"]["label"] =
        json!({ "type": "string", "description": "Its name in figures, tables and captions." });
    schema
}

fn entries<T: ?Sized>(kinds: &Kinds<T>) -> Value {
    let entry = |(kind, own): (&String, &crate::registry::Kind<T>)| {
        let mut schema = entry_schema(kind, with_grids(own.schema.clone()));
        schema["required"] =
            own.schema["required"].as_array().into_iter().flatten().cloned().chain(["kind".into()]).collect();
        schema
    };
    let names = json!({ "enum": kinds.by_name.keys().collect::<Vec<_>>() });
    json!({ "anyOf": kinds.by_name.iter().map(entry).chain([names]).collect::<Vec<_>>() })
}

/// The JSON Schema of an experiment file that may name what is in `registry`.
pub fn schema(registry: &Registry) -> Value {
    let mut schema = typed_schema(registry);
    super::spelling::allow_spellings(&mut schema);
    schema
}

/// The same with the one type that each value is turned into.
pub(super) fn typed_schema(registry: &Registry) -> Value {
    let mut schema = schema_of::<Top>();
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = "plexrank experiment".into();
    schema["additionalProperties"] = false.into();
    schema["properties"]["version"] = json!({ "const": super::FORMAT_VERSION });
    schema["properties"]["dataset"] = or_list(Dataset::schema());
    schema["properties"]["measures"]["items"] = entries(&registry.measures);
    schema["properties"]["analyses"]["items"] = entries(&registry.analyses);
    schema
}
