//! A measure's flags. They become the settings that a YAML file would give, so both are checked by the same code.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use plexrank_experiments::{Measure, Registry, read_layer_weights};
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::terminal::say;

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("it must be a finite number")
}

#[derive(clap::Args, Serialize)]
#[command(next_help_heading = "Measure")]
pub(super) struct Settings {
    /// f, eig_ver, eig_cen, agg_eig, agg_deg, local_het, global_het or multirank
    #[arg(long, default_value = "f")]
    #[serde(skip)]
    pub(super) measure: String,
    /// f: the exponent of the node equation [default: 2.1]
    #[arg(long, value_parser = finite)]
    alpha: Option<f64>,
    /// f: the exponent of the layer equation [default: 2]
    #[arg(long, value_parser = finite)]
    beta: Option<f64>,
    /// For f, the relative error to prove [default: 1e-9]; for an eigenvector, the residual [default: 1e-12]
    #[arg(long, value_name = "T", value_parser = finite)]
    tol: Option<f64>,
    /// Give up after this many iterations
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
    /// f: the paper's iterations stop by the paper's rule, at 1e-6 by default
    #[arg(long, value_parser = ["proven", "jacobi", "gauss_seidel"])]
    iteration: Option<String>,
    /// f: the first iterate
    #[arg(long, value_parser = ["uniform", "layer_totals"])]
    start: Option<String>,
    /// f: accept exponents outside 2/beta < alpha - 1
    #[arg(long)]
    allow_non_unique: bool,
    /// Layer priors by id or label, as tube=1,dlr=4 or from a file; layers left out weigh 1
    #[arg(long, value_name = "WEIGHTS")]
    layer_weights: Option<String>,
    /// eig_ver: the weight that joins a node's copies [default: 1]
    #[arg(long, value_parser = finite)]
    coupling: Option<f64>,
    /// local_het, global_het: ones, identity, or a file of L rows of L numbers [default: ones]
    #[arg(long, value_name = "MATRIX")]
    influence: Option<String>,
    /// multirank: 1 or -1 [default: 1]
    #[arg(long, value_parser = finite)]
    s: Option<f64>,
    /// multirank: 1 or 0 [default: 1]
    #[arg(long, value_parser = finite)]
    a: Option<f64>,
    /// multirank: any positive number [default: 1]
    #[arg(long, value_parser = finite)]
    gamma: Option<f64>,
}

impl Settings {
    pub(super) fn build(&self, registry: &Registry) -> Result<Arc<dyn Measure>> {
        let mut settings = Map::new();
        let given = json!(self).as_object().cloned().unwrap_or_default();
        for (key, value) in given.into_iter().filter(|(_, value)| !value.is_null() && *value != false) {
            let value = match (registry.measure_takes(&self.measure, &key)?, key.as_str(), value.as_str()) {
                (false, "layer_weights", _) => {
                    bail!("{} finds its own layer weights, and takes no --layer-weights", self.measure)
                }
                (false, ..) => {
                    say(
                        "warning",
                        &format!("--{} does not apply to {}, and was ignored", key.replace('_', "-"), self.measure),
                    );
                    continue;
                }
                (true, "layer_weights", Some(text)) => read_layer_weights(text, Path::new(""))?,
                (true, "influence", Some(path)) if !["ones", "identity"].contains(&path) => read_matrix(path)?,
                _ => value,
            };
            settings.insert(key, value);
        }
        Ok(registry.measure(&self.measure, &settings.into())?)
    }
}

fn read_matrix(path: &str) -> Result<Value> {
    let text = std::fs::read_to_string(path)
        .with_context(|| format!("--influence takes ones, identity or a file, and {path} cannot be read"))?;
    let row = |(line, number): (&str, usize)| {
        let fields = line.split([',', ';', ' ', '\t']).filter(|field| !field.is_empty());
        fields
            .map(|field| {
                finite(field).ok().with_context(|| format!("{path}, line {number}: {field:?} is not a number"))
            })
            .collect::<Result<Value>>()
    };
    text.trim_start_matches('\u{feff}')
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty() && !line.starts_with('#'))
        .map(row)
        .collect()
}
