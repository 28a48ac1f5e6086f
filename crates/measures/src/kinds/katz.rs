use plexrank_baselines::{Options, katz_ver};
use plexrank_error::Result;
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::coupling::{self, CouplingPattern};
use super::layer_weights::LayerWeights;
use super::proven;
use crate::{Abilities, Condition, Context, Measure, Scores, Structure};

/// Katz versatility: the walks in the supra-adjacency matrix, with long ones counting less.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Katz {
    /// The weight of a step, as a share of the largest at which the sum is finite.
    attenuation: f64,
    /// The weight that joins a node's copies; 1 by default.
    coupling: Option<f64>,
    /// Which copies: `categorical` (all, the default), `ordinal` (in neighbouring layers) or `temporal` (each to the next).
    coupling_pattern: Option<CouplingPattern>,
    layer_weights: LayerWeights,
    /// The relative error to prove; 1e-9 by default.
    tol: Option<f64>,
    /// Give up after this many products; 50,000 by default.
    max_iterations: Option<usize>,
}

impl Default for Katz {
    fn default() -> Self {
        Self {
            attenuation: 0.85,
            coupling: None,
            coupling_pattern: None,
            layer_weights: LayerWeights::default(),
            tol: None,
            max_iterations: None,
        }
    }
}

impl Katz {
    fn options(&self, network: Option<&Network>, watched: &[usize]) -> Result<Options> {
        let options = proven::options(network, &self.layer_weights, self.tol, self.max_iterations)?;
        let mut options = coupling::coupled(options, self.coupling, self.coupling_pattern);
        options.watched = watched.to_vec();
        Ok(options)
    }
}

impl Measure for Katz {
    fn validate(&self) -> Result<()> {
        proven::check_fraction("attenuation", self.attenuation)?;
        Ok(self.options(None, &[])?.validate()?)
    }

    fn abilities(&self) -> Abilities {
        coupling::abilities(self.coupling_pattern)
    }

    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        let options = self.options(Some(network), &[])?;
        let found = katz_ver(&network.multiplex, self.attenuation, &options)?;
        let mut scores = Scores { eigenvalue: Some(found.radius), ..proven::scores(found.sides, &options) };
        if !found.radius_converged {
            scores.doubt(
                "the largest eigenvalue did not converge",
                "the scores are those of a slightly different attenuation",
            );
        }
        Ok(scores)
    }

    fn condition(&self, structure: &Structure) -> Condition {
        let reason = "it is unique and positive wherever the matrix has a cycle";
        let copies_form_cycles = structure.layers.len() > 1 && self.coupling_pattern != Some(CouplingPattern::Temporal);
        if copies_form_cycles { Condition::always(reason) } else { Condition::new(true, reason) }
    }

    fn by_layer(&self, network: &Network, _: &Scores, side: usize, nodes: &[usize]) -> Result<Vec<Vec<f64>>> {
        let found = katz_ver(&network.multiplex, self.attenuation, &self.options(Some(network), nodes)?)?;
        Ok(found.sides.into_iter().nth(side).map(|side| side.totals.watched).unwrap_or_default())
    }
}
