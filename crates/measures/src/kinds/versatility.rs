use plexrank_baselines::{Options, Pattern, Side, supra_eig};
use plexrank_error::Result;
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::coupling::{self, CouplingPattern};
use super::layer_weights::LayerWeights;
use super::perron::{connected_aggregate, eigen_settings, two_sided};
use crate::{Abilities, Condition, Context, Measure, Scores, Structure};

/// Outside this range for the largest weight, a coupling of 1 cannot be what was meant.
const COMMENSURATE: std::ops::RangeInclusive<f64> = 1e-6..=1e15;

eigen_settings! {
    /// Eigenvector versatility, from the supra-adjacency matrix.
    Versatility {
        /// The weight that joins a node's copies; 1 by default.
        coupling: Option<f64>,
        /// Which copies: `categorical` (all, the default), `ordinal` (in neighbouring layers) or `temporal` (each to the next).
        coupling_pattern: Option<CouplingPattern>,
    }
}

impl Versatility {
    /// The power of ten that stands in for a coupling of 1, where the weights are out of all proportion to that.
    fn stand_in(&self, network: &Network) -> Option<f64> {
        let heaviest = Some(network.multiplex.weight_range().1)
            .filter(|own| self.coupling.is_none() && !COMMENSURATE.contains(own))?;
        format!("{heaviest:e}").split_once('e').and_then(|(_, exponent)| format!("1e{exponent}").parse().ok())
    }

    fn all_options(&self, network: Option<&Network>) -> Result<Options> {
        let weight = self.coupling.or_else(|| self.stand_in(network?));
        let options = coupling::coupled(self.options(network)?, weight, self.coupling_pattern);
        Ok(options.validate().map(|()| options)?)
    }
}

impl Measure for Versatility {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        let (multiplex, options) = (&network.multiplex, self.all_options(Some(network))?);
        let mut scores = two_sided(!options.pattern.is_symmetric(multiplex), |side| {
            Ok(supra_eig(multiplex, side, &options)?.centrality)
        })?;
        if let Some(unit) = self.stand_in(network) {
            scores.warnings.push(format!("the weights are out of all proportion to a coupling of 1, so the coupling is {unit:e}; --coupling sets it"));
        }
        Ok(scores)
    }

    fn validate(&self) -> Result<()> {
        self.all_options(None).map(drop)
    }

    fn condition(&self, structure: &Structure) -> Condition {
        if coupling::pattern(self.coupling_pattern) == Pattern::Temporal && structure.layers.len() > 1 {
            return Condition::new(false, "no walk leads back in time, so the matrix is reducible");
        }
        connected_aggregate(structure)
    }

    fn abilities(&self) -> Abilities {
        coupling::abilities(self.coupling_pattern)
    }

    fn by_layer(&self, network: &Network, _: &Scores, side: usize, nodes: &[usize]) -> Result<Vec<Vec<f64>>> {
        let mut options = self.all_options(Some(network))?;
        options.watched = nodes.to_vec();
        Ok(supra_eig(&network.multiplex, if side == 0 { Side::Outgoing } else { Side::Incoming }, &options)?.watched)
    }
}
