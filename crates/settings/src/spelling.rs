//! The ways in which a scalar may be written. [`conform`] accepts them in a file and [`allow_spellings`] in the published
//! schema, so that the program and an editor agree.

use serde_json::{Value, json};

use crate::schema::{accepts, branches, property};

const YES: [&str; 6] = ["yes", "Yes", "YES", "on", "On", "ON"];
const NO: [&str; 6] = ["no", "No", "NO", "off", "Off", "OFF"];
/// YAML 1.1 takes `1e4` for text.
const NUMBER: &str = r"^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$";
/// Doubles hold every whole number up to here.
const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;

/// Gives a scalar the type that `schema` wants, if it is a way to write that. `spelled` is its text.
pub(crate) fn conform_scalar(value: &mut Value, spelled: &str, schema: &Value) {
    let wants = |kind: &str| accepts(schema, kind);
    let fits = match &*value {
        Value::Null => wants("null") || spelled.is_empty(),
        Value::Bool(_) => wants("boolean"),
        Value::Number(number) => wants("number") || (wants("integer") && !number.is_f64()),
        Value::String(_) => wants("string"),
        Value::Array(_) | Value::Object(_) => true,
    };
    if fits {
        return;
    }
    let number = value.as_f64().or(spelled.parse().ok()).filter(|number| number.is_finite());
    match number {
        Some(number) if wants("number") => *value = number.into(),
        Some(number) if wants("integer") && number.fract() == 0.0 && number.abs() <= LARGEST_WHOLE => {
            *value = (number as i64).into()
        }
        _ if wants("boolean") && YES.contains(&spelled) => *value = true.into(),
        _ if wants("boolean") && NO.contains(&spelled) => *value = false.into(),
        _ if wants("string") => *value = spelled.into(),
        _ => {}
    }
}

/// The same for every scalar of a tree. `spelled` has the same shape.
pub(crate) fn conform(value: &mut Value, spelled: &Value, schema: &Value) {
    match value {
        Value::Object(entries) => {
            let of_kind = |branch: &&Value| Some(&branch["properties"]["kind"]["const"]) == entries.get("kind");
            let schema = branches(schema).find(of_kind).unwrap_or(schema);
            for (key, value) in entries {
                property(schema, key).into_iter().for_each(|schema| conform(value, &spelled[key], schema));
            }
        }
        Value::Array(items) => {
            let Some(schema) = branches(schema).find_map(|branch| branch.get("items")) else { return };
            items.iter_mut().enumerate().for_each(|(index, item)| conform(item, &spelled[index], schema));
        }
        _ => conform_scalar(value, spelled.as_str().unwrap_or_default(), schema),
    }
}

/// Widens each type in a schema to all the spellings that the program accepts for it.
pub fn allow_spellings(schema: &mut Value) {
    match schema {
        Value::Array(items) => items.iter_mut().for_each(allow_spellings),
        Value::Object(keywords) => {
            keywords.values_mut().for_each(allow_spellings);
            let mut kinds = match keywords.get("type") {
                Some(Value::Array(kinds)) => kinds.clone(),
                Some(kind @ Value::String(_)) => vec![kind.clone()],
                _ => return,
            };
            let has = |kind: &str| kinds.iter().any(|own| own == kind);
            let (more, pattern): (&[&str], _) = if keywords.contains_key("enum") || keywords.contains_key("const") {
                return;
            } else if has("string") {
                (&["number", "boolean"], None)
            } else if has("boolean") {
                (&["string"], Some(format!("^({})$", [YES, NO].concat().join("|"))))
            } else if has("number") || has("integer") {
                (&["string"], Some(NUMBER.to_owned()))
            } else {
                return;
            };
            kinds.extend(more.iter().map(|kind| json!(kind)));
            keywords.insert("type".into(), kinds.into());
            keywords.extend(pattern.map(|pattern| ("pattern".to_owned(), pattern.into())));
        }
        _ => {}
    }
}
