use plexrank_baselines::{Options, Pattern, Side, hits_ver};
use plexrank_error::Result;
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::coupling::{self, CouplingPattern};
use super::layer_weights::LayerWeights;
use super::perron::{connected_aggregate, eigen_settings, two_sided};
use crate::{Abilities, Condition, Context, Measure, Scores, Structure};

eigen_settings! {
    /// HITS versatility: hubs and authorities of the supra-adjacency matrix.
    Hits {
        /// The weight that joins a node's copies; 1 by default.
        coupling: Option<f64>,
        /// Which copies: `categorical` (all, the default), `ordinal` (in neighbouring layers) or `temporal` (each to the next).
        coupling_pattern: Option<CouplingPattern>,
    }
}

impl Hits {
    fn all_options(&self, network: Option<&Network>) -> Result<Options> {
        let options = coupling::coupled(self.options(network)?, self.coupling, self.coupling_pattern);
        Ok(options.validate().map(|()| options)?)
    }
}

impl Measure for Hits {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        let (multiplex, options) = (&network.multiplex, self.all_options(Some(network))?);
        let mut scores = two_sided(!options.pattern.is_symmetric(multiplex), |side| {
            Ok(hits_ver(multiplex, side, &options)?.centrality)
        })?;
        scores.authorities.get_or_insert_with(|| scores.nodes.clone());
        Ok(scores)
    }

    fn validate(&self) -> Result<()> {
        self.all_options(None).map(drop)
    }

    fn condition(&self, structure: &Structure) -> Condition {
        if coupling::pattern(self.coupling_pattern) != Pattern::Categorical || structure.layers.len() < 3 {
            return Condition::new(false, "without three layers that are all coupled, the hubs may fall into parts");
        }
        // A node's hubs and authorities then hang together, so directions do not matter.
        connected_aggregate(&Structure { strongly_connected: None, ..structure.clone() })
    }

    fn abilities(&self) -> Abilities {
        coupling::abilities(self.coupling_pattern)
    }

    fn by_layer(&self, network: &Network, _: &Scores, side: usize, nodes: &[usize]) -> Result<Vec<Vec<f64>>> {
        let mut options = self.all_options(Some(network))?;
        options.watched = nodes.to_vec();
        Ok(hits_ver(&network.multiplex, if side == 0 { Side::Outgoing } else { Side::Incoming }, &options)?.watched)
    }
}
