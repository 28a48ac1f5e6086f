//! A list where the schema wants a single value is a grid.

use plexrank_settings::{Misfit, accepts, plain_text, property, sha256};
use serde_json::Value;

/// The most runs in one grid.
const MAX_RUNS: u128 = 10_000;

/// Each axis's name and its value in one run.
pub(crate) type Choices = Vec<(String, String)>;

/// A value without grids.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) value: Value,
    pub(super) choices: Choices,
}

fn child<'a>(schema: &'a Value, key: &str) -> &'a Value {
    property(schema, key).unwrap_or(&Value::Bool(true))
}

/// The number of variants, without making them.
pub(super) fn count(value: &Value, schema: &Value) -> u128 {
    match value {
        Value::Array(items) if !accepts(schema, "array") => {
            items.iter().map(|item| count(item, schema)).fold(0, u128::saturating_add).max(1)
        }
        Value::Object(entries) => {
            entries.iter().map(|(key, value)| count(value, child(schema, key))).fold(1, u128::saturating_mul)
        }
        _ => 1,
    }
}

pub(super) fn check_size(runs: u128) -> Result<(), Misfit> {
    if runs <= MAX_RUNS {
        Ok(())
    } else {
        Err(Misfit::new(format!("the grid has {runs} runs, past the limit of {MAX_RUNS}; split the file")))
    }
}

pub(super) fn expand(value: &Value, schema: &Value, axis: &str) -> Result<Vec<Variant>, Misfit> {
    match value {
        Value::Array(items) if !accepts(schema, "array") => {
            let mut variants = Vec::new();
            for (index, item) in items.iter().enumerate() {
                let mut own = expand(item, schema, axis).map_err(|misfit| misfit.under(index))?;
                own.iter_mut().for_each(|variant| variant.choices.insert(0, (axis.into(), describe(items, index))));
                variants.extend(own);
            }
            if items.is_empty() {
                Err(Misfit::new(format!("the list for `{axis}` is empty, so there is nothing to run")))
            } else {
                Ok(variants)
            }
        }
        Value::Object(entries) => {
            let mut variants = vec![Variant { value: value.clone(), choices: Vec::new() }];
            for (key, value) in entries {
                let own =
                    expand(value, child(schema, key), &format!("{axis}.{key}")).map_err(|misfit| misfit.under(key))?;
                let joined = |(mut variant, own): (Variant, &Variant)| {
                    variant.value[key] = own.value.clone();
                    variant.choices.extend(own.choices.iter().cloned());
                    variant
                };
                // `repeat_n` moves its last copy, so a key without a list copies nothing.
                let pairs = variants.into_iter().flat_map(|variant| std::iter::repeat_n(variant, own.len()).zip(&own));
                variants = pairs.map(joined).collect();
            }
            Ok(variants)
        }
        _ => Ok(vec![Variant { value: value.clone(), choices: Vec::new() }]),
    }
}

/// A scalar as written. A map goes by its name or path if that tells it from the others, else by its place.
fn describe(items: &[Value], index: usize) -> String {
    let short = |item: &Value| {
        if item.is_object() {
            item.get("name").or(item.get("path")).filter(|name| name.is_string()).map(plain_text)
        } else {
            Some(plain_text(item))
        }
    };
    let distinct = |text: &String| {
        !items[index].is_object() || items.iter().filter(|item| short(item).as_ref() == Some(text)).count() == 1
    };
    short(&items[index]).filter(distinct).unwrap_or_else(|| (index + 1).to_string())
}

/// A folder's name that depends only on the choices, so that a grid can grow without redoing its runs.
pub(super) fn run_name(choices: &Choices) -> String {
    let full = choices.iter().map(|(axis, value)| format!("{axis}={value}")).collect::<Vec<_>>().join(",");
    let safe = |letter: char| if letter.is_ascii_alphanumeric() || "_-.=,".contains(letter) { letter } else { '_' };
    let name: String = full.chars().map(safe).take(100).collect();
    if name == full && !name.starts_with('.') && !name.ends_with('.') {
        name
    } else {
        format!("{}-{}", name.trim_start_matches('.'), &sha256(&full)[..8])
    }
}
