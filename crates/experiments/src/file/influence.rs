//! An influence matrix in a file of its own.

use std::path::Path;

use serde_json::Value;

use crate::{Error, Result};

/// The setting `influence` from `ones`, `identity`, or the name of a file in `folder` with L rows of L numbers.
pub fn read_influence(text: &str, folder: &Path) -> Result<Value> {
    if ["ones", "identity"].contains(&text) {
        return Ok(text.into());
    }
    let path = folder.join(text);
    let content = std::fs::read_to_string(&path).map_err(Error::io(&path));
    let content = content.map_err(|error| error.within("--influence takes ones, identity or a file"))?;
    let row = |(line, number): (&str, u64)| {
        let fields = line.split([',', ';', ' ', '\t']).filter(|field| !field.is_empty());
        let parse = |field: &str| {
            let value = field.parse().ok().filter(|value: &f64| value.is_finite());
            value.ok_or_else(|| Error::new(format!("{field:?} is not a number")).at(path.display(), Some(number)))
        };
        fields.map(parse).collect::<Result<Value>>()
    };
    let lines = content.trim_start_matches('\u{feff}').lines().zip(1..);
    lines.filter(|(line, _)| !line.trim().is_empty() && !line.starts_with('#')).map(row).collect()
}
