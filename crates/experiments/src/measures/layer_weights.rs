//! The layer weights ω, by id or label.

use std::path::Path;

use indexmap::IndexMap;
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::file::read_small_file;
use crate::words::find_names;
use crate::{Error, Result, printable};

/// A weight for some layers, by id or label; the others weigh 1. Also `tube=1,dlr=4`, or a file of such lines.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(extend("type" = ["object", "string"]))]
pub(crate) struct LayerWeights(IndexMap<String, f64>);

fn bad_weight(layer: &str, weight: impl std::fmt::Display) -> Error {
    Error::new(printable(&format!("the weight of layer `{layer}` must be positive and finite, not {weight}")))
}

impl LayerWeights {
    pub(crate) fn validate(&self) -> Result<()> {
        let bad = self.0.iter().find(|(_, weight)| !(**weight > 0.0 && weight.is_finite()));
        bad.map_or(Ok(()), |(layer, weight)| Err(bad_weight(layer, weight)))
    }

    /// One weight for each layer, unless none is given.
    pub(crate) fn resolve(&self, network: &Network) -> Result<Option<Vec<f64>>> {
        let mut weights = vec![None; network.layers.len()];
        let layers = find_names(&network.layers, "layer", &self.0.keys().collect::<Vec<_>>())?;
        for ((name, &weight), layer) in self.0.iter().zip(layers) {
            if weights[layer].replace(weight).is_some() {
                return Err(Error::new(format!("layer `{}` is given two weights", printable(name))));
            }
        }
        Ok((!self.0.is_empty()).then(|| weights.into_iter().map(|weight| weight.unwrap_or(1.0)).collect()))
    }
}

/// The setting `layer_weights` from `tube=1,dlr=4`, or from the file of that name in `folder`, which has a layer and its
/// weight on each line.
pub fn read_layer_weights(text: &str, folder: &Path) -> Result<Value> {
    let (path, mut weights) = (folder.join(text), serde_json::Map::new());
    let mut add = |layer: &str, weight: &str| {
        let layer = layer.trim().trim_matches('"');
        let number =
            weight.trim().trim_matches('"').parse().ok().filter(|number: &f64| *number > 0.0 && number.is_finite());
        match weights.insert(layer.into(), number.ok_or_else(|| bad_weight(layer, weight))?.into()) {
            Some(_) => Err(Error::new(format!("layer `{}` is given two weights", printable(layer)))),
            None => Ok(()),
        }
    };
    if text.contains('=') && !path.is_file() {
        for part in text.split(',') {
            let (layer, weight) =
                part.rsplit_once('=').ok_or_else(|| Error::new(format!("`{part}` is not LAYER=WEIGHT")))?;
            add(layer, weight)?;
        }
        return Ok(weights.into());
    }
    let content = read_small_file(&path)
        .map_err(|error| Error::new(format!("{error}; layer weights are LAYER=WEIGHT,… or a file")))?;
    let place = |number: usize| format!("{}, line {number}", path.display());
    let is_content = |line: &str| !line.trim_matches([',', ';', ' ', '\t']).is_empty() && !line.starts_with('#');
    let mut lines: Vec<(&str, usize)> = content.lines().zip(1..).filter(|(line, _)| is_content(line)).collect();
    let header = lines.iter().enumerate().find_map(|(index, (line, _))| Some((index, Header::parse(line)?)));
    lines.drain(..header.as_ref().map_or(0, |(index, _)| index + 1));
    for (line, number) in lines {
        let (layer, weight) = match &header {
            Some((_, header)) => header.cells(line),
            // The comma comes late in this order, so that `tube;1,5` has a decimal comma.
            None => ['=', '\t', ';', ',', ' ']
                .into_iter()
                .find_map(|mark| line.trim().rsplit_once(mark))
                .map(|(layer, weight)| (layer.into(), weight.into())),
        }
        .ok_or_else(|| Error::new("expected a layer and its weight").within(place(number)))?;
        add(&layer, &weight.replace(',', ".")).map_err(|error| error.within(place(number)))?;
    }
    if weights.is_empty() {
        Err(Error::new("the file holds no layer weights").within(path.display()))
    } else {
        Ok(weights.into())
    }
}

/// The columns of a table of layer weights.
struct Header {
    separator: u8,
    layer: usize,
    weight: usize,
}

fn fields(line: &str, separator: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(separator).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|field| field.trim().to_owned()).filter(|field| separator != b' ' || !field.is_empty()).collect()
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        b"\t;, ".iter().find_map(|&separator| {
            let words = fields(&line.to_lowercase(), separator);
            let find = |known: &[&str]| words.iter().position(|word| known.contains(&word.as_str()));
            let weight = find(&["weight", "omega", "prior", "value"])?;
            Some(Self { separator, weight, layer: find(&["layer", "layerid", "id", "layerlabel", "label", "name"])? })
        })
    }

    fn cells(&self, line: &str) -> Option<(String, String)> {
        let fields = fields(line, self.separator);
        fields.get(self.layer).cloned().zip(fields.get(self.weight).cloned())
    }
}
